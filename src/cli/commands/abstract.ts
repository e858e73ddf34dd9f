import { type Command, Option } from "commander";
import type { Budget } from "../../budget/budget";
import { compile } from "../../machine/compile";
import { nfaOf } from "../../model/automaton";
import { isSystem, type Model } from "../../model/model";
import type { Abstraction } from "../../transform/abstract/abstraction";
import { abstractionOf, type Form, graphsOf } from "../../transform/abstract/forms";
import { UserError } from "../../util/errors";
import { emitModel } from "../emit-model";
import { loadModel, refusePlanning } from "../load";
import {
  addCommonOptions,
  addExamples,
  MODEL_FORMATS,
  type ModelFormat,
  type ModelOptions,
  type OutputOptions,
} from "../options";
import type { Session } from "../session";

interface Options extends ModelOptions, OutputOptions<ModelFormat> {
  readonly form: Form;
  readonly stepLabel?: string;
  readonly graph?: boolean;
}

const FORMS: readonly Form[] = ["fused", "stepwise", "support"];
const SUPERSET = "conditions compare numbers, so it may accept more words than the system";

const asModel = ({ automaton, letters, stateNames }: Abstraction, source: Model, description: string, budget: Budget) =>
  nfaOf(automaton, { name: source.name, description, states: stateNames(budget), alphabet: letters });

async function emitGraphs(session: Session, model: Model, options: Options): Promise<void> {
  const budget = session.budget(options);
  const graphs = graphsOf(compile(model), budget);
  if (options.format === "yaml" || options.format === "json") {
    const description = "The one-step graphs of each mode. F leads to a variable, and H to an output.";
    return emitModel(session, asModel(graphs, model, description, budget), options);
  }
  const { oneStepPicture } = await import("../../diagram/one-step");
  const { emitPicture } = await import("../emit-picture");
  return emitPicture(session, oneStepPicture(graphs, model.name), options);
}

async function emitAbstraction(session: Session, model: Model, options: Options): Promise<void> {
  const { form, stepLabel } = options;
  const budget = session.budget(options);
  const abstraction = abstractionOf(compile(model), form, budget, stepLabel);
  if (abstraction.superset) session.say("note", `the automaton is a superset: ${SUPERSET}`);
  if (!isSystem(model) && form !== "fused") {
    const hint = model.kind === "mpa" ? "maha translate mpa2smpl makes a system of it" : undefined;
    session.say("note", `--form ${form} is for systems; an automaton keeps its states`, hint);
  }
  const description = isSystem(model)
    ? `The ${form} abstraction${abstraction.superset ? `, a superset: ${SUPERSET}` : ""}.`
    : "The automaton without weights.";
  return emitModel(session, asModel(abstraction, model, description, budget), options);
}

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "the model; - or none reads standard input")
    .addOption(new Option("--form <form>", "which automaton to build of a system").choices(FORMS).default("fused"))
    .option("--step-label <letter>", "the letter for a step inside a mode, in the stepwise form (default: 1)")
    .addOption(new Option("--graph", "give the one-step graphs of each mode instead").conflicts(["form", "stepLabel"]));
  addCommonOptions(command, MODEL_FORMATS).action(async (file: string | undefined, options: Options) => {
    if (options.stepLabel !== undefined && options.form !== "stepwise") {
      throw new UserError("--step-label belongs to the stepwise form", "add --form stepwise");
    }
    if (options.stepLabel === "") throw new UserError("--step-label needs a name");
    const model = await loadModel(session, file, options);
    refusePlanning(model, "abstract");
    await (options.graph ? emitGraphs : emitAbstraction)(session, model, options);
  });
  addExamples(command, [
    "maha abstract models/production-line.yaml",
    "maha abstract models/rendezvous.yaml --form support",
    "maha abstract models/production-line.yaml --graph -o graphs.svg",
  ]);
}
