/** Proofs by zones, and counterexamples along their longest paths. */

import type { Budget } from "../../budget/budget";
import { isCoSafe } from "../logic/ltl";
import type { Search } from "../search/search";
import { type Level, patienceOf, withZones } from "./levels";
import { walksAlong } from "./witness";
import { type Growth, trailOf, type ZoneAnalysis, type Zones } from "./zones";

/** At each try, the goal is approached along this many trails, and for this many rounds past the first that reaches it. */
const MOST_TRAILS = 4;
const MOST_ROUNDS_PAST = 3;
const MOST_VISITS = 40;
const MOST_EFFORT = 4 ** 8;

const areEqual = (a: Zones, b: Zones) =>
  a.size === b.size &&
  [...a].every(([location, { bounds }]) => b.get(location)?.bounds.every((bound, at) => bound === bounds[at]));

/**
 * Whether no endless path through `zones` is accepted. Such a path would be in what follows one fulfilment of each
 * `until`, in what follows two, and so on; so there is none if that comes to nothing. Undefined if it still shrinks.
 */
function hasNoFairPath(analysis: ZoneAnalysis, zones: Zones, growth: Growth, visits: number): boolean | undefined {
  const edgesOf = (location: Parameters<Zones["get"]>[0]) =>
    analysis.graph.edges(location).filter(({ to }) => !growth.atGoal || !to.node.isReached);
  const untils = new Set([...zones.keys()].flatMap(edgesOf).flatMap(({ tableauEdge }) => tableauEdge.postponed));
  let rest = zones;
  for (let visit = 0; visit < visits; visit++) {
    const before = rest;
    for (const until of untils.size > 0 ? untils : [undefined]) {
      const seeds = [...rest].flatMap(([location, zone]) => {
        const fulfilling = edgesOf(location).filter(
          ({ tableauEdge }) => !until || !tableauEdge.postponed.includes(until),
        );
        return analysis.arrivals(zone, fulfilling);
      });
      rest = analysis.grow(growth, seeds) as Zones;
    }
    if (rest.size === 0 || areEqual(rest, before)) return rest.size === 0;
  }
  return undefined;
}

/** Whether more effort could change what zones of this level say. */
function attempt(search: Search, analysis: ZoneAnalysis, level: Level, effort: number): boolean {
  const { monitor, goal, setting } = search.problem;
  const { budget, shape } = analysis;
  const patience = patienceOf(analysis, effort);
  let roundsPast = 0;
  const atGoal: Growth["atGoal"] = (arrivals, round, isWidened) => {
    if (arrivals.length === 0) {
      if (roundsPast === 0) search.clear(round);
      const known = search.witness?.run;
      return known !== undefined && !known.loop && known.steps.length <= round + 1;
    }
    if (isWidened) return true;
    for (const arrival of arrivals.slice(0, MOST_TRAILS)) {
      for (const walk of walksAlong(trailOf(arrival, arrival.outcome.cause), monitor, shape, budget)) {
        if (search.offer(walk, level.method, budget, walk.positions)) return true;
        if (search.doomedAt !== undefined) break;
      }
    }
    return ++roundsPast > MOST_ROUNDS_PAST;
  };
  const zones = analysis.grow({ patience, atGoal, keepsTrails: true });
  if (search.witness) return !search.isShortest && roundsPast === 0 && analysis.isWidened;
  const isSafe = zones !== undefined && roundsPast === 0;
  if (isSafe && isCoSafe(goal)) {
    search.proof = { method: level.method, evidence: () => ({ regions: analysis.regions(zones) }) };
    return false;
  }
  // Steps that reach the goal count only if they can go on, which without dead ends means for ever.
  if (!isSafe && (setting.isExtensible || !setting.hasNoDeadEnds)) return analysis.isWidened;
  const growth = { patience, atGoal: isSafe ? () => false : undefined };
  const isEmpty = hasNoFairPath(
    analysis,
    isSafe ? zones : (analysis.grow(growth) as Zones),
    growth,
    MOST_VISITS * effort,
  );
  if (isEmpty) search.proof = { method: "zones" };
  return isEmpty === undefined || analysis.isWidened;
}

/** Each call goes on with the patience at which the last one stopped. */
export function zoneSearch(search: Search, level: Level): (budget: Budget) => boolean {
  let effort = 1;
  return (budget) => {
    const mayHelp = withZones(search.problem, level, budget, (analysis) => attempt(search, analysis, level, effort));
    effort *= 4;
    return !mayHelp || effort > MOST_EFFORT;
  };
}
