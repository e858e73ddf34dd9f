import { Heap } from "../util/heap";
import type { Meter } from "./cycles/network";
import type { Graph } from "./graph";

/** A whole number. Those of one search are all doubles or all BigInts; `Infinity` stands for no path in both. */
export type Whole = number | bigint;

export const plus = (a: Whole, b: Whole): Whole => (a as number) + (b as number);
export const minus = (a: Whole, b: Whole): Whole => (a as number) - (b as number);

/**
 * Shortest paths where no arc costs less than 0, by Dijkstra's method, in O(arcs · log nodes) for each search. The
 * heap rounds BigInts, so a node is simply looked at again whenever it gets nearer; the distances are exact.
 */
export class Distances {
  /** By node, after a search. */
  readonly to: { [node: number]: Whole; fill(value: number): unknown };
  readonly #isWanted: Uint8Array;

  /** `cost` is in the order of the graph's arcs. With doubles, no path may cost more than 2⁵³. */
  constructor(
    readonly graph: Graph,
    readonly cost: Float64Array | readonly bigint[],
    readonly meter: Meter,
  ) {
    const nodes = graph.offset.length - 1;
    this.to = cost instanceof Float64Array ? new Float64Array(nodes) : new Array<Whole>(nodes);
    this.#isWanted = new Uint8Array(nodes);
  }

  /** Each start comes with its own distance. With `wanted`, only the distances to those nodes can be relied on. */
  search(starts: Iterable<readonly [node: number, distance: Whole]>, wanted: readonly number[] = []): void {
    const { to, cost } = this;
    const { offset, target } = this.graph;
    const [heap, isWanted] = [new Heap(), this.#isWanted];
    // The nodes that are as near as the one just taken need no heap.
    const ties: number[] = [];
    to.fill(Infinity);
    for (const [node, distance] of starts) {
      if (distance >= to[node]) continue;
      to[node] = distance;
      heap.push(node, Number(distance));
    }
    isWanted.fill(0);
    let open = 0;
    for (const node of cost instanceof Float64Array ? wanted : []) {
      open += 1 - isWanted[node];
      isWanted[node] = 1;
    }
    let work = isWanted.length >> 4;
    while (heap.size > 0 || ties.length > 0) {
      let node = ties.pop();
      if (node === undefined) {
        const priority = heap.leastPriority;
        node = heap.pop();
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
        else heap.push(next, Number(further));
      }
    }
    this.meter.spend(work);
  }
}
