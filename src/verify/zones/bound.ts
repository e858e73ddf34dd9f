/** The bound that zones give for an expression, over all steps. */

import type { Budget } from "../../budget/budget";
import type { Term } from "../../expression/term";
import { Value } from "../../numbers/value";
import { asDifference } from "../logic/differences";
import type { Problem } from "../problem";
import type { Edge } from "./graph";
import { type Level, patienceOf, withZones } from "./levels";
import { decoded } from "./transfer";
import type { Zone } from "./zones";

/** An upper bound on `sign` times the term, at each step at which the goal of `problem` can be reached. */
export function boundByZones(
  problem: Problem,
  termIn: (mode: number) => Term,
  sign: Value,
  level: Level,
  budget: Budget,
): Value | undefined {
  return withZones(problem, { ...level, excludesGoal: false }, budget, (analysis) => {
    const boundAt = (zone: Zone | undefined, { position, cube }: Edge): Value => {
      const term = termIn(position.mode);
      const whole = position.value(term);
      if (!whole.offset.isFinite) return analysis.bounds(zone, cube) ? whole.offset.times(sign) : Value.EPSILON;
      const [a, b] = asDifference(term)?.map(position.value) ?? [whole, { offset: Value.ZERO }];
      const bound = analysis.bounds(zone, cube, sign.sign > 0 ? [[a], [b]] : [[b], [a]])?.bounds[0] ?? -Infinity;
      return Number.isFinite(bound) ? decoded(bound, analysis.shape.scale).value : Value.of(bound);
    };
    const zones = analysis.grow({ patience: patienceOf(analysis), atGoal: () => false }) ?? [];
    let bound = Value.EPSILON;
    for (const [location, zone] of [[undefined, undefined] as const, ...zones]) {
      for (const edge of analysis.graph.edges(location))
        if (edge.to.node.isReached) bound = bound.max(boundAt(zone, edge));
    }
    return bound;
  });
}
