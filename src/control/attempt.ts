import type { Frame } from "../expression/term";
import type { Evaluator } from "../machine/evaluate";
import type { Move } from "../machine/machine";

/** What a move would do if it were enabled. */
export interface Attempt<T> {
  /** What its `admissible` and `guard` read. */
  readonly before: Frame<T>;
  /** What its `invariant` reads. */
  readonly after: Frame<T>;
  /** All cells after the step. */
  readonly state: readonly T[];
  readonly output: readonly T[];
}

/** Computes `move` without testing it, for domains in which a test has no plain answer. */
export function attempt<T>(evaluator: Evaluator<T>, move: Move, state: readonly T[], input: readonly T[]): Attempt<T> {
  const reset = evaluator.afterReset(move, state, input);
  const next = evaluator.apply(move.update, reset, input);
  return {
    before: { state, next, input },
    after: { state: reset, next, input },
    state: evaluator.advance(state, next),
    output: evaluator.apply(evaluator.machine.output(move.to), next, input),
  };
}
