import type { Value } from "../../numbers/value";
import type { Inequality } from "./formulas";

/** A least upper bound, which is ⊤ if there is none. Under strict inequalities it may not be attained. */
export interface Supremum {
  readonly value: Value;
  readonly isAttained: boolean;
}

/** Decides whether some inequalities can all hold, as they come and go. A `reason` is the caller's name for one. */
export interface Theory {
  /** A point in time for `undo`. */
  readonly mark: number;
  undo(mark: number): void;
  /** Assumes the inequality or its negation. It may give the reasons of some that cannot hold together. */
  assume(inequality: Inequality, holds: boolean, reason: number): number[] | undefined;
  /** The reasons of some inequalities that cannot hold together; undefined if all can. */
  check(): number[] | undefined;
  /** Whether the inequality or its negation holds at the point that the theory has now, so that it costs nothing. */
  fits(inequality: Inequality, holds: boolean): boolean;
  /** After a `check` without a clash: values that meet all the inequalities, by real. Some free ones are left out. */
  solution(): Map<number, Value>;
  /** After a `check` without a clash: how large the real `high` minus the real `low` can be. */
  supremum(high: number, low: number): Supremum;
}
