/** What proofs rest on, as data for their certificates. A method that is not listed here keeps none. */

import type { InductionProof } from "../invariant/k-induction";
import type { Finding } from "./question";
import type { Controls } from "./systems/cells";
import type { Relation } from "./systems/relation";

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
    };

/** `Finding` cannot name the kinds, since they are made of questions. So they go in and out through these two. */
export const provedBy = (evidence: KnownEvidence): Extract<Finding, { kind: "holds" }> => ({ kind: "holds", evidence });

export const evidenceOf = ({ evidence }: { readonly evidence?: object }): KnownEvidence | undefined =>
  evidence as KnownEvidence | undefined;
