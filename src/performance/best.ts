/** The liminf of the largest output on the accepted word that makes it smallest. */

import { isDeterministic } from "../automata/ambiguity";
import type { Budget } from "../budget/budget";
import { Value } from "../numbers/value";
import { type Bound, Figure } from "./figure";
import { type Method, narrow, ownRepetition, seemsFinite, tryShortWords } from "./methods";
import { leastPace } from "./pace";
import { type Extreme, lassoInto, lightestCircuit } from "./paths";
import { cycleTimeOf, type WordResult } from "./repetition";
import { endsWhere, type StateGraph, stateGraph } from "./states/graph";
import { windowsOf } from "./states/window";
import type { Study } from "./study";
import { type Lasso, unpinned } from "./words";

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

function tryWord(study: Study, figure: Figure, pinned: Lasso | undefined, budget: Budget): void {
  const lasso = pinned && unpinned(pinned);
  if (lasso) consider(figure, lasso, cycleTimeOf(study, lasso, budget));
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
const bySupports: Method = (study, figure, budget) => {
  const timing = study.refine(budget);
  const least = study.cycle && timing.exact ? timing.least : undefined;
  if (least) figure.settle({ value: study.cycleTime(least.value), method: timing.method, lasso: least.lasso });
};

const byRegime: Method = (study, figure, budget) => {
  const repetition = ownRepetition(study, figure, budget);
  if (repetition?.complete) figure.settle({ value: repetition.least, method: "regime", lasso: repetition.fastest });
};

/** Every finite value is the weight of some path. The bound is exact if no word has two. */
const byLightestPath: Method = (study, figure, budget) => {
  const { graph, outputs } = study.sharpest;
  if (!graph.faithful) return;
  budget.spend(graph.from.length);
  const { value, lasso } = lightestCircuit(graph, outputs, budget);
  const bound = { value: study.cycleTime(value), method: "lightestPath" } as const;
  if (value.isFinite) figure.raise(bound);
  if (figure.isExact) return;
  const { automaton } = study.subject.machine;
  if (value.isFinite && automaton && isDeterministic(automaton)) figure.settle({ ...bound, lasso });
  else tryWord(study, figure, lasso, budget);
};

const byStates: Method = (study, figure, budget) =>
  figure.settle({ ...fastestIn(stateGraph(study, {}, budget), budget), method: "states" });

const byPace: Method = (study, figure, budget) =>
  leastPace(study, budget, (value) => figure.raise({ value, method: "pace" }));

const byShortWords: Method = (study, figure, budget) =>
  tryShortWords(study, figure, budget, (lasso, result) => consider(figure, lasso, result));

const byWindows: Method = (study, figure, budget) => {
  for (const { lower } of windowsOf(study, budget)) {
    const graph = stateGraph(study, { window: lower }, budget);
    const { value, lasso } = fastestIn(graph, budget);
    if (!value.isFinite && !graph.ends.some((end) => end.accepted && end.largest.isFinite)) {
      figure.settle({ value, lasso, method: "window" });
      return;
    }
    if (!graph.ends.some((end) => lower.isLost(end.largest))) figure.raise({ value, method: "window" });
    tryWord(study, figure, lasso, budget);
    if (figure.isExact) return;
  }
};

/** The share of the first method grows with the model, by this much for each arc. */
const ARC_WORK = 100;

const METHODS = [bySupports, byLightestPath, byRegime, byPace, byStates, byShortWords, byWindows];

export function bestOf(study: Study, worst: Figure): Figure {
  const figure = new BestFigure();
  const { timing, cycle } = study;
  if (worst.upper.isEpsilon || (cycle && timing.isSteady)) {
    figure.settle(worst.floor);
    return figure;
  }
  figure.cap({ value: worst.upper, method: "worst", lasso: worst.isExact ? worst.floor.lasso : undefined });
  narrow(study, figure, [byLightestPath], [study.effort.passes[0] + ARC_WORK * timing.graph.from.length]);
  narrow(study, figure, METHODS);
  if (!figure.isExact && seemsFinite(study)) narrow(study, figure, [byStates], [study.effort.largeShare]);
  // Circuits without any reward have no ratio, so they can leave the smallest one at ⊤.
  if (figure.lower.compare(worst.upper) > 0) figure.settle(worst.ceiling);
  return figure;
}
