/** What the formats of an analysis have in common. */
import { Value } from "../../algebra/value";
import type { Hop } from "../../analyze/critical";
import { type Bounds, type Figure, isExact, METHODS } from "../../analyze/figure";
import type { Mean } from "../../analyze/mean";
import type { Estimate } from "../../analyze/sample";
import type { Lasso } from "../../analyze/words";

/** A figure as it is shown. With a `sample`, the bounds are a confidence interval. */
export interface Shown extends Bounds {
  readonly estimate?: Value;
  readonly sample?: Estimate;
  readonly method: string;
}

const ESTIMATE_DIGITS = 6;

/** An estimate has no exact digits to keep. */
const roughly = (x: number): Value => Value.nearest(Number(x.toPrecision(ESTIMATE_DIGITS)));

export function shown(figure: Figure): Shown {
  const { lower, upper, floor, ceiling, estimate } = figure;
  const methods = new Set([floor.method, ceiling.method].flatMap((method) => (method ? METHODS[method] : [])));
  const guess = isExact(figure) ? undefined : estimate && roughly(estimate.toNumber());
  return { lower, upper, estimate: guess?.max(lower).min(upper), method: [...methods].join("; ") || "none applies" };
}

/** The confidence interval stands in for the proved bounds where it is narrower. */
export function shownMean({ figure, estimate: sample }: Mean): Shown {
  const proved = shown(figure);
  if (!sample) return proved;
  const estimate = roughly(sample.value).max(figure.lower).min(figure.upper);
  const slack = 10 ** (1 - ESTIMATE_DIGITS);
  const lower = roughly(sample.low - Math.abs(sample.low) * slack).max(figure.lower);
  const upper = roughly(sample.high + Math.abs(sample.high) * slack).min(figure.upper);
  const useless = lower.compare(upper) > 0 || figure.upper.minus(figure.lower).toNumber() <= sample.high - sample.low;
  if (useless && figure.lower.isFinite) return { ...proved, estimate };
  return { lower, upper, estimate, sample, method: `estimate from ${sample.runs} random words` };
}

/** Whether the figure is proved to be one number. */
export const isCertain = (figure: Bounds & Pick<Shown, "sample">): boolean => isExact(figure) && !figure.sample;

export function lettersIn(lasso: Lasso, alphabet: readonly string[]): Record<keyof Lasso, string[]> {
  const names = (turns: Lasso["cycle"]) => turns.map(({ letter }) => alphabet[letter]);
  return { prefix: names(lasso.prefix), cycle: names(lasso.cycle), suffix: names(lasso.suffix) };
}

export function firstHops(circuit: Iterable<Hop>, most: number): Hop[] {
  const hops: Hop[] = [];
  for (const hop of circuit) if (hops.push(hop) === most) break;
  return hops;
}
