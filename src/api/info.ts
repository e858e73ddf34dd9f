import { describe } from "../info/describe";
import type { SwitchingClass } from "../info/switching";
import type { Machine } from "../machine/machine";
import { declaredNames, plantOf } from "../model/jobs";
import { isSystem, type Kind, type Model } from "../model/model";
import { timetabledOf } from "../model/timetable";
import type { Value } from "../numbers/value";
import { Call, type CommonOptions } from "./call";
import type { ModelArgument, ModelInput } from "./model";
import { type Named, plain, type Quantity, type WithFractions, withFractions } from "./result";

/** What kind of model it is. `null` means unknown. The keys from `switching` to `memory` are for systems. */
export interface Info<N = Quantity> extends WithFractions {
  readonly kind: Kind;
  readonly name?: string;
  readonly description?: string;
  /** The length of each list of `names`, and the number of `rules`, `edges` or `transitions`. */
  readonly sizes: Readonly<Record<string, number>>;
  readonly deterministic: boolean | null;
  readonly unambiguous: boolean | null;
  readonly dynamics: "linear" | "max-min-plus" | "scaling";
  readonly loop: "open" | "closed";
  readonly controller?: "feedback" | "residuation" | "mpc";
  readonly switching?: SwitchingClass;
  readonly comparesNumbers?: boolean;
  readonly commutesWithShift?: boolean;
  /** The longest lag. */
  readonly memory?: number;
  /** That of the timetable, if there is one. */
  readonly period?: N;
  /** The relations that `checkEquiv` always decides between two such models, each with its method. */
  readonly decidable: Named<N, string>;
  /** The time-out, if it came before all was known. `decidable` may then lack relations. */
  readonly stopped?: string;
  readonly parameters: Named<N>;
  readonly names: {
    readonly states: readonly string[];
    readonly letters: readonly string[];
    readonly modes?: readonly string[];
    readonly inputs?: readonly string[];
    readonly outputs?: readonly string[];
    readonly choices?: readonly string[];
    readonly freeInputs?: readonly string[];
    /** These two are for a model of tasks. */
    readonly resources?: readonly string[];
    readonly tasks?: readonly string[];
    /** These four are absent where they would be empty. The first two are variables. */
    readonly anyStart?: readonly string[];
    readonly resetBetween?: readonly string[];
    readonly require?: readonly string[];
    readonly assume?: readonly string[];
  };
}

/** The counts that go with no list of names. */
function countsOf({ model, automaton }: Machine): Record<string, number> {
  if (model.kind === "smpl") return { rules: model.switching?.length ?? 0 };
  if (model.kind === "maha") return { edges: model.edges.length };
  return { transitions: automaton?.target.length ?? 0 };
}

function setsOf({ model, variables, starts, picked }: Machine): Partial<Info["names"]> {
  if (!isSystem(model)) return {};
  const free = new Set([...new Set(starts.map((start) => start.free))].flat());
  const lists = {
    anyStart: variables.slice(0, declaredNames(model).length).filter((_, variable) => free.has(variable)),
    resetBetween: picked.map((variable) => variables[variable]),
    require: model.require?.map(({ name }) => name),
    assume: model.assume?.map(({ name }) => name),
  };
  return Object.fromEntries(Object.entries(lists).filter(([, names]) => names?.length));
}

function plantNamesOf(model: Model): Partial<Info["names"]> {
  const plant = plantOf(model);
  if (!plant) return {};
  const tasks = [...new Set(plant.jobs.values())].flatMap((job) => job.tasks.map(({ name }) => name));
  return { resources: plant.resources.map(({ name }) => name), tasks: [...new Set(tasks)] };
}

export function exactInfo(given: ModelArgument, options?: CommonOptions): Info<Value> {
  const call = new Call(options);
  const model = call.model(given);
  const { machine, deterministic, unambiguous, dynamics, system, decidable, stopped } = describe(model, call.budget());
  if (stopped) call.warn(stopped.message, stopped.hint);
  const { letters, modes, inputs, outputs, choices } = machine;
  const lists = {
    states: model.states.slice(0, declaredNames(model).length),
    letters,
    ...(system && { modes, inputs: inputs.map(({ name }) => name), outputs, choices }),
    ...plantNamesOf(model),
  };
  const lengths = Object.fromEntries(Object.entries(lists).map(([key, names]) => [key, names.length]));
  const controller = isSystem(model) ? model.controller?.type : undefined;
  return withFractions({
    kind: model.kind,
    name: model.name,
    description: model.description,
    sizes: { ...lengths, ...countsOf(machine) },
    deterministic: deterministic ?? null,
    unambiguous: unambiguous ?? null,
    dynamics,
    loop: controller ? "closed" : "open",
    controller,
    ...system,
    period: timetabledOf(model)?.timetable.period.value,
    decidable,
    stopped: stopped?.message,
    parameters: new Map(model.parameters.map(({ name, value }) => [name, value])),
    names: { ...lists, freeInputs: system && machine.free.map((input) => inputs[input].name), ...setsOf(machine) },
  });
}

/** Says what kind of model it is. */
export const info = async (model: ModelInput, options?: CommonOptions): Promise<Info> =>
  plain(exactInfo(model, options));
