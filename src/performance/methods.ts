/** What the searches for the figures have in common. */

import type { Budget } from "../budget/budget";
import { visitTerm } from "../expression/term";
import { comparesNumbers } from "../machine/classify";
import { Value } from "../numbers/value";
import type { Figure } from "./figure";
import { cycleTimeOf, type Repetition, repetitionOf, type WordResult } from "./repetition";
import { stateGraph, type View } from "./states/graph";
import type { Study } from "./study";
import type { Subject } from "./subject";
import { type Lasso, repeating, shortLassos, wordsOf } from "./words";

/** Narrows `figure`. What it has proved stays if it runs out of `budget`. */
export type Method = (study: Study, figure: Figure, budget: Budget) => void;

/** The most work that one of many short words gets. */
const WORD_WORK = 20_000;
/** The most short words that are tried before a long search of all states. */
const TRIAL_WORDS = 100;

/** Tries `methods` in turn, once for each of `shares`, until `isDone`. */
export function narrow(
  study: Study,
  figure: Figure,
  methods: readonly Method[],
  shares = study.effort.passes,
  isDone = () => figure.isExact,
): void {
  for (const share of shares) {
    for (const method of methods) {
      if (!isDone()) study.effort.attempt(share, (budget) => method(study, figure, budget));
    }
  }
}

/**
 * Whether the states come to an end on each short word repeated. Where they are infinitely many, that nearly always shows on
 * such a word, so a long search for all of them is worth trying only if this holds.
 */
export function seemsFinite(study: Study, view: View = {}): boolean {
  const { effort, cycle, subject } = study;
  if (cycle) return false;
  let [count, spent] = [0, 0];
  for (const lasso of shortLassos(subject.machine.letters.length)) {
    const work = effort.attempt(effort.passes[1], (budget) => {
      stateGraph(study, { ...view, words: wordsOf(lasso) }, budget);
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
  study: Study,
  figure: Figure,
  budget: Budget,
  consider: (lasso: Lasso, result: WordResult) => void,
): void {
  if (study.cycle) return;
  for (const lasso of shortLassos(study.subject.machine.letters.length)) {
    budget.spend();
    const result = budget.within(WORD_WORK + 8 * study.timing.graph.from.length, (part) =>
      cycleTimeOf(study, lasso, part),
    );
    if (result) consider(lasso, result);
    if (figure.isExact) return;
  }
}

/**
 * Whether the machine is *topical*: later times never make earlier ones, and a shift in time shifts everything alike.
 * Then no time can ever again gain more in a cycle than the most that one gained in the last, or less than the least.
 */
function isTopical({ machine, degree }: Subject): boolean {
  if (!degree?.equals(Value.ONE) || comparesNumbers(machine)) return false;
  const { updates, outputs, resets, settings } = machine.parts();
  const terms = [...updates, ...outputs, ...resets].flatMap((fn) => (fn.kind === "program" ? fn.terms : []));
  let reverses = false;
  for (const term of [...terms, ...settings]) {
    visitTerm(term, (part) => (reverses ||= part.op === "scale" && part.factor.sign < 0));
  }
  return !reverses;
}

/** The long run of the study's own cycle, if it has one. On the way, `figure` gets what the run shows of every rate. */
export function ownRepetition(study: Study, figure: Figure, budget: Budget): Repetition | undefined {
  const { cycle, cycleTime, subject } = study;
  if (!cycle || study.repetition) return study.repetition;
  const topical = isTopical(subject);
  study.repetition = repetitionOf(study, repeating(cycle), budget, ({ estimate, gains }) => {
    figure.estimate = cycleTime(estimate).isFinite ? cycleTime(estimate) : undefined;
    if (!gains || !topical) return;
    figure.cap({ value: cycleTime(gains.upper), method: "gains", lasso: repeating(cycle) });
    figure.raise({ value: cycleTime(gains.lower), method: "gains", lasso: repeating(cycle) });
  });
  return study.repetition;
}
