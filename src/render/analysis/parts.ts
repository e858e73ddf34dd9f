/** What the formats of an analysis have in common. */
import { Value } from "../../numbers/value";
import type { CircuitArc } from "../../performance/bottleneck";
import type { Estimate } from "../../performance/estimate";
import { type Bounds, type Figure, isExact, METHODS } from "../../performance/figure";
import type { Mean } from "../../performance/mean";
import type { Lasso } from "../../performance/words";

/** A figure as it is shown. With a `sample`, the bounds are a confidence interval. */
export interface Shown extends Bounds {
  readonly estimate?: Value;
  readonly sample?: Estimate;
  readonly method: string;
}

const ESTIMATE_DIGITS = 6;
const BOUND_DIGITS = 8;
const LONG_DENOMINATOR = 10n ** 9n;

/** An estimate has no exact digits to keep. */
const roughly = (value: Value): Value => Value.nearest(Number(value.toNumber().toPrecision(ESTIMATE_DIGITS)));

/** An estimate that lies within the bounds, with few digits if they allow that. */
function estimateWithin(value: Value, { lower, upper }: Bounds): Value {
  const clamped = (x: Value) => x.max(lower).min(upper);
  return clamped(roughly(clamped(value)));
}

/** A bound that is a long fraction, rounded down (−1) or up (1) to a short decimal. */
function outward(bound: Value, way: 1 | -1, digits = BOUND_DIGITS): Value {
  if (bound.den < LONG_DENOMINATOR) return bound;
  const places = Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(bound.toNumber()) || 1)));
  const near = bound.rounded(places);
  return way * near.compare(bound) >= 0 ? near : near.plus(Value.of(way, 10n ** BigInt(places)));
}

export function shown(figure: Figure): Shown {
  const { floor, ceiling, estimate } = figure;
  const { lower, upper } = figure.isExact
    ? figure
    : { lower: outward(figure.lower, -1), upper: outward(figure.upper, 1) };
  const methods = new Set([floor.method, ceiling.method].flatMap((method) => (method ? METHODS[method] : [])));
  const guess = isExact(figure) ? undefined : estimate && estimateWithin(estimate, { lower, upper });
  return { lower, upper, estimate: guess, method: [...methods].join("; ") || "none applies" };
}

/** The confidence interval stands in for the proved bounds where it is narrower. */
export function shownMean({ figure, estimate: sample }: Mean): Shown {
  const proved = shown(figure);
  if (!sample) return proved;
  const [value, low, high] = [sample.value, sample.low, sample.high].map(Value.nearest);
  const estimate = estimateWithin(value, proved);
  const [lower, upper] = [
    outward(low, -1, ESTIMATE_DIGITS).max(proved.lower),
    outward(high, 1, ESTIMATE_DIGITS).min(proved.upper),
  ];
  const provedWidth = proved.lower.isFinite ? proved.upper.minus(proved.lower) : Value.TOP;
  if (lower.compare(upper) > 0 || provedWidth.compare(high.minus(low)) <= 0) return { ...proved, estimate };
  return { lower, upper, estimate, sample, method: `estimate from ${sample.runs} random words` };
}

/** Whether the figure is proved to be one number. */
export const isCertain = (figure: Bounds & Pick<Shown, "sample">): boolean => isExact(figure) && !figure.sample;

export function lettersIn(lasso: Lasso, alphabet: readonly string[]): Record<keyof Lasso, string[]> {
  const names = (actions: Lasso["cycle"]) => actions.map(({ letter }) => alphabet[letter]);
  return { prefix: names(lasso.prefix), cycle: names(lasso.cycle), suffix: names(lasso.suffix) };
}

export function firstHops(circuit: Iterable<CircuitArc>, most: number): CircuitArc[] {
  const hops: CircuitArc[] = [];
  for (const hop of circuit) if (hops.push(hop) === most) break;
  return hops;
}
