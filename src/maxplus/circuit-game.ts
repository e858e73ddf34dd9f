/** The game in which one player averages some weightings of a graph, and the other picks its lightest circuit. */

import type { Meter, RatioGraph } from "../graph/cycles/network";
import { largestCycleRatio } from "../graph/cycles/ratios";
import { Column } from "../numbers/column";
import { commonDenominator, gcd, totalOf, Value } from "../numbers/value";
import { range } from "../util/lists";
import { bestMixture } from "./mixture";

const ITEM_WORK = 20;

export interface CircuitMix {
  /** The largest that the least cycle ratio of an average can be. */
  readonly value: Value;
  /** Taken so often per unit of time, these gain at most `value` in each weighting. */
  readonly circuits: readonly { readonly arcs: readonly number[]; readonly frequency: Value }[];
}

/**
 * `gains` are the weightings, by arc. Each round averages them against the lightest circuits so far, and hands `report`
 * a lower bound on the value. Undefined if no circuit has a finite ratio.
 */
export function solveCircuitGame(
  graph: Omit<RatioGraph, "weight">,
  gains: readonly (readonly Value[])[],
  transitOf: (arc: number) => Value,
  meter: Meter,
  report?: (least: Value) => void,
): CircuitMix | undefined {
  const found: { arcs: number[]; time: Value; ratios: Value[] }[] = [];
  let mixture = { weights: gains.map(() => Value.of(1, gains.length)), value: Value.TOP };
  for (;;) {
    const { weights } = mixture;
    meter.spend(4 * graph.from.length * gains.length);
    const losses = gains[0].map((_, arc) => totalOf(gains.map((own, i) => own[arc].times(weights[i]))).negated());
    const { ratio, circuit: arcs } = largestCycleRatio({ ...graph, weight: Column.of(losses) }, meter);
    if (!ratio.isFinite) return undefined;
    report?.(ratio.negated());
    if (ratio.negated().equals(mixture.value)) break;
    const time = totalOf(arcs.map(transitOf));
    found.push({ arcs, time, ratios: gains.map((own) => totalOf(arcs.map((arc) => own[arc])).dividedBy(time)) });
    mixture = bestMixture(
      found.map(({ ratios }) => ratios),
      meter,
    );
  }
  const shares = bestMixture(
    gains.map((_, i) => found.map(({ ratios }) => ratios[i].negated())),
    meter,
  ).weights;
  const circuits = found.map(({ arcs, time }, i) => ({ arcs, frequency: shares[i].dividedBy(time) }));
  return { value: mixture.value, circuits: circuits.filter(({ frequency }) => frequency.sign > 0) };
}

/** The least whole numbers in the proportions `frequencies`. */
export function countsOf(frequencies: readonly Value[]): number[] {
  const scale = commonDenominator(frequencies);
  const whole = frequencies.map((frequency) => frequency.scaled(scale));
  const divisor = whole.reduce(gcd);
  return whole.map((count) => Number(count / divisor));
}

/** The word with `counts` of each letter, each spread evenly: of n, the j-th is at j/n. */
export function balancedWord(counts: readonly number[], meter: Meter): number[] {
  meter.spend(ITEM_WORK * counts.reduce((a, b) => a + b));
  return counts
    .flatMap((count, letter) => range(count).map((j) => ({ letter, place: j / count })))
    .sort((a, b) => a.place - b.place)
    .map(({ letter }) => letter);
}
