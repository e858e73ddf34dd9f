/** The methods for max-plus automata, and for linear systems whose switching ignores numbers. */

import { isUnambiguous } from "../../automata/ambiguity";
import type { Answer, Inequality } from "../../automata/weighted/inequality";
import { NONE } from "../../automata/weighted/whole";
import { type Budget, BudgetExceeded } from "../../budget/budget";
import type { Machine } from "../../machine/machine";
import { Value } from "../../numbers/value";
import type { LinearAutomaton } from "../../semantics/linear-automaton";
import { grouped, LIMITS } from "../../util/limits";
import { cached } from "../../util/lists";
import { sizeOf } from "../portfolio";
import type { Finding, Method, Question, RelationName } from "../question";
import { isAboutRelations } from "../runs/traits";
import { type Claim, claimsOf } from "./claims";
import { linearViewOf, neverBranches } from "./series";
import { lengthOf, spelledOut, trialOf } from "./trials";

type Failure = Extract<Answer, { kind: "fails" }>;

/** Each output has automata of its own, which for a larger count is too much to build. */
const MOST_OUTPUTS = 500;

const isOnOutputs = (relation: RelationName) => ["behaviour", "strict", "at-most"].includes(relation);

const hasFewOutputs = ({ smaller }: Question) => smaller.output.length <= MOST_OUTPUTS;

const applies = (question: Question) => isOnOutputs(question.relation) && hasFewOutputs(question);

function refutation(question: Question, claim: Claim, { word, isShortest }: Failure, budget: Budget): Finding {
  const length = lengthOf(word);
  if (length > question.upTo) return { kind: "open" };
  if (length > LIMITS.counterexample) {
    const limit = grouped(LIMITS.counterexample);
    const note = `a word of ${grouped(length)} letters should tell them apart, past the limit of ${limit} for a replay`;
    return { kind: "open", note };
  }
  const trial = trialOf(question, claim.inequality(budget), claim.completed(spelledOut(word), budget));
  const isOnlyClaim = question.inputs.length === 0 && claimsOf(question, budget)?.length === 1;
  return { kind: "fails", trial: { ...trial, isShortest: isShortest && isOnlyClaim } };
}

/** By claim: the length up to which it is proved, by any method. */
const agreed = new WeakMap<Claim, number>();

/**
 * The method that tries `prove` on each claim that is not yet proved. The claims have equal parts of the work, so
 * that a hard one does not hide the counterexample to another.
 */
export function methodOf(
  name: string,
  prove: (inequality: Inequality, budget: Budget, question: Question) => Answer,
  complete?: Method["complete"],
): Method {
  const givenUp = new WeakMap<Claim, Finding>();
  const settle = (question: Question, claim: Claim, budget: Budget): Finding => {
    const inequality = claim.inequality(budget);
    try {
      const answer = prove(inequality, budget, question);
      if (answer.kind === "holds") inequality.agreed = Infinity;
      return answer.kind === "fails" ? refutation(question, claim, answer, budget) : answer;
    } finally {
      agreed.set(claim, inequality.agreed);
    }
  };
  const attempt: Method["attempt"] = (question, budget, agreeUpTo) => {
    const claims = claimsOf(question, budget);
    if (!claims) return { kind: "open" };
    const waiting = claims.filter((claim) => agreed.get(claim) !== Infinity);
    const work = budget.workLeft / waiting.filter((claim) => !givenUp.has(claim)).length;
    let result: Finding | undefined;
    let unfinished: BudgetExceeded | undefined;
    for (const claim of waiting) {
      try {
        const finding = cached(givenUp, claim, () => settle(question, claim, budget.share(work)));
        if (finding.kind === "fails") return finding;
        if (finding.kind === "open" && !(result && "note" in result)) result = finding;
      } catch (error) {
        if (!(error instanceof BudgetExceeded) || error.resource !== "share") throw error;
        unfinished = error;
      } finally {
        agreeUpTo(claims.reduce((least, each) => Math.min(least, agreed.get(each) ?? -1), Infinity));
      }
    }
    if (unfinished) throw unfinished;
    if (result) return result;
    return { kind: "holds", isHalf: question.bothWays };
  };
  return { name, applies, attempt, complete };
}

/** Whether `machine` becomes claims that fail only if the question does, and its automata pass `test`. */
function isDecidable(
  machine: Machine,
  relation: RelationName,
  budget: Budget,
  test: (view: LinearAutomaton) => boolean,
): boolean {
  const { model, outputs, free, inputs } = machine;
  if (model.kind === "nfa" || !isOnOutputs(relation) || outputs.length > MOST_OUTPUTS) return false;
  if (free.some((input) => inputs[input].low.isFinite || inputs[input].high.isFinite)) return false;
  const view = linearViewOf(machine, budget);
  if (!view || !(view.oneRun || relation === "at-most")) return false;
  return test(view);
}

