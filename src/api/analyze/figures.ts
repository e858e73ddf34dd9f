/** Figures as results: long bounds are rounded outwards, and an estimate stands beside or for them. */
import { Value } from "../../numbers/value";
import { type Bounds, isExact, METHODS, type Figure as Proved } from "../../performance/figure";
import type { Mean as MeanFound } from "../../performance/mean";
import type { Figure, Mean } from "./result";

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

export function boundsResult(bounds: Bounds): Figure<Value> {
  const { lower, upper } = bounds;
  return { lower, upper, fraction: isExact(bounds) && lower.isFinite ? lower.toFraction() : undefined };
}

export function figureResult(figure: Proved): Figure<Value> {
  const { floor, ceiling, estimate } = figure;
  const bounds = figure.isExact ? figure : { lower: outward(figure.lower, -1), upper: outward(figure.upper, 1) };
  const methods = new Set([floor.method, ceiling.method].flatMap((method) => (method ? METHODS[method] : [])));
  const guess = figure.isExact ? undefined : estimate && estimateWithin(estimate, bounds);
  return { ...boundsResult(bounds), estimate: guess, method: [...methods].join("; ") || "none applies" };
}

/** The confidence interval stands in for the proved bounds where it is narrower. */
export function meanResult({ figure, estimate: sample }: MeanFound): Mean<Value> {
  const proved = figureResult(figure);
  if (!sample) return proved;
  const [value, low, high] = [sample.value, sample.low, sample.high].map(Value.nearest);
  const estimate = estimateWithin(value, proved);
  const lower = outward(low, -1, ESTIMATE_DIGITS).max(proved.lower);
  const upper = outward(high, 1, ESTIMATE_DIGITS).min(proved.upper);
  const provedWidth = proved.lower.isFinite ? proved.upper.minus(proved.lower) : Value.TOP;
  if (lower.compare(upper) > 0 || provedWidth.compare(high.minus(low)) <= 0) return { ...proved, estimate };
  const { confidence, runs, steps, seed } = sample;
  const method = `estimate from ${runs} random words`;
  const bounds = { lower: figure.lower, upper: figure.upper };
  return { lower, upper, estimate, method, confidence, runs, steps, seed, proved: bounds };
}
