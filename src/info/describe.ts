import { isDeterministic, isUnambiguous } from "../automata/ambiguity";
import type { Automaton } from "../automata/automaton";
import type { Budget } from "../budget/budget";
import { completeMethods } from "../equivalence/methods";
import type { RelationName } from "../equivalence/question";
import { commutesWithShift, comparesNumbers, type Shape, shapeOf, widest } from "../machine/classify";
import { compile } from "../machine/compile";
import type { Machine } from "../machine/machine";
import { memoryOf } from "../machine/memory";
import { isSystem, type Model, type System } from "../model/model";
import { whyHasSets } from "../model/sets";
import { UserError } from "../util/errors";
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
}

const WORK = 50_000_000;

function automatonDeterminism(automaton: Automaton, budget: Budget): Determinism {
  const deterministic = isDeterministic(automaton);
  return {
    deterministic,
    unambiguous: deterministic || budget.within(WORK, (share) => isUnambiguous(automaton, share)),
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

function systemDeterminism(system: System, budget: Budget): Determinism {
  const machine = compile(system);
  if (!machine.planning) return ifSteppable(() => determinismOf(machine, budget)) ?? {};
  // A plan narrows the runs of the open loop.
  const open = systemDeterminism({ ...system, controller: undefined }, budget);
  return open.deterministic ? open : {};
}

export function describe(model: Model, budget: Budget): Description {
  budget.task = "classifying the model";
  const machine = compile(model);
  const complete = () => budget.within(WORK, (share) => completeMethods(machine, share));
  const methods = (machine.planning ? undefined : ifSteppable(complete)) ?? [];
  const decidable = new Map([...methods].filter(([relation]) => relation === "language" || !whyHasSets(model)));
  if (!isSystem(model)) {
    return { machine, dynamics: "linear", decidable, ...automatonDeterminism(machine.automaton as Automaton, budget) };
  }
  const { updates, resets, outputs } = machine.parts();
  const system = {
    switching: switchingClass(model, machine),
    comparesNumbers: comparesNumbers(machine),
    commutesWithShift: commutesWithShift(machine) || commutesWithShift(machine, "durations"),
    memory: memoryOf(model).depth.reduce((longest, lag) => Math.max(longest, lag), 1),
  };
  const dynamics = widest([...updates, ...resets, ...outputs].map(shapeOf));
  return { machine, dynamics, system, decidable, ...systemDeterminism(model, budget) };
}
