/** The certificate for a comparison that holds: one relation for each direction. */

import type { Budget } from "../../budget/budget";
import { evidenceOf } from "../../equivalence/evidence";
import { IDENTICAL } from "../../equivalence/identical";
import type { Proof } from "../../equivalence/portfolio";
import type { Method, Question } from "../../equivalence/question";
import { K_INDUCTION } from "../../equivalence/systems/k-induction";
import { CONVEX_HULLS } from "../../equivalence/systems/polynomials";
import { hasMatrixProof, SAME_MATRICES } from "../../equivalence/systems/same-matrices";
import { SHIFT_SEARCH } from "../../equivalence/systems/shift-search";
import { STEP_FOR_STEP } from "../../equivalence/systems/step-for-step";
import { whyHasSets } from "../../model/sets";
import { allOf, type Certificate, certificateOf, firstOf, withinLimits } from "../certificate";
import { betweenAutomata, byPatterns } from "./linear";
import { argumentFor, type Relation } from "./obligations";
import { identity, relationOf } from "./relations";

/** A way to a relation between the models as they were given. */
interface Source {
  readonly name: string;
  find(question: Question, budget: Budget): Relation | undefined;
}

const hasSets = ({ smaller, larger }: Question) => [smaller, larger].some(({ machine }) => whyHasSets(machine.model));

const again = (
  method: Method,
  applies = (question: Question) => method.applies(question) && !hasSets(question),
): Source => ({
  name: method.name,
  find(question, budget) {
    const finding = applies(question) ? method.attempt(question, budget, () => {}) : undefined;
    return finding?.kind === "holds" ? relationOf(question, evidenceOf(finding)) : undefined;
  },
});

const ITSELF: Source = {
  name: IDENTICAL.name,
  find: (question, budget) =>
    question.smaller.machine.model.kind === question.larger.machine.model.kind &&
    IDENTICAL.attempt(question, budget, () => {}).kind === "holds"
      ? identity(question)
      : undefined,
};

const SOURCES: readonly Source[] = [
  again(SAME_MATRICES, hasMatrixProof),
  { name: "bounds between weight vectors", find: betweenAutomata },
  again(STEP_FOR_STEP),
  { name: "bounds between cells, by pattern", find: byPatterns },
  again(SHIFT_SEARCH),
  again(CONVEX_HULLS),
  again(K_INDUCTION, (question) => !hasSets(question) && K_INDUCTION.applies({ ...question, bothWays: false })),
];

function certifyDirection(proof: Proof, budget: Budget): Certificate {
  const question = { ...proof.question, upTo: Infinity };
  const own = { name: proof.method, find: () => relationOf(question, evidenceOf(proof)) };
  const sources = [ITSELF, own, ...SOURCES].map(({ name, find }: Source) => (share: Budget) => {
    const relation = find(question, share);
    return relation && (() => certificateOf(name, argumentFor(question, relation), budget));
  });
  return (
    firstOf(sources, budget) ?? {
      reason: `no invariant or simulation was found that stands for the proof by ${proof.method}`,
    }
  );
}

export const certifyComparison = (proofs: readonly Proof[], budget: Budget): Certificate =>
  withinLimits(budget, () => {
    if (proofs.some(({ question }) => question.abstract)) return { reason: "a relation between abstractions has none" };
    return allOf(proofs, (proof) => certifyDirection(proof, budget));
  });
