/** What the searches for the figures have in common. */

import type { Budget } from "../budget/budget";
import { visitTerm } from "../expression/term";
import { comparesNumbers } from "../machine/classify";
import { Value } from "../numbers/value";
import type { ClosedSystem } from "./closed-system";
import type { Figure, Regime } from "./figure";
import type { Problem } from "./problem";
import { stateGraph, type View } from "./states/graph";
import { programTermsOf } from "./terms";
import { cycleTimeOf, regimeOn, type WordResult } from "./word-rate";
import { type Lasso, repeating, shortLassos, wordsOf } from "./words";

/** Narrows `figure`. What it has proved stays if it runs out of `budget`. */
export type Method = (problem: Problem, figure: Figure, budget: Budget) => void;

/** The most work that one of many short words gets. */
const WORD_WORK = 20_000;
/** The most short words that are tried before a long search of all states. */
const TRIAL_WORDS = 100;

/** Tries `methods` in turn, once for each of `shares`, until `isDone`. */
export function tighten(
  problem: Problem,
  figure: Figure,
  methods: readonly Method[],
  shares = problem.effort.passes,
  isDone = () => figure.isExact,
): void {
  const tasks = methods.map((method) => ({ run: (budget: Budget) => method(problem, figure, budget) }));
  problem.effort.rounds(tasks, shares, isDone);
}

/**
 * Whether the states come to an end on each short word repeated. Where they are infinitely many, that nearly always shows on
 * such a word, so a long search for all of them is worth trying only if this holds.
 */
export function seemsFinite(problem: Problem, view: View = {}): boolean {
  const { effort, cycle, system } = problem;
  if (cycle) return false;
  let [count, spent] = [0, 0];
  for (const lasso of shortLassos(system.machine.letters.length)) {
    const work = effort.attempt(effort.passes[1], (budget) => {
      stateGraph(problem, { ...view, words: wordsOf(lasso) }, budget);
      return budget.spent;
    });
    if (work === undefined) return false;
    spent += work;
    if (++count === TRIAL_WORDS || spent > effort.share) break;
  }
  return true;
}

/** Hands `consider` the cycle times of ever longer repeated words, until `figure` is exact. */
export function tryShortWords(
  problem: Problem,
  figure: Figure,
  budget: Budget,
  consider: (lasso: Lasso, result: WordResult) => void,
): void {
  if (problem.cycle) return;
  for (const lasso of shortLassos(problem.system.machine.letters.length)) {
    budget.spend();
    const result = budget.within(WORD_WORK + 8 * problem.timing.graph.from.length, (part) =>
      cycleTimeOf(problem, lasso, part),
    );
    if (result) consider(lasso, result);
    if (figure.isExact) return;
  }
}

/**
 * Whether the machine is *topical*: later times never make earlier ones, and a shift in time shifts everything alike.
 * Then no time can ever again gain more in a cycle than the most that one gained in the last, or less than the least.
 */
function isTopical({ machine, degree }: ClosedSystem): boolean {
  if (!degree?.equals(Value.ONE) || comparesNumbers(machine)) return false;
  let reverses = false;
  for (const term of programTermsOf(machine)) {
    visitTerm(term, (part) => (reverses ||= part.op === "scale" && part.factor.sign < 0));
  }
  return !reverses;
}

/** The long run of the problem's own cycle, if it has one. On the way, `figure` gets what the run shows of every rate. */
export function ownRegime(problem: Problem, figure: Figure, budget: Budget): Regime | undefined {
  const { cycle, cycleTime, system } = problem;
  if (!cycle || problem.regime) return problem.regime;
  const topical = isTopical(system);
  problem.regime = regimeOn(problem, repeating(cycle), budget, ({ estimate, gains }) => {
    figure.estimate = cycleTime(estimate).isFinite ? cycleTime(estimate) : undefined;
    if (!gains || !topical) return;
    figure.cap({ value: cycleTime(gains.upper), method: "gains", lasso: repeating(cycle) });
    figure.raise({ value: cycleTime(gains.lower), method: "gains", lasso: repeating(cycle) });
  });
  return problem.regime;
}
