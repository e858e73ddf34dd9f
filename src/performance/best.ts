/** The liminf of the largest output on the accepted word that makes it smallest. */

import { isDeterministic } from "../automata/ambiguity";
import type { Budget } from "../budget/budget";
import { balancedWord, countsOf } from "../maxplus/circuit-game";
import { Value } from "../numbers/value";
import { type Bound, Figure } from "./figure";
import { idleBounds } from "./idle-bound";
import { loadBound } from "./load-bound";
import { type Method, ownRegime, seemsFinite, tighten, tryShortWords } from "./methods";
import { type Extreme, lassoInto, lightestCircuit } from "./paths";
import type { Problem } from "./problem";
import { isNeverFaster } from "./states/antichain";
import { beamWords } from "./states/beam";
import { endsWhere, type StateGraph, stateGraph } from "./states/graph";
import { windowsOf } from "./states/window";
import { cycleTimeOf, type WordResult } from "./word-rate";
import { actionsOf, type Lasso, repeating, unpinned } from "./words";

/**
 * Where only finitely many words are accepted the figure is ε, whatever the dynamics are. So a lower bound that
 * rests on the dynamics waits until some words are known to go on.
 */
class BestFigure extends Figure {
  #goesOn = false;
  readonly #waiting = new Figure();

  override raise(bound: Bound): void {
    this.#waiting.raise(bound);
    if (this.#goesOn) super.raise(this.#waiting.floor);
  }

  /** A finite cycle time of words shows that arbitrarily long ones are accepted. */
  override cap(bound: Bound): void {
    super.cap(bound);
    this.#goesOn ||= bound.lasso !== undefined && bound.value.isFinite;
    this.raise(this.#waiting.floor);
  }
}

function consider(figure: Figure, lasso: Lasso, result?: WordResult): void {
  if (!result?.complete || !result.largest.isFinite) return;
  figure.cap({ value: result.largest, method: "word", lasso: result.slowest ?? lasso });
}

function tryWord(problem: Problem, figure: Figure, pinned: Lasso | undefined, budget: Budget): void {
  const lasso = pinned && unpinned(pinned);
  if (lasso) consider(figure, lasso, cycleTimeOf(problem, lasso, budget));
}

function fastestIn(graph: StateGraph, budget: Budget): Extreme {
  const accepted = endsWhere(graph, (end) => end.accepted);
  const finite = endsWhere(graph, (end) => end.accepted && end.largest.isFinite);
  if (accepted.length === 0) return { value: Value.EPSILON };
  return finite.length > 0
    ? lightestCircuit(graph, finite, budget)
    : { value: Value.TOP, lasso: lassoInto(graph, accepted, budget) };
}

/** With one letter, there is just one word of each length. */
const bySupports: Method = (problem, figure, budget) => {
  const timing = problem.refine(budget);
  const least = problem.cycle && timing.exact ? timing.least : undefined;
  if (least) figure.settle({ value: problem.cycleTime(least.value), method: timing.method, lasso: least.lasso });
};

const byRegime: Method = (problem, figure, budget) => {
  const regime = ownRegime(problem, figure, budget);
  if (regime?.complete) figure.settle({ value: regime.least, method: "regime", lasso: regime.fastest });
};

/** Every finite value is the weight of some path. The bound is exact if no word has two. */
const byLightestPath: Method = (problem, figure, budget) => {
  const { graph, outputs } = problem.tightest;
  if (!graph.isMaxMinPlus) return;
  budget.spend(graph.from.length);
  const { value, lasso } = lightestCircuit(graph, outputs, budget);
  const bound = { value: problem.cycleTime(value), method: "lightestPath" } as const;
  if (value.isFinite) figure.raise(bound);
  if (figure.isExact) return;
  const { automaton } = problem.system.machine;
  if (value.isFinite && automaton && isDeterministic(automaton)) figure.settle({ ...bound, lasso });
  else tryWord(problem, figure, lasso, budget);
};

const byStates: Method = (problem, figure, budget) =>
  figure.settle({ ...fastestIn(stateGraph(problem, {}, budget), budget), method: "states" });

const byLoads = (problem: Problem, figure: Figure, budget: Budget) =>
  loadBound(problem, budget, (value) => figure.raise({ value, method: "loads" }));

const byIdleTimes: Method = (problem, figure, budget) => {
  if (problem.cycle) return;
  for (const value of idleBounds(problem, budget)) {
    figure.raise({ value, method: "idle" });
    if (figure.isExact) return;
  }
};

const byBeam: Method = (problem, figure, budget) => {
  if (problem.cycle || !problem.tightest.graph.isMaxMinPlus) return;
  for (const lasso of beamWords(problem, -1, figure.upper.isFinite ? figure.upper : Value.ZERO, budget)) {
    tryWord(problem, figure, lasso, budget);
    if (figure.isExact) return;
  }
};

const byAntichain: Method = (problem, figure, budget) => {
  const { value, lasso } = figure.ceiling;
  if (problem.cycle || !problem.isMonotone || !lasso || !value.isFinite) return;
  if (isNeverFaster(problem, value, budget)) figure.raise({ value, method: "antichain" });
};

const byShortWords: Method = (problem, figure, budget) =>
  tryShortWords(problem, figure, budget, (lasso, result) => consider(figure, lasso, result));

const byWindows: Method = (problem, figure, budget) => {
  for (const { lower } of windowsOf(problem, budget)) {
    const graph = stateGraph(problem, { window: lower }, budget);
    const { value, lasso } = fastestIn(graph, budget);
    if (!value.isFinite && !graph.ends.some((end) => end.accepted && end.largest.isFinite)) {
      figure.settle({ value, lasso, method: "window" });
      return;
    }
    if (!graph.ends.some((end) => lower.isLost(end.largest))) figure.raise({ value, method: "window" });
    tryWord(problem, figure, lasso, budget);
    if (figure.isExact) return;
  }
};

/** The share of the first method grows with the model, by this much for each arc. */
const ARC_WORK = 100;

export function bestOf(problem: Problem, worst: Figure): Figure {
  const figure = new BestFigure();
  const { timing, cycle, effort } = problem;
  if (worst.upper.isEpsilon || (cycle && timing.isSteady)) {
    figure.settle(worst.floor);
    return figure;
  }
  figure.cap({ value: worst.upper, method: "worst", lasso: worst.isExact ? worst.floor.lasso : undefined });
  tighten(problem, figure, [byLightestPath], [effort.passes[0] + ARC_WORK * timing.graph.from.length]);
  let frequencies: Value[] | undefined;
  let hasLoads = false;
  const byFrequencies: Method = (_, __, budget) => {
    frequencies = byLoads(problem, figure, budget);
    hasLoads = problem.refined !== undefined;
  };
  const byBalancedWord: Method = (_, __, budget) => {
    if (frequencies && !cycle)
      tryWord(problem, figure, repeating(actionsOf(balancedWord(countsOf(frequencies), budget))), budget);
    frequencies = undefined;
  };
  const quick = [bySupports, byLightestPath, byRegime, byFrequencies, byStates, byShortWords, byBalancedWord];
  tighten(problem, figure, [...quick, byWindows, byBeam]);
  if (!hasLoads && !cycle) tighten(problem, figure, [bySupports, byFrequencies], [effort.largeShare]);
  // Dynamics that are not monotone may never settle on a word, and would use up the large share.
  if (problem.isMonotone) tighten(problem, figure, [byBalancedWord], [effort.largeShare]);
  tighten(problem, figure, [byBeam], [effort.share]);
  tighten(problem, figure, [byAntichain], [4 * effort.share]);
  tighten(problem, figure, [byIdleTimes], [2 * effort.share]);
  if (!figure.isExact && seemsFinite(problem)) tighten(problem, figure, [byStates], [effort.largeShare]);
  // Circuits without any reward have no ratio, so they can leave the smallest one at ⊤.
  if (figure.lower.compare(worst.upper) > 0) figure.settle(worst.ceiling);
  return figure;
}

/** Raises `figure`, which must belong to words that go on, by a bound that leaves all comparisons open. */
export const boundBestByLoads = (problem: Problem, figure: Figure): void =>
  tighten(problem, figure, [(...args) => void byLoads(...args)], [problem.effort.share]);
