/** A question about linear models as a list of inequalities between max-plus automata. */

import { type Automaton, buildAutomaton, initialMarks, transitionsOf } from "../../automata/automaton";
import { checkInclusion } from "../../automata/inclusion";
import { minimize } from "../../automata/minimize";
import { trim } from "../../automata/trim";
import { Inequality } from "../../automata/weighted/inequality";
import { pathToFinal } from "../../automata/weighted/paths";
import { raised, restrictedTo, weightless, withoutEmptyWord } from "../../automata/weighted/restrict";
import { Reader } from "../../automata/weighted/vector";
import { trimmed, Units, type WholeAutomaton } from "../../automata/weighted/whole";
import type { Budget } from "../../budget/budget";
import { Value } from "../../numbers/value";
import type { LinearAutomaton } from "../../semantics/linear-automaton";
import { cached, range } from "../../util/lists";
import type { Question, Side } from "../question";
import { directionsOf, isAboutRelations, takesAllInputs } from "../runs/traits";
import { allFinal, linearViewOf, markedLetters, neverBranches, runsOf, seriesOf } from "./series";

/** One inequality that the question needs. It is built on first use, since that may cost more than a share. */
export class Claim {
  #inequality: Inequality | undefined;

  constructor(
    readonly build: (budget: Budget) => Inequality,
    /** Whether it is about outputs, and not about which words have runs. */
    readonly onOutputs: boolean,
    /** From a word on which the inequality fails to one that shows it to the user. */
    readonly completed: (word: readonly number[], budget: Budget) => readonly number[] = (word) => word,
  ) {}

  inequality(budget: Budget): Inequality {
    this.#inequality ??= this.build(budget);
    return this.#inequality;
  }
}

const WORK_ON_DOMAIN = 200_000;
/** From this size on, a side is also compared as it is, since dropping the empty word hides that it is a copy. */
const MANY_TRANSITIONS = 100;

/** `automaton` with each transition on the plain letter and on all its marked copies. */
function withAnyMarks(question: Question, automaton: Automaton): Automaton {
  const count = question.letters.length;
  const { from, letter, to } = transitionsOf(automaton);
  const copies = (list: Int32Array, change = (item: number, _mark: number) => item) =>
    new Int32Array(list.length * (1 + question.inputs.length)).map((_, i) =>
      change(list[i % list.length], Math.floor(i / list.length)),
    );
  const transitions = {
    from: copies(from),
    letter: copies(letter, (l, mark) => (l % count) + mark * count),
    to: copies(to),
  };
  return buildAutomaton(markedLetters(question), initialMarks(automaton), automaton.final, transitions);
}

class ClaimMaker {
  constructor(
    readonly question: Question,
    readonly views: ReadonlyMap<Side, LinearAutomaton>,
  ) {}

