import type { Automaton } from "../automata/automaton";
import { relabel, withEmptyWord } from "../automata/transform";
import type { Budget } from "../budget/budget";
import { comparesNumbers } from "../machine/classify";
import { compile } from "../machine/compile";
import type { Machine } from "../machine/machine";
import { Stepper } from "../machine/stepper";
import { workOf } from "../machine/work";
import { isSystem } from "../model/model";
import { hasStartSet, withZeroStart } from "../model/sets";
import { linearAutomaton } from "../semantics/linear-automaton";
import { FINITE, SUPPORTS, supportAutomaton } from "../semantics/support";
import { withoutCounters } from "../transform/counters/as-modes";
import { range } from "../util/lists";
import { Bounds } from "./bounds";
import { automatonOfRuns, decidingRuns } from "./runs";

/** An automaton that accepts every word that a machine does. */
export interface UpperBound {
  readonly automaton: Automaton;
  /** It accepts no other word of at most this many letters; `Infinity` if it is exact. */
  readonly exactUpTo: number;
}

export interface Language {
  readonly automaton: Automaton;
  /** If not, it may accept more words than the machine. */
  readonly exact: boolean;
}

/** The work for attempts that may never end, and whose failure leaves a superset. */
const WORK_ON_CONDITIONS = 5e7;
const WORK_ON_ALL_RUNS = 2e7;
const WORK_ON_SHORT_RUNS = 1e8;
/** The work for a bound where there is another way if it takes longer. */
export const WORK_ON_QUICK_BOUND = 1e8;

/** Supports are tracked for about this many steps before a linear system is unfolded instead. */
const FIRST_STEPS = 100;
/** The same for long lags, where it is the earlier values that a step has to move. */
const FIRST_STEPS_WITH_LAGS = 10;

/** Polynomial where supports are exponential. Undefined unless the modes are linear and no condition compares numbers. */
function ofLinearSystem(machine: Machine, budget: Budget): Automaton | undefined {
  const { model } = machine;
  if (machine.picked.length > 0) return undefined;
  // Without comparisons, the finite values of a start play no part in acceptance.
  if (isSystem(model) && hasStartSet(model)) return ofLinearSystem(compile(withZeroStart(model)), budget);
  const linear = linearAutomaton(machine, budget, { markInputs: true });
  if ("obstacle" in linear) return undefined;
  const marked = linear.automaton(range(machine.outputs.length));
  const letterCount = machine.letters.length;
  const unmarked = relabel(
    marked,
    Int32Array.from(range(marked.letterCount), (letter) => letter % letterCount),
    letterCount,
  );
  const stepper = new Stepper(machine, SUPPORTS);
  return withEmptyWord(
    unmarked,
    stepper.initial.some((config) => stepper.initialOutput(config).includes(FINITE)),
  );
}

function ofSupports(machine: Machine, budget: Budget): UpperBound {
  const perStep = machine.parts().updates.reduce((sum, update) => sum + workOf(update), 1000);
  const earlierValues = (machine.memory.width - machine.variables.length) * machine.letters.length;
  const work = FIRST_STEPS * perStep + FIRST_STEPS_WITH_LAGS * earlierValues;
  let support = budget.within(work, (share) => supportAutomaton(machine, share));
  const linear = support ? undefined : ofLinearSystem(machine, budget);
  if (linear) return { automaton: linear, exactUpTo: Infinity };
  support ??= supportAutomaton(machine, budget);
  const bound = { automaton: support.automaton, exactUpTo: support.exact ? Infinity : 0 };
  if (support.exact) return bound;
  const counted = withoutCounters(machine.model, budget);
  const blind = counted && compile(counted.system);
  if (blind && !comparesNumbers(blind)) return ofSupports(blind, budget);
  budget.within(WORK_ON_CONDITIONS, (share) => {
    const bounds = new Bounds(machine, support, share);
    bound.automaton = bounds.upper;
    bounds.proveExact((length) => (bound.exactUpTo = length));
  });
  return bound;
}

const known = new WeakMap<Machine, UpperBound>();

/** What can be said of the language of `machine` without its numbers. It is computed once for each machine. */
export function upperBound(machine: Machine, budget: Budget): UpperBound {
  if (machine.automaton) return { automaton: machine.automaton, exactUpTo: Infinity };
  const bound = known.get(machine) ?? ofSupports(machine, budget);
  // If it was the caller's share that cut an attempt short, this throws, and a later call may do better.
  budget.spend();
  known.set(machine, bound);
  return bound;
}

/** A user who sets `maxStates` has said how far a search of the runs may go. */
const workOnRuns = (budget: Budget, work: number): number => (budget.maxStates < Infinity ? Infinity : work);

/** The automaton of the runs, if they decide acceptance and `work` is enough to follow them. */
function automatonWithin(machine: Machine, work: number, budget: Budget, maxLength: number): Automaton | undefined {
  const runs = decidingRuns(machine);
  return runs && budget.within(work, (share) => automatonOfRuns(runs, share, maxLength))?.automaton;
}

/**
 * An automaton for the language of any machine whose controller does not plan. With `maxLength`, all that is said holds
 * only for words of at most that many letters.
 */
export function languageOf(machine: Machine, budget: Budget, maxLength = Infinity): Language {
  budget.task = "building the automaton of the language";
  // Short words need only the first few states, however many the bound would have.
  if (maxLength < Infinity && !budget.within(WORK_ON_QUICK_BOUND, (share) => upperBound(machine, share))) {
    const short = automatonWithin(machine, WORK_ON_ALL_RUNS, budget, maxLength);
    if (short) return { automaton: short, exact: true };
  }
  const { automaton, exactUpTo } = upperBound(machine, budget);
  if (exactUpTo >= maxLength) return { automaton, exact: true };
  const work = workOnRuns(budget, maxLength < Infinity ? WORK_ON_SHORT_RUNS : WORK_ON_ALL_RUNS);
  const ofRuns = automatonWithin(machine, work, budget, maxLength);
  return { automaton: ofRuns ?? automaton, exact: ofRuns !== undefined };
}
