/** Proofs by zones, and counterexamples along their longest paths. */

import type { Budget } from "../../budget/budget";
import { isCoSafe } from "../logic/ltl";
import type { Search } from "../search/search";
import { type Level, patienceOf, withZones } from "./levels";
import { hasNoFairPath } from "./liveness";
import { walksAlong } from "./witness";
import { type Growth, trailOf, type ZoneAnalysis, type Zones } from "./zones";

/** At each try, the goal is approached along this many trails, and for this many rounds past the first that reaches it. */
const MOST_TRAILS = 4;
const MOST_ROUNDS_PAST = 3;
const MOST_VISITS = 300;
const MOST_EFFORT = 4 ** 8;
/** A backlog may drain by less than the unit of the model in each step, so its bounds are this much finer. */
const FINENESS = 1009n;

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
        if (search.doomedAt !== undefined) return true;
      }
    }
    return ++roundsPast > MOST_ROUNDS_PAST;
  };
  const zones = analysis.grow({ patience, atGoal, keepsTrails: true });
  if (search.witness) return !search.isShortest && roundsPast === 0 && analysis.isWidened;
  const mayGoOn = search.doomedAt !== undefined;
  const isSafe = zones !== undefined && roundsPast === 0;
  if (isSafe && isCoSafe(goal)) {
    search.proof = { method: level.method, evidence: () => ({ regions: analysis.regions(zones) }) };
    return false;
  }
  // Steps that reach the goal count only if they can go on, which without dead ends means for ever.
  if (!isSafe && (setting.isExtensible || !setting.hasNoDeadEnds)) return analysis.isWidened || mayGoOn;
  const growth = { patience, atGoal: isSafe ? () => false : undefined };
  const isEmpty = hasNoFairPath(
    analysis,
    isSafe ? zones : (analysis.grow(growth) as Zones),
    growth,
    MOST_VISITS * effort,
  );
  if (isEmpty) search.proof = { method: "zones" };
  return isEmpty === undefined || analysis.isWidened || mayGoOn;
}

/** Each call goes on with the patience at which the last one stopped. */
export function zoneSearch(search: Search, level: Level): (budget: Budget) => boolean {
  let effort = 1;
  return (budget) => {
    const work = (analysis: ZoneAnalysis) => attempt(search, analysis, level, effort);
    const scales = isCoSafe(search.problem.goal) ? [1n] : [FINENESS, 1n];
    const mayHelp = scales.reduce<boolean | undefined>(
      (known, scale) => known ?? withZones(search.problem, level, budget, work, scale),
      undefined,
    );
    effort *= 4;
    return !mayHelp || effort > MOST_EFFORT;
  };
}
