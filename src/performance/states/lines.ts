import type { Numbers } from "../../maxplus/domain";
import { Value } from "../../numbers/value";

/** The value `start` + t·`slope` at each t = 0, 1, 2, …. That of ε or ⊤ has the slope 0. */
export interface Line {
  readonly start: Value;
  readonly slope: Value;
}

export const lineOf = (start: Value, slope = Value.ZERO): Line => ({
  start,
  slope: start.isFinite ? slope : Value.ZERO,
});

export const lineKey = ({ start, slope }: Line): string => `${start.toFraction()}:${slope.toFraction()}`;

/** Computes for all t at once. Each comparison is decided as at t = 0, and cuts `horizon` to where that stays so. */
export class Lines implements Numbers<Line> {
  /** The last t up to which every result so far is right; undefined if they all are for ever. */
  horizon: bigint | undefined;

  constant(value: Value): Line {
    return lineOf(value);
  }

  max(a: Line, b: Line): Line {
    return this.#leads(a, b) ? a : b;
  }

  min(a: Line, b: Line): Line {
    return this.#leads(a, b) ? b : a;
  }

  plus(a: Line, b: Line): Line {
    return lineOf(a.start.plus(b.start), a.slope.plus(b.slope));
  }

  times(factor: Value): (a: Line) => Line {
    return ({ start, slope }) => lineOf(start.times(factor), slope.times(factor));
  }

  equals(a: Line, b: Line): boolean {
    return a.start.equals(b.start) && a.slope.equals(b.slope);
  }

  compare(a: Line, b: Line): number {
    const order = a.start.compare(b.start);
    const meeting = meetingOf(a, b);
    // The order changes as soon as the lines meet, or, if they start together, as soon as they part.
    if (meeting) this.#limit(order === 0 ? 0n : (meeting.num - 1n) / meeting.den);
    return order;
  }

  isFinite(a: Line): boolean {
    return a.start.isFinite;
  }

  isEpsilon(a: Line): boolean {
    return a.start.isEpsilon;
  }

  toValue(a: Line): Value {
    return a.start;
  }

  /** Whether `a` is at least `b` from t = 0 on, for as long as either is. */
  #leads(a: Line, b: Line): boolean {
    const meeting = meetingOf(a, b);
    if (meeting && meeting.sign > 0) this.#limit(meeting.num / meeting.den);
    return (a.start.compare(b.start) || a.slope.compare(b.slope)) >= 0;
  }

  #limit(last: bigint): void {
    if (this.horizon === undefined || last < this.horizon) this.horizon = last;
  }
}

/** The t ≥ 0 at which two lines cross, if they do. */
function meetingOf(a: Line, b: Line): Value | undefined {
  if (!a.start.isFinite || !b.start.isFinite || a.slope.equals(b.slope)) return undefined;
  const meeting = a.start.minus(b.start).dividedBy(b.slope.minus(a.slope));
  return meeting.sign >= 0 ? meeting : undefined;
}
