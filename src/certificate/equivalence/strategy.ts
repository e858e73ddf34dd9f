/** The simulation game on classes of pairs of states. */

import type { Budget } from "../../budget/budget";
import type { Question } from "../../equivalence/question";
import { logicOf, rulesOf } from "../../equivalence/runs/rules";
import { isAboutRelations } from "../../equivalence/runs/traits";
import { configKey, vectorKey } from "../../machine/config";
import { EXACT } from "../../maxplus/domain";
import { cached, range } from "../../util/lists";
import type { Classes } from "./classes";
import type { Place } from "./obligations";
import type { End } from "./side-stepper";

/** A reduced state of the smaller side, and one of the larger unless that has stopped following. */
export interface ClassPair {
  readonly own: End;
  readonly other?: End;
  /** For each step that has to be answered: the ways to answer it. */
  readonly challenges: Answer[][];
}

/** A start, or a step on `letter`, of each side, by its position among them. `other` is −1 if there is none. */
export interface Answer {
  readonly letter: number;
  readonly own: number;
  readonly other: number;
  readonly to: ClassPair;
}

export interface Strategy {
  readonly starts: readonly Answer[];
  /** The pairs that these lead to, each with its answers. */
  readonly pairs: ReadonlyMap<ClassPair, readonly Answer[]>;
}

/** Answers to all steps that keep the outputs as `question` asks, as far as `classes` tell; undefined if there are none. */
export function strategyOn(question: Question, classes: Classes, budget: Budget): Strategy | undefined {
  const { follows, met } = rulesOf(question, logicOf(EXACT));
  const [ours, theirs] = classes.steppers;
  const known = new Map<string, ClassPair>();
  const keyOf = (end?: End) => (end ? `${configKey(end.config)};${vectorKey(end.output)}` : "");
  const challengesOf = (letter: number, own: readonly End[], other: readonly End[]): Answer[][] => {
    const fits = ({ output: a }: End, b?: End) => {
      if (letter < 0 && !question.emptyWord) return b !== undefined || !isAboutRelations(question);
      return b ? follows(a, b.output) && met(a, [{ when: true, output: b.output }]) : met(a, []);
    };
    const answers = own.map((a, i) =>
      [-1, ...other.keys()]
        .filter((j) => fits(a, other[j]))
        .map((j): Answer => {
          const [first, second] = classes.reduced(a, other[j]);
          const key = `${letter < 0 ? [i, j] : ""}|${keyOf(first)}|${keyOf(second)}`;
          budget.spend(10 * key.length);
          return {
            letter,
            own: i,
            other: j,
            to: cached(known, key, () => ({ own: first, other: second, challenges: [] })),
          };
        }),
    );
    if (question.relation !== "bisimulation") return answers;
    return [...answers, ...other.map((_, j) => answers.flat().filter((answer) => answer.other === j))];
  };
  const first = challengesOf(-1, ours.starts(), theirs.starts());
  for (const { own, other, challenges } of known.values()) {
    for (const letter of range(question.letters.length)) {
      challenges.push(
        ...challengesOf(letter, ours.steps(own.config, letter), other ? theirs.steps(other.config, letter) : []),
      );
    }
    budget.hold(known.size);
  }
  const lost = new Set<ClassPair>();
  const best = (answers: readonly Answer[]) => answers.find(({ to }) => !lost.has(to));
  for (let before = -1; before < lost.size; ) {
    before = lost.size;
    budget.spend(10 * known.size);
    for (const pair of [...known.values()].reverse()) if (!pair.challenges.every(best)) lost.add(pair);
  }
  if (!first.every(best)) return undefined;
  const chosen = (challenges: readonly Answer[][]) => [
    ...new Set(challenges.map((answers) => best(answers) as Answer)),
  ];
  const starts = chosen(first);
  const pairs = new Map(starts.map(({ to }) => [to, chosen(to.challenges)]));
  for (const answers of pairs.values()) for (const { to } of answers) cached(pairs, to, () => chosen(to.challenges));
  return { starts, pairs };
}

export const placeOf = (classes: Classes, { own, other }: ClassPair): Place => ({
  own: own.config,
  other: other?.config,
  isAlone: !other,
  claim: (cells) => classes.claim(own, other)(cells.slice(1)),
});
