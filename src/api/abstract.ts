import type { Budget } from "../budget/budget";
import type { Picture } from "../diagram/picture";
import { comparesNumbers } from "../machine/classify";
import { compile } from "../machine/compile";
import type { Machine } from "../machine/machine";
import { nfaOf } from "../model/automaton";
import { isSystem, type Model } from "../model/model";
import type { Abstraction } from "../transform/abstract/abstraction";
import { abstractionOf, type Form, fusedObstacle, graphsOf } from "../transform/abstract/forms";
import { withoutCounters } from "../transform/counters/as-modes";
import { OptionError, option } from "../util/errors";
import { listed } from "../util/text";
import { Call, type CommonOptions, refusePlanning } from "./call";
import { flag, oneOf, text } from "./checks";
import type { ModelDocument } from "./document";
import type { ModelArgument, ModelInput } from "./model";
import { ModelResult } from "./model-result";

export const FORMS = ["fused", "stepwise", "support"] as const;

export interface AbstractOptions extends CommonOptions {
  /** Which automaton to build of a system; `fused` unless given. */
  readonly form?: "fused" | "stepwise" | "support";
  /** The letter for a step inside a mode, in the stepwise form; "1" unless given. */
  readonly stepLabel?: string;
  /** Gives the one-step graphs of the modes instead. */
  readonly graph?: boolean;
}

export interface ExactAbstraction {
  model(): ModelResult;
  /** With `graph`: a drawing that has a frame for each mode. */
  readonly picture?: () => Promise<Picture>;
  /** What is left for writing it. */
  readonly budget: Budget;
}

const SUPERSET = "conditions compare numbers, so it may accept more words than the system";

function checkedCall(options?: AbstractOptions) {
  const call = new Call(options, { form: oneOf(FORMS), stepLabel: text, graph: flag });
  const { form, stepLabel, graph } = call.options;
  if (graph && (form ?? stepLabel) !== undefined) {
    throw new OptionError(`${option("graph")} cannot be used with ${option(form ? "form" : "stepLabel")}`);
  }
  if (stepLabel !== undefined && form !== "stepwise") {
    throw new OptionError(`${option("stepLabel")} belongs to the stepwise form`, `add ${option("form", "stepwise")}`);
  }
  if (stepLabel === "") throw new OptionError(`${option("stepLabel")} needs a name`);
  return call;
}

/** That of `model`; but if it lacks the `form` and compares only counters, then with those as modes. */
function machineFor(model: Model, form: Form, call: Pick<Call, "note">, budget: Budget): Machine {
  const machine = compile(model);
  const lacksForm = form !== "support" && comparesNumbers(machine) && fusedObstacle(machine) !== undefined;
  const counted = lacksForm ? withoutCounters(model, budget) : undefined;
  if (!counted || comparesNumbers(compile(counted.system))) return machine;
  call.note(
    `each mode has a copy for each value of ${listed(counted.counters)}, so that no condition compares numbers`,
  );
  return compile(counted.system);
}

export function exactAbstract(given: ModelArgument, options?: AbstractOptions): ExactAbstraction {
  const call = checkedCall(options);
  const { form = "fused", stepLabel, graph } = call.options;
  const source = call.model(given);
  refusePlanning(source, "abstract");
  const budget = call.budget();
  const asModel =
    ({ automaton, letters, stateNames }: Abstraction, description: string) =>
    () =>
      new ModelResult(
        nfaOf(automaton, { name: source.name, description, states: stateNames(budget), alphabet: letters }),
        call,
      );
  if (graph) {
    const graphs = graphsOf(compile(source), budget);
    const model = asModel(graphs, "The one-step graphs of each mode. F leads to a variable, and H to an output.");
    const picture = async () => (await import("../diagram/one-step")).oneStepPicture(graphs, source.name);
    return { model, picture, budget };
  }
  const abstraction = abstractionOf(machineFor(source, form, call, budget), form, budget, stepLabel);
  if (!isSystem(source)) {
    const hint = source.kind === "mpa" ? "translate mpa2smpl makes a system of it" : undefined;
    call.warnUnused(["form", "stepLabel"], "on an automaton, which keeps its states", hint);
    return { model: asModel(abstraction, "The automaton without weights."), budget };
  }
  if (abstraction.superset) call.note(`the automaton is a superset: ${SUPERSET}`);
  const description = `The ${form} abstraction${abstraction.superset ? `, a superset: ${SUPERSET}` : ""}.`;
  return { model: asModel(abstraction, description), budget };
}

/** Gives the finite automaton behind a model. */
export const abstract = async (model: ModelInput, options?: AbstractOptions): Promise<ModelDocument> =>
  exactAbstract(model, options).model().document();
