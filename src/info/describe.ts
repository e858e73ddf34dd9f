import { isDeterministic, isUnambiguous } from "../automata/ambiguity";
import type { Automaton } from "../automata/automaton";
import type { Budget } from "../budget/budget";
import { Scheduler } from "../budget/scheduler";
import { completeMethod } from "../equivalence/methods";
import { RELATION_NAMES, type RelationName } from "../equivalence/question";
import { commutesWithShift, comparesNumbers, type Shape, shapeOf, widest } from "../machine/classify";
import { compile } from "../machine/compile";
import type { Machine } from "../machine/machine";
import { memoryOf } from "../machine/memory";
import { isSystem, type Model, type System } from "../model/model";
import { whyHasSets } from "../model/sets";
import { type LimitError, UserError } from "../util/errors";
import { type Determinism, determinismOf } from "./determinism";
import { type SwitchingClass, switchingClass } from "./switching";

export interface SystemFacts {
  readonly switching: SwitchingClass;
  readonly comparesNumbers: boolean;
  readonly commutesWithShift: boolean;
  /** The longest lag. */
  readonly memory: number;
}

/** What `info` says about a model. */
export interface Description extends Determinism {
  readonly machine: Machine;
  /** Of the updates, resets and outputs together. */
  readonly dynamics: Shape;
  readonly system?: SystemFacts;
  /** The relations that `check-equiv` always decides, given time, between two such models, and by which method. */
  readonly decidable: ReadonlyMap<RelationName, string>;
  /** The time-out, if it came before all was known. */
  readonly stopped?: LimitError;
}

const WORK = 50_000_000;

function automatonDeterminism(automaton: Automaton, scheduler: Scheduler): Determinism {
  const deterministic = isDeterministic(automaton);
  return {
    deterministic,
    unambiguous: deterministic || scheduler.attempt(WORK, (share) => isUnambiguous(automaton, share)),
  };
}

/** Undefined for a machine whose lags are too long to be stepped. */
function ifSteppable<T>(find: () => T): T | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

function systemDeterminism(system: System, scheduler: Scheduler): Determinism {
  const machine = compile(system);
  if (!machine.planning) return ifSteppable(() => determinismOf(machine, scheduler)) ?? {};
  // A plan narrows the runs of the open loop.
  const open = systemDeterminism({ ...system, controller: undefined }, scheduler);
  return open.deterministic ? open : {};
}

function decidableOf(machine: Machine, scheduler: Scheduler): Map<RelationName, string> {
  if (machine.planning) return new Map();
  const found = new Map<RelationName, string | undefined>();
  // The language needs no search, so it is known even if the others run out of work.
  const relations = new Set<RelationName>(["language", ...(whyHasSets(machine.model) ? [] : RELATION_NAMES)]);
  const search = (share: Budget) => {
    for (const relation of relations) found.set(relation, completeMethod(machine, relation, share));
  };
  ifSteppable(() => scheduler.attempt(WORK, search));
  return new Map(RELATION_NAMES.filter((name) => found.get(name)).map((name) => [name, found.get(name) as string]));
}

function systemFacts(model: System, machine: Machine): Pick<Description, "dynamics" | "system"> {
  const { updates, resets, outputs } = machine.parts();
  const system = {
    switching: switchingClass(model, machine),
    comparesNumbers: comparesNumbers(machine),
    commutesWithShift: commutesWithShift(machine) || commutesWithShift(machine, "durations"),
    memory: memoryOf(model).depth.reduce((longest, lag) => Math.max(longest, lag), 1),
  };
  return { dynamics: widest([...updates, ...resets, ...outputs].map(shapeOf)), system };
}

/** What takes a search is left unknown at a limit. */
export function describe(model: Model, budget: Budget): Description {
  budget.task = "classifying the model";
  const [machine, scheduler] = [compile(model), new Scheduler(budget)];
  const facts = isSystem(model)
    ? { ...systemFacts(model, machine), ...systemDeterminism(model, scheduler) }
    : { dynamics: "linear" as const, ...automatonDeterminism(machine.automaton as Automaton, scheduler) };
  const decidable = decidableOf(machine, scheduler);
  return { machine, ...facts, decidable, stopped: scheduler.isOutOfTime ? scheduler.stopped : undefined };
}
