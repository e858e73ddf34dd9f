/** Compares two models: the verdict, and what else a user wants to know with it. */

import { trim } from "../automata/trim";
import type { Budget } from "../budget/budget";
import { upperBound } from "../language/automaton";
import type { Machine } from "../machine/machine";
import { whyHasSets } from "../model/sets";
import { Value } from "../numbers/value";
import { LimitError } from "../util/errors";
import { IDENTICAL } from "./identical";
import { questionsOf, type Request } from "./matching";
import { METHODS } from "./methods";
import { decide, sizeOf, type Verdict } from "./portfolio";
import type { Question } from "./question";
import { setMethods } from "./sets/methods";
import { marginOf, viewsOf } from "./views";
import { largestDifference } from "./weighted/methods";

export interface Comparison {
  /** That of the left model in the right one. */
  readonly question: Question;
  readonly verdict: Verdict;
  /** With a tolerance or a tiny margin, if it is known: the most by which outputs differ; ⊤ if there is no bound. */
  readonly largestDifference?: Value;
  /** If the models fail by so little that rounding may be the cause: a tolerance to try, or ⊤ if none would do. */
  readonly suggestedTolerance?: Value;
  /** Whether an inclusion holds of a left model that is known to accept no word that counts. */
  readonly isVacuous: boolean;
}

/** The work on a remark that nobody asked for: this much, and this much more for each state and transition. */
const [REMARK_WORK, REMARK_WORK_PER_PART] = [1_000_000, 100];
/** A tolerance asks for the largest difference, which then has this many times as much. */
const ASKED_FOR = 50;

/** A margin is tiny if it is at most this part of the outputs, or of 1, */
const TINY = Value.of(1, 100_000);
/** and below this. A miss by a whole unit or a cent is real, however large the outputs are. */
const REAL_MISS = Value.of(1, 100);

/** The least power of ten that is at least the positive `value`. */
function powerOfTenAbove(value: Value): Value {
  const ten = Value.of(10);
  let power = Value.ONE;
  while (power.compare(value) < 0) power = power.times(ten);
  while (power.dividedBy(ten).compare(value) >= 0) power = power.dividedBy(ten);
  return power;
}

function tinyMargin(verdict: Verdict): Value | undefined {
  if (verdict.kind !== "fails") return undefined;
  const margin = marginOf(verdict.question, verdict.found);
  const { output } = viewsOf(verdict.question, verdict.found).left;
  const size = output.reduce(
    (most, value) => (value.isFinite ? most.max(value).max(value.negated()) : most),
    Value.ONE,
  );
  return margin.sign > 0 && margin.compare(REAL_MISS) < 0 && margin.compare(size.times(TINY)) <= 0 ? margin : undefined;
}

/** What `find` gives within `work`. The verdict stands by now, so a limit only means that there is no remark. */
function remark<T>(budget: Budget, work: number, find: (budget: Budget) => T): T | undefined {
  try {
    return budget.within(work, find);
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

function acceptsNothing({ smaller, emptyWord }: Question, budget: Budget): boolean {
  const { automaton } = trim(upperBound(smaller.machine, budget).automaton);
  return emptyWord ? automaton.stateCount === 0 : automaton.target.length === 0;
}

export function compare(left: Machine, right: Machine, request: Request, budget: Budget): Comparison {
  const questions = questionsOf(left, right, request);
  const [question] = questions;
  const hasSets = [left, right].some(({ model }) => whyHasSets(model));
  const verdict = decide(questions, hasSets ? [...setMethods(), IDENTICAL] : METHODS, budget);
  const work = REMARK_WORK + REMARK_WORK_PER_PART * sizeOf(question);
  const margin = request.tolerance ? undefined : tinyMargin(verdict);
  const isMeasured =
    !hasSets && (request.tolerance || margin) && verdict.kind !== "unknown" && question.upTo === Infinity;
  const largest = isMeasured
    ? remark(budget, margin ? work : ASKED_FOR * work, (share) => largestDifference(questions, share))
    : undefined;
  const needed = margin && (largest ?? margin);
  const isInclusion = request.included === true && "proofs" in verdict;
  return {
    question,
    verdict,
    largestDifference: largest,
    suggestedTolerance: needed?.isFinite ? powerOfTenAbove(needed) : needed,
    isVacuous: isInclusion && remark(budget, work, (share) => acceptsNothing(question, share)) === true,
  };
}
