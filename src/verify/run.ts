/** A run as the decisions that make it, and its exact replay. */

import type { Budget } from "../budget/budget";
import type { Move } from "../machine/machine";
import type { Value } from "../numbers/value";
import { BOOLEANS, type Ending, type Ltl, truthOn } from "./logic/ltl";
import type { Monitor } from "./monitor";
import { MonitorStepper, NUMBERS, type Position } from "./steps";

export interface RunStep {
  readonly letter: number;
  readonly move: Move;
  /** The values of `Monitor.open`. */
  readonly open: readonly Value[];
}

/** The steps after step `from` repeat for ever, each time with `drift` added to their open inputs. */
export interface Loop {
  readonly from: number;
  readonly drift: readonly (readonly Value[])[];
}

export interface Run {
  /** A position in `Machine.starts`, and the values of that start's free variables. */
  readonly start: number;
  readonly free: readonly Value[];
  readonly steps: readonly RunStep[];
  readonly loop?: Loop;
}

/** `run` up to the step `last`, for which it goes round its loop as often as it takes. */
export function runUpTo({ start, free, steps, loop }: Run, last: number): Run {
  const all = steps.slice(0, last);
  const period = steps.length - (loop?.from ?? 0);
  while (loop && all.length < last) {
    const [step, drift] = [all[all.length - period], loop.drift[(all.length - loop.from) % period]];
    all.push({ ...step, open: step.open.map((value, i) => value.plus(drift[i])) });
  }
  return { start, free, steps: all };
}

/** The position after each step, from step 0. The searches that find runs are not trusted to have got them right. */
export function replay(monitor: Monitor, { start, free, steps }: Run, budget: Budget): Position[] {
  const stepper = new MonitorStepper(monitor, NUMBERS, budget);
  const positions = [stepper.start(start, free)];
  if (positions[0].when !== true) throw new Error("a run was found that has no start of the model");
  for (const { letter, move, open } of steps) {
    const possible = stepper.steps(positions[positions.length - 1].state(), letter, open);
    const taken = possible.find((step) => step.move === move && step.when === true);
    if (!taken || stepper.inRange(open) !== true) throw new Error("a run was found that the model does not take");
    positions.push(taken);
  }
  return positions;
}

/** Whether `formula` is sure to hold on the steps up to `last`. */
export const holdsOn = (
  formula: Ltl,
  positions: readonly Pick<Position<unknown, unknown>, "holds">[],
  ending: Ending,
  last = positions.length - 1,
): boolean => truthOn(formula, last, ending, BOOLEANS, (condition, step) => positions[step].holds(condition) === true);
