import { BucketQueue } from "../util/bucket-queue";
import { Heap } from "../util/heap";
import type { Meter } from "./cycles/network";
import type { Graph } from "./graph";

/** A whole number. Those of one search are all doubles or all BigInts; `Infinity` stands for no path in both. */
export type Whole = number | bigint;

type Start = readonly [node: number, distance: Whole];

export const plus = (a: Whole, b: Whole): Whole => (a as number) + (b as number);
export const minus = (a: Whole, b: Whole): Whole => (a as number) - (b as number);

/** With an arc that costs more than this, passing over empty buckets may take longer than a heap does. */
const MOST_BUCKETS = 1 << 14;

/**
 * Shortest paths where no arc costs less than 0, by Dijkstra's method, in O(arcs · log nodes) for each search. The
 * heap rounds BigInts, so a node is simply looked at again whenever it gets nearer; the distances are exact.
 * Where all costs are small, as in a timetable, buckets take the place of the heap and save the logarithm.
 */
export class Distances {
  /** By node, after a search. */
  readonly to: { [node: number]: Whole; fill(value: number): unknown };
  readonly #isWanted: Uint8Array;
  readonly #dearest: number;
  readonly #buckets?: BucketQueue;

  /** `cost` is in the order of the graph's arcs. With doubles, no path may cost more than 2⁵³. */
  constructor(
    readonly graph: Graph,
    readonly cost: Float64Array | readonly bigint[],
    readonly meter: Meter,
  ) {
    const nodes = graph.offset.length - 1;
    this.to = cost instanceof Float64Array ? new Float64Array(nodes) : new Array<Whole>(nodes);
    this.#isWanted = new Uint8Array(nodes);
    this.#dearest = cost instanceof Float64Array ? cost.reduce((a, b) => Math.max(a, b), 0) : Infinity;
    if (this.#dearest < MOST_BUCKETS) this.#buckets = new BucketQueue(this.#dearest + 1, 2 * cost.length);
  }

  #emptyQueue(starts: readonly Start[]): Heap | BucketQueue {
    const fits = starts.length <= this.cost.length && starts.every(([, at]) => at >= 0 && at <= this.#dearest);
    if (!this.#buckets || !fits) return new Heap();
    this.#buckets.clear();
    return this.#buckets;
  }

  /** Each start comes with its own distance. With `wanted`, only the distances to those nodes can be relied on. */
  search(starts: readonly Start[], wanted: readonly number[] = []): void {
    const { to, cost } = this;
    const { offset, target } = this.graph;
    const [queue, isWanted] = [this.#emptyQueue(starts), this.#isWanted];
    // The nodes that are as near as the one just taken need no queue.
    const ties: number[] = [];
    to.fill(Infinity);
    for (const [node, distance] of starts) {
      if (distance >= to[node]) continue;
      to[node] = distance;
      queue.push(node, Number(distance));
    }
    isWanted.fill(0);
    let open = 0;
    for (const node of cost instanceof Float64Array ? wanted : []) {
      open += 1 - isWanted[node];
      isWanted[node] = 1;
    }
    let work = isWanted.length >> 4;
    while (queue.size > 0 || ties.length > 0) {
      let node = ties.pop();
      if (node === undefined) {
        const priority = queue.leastPriority;
        node = queue.pop();
        if (priority > Number(to[node])) continue;
      }
      if (isWanted[node] && --open === 0) break;
      const distance = to[node];
      const end = offset[node + 1];
      work += 1 + end - offset[node];
      for (let arc = offset[node]; arc < end; arc++) {
        const next = target[arc];
        const further = plus(distance, cost[arc]);
        if (further >= to[next]) continue;
        to[next] = further;
        if (further === distance) ties.push(next);
        else queue.push(next, Number(further));
      }
    }
    this.meter.spend(work);
  }
}
