/** Compares two models: the verdict, and what else a user wants to know with it. */
import { Value } from "../algebra/value";
import type { Machine } from "../machine/machine";
import type { Budget } from "../search/budget";
import { questionsOf, type Request } from "./matching";
import { METHODS } from "./methods";
import { decide, type Verdict } from "./portfolio";
import type { Question } from "./question";
import { marginOf, viewsOf } from "./views";

export interface Comparison {
  /** That of the left model in the right one. */
  readonly question: Question;
  readonly verdict: Verdict;
  /** With a tolerance, where it is known: the most by which finite outputs differ, or ⊤ if there is no bound. */
  readonly largestDifference?: Value;
  /** A tolerance to try, if the models fail by so little that rounding may be the cause. */
  readonly suggestedTolerance?: Value;
  /** Whether doubles might round on the way to the counterexample. */
  readonly needsFractions: boolean;
}

/** A margin is tiny if it is at most this part of the outputs, or of 1. */
const TINY = Value.of(1, 100_000);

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
  return margin.sign > 0 && margin.compare(size.times(TINY)) <= 0 ? margin : undefined;
}

export function compare(left: Machine, right: Machine, request: Request, budget: Budget): Comparison {
  const questions = questionsOf(left, right, request);
  const verdict = decide(questions, METHODS, budget);
  const margin = request.tolerance ? undefined : tinyMargin(verdict);
  return {
    question: questions[0],
    verdict,
    suggestedTolerance: margin && powerOfTenAbove(margin),
    needsFractions: true,
  };
}