  all(): Claim[] {
    const { question } = this;
    const { relation, bothWays, smaller } = question;
    const outputs = range(smaller.output.length);
    const claims = outputs.map((output) => new Claim((budget) => this.#below(output, budget), true));
    if (relation !== "at-most" && !bothWays) {
      const completed = (word: readonly number[], budget: Budget) => this.#completed(word, budget);
      for (const output of outputs) claims.push(new Claim((budget) => this.#above(output, budget), true, completed));
    }
    // The strict runs of an automaton have finite outputs, so the claims on outputs cover them.
    if (isAboutRelations(question) || (relation === "strict" && !smaller.machine.automaton)) {
      for (const direction of directionsOf(question)) {
        claims.push(new Claim((budget) => this.#followed(direction, budget), false));
      }
    }
    return claims;
  }

  /** Each word that has a run on the smaller side of `direction` has one on the larger. */
  #followed(direction: Question, budget: Budget): Inequality {
    const units = Units.common([]);
    const runs = (side: Side) => trimmed(weightless(runsOf(direction, side, budget), units));
    return this.#inequality(runs(direction.smaller), runs(direction.larger));
  }

  /** The series of `output` on the smaller side and on the larger one. */
  #series(output: number, budget: Budget): WholeAutomaton[] {
    const { question } = this;
    const sides = [question.smaller, question.larger];
    const tables = sides.map((side) => (this.views.get(side) as LinearAutomaton).automaton([side.output[output]]));
    for (const { stateCount, target } of tables) budget.spend(4 * (stateCount + target.length));
    const units = Units.common(tables, question.tolerance);
    return sides.map((side, i) => seriesOf(question, side, tables[i], units));
  }

  #inequality(low: WholeAutomaton, high: WholeAutomaton, slack = Value.ZERO): Inequality {
    const counted = this.question.emptyWord ? low : withoutEmptyWord(low);
    return new Inequality(
      counted,
      raised(high, high.units.of(slack)),
      counted === low || low.target.length < MANY_TRANSITIONS ? undefined : low,
    );
  }

  #below(output: number, budget: Budget): Inequality {
    const [smaller, larger] = this.#series(output, budget);
    return this.#inequality(smaller, larger, this.question.tolerance);
  }

  /** Wherever outputs have to be equal, that of the larger side is not above that of the smaller one. */
  #above(output: number, budget: Budget): Inequality {
    const [smaller, larger] = this.#series(output, budget);
    const domain = withAnyMarks(this.question, this.#domain(budget));
    const isInside = budget.within(WORK_ON_DOMAIN, (share) => checkInclusion(larger, domain, share).kind === "holds");
    const smallest = () => budget.within(WORK_ON_DOMAIN, (share) => minimize(domain, share)) ?? domain;
    const compared = isInside ? larger : restrictedTo(larger, smallest(), budget);
    budget.spend();
    // Between runs, the outputs at step 0 count only for the empty word itself, and not at the start of a longer one.
    const hasEmptyWord = isAboutRelations(this.question) || smaller.initial.some((state) => smaller.final[state]);
    return this.#inequality(hasEmptyWord ? compared : withoutEmptyWord(compared), smaller, this.question.tolerance);
  }

  /** The words at whose end the outputs have to be equal. */
  #domain(budget: Budget): Automaton {
    const { question } = this;
    const { relation, smaller } = question;
    if (relation !== "behaviour") return allFinal(trim(runsOf(question, smaller, budget)).automaton);
    const table = (this.views.get(smaller) as LinearAutomaton).automaton(smaller.output);
    return seriesOf(question, smaller, table, Units.common([table]));
  }

  /** A strict run of an automaton has to end in a final state. */
  #completed(word: readonly number[], budget: Budget): readonly number[] {
    const { relation, smaller } = this.question;
    if (relation !== "strict" || !smaller.machine.automaton) return word;
    const runs = trimmed(weightless(runsOf(this.question, smaller, budget), Units.common([])));
    const transitions = pathToFinal(runs, new Reader(runs, budget).read(word).states);
    return word.concat(transitions.map((t) => runs.letter[t]));
  }
}

const claimsByQuestion = new WeakMap<Question, readonly Claim[] | null>();

/**
 * Claims that together imply `question`; null unless both sides are linear, switch without regard to numbers and,
 * except for `at-most`, have one run per word. A claim that fails refutes the question, unless the ranges of the
 * inputs keep the difference from showing. Between sides that never branch, a simulation exists exactly if each run
 * is followed with the same outputs.
 */
export const claimsOf = (question: Question, budget: Budget): readonly Claim[] | null =>
  cached(claimsByQuestion, question, () => {
    if (!directionsOf(question).every(takesAllInputs)) return null;
    const views = new Map<Side, LinearAutomaton>();
    for (const side of [question.smaller, question.larger]) {
      const view = linearViewOf(side.machine, budget);
      if (!view || !(view.oneRun || question.relation === "at-most")) return null;
      if (isAboutRelations(question) && !neverBranches(side.machine, budget)) return null;
      views.set(side, view);
    }
    return new ClaimMaker(question, views).all();
  });
