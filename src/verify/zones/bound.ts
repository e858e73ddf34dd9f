/** The bound that zones give for an expression, over all steps. */

import type { Budget } from "../../budget/budget";
import type { Term } from "../../expression/term";
import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";
import { asDifference } from "../logic/differences";
import type { Problem } from "../problem";
import type { Walk } from "../search/run-builder";
import { BackwardSearch } from "./backward";
import { leastEnvelope } from "./envelope";
import type { Edge, Location } from "./graph";
import { type Level, patienceOf, withZones } from "./levels";
import { isLinear, Responses } from "./responses";
import { type Ends, reversed } from "./reversed";
import { decoded } from "./transfer";
import { walksAlong } from "./witness";
import type { Trail, Zone } from "./zones";

/** An upper bound on `sign` times the term, at each step at which the goal of `problem` can be reached. See `Responses` for `isByAge`. */
export function boundByZones(
  problem: Problem,
  termIn: (mode: number) => Term,
  sign: Value,
  level: Level,
  budget: Budget,
  isByAge = false,
): Value | undefined {
  return withZones(problem, { ...level, excludesGoal: false }, budget, (analysis) => {
    const responses = isByAge ? new Responses(analysis) : undefined;
    /** The bound in a step along an edge, from a zone. */
    const measureOf = ({ start, position, cube: all }: Edge): ((zone?: Zone) => Value) => {
      const [term, cube] = [termIn(position.mode), responses?.kept(all) ?? all];
      const whole = position.value(term);
      if (!whole.offset.isFinite)
        return (zone) => (analysis.bounds(zone, cube) ? whole.offset.times(sign) : Value.EPSILON);
      const [a, b] = asDifference(term)?.map(position.value) ?? [whole, { offset: Value.ZERO }];
      const [high, low] = sign.sign > 0 ? [a, b] : [b, a];
      if (responses && !(responses.isOutside(low) && isLinear([high]))) return () => Value.TOP;
      const transfer = analysis.transfer(start !== undefined, cube, [[high], [low]]);
      return (zone) => {
        const bound = transfer.apply(zone?.bounds, budget)?.bounds[0] ?? -Infinity;
        return Number.isFinite(bound) ? decoded(bound, analysis.shape.scale).value : Value.of(bound);
      };
    };
    const measures = new Map<Edge, ReturnType<typeof measureOf>>();
    let bound = Value.EPSILON;
    const see = (zones: Iterable<readonly [Location | undefined, Zone | undefined]>) => {
      for (const [location, zone] of zones) {
        const edges = analysis.graph.edges(location).filter(({ to }) => to.node.isReached);
        for (const edge of edges) bound = bound.max(cached(measures, edge, measureOf)(zone));
      }
      return !bound.isTop;
    };
    const isBounded =
      see([[undefined, undefined]]) &&
      (responses?.forEach(see) ?? see(analysis.grow({ patience: patienceOf(analysis), atGoal: () => false }) ?? []));
    return isBounded ? bound : Value.TOP;
  });
}

/** Limits of some multiples of this are still exact as doubles. */
const LARGEST_FLOOR = 2 ** 40;

/** What is known of a supremum, and where to tell of more. */
export interface Estimate {
  readonly reached: Value;
  /** True if the run shows that there is no more to find. */
  see(walk: Walk): boolean;
  limit(bound: Value): void;
}

/** Narrows `estimate` for as long as `budget` lasts: with zones from both sides, and with no references by envelopes. */
export function boundBackwards(
  problem: Problem,
  termIn: (mode: number) => Term,
  sign: Value,
  level: Level,
  budget: Budget,
  estimate: Estimate,
): void {
  const endsOf: Ends = ({ position }) => {
    const [term, zero] = [termIn(position.mode), { offset: Value.ZERO }];
    const whole = position.value(term);
    const offset = whole.offset.times(sign);
    if (!offset.isFinite) return offset.isEpsilon ? [{ offset }, zero] : undefined;
    const [a, b] = asDifference(term)?.map(position.value) ?? [whole, zero];
    return sign.sign > 0 ? [a, b] : [b, a];
  };
  withZones(problem, level, budget, (analysis) => {
    const graph = reversed(analysis, endsOf);
    if (!graph) return;
    const { shape } = analysis;
    const scaled = estimate.reached.times(Value.of(shape.scale));
    const floor =
      Math.abs(scaled.toNumber()) < LARGEST_FLOOR
        ? Number(scaled.num / scaled.den) - Number(scaled.num % scaled.den < 0n)
        : -Infinity;
    let known = Infinity;
    const atBound = (bound: number) => {
      if (bound >= known) return;
      known = bound;
      estimate.limit(Number.isFinite(bound) ? Value.of(bound + 0, shape.scale) : Value.EPSILON);
    };
    const atRecord = (trail: Trail) => {
      for (const walk of walksAlong(trail, problem.monitor, shape, budget)) if (estimate.see(walk)) return true;
      return false;
    };
    if (shape.references.length > 0) new BackwardSearch(graph, floor, { atRecord, atBound }).run();
    else if (floor > -Infinity) leastEnvelope(graph, floor, atBound);
  });
}
