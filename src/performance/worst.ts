/** The limsup of the largest output over the words of a problem. */

import type { Budget } from "../budget/budget";
import { Value } from "../numbers/value";
import { Figure, verdictOf } from "./figure";
import { type Method, ownRegime, seemsFinite, tighten, tryShortWords } from "./methods";
import { type Extreme, heaviestCircuit, lassoInto } from "./paths";
import { capByPotential } from "./potential";
import type { Problem } from "./problem";
import { backlogBound } from "./states/backlog";
import { beamWords } from "./states/beam";
import { endsWhere, type StateGraph, stateGraph } from "./states/graph";
import { windowsOf } from "./states/window";
import type { Timing } from "./timing/timing";
import { cycleTimeOf, type WordResult } from "./word-rate";
import { type Lasso, unpinned } from "./words";

function adopt(problem: Problem, figure: Figure, timing: Timing): void {
  const bound = { value: problem.cycleTime(timing.largest), method: timing.method };
  if (timing.exact) figure.settle({ ...bound, lasso: timing.lasso() });
  else figure.cap(bound);
}

function consider(figure: Figure, lasso: Lasso, result?: WordResult): void {
  if (!result || result.largest.isEpsilon) return;
  figure.raise({ value: result.largest, method: "word", lasso: result.slowest ?? lasso });
}

function tryWord(problem: Problem, figure: Figure, lasso: Lasso | undefined, budget: Budget): void {
  if (lasso && !figure.isExact) consider(figure, lasso, cycleTimeOf(problem, lasso, budget));
}

function slowestIn(graph: StateGraph, budget: Budget): Extreme {
  const [topped, finite] = [
    endsWhere(graph, (end) => end.largest.isTop),
    endsWhere(graph, (end) => end.largest.isFinite),
  ];
  return topped.length > 0
    ? { value: Value.TOP, lasso: lassoInto(graph, topped, budget) }
    : heaviestCircuit(graph, finite, budget);
}

const bySupports: Method = (problem, figure, budget) => adopt(problem, figure, problem.refine(budget));

const byStates: Method = (problem, figure, budget) => {
  const graph = stateGraph(problem, { apart: true }, budget);
  figure.settle({ ...slowestIn(graph, budget), method: "states" });
};

const byRegime: Method = (problem, figure, budget) => {
  const regime = ownRegime(problem, figure, budget);
  if (!regime) return;
  const lasso = regime.largest.isEpsilon ? undefined : regime.slowest;
  figure[regime.complete ? "settle" : "raise"]({ value: regime.largest, method: "regime", lasso });
};

/** The word of the circuit that gave the upper bound often attains it. */
const byCriticalWord: Method = (problem, figure, budget) => {
  const lasso = problem.tightest.lasso();
  tryWord(problem, figure, lasso, budget);
  tryWord(problem, figure, lasso && unpinned(lasso), budget);
};

const byShortWords: Method = (problem, figure, budget) =>
  tryShortWords(problem, figure, budget, (lasso, result) => consider(figure, lasso, result));

const byWindows: Method = (problem, figure, budget) => {
  for (const { lower, upper } of windowsOf(problem, budget)) {
    const { value, lasso } = slowestIn(stateGraph(problem, { apart: true, window: upper ?? lower }, budget), budget);
    if (upper) figure.cap({ value, method: "window" });
    tryWord(problem, figure, lasso, budget);
    if (figure.isExact) return;
  }
};

const byBeam: Method = (problem, figure, budget) => {
  if (problem.cycle || !problem.tightest.graph.isMaxMinPlus) return;
  for (const lasso of beamWords(problem, 1, figure.lower.isFinite ? figure.lower : Value.ZERO, budget)) {
    tryWord(problem, figure, lasso, budget);
    if (figure.isExact) return;
  }
};

const byBacklog: Method = (problem, figure, budget) => {
  const bound = backlogBound(problem, budget);
  if (bound) figure.cap({ value: bound.value, method: "backlog" });
  tryWord(problem, figure, bound?.lasso && unpinned(bound.lasso), budget);
};

const METHODS = [bySupports, byStates, byRegime, byCriticalWord, byShortWords, byWindows, byBeam];

/** With a `limit`, the search goes on with larger shares for as long as the bounds do not settle it. */
export function worstOf(problem: Problem, limit?: Value): Figure {
  const { effort } = problem;
  const figure = new Figure();
  const byPotential: Method = (_, __, budget) => capByPotential(problem, figure, budget, { limit });
  adopt(problem, figure, problem.timing);
  tighten(problem, figure, METHODS);
  tighten(problem, figure, [byPotential], [effort.largeShare]);
  if (!problem.isMonotone) tighten(problem, figure, [byBacklog], [effort.share]);
  if (!figure.isExact && seemsFinite(problem, { apart: true }))
    tighten(problem, figure, [byStates], [effort.largeShare]);
  if (limit) tighten(problem, figure, METHODS, [effort.share], () => verdictOf(figure, limit) !== "unknown");
  return figure;
}

/** Caps `figure` for all values of the `covered` inputs of `whole`. The timing of `relaxed` is known to bound them. */
export function boundWorstByRelaxing(
  figure: Figure,
  relaxed: Problem | undefined,
  whole: Problem,
  covered: readonly number[],
  limit?: Value,
): void {
  const { effort } = whole;
  effort.attempt(effort.share, (budget) => relaxed?.refine(budget));
  if (relaxed) figure.cap({ value: relaxed.cycleTime(relaxed.tightest.largest), method: "relaxed" });
  effort.attempt(effort.largeShare, (budget) => capByPotential(whole, figure, budget, { covered, limit }));
}
