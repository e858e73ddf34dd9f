/** Values of which it may only be known how large they can be. */

import { relationHolds } from "../../expression/ast";
import { Value } from "../../numbers/value";
import type { AbstractDomain } from "../../semantics/branches";

/** A value is at most `slope` · clock + `offset`; or, if it `isExact`, it is `offset`. */
export interface Ceiling {
  readonly slope: Value;
  readonly offset: Value;
  readonly isExact?: boolean;
}

export const OPEN = { op: "atom", atom: 0 } as const;
export const below = (offset: Value, slope = Value.ZERO): Ceiling => ({ slope, offset, isExact: offset.isEpsilon });
export const exactly = (offset: Value): Ceiling => ({ slope: Value.ZERO, offset, isExact: true });

const isAbove = (a: Ceiling, b: Ceiling) => a.isExact && b.slope.sign === 0 && a.offset.compare(b.offset) > 0;

/** Ceilings of different slopes can be compared only if the clock `neverFalls` below 0. */
export function ceilings(neverFalls: boolean): AbstractDomain<Ceiling, number> {
  const binary =
    (exact: (a: Value, b: Value) => Value, inexact: (a: Ceiling, b: Ceiling) => Ceiling) => (a: Ceiling, b: Ceiling) =>
      a.isExact && b.isExact ? exactly(exact(a.offset, b.offset)) : inexact(a, b);
  return {
    constant: exactly,
    plus: binary(
      (a, b) => a.plus(b),
      (a, b) => below(a.offset.plus(b.offset), a.slope.plus(b.slope)),
    ),
    max: binary(
      (a, b) => a.max(b),
      (a, b) => {
        if (a.offset.isEpsilon || b.offset.isEpsilon) return a.offset.isEpsilon ? b : a;
        if (isAbove(a, b) || isAbove(b, a)) return a.isExact ? a : b;
        return neverFalls || a.slope.equals(b.slope)
          ? below(a.offset.max(b.offset), a.slope.max(b.slope))
          : below(Value.TOP);
      },
    ),
    min: binary(
      (a, b) => a.min(b),
      (a, b) => {
        const order =
          (a.offset.isFinite && b.offset.isFinite && a.slope.compare(b.slope)) || a.offset.compare(b.offset);
        return order < 0 ? below(a.offset, a.slope) : below(b.offset, b.slope);
      },
    ),
    times: (factor) => (a) => {
      if (a.isExact || factor.sign === 0) return exactly(a.offset.times(factor));
      return factor.sign > 0 ? below(a.offset.times(factor), a.slope.times(factor)) : below(Value.TOP);
    },
    isFinite: (a) => (a.isExact ? a.offset.isFinite : OPEN),
    holds(relation, a, b) {
      const isKnown = (a.isExact && b.isExact) || isAbove(a, b) || isAbove(b, a);
      return isKnown ? relationHolds(relation, a.offset.compare(b.offset)) : OPEN;
    },
  };
}
