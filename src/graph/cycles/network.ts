import { Column, largestMagnitude } from "../../numbers/column";
import { Value } from "../../numbers/value";
import { gather, gatherDoubles } from "../../util/lists";
import type { ArcEnds, Graph, Groups } from "../graph";

/** A graph whose arcs have a finite weight and a transit time. Parallel arcs and loops may occur. */
export interface RatioGraph extends ArcEnds {
  readonly weight: Column;
  /** Finite and not negative. Absent if every arc takes 1, which makes each ratio a mean. */
  readonly transit?: Int32Array | Column;
  /**
   * Transit times may then be negative, and weights may not. A circuit whose transit time is not above 0 has the
   * ratio ⊤, though it may be missed where that makes no schedule impossible, as when all its weights are 0.
   */
  readonly isSigned?: boolean;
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
  readonly transit: Int32Array | Float64Array;
  weightBound: number;
  readonly transitBound: number;
  readonly weightScale: bigint;
  readonly transitScale: bigint;

  /** Keeps the arcs of `sorted` whose two ends are in the same `part`; all of them if there are no parts. */
  constructor(
    readonly graph: RatioGraph,
    sorted: Graph & Groups,
    part?: Int32Array | Uint8Array,
  ) {
    const { weight, transit } = graph;
    this.weightScale = weight.denominator;
    this.transitScale = transit instanceof Column ? transit.denominator : 1n;
    const weights = weight.scaled(this.weightScale);
    const inside = part ? arcsInside(sorted, part) : sorted;
    [this.offset, this.target, this.origin] = [inside.offset, inside.target, inside.order];
    this.weight = gatherDoubles(weights.values, this.origin);
    const isMean = !(transit instanceof Column) && (!transit || (!!part && takeOneInside(graph, transit, part)));
    if (transit instanceof Column) this.transit = gatherDoubles(transit.scaled(this.transitScale).values, this.origin);
    else this.transit = transit && !isMean ? gather(transit, this.origin) : new Int32Array(this.origin.length).fill(1);
    this.weightBound = weights.bound;
    this.transitBound = isMean ? 1 : Math.max(1, largestMagnitude(this.transit));
  }

  /** Gives `arc` another scaled weight. This one and all the others must be below 2⁵³. */
  reweigh(arc: number, weight: number): void {
    this.weight[arc] = weight;
    this.weightBound = Math.max(this.weightBound, Math.abs(weight));
  }

  exactWeight(arc: number): bigint {
    if (this.weightBound <= Number.MAX_SAFE_INTEGER) return BigInt(this.weight[arc]);
    return this.graph.weight.at(this.origin[arc]).scaled(this.weightScale);
  }

  exactTransit(arc: number): bigint {
    if (Math.abs(this.transit[arc]) <= Number.MAX_SAFE_INTEGER) return BigInt(this.transit[arc]);
    return transitOf(this.graph, this.origin[arc]).scaled(this.transitScale);
  }
}

/** Whether every arc within a part takes 1. Reading the arcs in their order is much quicker than gathering them. */
function takeOneInside({ from, to }: ArcEnds, transit: Int32Array, part: Int32Array | Uint8Array): boolean {
  for (let arc = 0; arc < transit.length; arc++)
    if (transit[arc] !== 1 && part[from[arc]] === part[to[arc]]) return false;
  return true;
}

function arcsInside(sorted: Graph & Groups, part: Int32Array | Uint8Array): Graph & Groups {
  const offset = new Int32Array(part.length + 1);
  const [target, order] = [new Int32Array(sorted.target.length), new Int32Array(sorted.target.length)];
  const { offset: first, target: to, order: number } = sorted;
  let count = 0;
  for (let node = 0; node < part.length; node++) {
    for (let i = first[node], end = first[node + 1]; i < end; i++) {
      target[count] = to[i];
      order[count] = number[i];
      if (part[to[i]] === part[node]) count++;
    }
    offset[node + 1] = count;
  }
  return { offset, target: target.subarray(0, count), order: order.subarray(0, count) };
}
