/** The graph of locations read backwards, from the steps that reach the goal. */

import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";
import type { Wire } from "../circuit";
import { ANYTHING } from "./gates";
import type { Edge, Location } from "./graph";
import { patienceOf } from "./levels";
import { type Difference, Pullback } from "./pullback";
import { isLinear } from "./responses";
import type { ZoneAnalysis, Zones } from "./zones";

/** The two times whose difference is to be bounded in a step into the goal, if there are such. */
export type Ends = (edge: Edge) => readonly [high: Wire, low: Wire] | undefined;

/** A step from a location; from none, a start. */
export interface Predecessor {
  readonly from?: Location;
  readonly edge: Edge;
  readonly pullback: Pullback;
}

export interface Reversed {
  readonly analysis: ZoneAnalysis;
  readonly zones: Zones;
  /** By location; under `undefined`, the steps into the goal, whose results are their `Ends`. */
  readonly into: ReadonlyMap<Location | undefined, readonly Predecessor[]>;
}

/** The first of two results minus the second. */
export const OF_ENDS: Difference = { high: Float64Array.of(0, -Infinity), low: Float64Array.of(-Infinity, 0) };

/** Undefined if the model has a minimum, or a step has no ends. */
export function reversed(analysis: ZoneAnalysis, endsOf: Ends): Reversed | undefined {
  const { graph, shape, budget } = analysis;
  const { monitor } = graph.problem;
  const zones = analysis.grow({ patience: patienceOf(analysis), atGoal: () => false }) as Zones;
  const into = new Map<Location | undefined, Predecessor[]>();
  for (const [from, zone] of [[undefined, undefined] as const, ...zones]) {
    const rangeOf = (open: number) => (from ? monitor.rangeOf(monitor.open[open]) : ANYTHING);
    for (const { edge } of analysis.arrivals(zone, graph.edges(from), true)) {
      const { isReached } = edge.to.node;
      const results = isReached ? endsOf(edge) : [...edge.position.state().cells, { offset: Value.ZERO }];
      budget.spend(200 * shape.width);
      if (!results || !isLinear(results)) return undefined;
      const pullback = new Pullback(shape, results, edge.cube, rangeOf);
      cached(into, isReached ? undefined : edge.to, () => []).push({ from, edge, pullback });
    }
  }
  return { analysis, zones, into };
}

/** The ends of the last comparison of a step. Their difference is above 0 where it holds, since scaled values are whole. */
export const endsOfGoal =
  ({ shape }: ZoneAnalysis): Ends =>
  ({ cube }) => {
    const { above, below, isStrict } = cube.at(-1) ?? {};
    const unit = Value.of(isStrict ? 0 : 1, shape.scale);
    return above && below && [{ ...above, offset: above.offset.plus(unit) }, below];
  };
