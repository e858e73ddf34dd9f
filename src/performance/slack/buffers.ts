/** The time that each arc has to spare in some schedule with a given period. It turns longest paths into shortest ones. */

import type { Meter } from "../../graph/cycles/network";
import type { CycleRatios } from "../../graph/cycles/ratios";
import { Distances, type Whole } from "../../graph/distances";
import { abs, Value } from "../../numbers/value";
import { range } from "../../util/lists";

const floor = ({ num, den }: Value): bigint => (num >= 0n ? num : num - den + 1n) / den;

/** Whole times by node such that time(to) ≥ time(from) + `weight` on every arc. */
function scheduleOf(means: CycleRatios, weight: readonly bigint[], scale: Value): bigint[] {
  const { component, sorted, graph } = means;
  const time = range(graph.nodes).map((node) =>
    means.hasRatio(component[node]) ? floor(means.potential(node).times(scale)) : 0n,
  );
  const shift = new Array<bigint>(means.count).fill(0n);
  for (const node of means.members.order) {
    time[node] += shift[component[node]];
    for (const arc of sorted.order.subarray(sorted.offset[node], sorted.offset[node + 1])) {
      const later = component[graph.to[arc]];
      if (later === component[node]) continue;
      const needed = time[node] + weight[arc] - time[graph.to[arc]];
      if (needed > shift[later]) shift[later] = needed;
    }
  }
  return time;
}

/** All numbers here are whole multiples of 1 / `scale`: doubles if those are exact, and else BigInts. */
export class Buffers {
  /** By node. */
  readonly time: readonly Whole[];
  /** By arc of the graph: time(to) − time(from) − weight, which is at least 0. */
  readonly ofArc: readonly Whole[];
  readonly distances: Distances;
  readonly #whole: (number: bigint) => Whole;

  /**
   * `means` is of a graph whose weights are less the period times the lag, and that has no positive circuit.
   * `scale` makes those weights whole, and the `others` too, which `wholeOf` will be asked for.
   */
  constructor(
    readonly means: CycleRatios,
    readonly scale: bigint,
    others: readonly Value[],
    meter: Meter,
  ) {
    const { graph, sorted } = means;
    const weight = graph.weight.toArray().map((each) => each.scaled(scale));
    const time = scheduleOf(means, weight, Value.of(scale));
    const buffer = weight.map((each, arc) => time[graph.to[arc]] - time[graph.from[arc]] - each);
    const total = [...buffer, ...time, ...others.map((each) => each.scaled(scale))].reduce(
      (sum, each) => sum + abs(each),
      0n,
    );
    const isSmall = 4n * total <= BigInt(Number.MAX_SAFE_INTEGER);
    this.#whole = isSmall ? Number : (number) => number;
    this.time = time.map(this.#whole);
    this.ofArc = buffer.map(this.#whole);
    const cost = Array.from(sorted.order, (arc) => buffer[arc]);
    this.distances = new Distances(sorted, isSmall ? Float64Array.from(cost, Number) : cost, meter);
  }

  wholeOf(value: Value): Whole {
    return this.#whole(value.scaled(this.scale));
  }

  valueAt(whole: Whole): Value {
    return whole === Infinity ? Value.TOP : Value.of(whole, this.scale);
  }

  /** Finds the least total buffer of a path of at least one arc from `node` to each node, or to those `wanted`. */
  searchFrom(node: number, wanted?: readonly number[]): void {
    const { offset, order, target } = this.means.sorted;
    const first = range(offset[node + 1] - offset[node]).map((i) => offset[node] + i);
    this.distances.search(
      first.map((arc) => [target[arc], this.ofArc[order[arc]]]),
      wanted,
    );
  }
}
