/** The certificate for a comparison that holds: a relation, or a finite set of situations, for each direction. */

import type { Budget } from "../../budget/budget";
import { evidenceOf } from "../../equivalence/evidence";
import { IDENTICAL } from "../../equivalence/identical";
import type { Proof } from "../../equivalence/portfolio";
import type { Method, Question } from "../../equivalence/question";
import { isAboutRelations } from "../../equivalence/runs/traits";
import { K_INDUCTION } from "../../equivalence/systems/k-induction";
import { hasMatrixProof, SAME_MATRICES } from "../../equivalence/systems/same-matrices";
import { SHIFT_SEARCH } from "../../equivalence/systems/shift-search";
import { STEP_FOR_STEP } from "../../equivalence/systems/step-for-step";
import { whyHasSets } from "../../model/sets";
import { allOf, type Certificate, type Draft, draftOf, firstOf, withinLimits } from "../certificate";
import { patternsOf, shiftsOf } from "./classes";
import { filesOfSituations, situationsOf } from "./followers";
import { betweenAutomata, byPatterns } from "./linear";
import { argumentFor, type Relation } from "./obligations";
import { identity, relationOf } from "./relations";
import { withSets } from "./sets";
import { placeOf, strategyOn } from "./strategy";

/** A way to a proof that is about the models as they were given. */
type Way = (question: Question, budget: Budget) => Draft | undefined;

const byRelation =
  (method: string, find: (question: Question, budget: Budget) => Relation | undefined): Way =>
  (question, budget) => {
    const relation = find(question, budget);
    return relation && draftOf(method, argumentFor(question, relation));
  };

const hasSets = ({ smaller, larger }: Question) => [smaller, larger].some(({ machine }) => whyHasSets(machine.model));

/** A method that settles both directions at once is asked for each, since each has files of its own. */
function again(method: Method, applies = (question: Question) => method.applies({ ...question, bothWays: false })) {
  const find = (question: Question, budget: Budget) => {
    const finding = applies(question) ? method.attempt(question, budget, () => {}) : undefined;
    return finding?.kind === "holds" ? relationOf(question, evidenceOf(finding)) : undefined;
  };
  return byRelation(method.name, (question, budget) => {
    if (!hasSets(question)) return find(question, budget);
    // k-induction pairs every start with every other, which a set does not allow.
    return method === K_INDUCTION ? undefined : withSets(question, find, budget);
  });
}

const byIdentity = byRelation(IDENTICAL.name, (question, budget) =>
  IDENTICAL.attempt(question, budget, () => {}).kind === "holds" ? identity(question) : undefined,
);

const byGame = byRelation("simulation game up to a shift", (question, budget) => {
  const classes = isAboutRelations(question) ? shiftsOf(question, budget) : undefined;
  const strategy = classes && strategyOn(question, classes, budget);
  return classes && strategy && { places: Array.from(strategy.pairs.keys(), (pair) => placeOf(classes, pair)) };
});

const bySituations =
  (method: string, classesOf: typeof shiftsOf): Way =>
  (question, budget) => {
    const classes = isAboutRelations(question) ? undefined : classesOf(question, budget);
    const situations = classes && situationsOf(question, classes, budget);
    return (
      classes && situations && { method, write: (share) => filesOfSituations(question, classes, situations, share) }
    );
  };

const byShifts = bySituations(SHIFT_SEARCH.name, shiftsOf);

/** Those that give the shortest files come first. */
const WAYS: readonly Way[] = [
  again(SAME_MATRICES, hasMatrixProof),
  byRelation("bounds between weight vectors", betweenAutomata),
  again(STEP_FOR_STEP),
  byRelation("bounds between variables, by pattern", byPatterns),
  bySituations("finitely many patterns", (question, budget) =>
    question.relation === "language" ? patternsOf(question, budget) : undefined,
  ),
  byShifts,
  byGame,
  again(K_INDUCTION),
];

function certifyDirection(proof: Proof, budget: Budget): Certificate {
  const question = { ...proof.question, upTo: Infinity };
  const asFound = proof.method.startsWith(SHIFT_SEARCH.name)
    ? byShifts
    : byRelation(proof.method, () => relationOf(question, evidenceOf(proof)));
  const sources = Array.from(new Set([byIdentity, asFound, ...WAYS]), (way) => (share: Budget) => way(question, share));
  return firstOf(sources, `no invariant or simulation was found that stands for the proof by ${proof.method}`, budget);
}

export const certifyComparison = (proofs: readonly Proof[], budget: Budget): Certificate =>
  withinLimits(budget, () => {
    if (proofs.some(({ question }) => question.abstract)) return { reason: "a relation between abstractions has none" };
    return allOf(proofs, (proof) => certifyDirection(proof, budget));
  });