const unambiguous = new WeakMap<LinearAutomaton, boolean>();

const isEachUnambiguous = (view: LinearAutomaton, { outputs }: Machine, budget: Budget) =>
  cached(unambiguous, view, () =>
    outputs.every((_, output) => {
      const table = view.automaton([output]);
      budget.spend(4 * (table.stateCount + table.target.length));
      return isUnambiguous(table, budget);
    }),
  );

/** A free input adds a marked copy of each letter. */
const hasOneLetter = ({ letters, free, outputs }: Machine) =>
  outputs.length === 0 || letters.length * (1 + free.length) <= 1;

/** A method that ends in polynomial time, as a rule, has more of each round than those that may never end. */
const favoured = (method: Method): Method => ({ ...method, portion: () => 5 });

/** States and transitions. The powers of larger automata seldom fit, and would only hold up the other methods. */
const SMALL_FOR_POWERS = 120;

export const WEIGHTED_METHODS: readonly Method[] = [
  methodOf("words with a finite output", (inequality, budget) => inequality.byLanguages(budget)),
  favoured(
    methodOf(
      "longest paths in the product",
      (inequality, budget) => inequality.byLongestPaths(budget),
      (machine, relation, budget) =>
        isDecidable(machine, relation, budget, (view) => isEachUnambiguous(view, machine, budget)),
    ),
  ),
  favoured(methodOf("weighted bisimulation", (inequality, budget) => inequality.byBisimulation(budget))),
  methodOf("search over weight vectors", (inequality, budget, { upTo }) => inequality.bySearch(budget, upTo)),
  favoured(methodOf("weighted simulation", (inequality, budget) => inequality.bySimulation(budget))),
  favoured(methodOf("backward weighted simulation", (inequality, budget) => inequality.byBackwardSimulation(budget))),
  favoured(
    methodOf(
      "ultimate periodicity",
      (inequality, budget) => inequality.byPeriodicity(budget),
      (machine, relation, budget) => hasOneLetter(machine) && isDecidable(machine, relation, budget, () => true),
    ),
  ),
  methodOf("search with rounded weight vectors", (inequality, budget) => inequality.byRefinement(budget)),
  methodOf("combined weighted simulations", (inequality, budget) => inequality.byCombinedSimulations(budget)),
  {
    ...methodOf("simulation by a Hadamard power", (inequality, budget) => inequality.byPowers(budget)),
    portion: (question) => (sizeOf(question) <= SMALL_FOR_POWERS ? 4 : 0.4),
  },
];

const SAME_WORD = { left: "(any)", right: "(any)", note: "the states that the same letters and inputs lead to" };

/** One of these methods, for `simulation` and `bisimulation` between models that never branch. */
export const forRelations = ({ name, portion, attempt, complete }: Method): Method => ({
  name,
  portion,
  applies: (question) => isAboutRelations(question) && !question.abstract && hasFewOutputs(question),
  complete: (machine, relation, budget) =>
    isAboutRelations({ relation }) && complete?.(machine, "strict", budget) === true && neverBranches(machine, budget),
  attempt(question, budget, agreeUpTo) {
    const finding = attempt(question, budget, agreeUpTo);
    return finding.kind === "holds" ? { ...finding, relation: () => [SAME_WORD] } : finding;
  },
});

/** Whether `question` is an inequality between two max-plus automata, which these methods are made for. */
export const isAboutAutomata = (question: Question): boolean =>
  applies(question) && !!question.smaller.machine.automaton && !!question.larger.machine.automaton;

/**
 * The most by which an output is beyond its counterpart in the directions that `questions` ask, and at least 0; ⊤
 * if there is no bound. Undefined where it is not known, or where one is ε and the other is not.
 */
export function largestDifference(questions: readonly Question[], budget: Budget): Value | undefined {
  let largest = Value.ZERO;
  for (const question of questions) {
    const claims = applies(question) && question.inputs.length === 0 ? claimsOf(question, budget) : null;
    if (!claims) return undefined;
    for (const claim of claims.filter(({ onOutputs }) => onOutputs)) {
      const inequality = claim.inequality(budget);
      const excess = inequality.largestExcess(budget);
      if (excess === undefined) return undefined;
      if (excess === NONE) continue;
      largest = largest.max(inequality.smaller.units.toValue(excess).plus(question.tolerance ?? Value.ZERO));
    }
  }
  return largest;
}
