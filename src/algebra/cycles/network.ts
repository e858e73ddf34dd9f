import { Column } from "../column";
import type { Graph, Groups } from "../graph";
import { Value } from "../value";

/** A graph whose arcs have a finite weight and a transit time. Parallel arcs and loops may occur. */
export interface RatioGraph {
  readonly nodes: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weight: Column;
  /** Finite and not negative. Absent if every arc takes 1, which makes each ratio a mean. */
  readonly transit?: Int32Array | Column;
}

/** Counts work, and may throw to stop it. A `Budget` is one. */
export interface Meter {
  spend(work: number): void;
}

export const transitOf = ({ transit }: RatioGraph, arc: number): Value =>
  transit instanceof Column ? transit.at(arc) : Value.of(transit?.[arc] ?? 1);

export const takesTime = ({ transit }: RatioGraph, arc: number): boolean =>
  (transit instanceof Column ? transit.mantissa[arc] : transit?.[arc]) !== 0;

/** Some arcs of a graph, sorted by source, with their numbers scaled to whole ones. */
export class Network implements Graph {
  readonly offset: Int32Array;
  readonly target: Int32Array;
  /** Each arc's number in the graph. */
  readonly origin: Int32Array;
  /** Rounded where they are past 2⁵³. */
  readonly weight: Float64Array;
  readonly transit: Float64Array;
  readonly weightBound: number;
  readonly transitBound: number;
  readonly weightScale: bigint;
  readonly transitScale: bigint;

  /** Keeps the arcs of `sorted` whose two ends are in the same `part`. */
  constructor(
    readonly graph: RatioGraph,
    sorted: Graph & Groups,
    part: Int32Array | Uint8Array,
  ) {
    const { nodes, weight, transit } = graph;
    this.weightScale = weight.denominator;
    this.transitScale = transit instanceof Column ? transit.denominator : 1n;
    const weights = weight.scaled(this.weightScale);
    const transits = transit instanceof Column ? transit.scaled(this.transitScale).values : transit;
    this.offset = new Int32Array(nodes + 1);
    this.target = new Int32Array(weight.length);
    this.origin = new Int32Array(weight.length);
    this.weight = new Float64Array(weight.length);
    this.transit = new Float64Array(weight.length);
    this.weightBound = weights.bound;
    this.transitBound = this.#fill(sorted, part, weights.values, transits);
  }

  exactWeight(arc: number): bigint {
    if (this.weightBound <= Number.MAX_SAFE_INTEGER) return BigInt(this.weight[arc]);
    return this.graph.weight.at(this.origin[arc]).scaled(this.weightScale);
  }

  exactTransit(arc: number): bigint {
    if (this.transit[arc] <= Number.MAX_SAFE_INTEGER) return BigInt(this.transit[arc]);
    return transitOf(this.graph, this.origin[arc]).scaled(this.transitScale);
  }

  /** Gives the longest transit time. */
  #fill(
    { offset, order, target }: Graph & Groups,
    part: Int32Array | Uint8Array,
    weights: Float64Array,
    transits: Int32Array | Float64Array | undefined,
  ): number {
    let count = 0;
    let longest = 1;
    for (let node = 0; node < part.length; node++) {
      for (let i = offset[node]; i < offset[node + 1]; i++) {
        if (part[target[i]] !== part[node]) continue;
        const arc = order[i];
        const transit = transits ? transits[arc] : 1;
        if (transit > longest) longest = transit;
        this.target[count] = target[i];
        this.origin[count] = arc;
        this.weight[count] = weights[arc];
        this.transit[count++] = transit;
      }
      this.offset[node + 1] = count;
    }
    return longest;
  }
}
