import type { Arcs } from "../graph/arcs";
import type { Column } from "../numbers/column";
import { Value } from "../numbers/value";

/** Adds (⊕) a matrix times `x` to `into`. */
export type Product<T> = (x: readonly T[], into: T[]) => void;

/**
 * What max-min-plus-scaling dynamics compute with: exact values, scaled doubles, or something symbolic such as
 * supports, normal forms or the variables of a linear programme. One evaluator serves them all.
 */
export interface Domain<T> {
  constant(value: Value): T;
  max(a: T, b: T): T;
  min(a: T, b: T): T;
  /** ⊗, where ε absorbs ⊤. */
  plus(a: T, b: T): T;
  /** Multiplication by a finite constant. */
  times(factor: Value): (a: T) => T;
  /** Lets an iteration stop early; without it, `A0` is iterated as often as could ever be needed. */
  equals?(a: T, b: T): boolean;
  /** Lets a product pass over entries that are ε. */
  isEpsilon?(a: T): boolean;
  /** A faster `constant` for many values at once. */
  constants?(values: Column): ArrayLike<T>;
  /** A faster product than arc by arc, for a matrix of this size whose arcs have no lags. */
  product?(arcs: Arcs, rows: number, columns: number): Product<T> | undefined;
}

/** A domain of numbers, in which conditions can be decided. */
export interface Numbers<T> extends Domain<T> {
  /** Negative, zero or positive as `a` is below, at or above `b`. */
  compare(a: T, b: T): number;
  isFinite(a: T): boolean;
  isEpsilon(a: T): boolean;
  toValue(a: T): Value;
}

/** What it takes to look at numbers that have been computed. */
export type Reading<T> = Pick<Numbers<T>, "constant" | "isFinite" | "isEpsilon" | "toValue">;

/** Exact fractions of any size. Verdicts and replays rest on this domain. */
export const EXACT: Numbers<Value> = {
  constant: (value) => value,
  max: (a, b) => a.max(b),
  min: (a, b) => a.min(b),
  plus: (a, b) => a.plus(b),
  times: (factor) => (factor.equals(Value.of(-1)) ? (a) => a.negated() : (a) => a.times(factor)),
  equals: (a, b) => a.equals(b),
  compare: (a, b) => a.compare(b),
  isFinite: (a) => a.isFinite,
  isEpsilon: (a) => a.isEpsilon,
  toValue: (a) => a,
};

/** The entries of `values` in `domain`. */
export const constantsIn = <T>(domain: Domain<T>, values: Column): ArrayLike<T> =>
  domain.constants?.(values) ?? values.toArray().map((value) => domain.constant(value));
