/** The limsup of the largest output over the words of a study. */

import type { Budget } from "../budget/budget";
import { Value } from "../numbers/value";
import { Figure } from "./figure";
import { type Method, narrow, ownRepetition, seemsFinite, tryShortWords } from "./methods";
import { type Extreme, heaviestCircuit, lassoInto } from "./paths";
import { cycleTimeOf, type WordResult } from "./repetition";
import { endsWhere, type StateGraph, stateGraph } from "./states/graph";
import { windowsOf } from "./states/window";
import type { Study } from "./study";
import type { Timing } from "./timing/timing";
import { type Lasso, unpinned } from "./words";

function adopt(study: Study, figure: Figure, timing: Timing): void {
  const bound = { value: study.cycleTime(timing.largest), method: timing.method };
  if (timing.exact) figure.settle({ ...bound, lasso: timing.lasso() });
  else figure.cap(bound);
}

function consider(figure: Figure, lasso: Lasso, result?: WordResult): void {
  if (!result || result.largest.isEpsilon) return;
  figure.raise({ value: result.largest, method: "word", lasso: result.slowest ?? lasso });
}

function tryWord(study: Study, figure: Figure, lasso: Lasso | undefined, budget: Budget): void {
  if (lasso && !figure.isExact) consider(figure, lasso, cycleTimeOf(study, lasso, budget));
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

const bySupports: Method = (study, figure, budget) => adopt(study, figure, study.refine(budget));

const byStates: Method = (study, figure, budget) =>
  figure.settle({ ...slowestIn(stateGraph(study, { apart: true }, budget), budget), method: "states" });

const byRegime: Method = (study, figure, budget) => {
  const repetition = ownRepetition(study, figure, budget);
  if (!repetition) return;
  const lasso = repetition.largest.isEpsilon ? undefined : repetition.slowest;
  figure[repetition.complete ? "settle" : "raise"]({ value: repetition.largest, method: "regime", lasso });
};

/** The word of the circuit that gave the upper bound often attains it. */
const byCriticalWord: Method = (study, figure, budget) => {
  const lasso = study.sharpest.lasso();
  tryWord(study, figure, lasso, budget);
  tryWord(study, figure, lasso && unpinned(lasso), budget);
};

const byShortWords: Method = (study, figure, budget) =>
  tryShortWords(study, figure, budget, (lasso, result) => consider(figure, lasso, result));

const byWindows: Method = (study, figure, budget) => {
  for (const { lower, upper } of windowsOf(study, budget)) {
    const { value, lasso } = slowestIn(stateGraph(study, { apart: true, window: upper ?? lower }, budget), budget);
    if (upper) figure.cap({ value, method: "window" });
    tryWord(study, figure, lasso, budget);
    if (figure.isExact) return;
  }
};

const METHODS = [bySupports, byStates, byRegime, byCriticalWord, byShortWords, byWindows];

/** With `isEnough`, the search goes on with larger shares for as long as the bounds do not satisfy it. */
export function worstOf(study: Study, isEnough?: (figure: Figure) => boolean): Figure {
  const figure = new Figure();
  adopt(study, figure, study.timing);
  narrow(study, figure, METHODS);
  if (!figure.isExact && seemsFinite(study, { apart: true }))
    narrow(study, figure, [byStates], [study.effort.largeShare]);
  if (isEnough) narrow(study, figure, METHODS, [study.effort.share], () => isEnough(figure));
  return figure;
}
