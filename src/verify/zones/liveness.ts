/** Proves that no endless path through some zones is accepted by the tableau. */

import type { Wire } from "../circuit";
import type { Edge, Location } from "./graph";
import type { Growth, Zone, ZoneAnalysis, Zones } from "./zones";

/** The least amount that a bound can differ by. */
const UNIT = 4;

const areEqual = (a: Zones, b: Zones) =>
  a.size === b.size &&
  [...a].every(([location, { bounds }]) => b.get(location)?.bounds.every((bound, at) => bound === bounds[at]));

/**
 * Bounds that every endless path through `zones` comes to keep, where `zones` has none: a backlog drains.
 *
 * Of each condition, only the lower bounds on inputs are kept. A step is then monotone, and loosening the bounds before
 * it by t loosens those after it by at most t. So if a step from the bounds d ends a unit within d, a path that starts
 * t outside them is a unit nearer with each step.
 */
function drained(analysis: ZoneAnalysis, zones: Zones, edgesOf: (from: Location) => Edge[], patience: number): Zones {
  const isOpen = ({ node }: Wire) => node?.op === "open";
  const isKnown = ({ node }: Wire) => !node || node.op === "cell";
  const limits: Zones = new Map();
  const steps = [...zones].flatMap(([location, zone]) => {
    limits.set(location, { ...zone, bounds: zone.bounds.map((bound) => (bound === Infinity ? 0 : bound)) });
    return analysis.arrivals(zone, edgesOf(location)).map(({ edge }) => {
      const cube = edge.cube.filter(({ below, above }) => isKnown(below) && isOpen(above));
      return { from: location, to: edge.to, transfer: analysis.transferOf({ ...edge, cube }, { isUncapped: true }) };
    });
  });
  for (let round = 0, isGrown = true; isGrown; round++) {
    isGrown = false;
    for (const { from, to, transfer } of steps) {
      const after = transfer.apply(limits.get(from)?.bounds, analysis.budget)?.bounds ?? [];
      const [given, { bounds }] = [zones.get(to) as Zone, limits.get(to) as Zone];
      for (let at = 0; at < after.length; at++) {
        if (given.bounds[at] < Infinity || after[at] + UNIT <= bounds[at]) continue;
        bounds[at] = round > patience ? Infinity : after[at] + UNIT;
        isGrown = true;
      }
    }
  }
  return limits;
}

/**
 * An accepted path would come to be within what follows one fulfilment of each `until`, within what follows two, and
 * so on; so there is none if that comes to nothing. Undefined if it still shrinks after so many `visits`.
 */
export function hasNoFairPath(
  analysis: ZoneAnalysis,
  zones: Zones,
  growth: Growth,
  visits: number,
): boolean | undefined {
  const edgesOf = (location: Location) =>
    analysis.graph.edges(location).filter(({ to }) => !growth.atGoal || !to.node.isReached);
  const untils = new Set([...zones.keys()].flatMap(edgesOf).flatMap(({ tableauEdge }) => tableauEdge.postponed));
  let [rest, isDrained] = [zones, false];
  for (let visit = 0; visit < visits; visit++) {
    const before = rest;
    for (const until of untils.size > 0 ? untils : [undefined]) {
      const fulfils = ({ tableauEdge }: Edge) => !until || !tableauEdge.postponed.includes(until);
      const seeds = [...rest].flatMap(([location, zone]) => analysis.arrivals(zone, edgesOf(location).filter(fulfils)));
      rest = analysis.grow(growth, seeds) as Zones;
    }
    if (rest.size === 0) return true;
    // What runs away can shrink for ever, so a backlog is looked for before all has settled.
    if (!isDrained && (visit > analysis.shape.width || areEqual(rest, before))) {
      [rest, isDrained] = [drained(analysis, rest, edgesOf, growth.patience()), true];
    } else if (areEqual(rest, before)) return false;
  }
  return undefined;
}
