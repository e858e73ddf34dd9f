import { Value } from "../numbers/value";
import type { Lasso } from "./words";

/** Proved bounds on a number, which is known exactly where they meet. */
export interface Bounds {
  readonly lower: Value;
  readonly upper: Value;
}

export const UNKNOWN: Bounds = { lower: Value.EPSILON, upper: Value.TOP };
export const boundsAt = (value: Value): Bounds => ({ lower: value, upper: value });
export const isExact = ({ lower, upper }: Bounds): boolean => lower.equals(upper);

/** Runs that cannot go on fail a gate, so it holds only once the worst case is known to be above ε. */
export function verdictOf({ lower, upper }: Bounds, limit: Value): "holds" | "fails" | "unknown" {
  if (upper.isEpsilon || lower.compare(limit) > 0) return "fails";
  return !lower.isEpsilon && upper.compare(limit) <= 0 ? "holds" : "unknown";
}

const NARROW = Value.of(1, 1e10);

/** Whether the bounds meet, or agree in more digits than are worth the work. */
export function isNarrow({ lower, upper }: Bounds): boolean {
  if (!lower.isFinite || !upper.isFinite) return lower.equals(upper);
  return upper.minus(lower).compare(upper.max(lower.negated()).times(NARROW)) <= 0;
}

/** The ways in which a bound is proved. */
export const METHODS = {
  circuit: "largest cycle ratio",
  game: "min-max policy iteration",
  relaxed: "cycle ratio with the conditions left open",
  lightestPath: "smallest cycle ratio",
  loads: "loads of the resources",
  idle: "loads and idle times of the resources",
  states: "finitely many states up to a shift",
  window: "states within a window of time",
  regime: "periodic regime of the run",
  gains: "least and most that a variable gains",
  word: "a repeated word",
  worst: "the worst case",
  backlog: "finitely many states but for a backlog",
  antichain: "an antichain of earliest states",
  potential: "a potential",
  parts: "strongly connected parts",
  blocked: "a run that cannot go on",
  schedules: "search of all schedules",
  beam: "search of some schedules",
} as const;

/** One end of a figure. */
export interface Bound {
  readonly value: Value;
  readonly method?: keyof typeof METHODS;
  /** Words that have this value. */
  readonly lasso?: Lasso;
}

/** The rates of a repeated word. Those of `largest` and `variables` are limsups, and `least` is a liminf over accepted words. */
export interface Regime {
  readonly largest: Value;
  readonly least: Value;
  readonly variables: readonly Value[];
  /** The words that have those two rates; absent where a rate is ε. */
  readonly slowest?: Lasso;
  readonly fastest?: Lasso;
  /** Whether every run was followed. If not, `largest` and `variables` are lower bounds and `least` says nothing. */
  readonly complete: boolean;
}

/** A figure whose bounds close in as methods are tried. */
export class Figure implements Bounds {
  floor: Bound = { value: Value.EPSILON };
  ceiling: Bound = { value: Value.TOP };
  /** What a simulation suggests, for as long as the bounds do not meet. */
  estimate?: Value;

  get lower(): Value {
    return this.floor.value;
  }

  get upper(): Value {
    return this.ceiling.value;
  }

  get isExact(): boolean {
    return isExact(this);
  }

  raise(bound: Bound): void {
    if (improves(bound.value.compare(this.lower), bound, this.floor)) this.floor = bound;
  }

  cap(bound: Bound): void {
    if (improves(this.upper.compare(bound.value), bound, this.ceiling)) this.ceiling = bound;
  }

  settle(bound: Bound): void {
    this.floor = this.ceiling = bound;
  }
}

/** Of two equal bounds, the one with a word is the more useful. */
const improves = (order: number, bound: Bound, old: Bound): boolean =>
  order > 0 || (order === 0 && bound.lasso !== undefined && old.lasso === undefined);
