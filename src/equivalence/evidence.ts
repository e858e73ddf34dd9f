/** What proofs rest on, as data. A method that is not listed here keeps none. */

import type { Inequality } from "../automata/weighted/inequality";
import type { InductionProof } from "../invariant/k-induction";
import type { Value } from "../numbers/value";
import type { Finding, Question } from "./question";
import type { Controls } from "./systems/cells";
import type { Relation } from "./systems/relation";
import type { Freedom, Sides } from "./systems/shifts";

export type KnownEvidence =
  /** The starts are in `relation`, and each step from it has an answer that ends in it. */
  | { readonly kind: "relation"; readonly relation: Relation }
  /** Over the `Cells` of the question, with `controls` by location. Every pair of steps on one letter is taken. */
  | ({ readonly kind: "k-induction"; readonly controls: readonly Controls[] } & InductionProof)
  /** These modes have the same equations, in which variable i of the larger side is `variables[i]` of the smaller. A machine that ignores its mode has only mode 0 here. */
  | {
      readonly kind: "same-equations";
      readonly modes: readonly (readonly [own: number, other: number])[];
      readonly variables: Int32Array;
    }
  /** The variables `own` stay equal to `other`, or for `at-most` no greater, and all the others are never read. */
  | { readonly kind: "paired-variables"; readonly own: readonly number[]; readonly other: readonly number[] }
  /** All that runs reach, up to the shift that `freedom` allows: one run of the smaller side, with its followers. */
  | { readonly kind: "states"; readonly freedom: Freedom; readonly states: () => readonly Sides<Value>[] }
  /** Together these imply the question. Each has its `proof`. */
  | { readonly kind: "inequalities"; readonly inequalities: readonly Inequality[] }
  /** The proof is one of `question`, whose models are bisimilar to those that were given. */
  | { readonly kind: "transformed"; readonly question: Question; readonly evidence?: KnownEvidence };

/** `Finding` cannot name the kinds, since they are made of questions. So they go in and out through these two. */
export const provedBy = (evidence: KnownEvidence): Extract<Finding, { kind: "holds" }> => ({ kind: "holds", evidence });

export const evidenceOf = ({ evidence }: { readonly evidence?: object }): KnownEvidence | undefined =>
  evidence as KnownEvidence | undefined;
