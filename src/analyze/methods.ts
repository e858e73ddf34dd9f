/** What the searches for the worst and the best case have in common. */
import type { Value } from "../algebra/value";
import type { Budget } from "../search/budget";
import type { Figure } from "./figure";
import { cycleTimeOf, type Repetition, repetitionOf } from "./repetition";
import type { Study } from "./study";
import { type Lasso, repeating, shortLassos } from "./words";

/** Narrows `figure`. What it has proved stays if it runs out of `budget`. */
export type Method = (study: Study, figure: Figure, budget: Budget) => void;

/** The most work that one of many short words gets. */
const WORD_WORK = 20_000;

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

/** Hands `consider` the cycle times of ever longer repeated words, until `figure` is exact. */
export function tryShortWords(
  study: Study,
  figure: Figure,
  budget: Budget,
  consider: (lasso: Lasso, cycleTime: Pick<Repetition, "largest" | "complete">) => void,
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

/** The long run of the study's own cycle, if it has one. It leaves an estimate in `figure` on the way. */
export function ownRepetition(study: Study, figure: Figure, budget: Budget): Repetition | undefined {
  const note = (estimate: Value) => {
    figure.estimate = estimate.isFinite ? estimate : undefined;
  };
  study.repetition ??= study.cycle && repetitionOf(study, repeating(study.cycle), budget, note);
  return study.repetition;
}
