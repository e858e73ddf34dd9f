/** Why no run reaches a goal, as data from which a certificate can be written. */

import type { Term } from "../expression/term";
import type { InductionProof } from "../invariant/k-induction";
import type { TableauNode } from "./logic/tableau";
import type { Control, State } from "./steps";
import type { Times } from "./times";

export const METHODS = {
  states: "finitely many states up to a shift",
  powers: "periodic powers of the matrix",
  paths: "longest paths",
  zones: "zones",
  induction: "k-induction with linear invariants",
  unrolling: "bounded search",
  simulation: "simulation",
} as const;

export type Method = keyof typeof METHODS;

/** `left` is at most, or below, `right`. The `state` leaves of the terms are cells of the monitor. */
export interface Claim {
  readonly left: Term;
  readonly relation: "<=" | "<";
  readonly right: Term;
}

/** The finite part of a state, after a step or at step 0, with what then remains to be shown of the formulas. */
export interface Place {
  readonly control: Control;
  readonly node: TableauNode;
}

export interface Region extends Place {
  /** By cell: the kinds of value that it may have, as bits of `KIND`. */
  readonly kinds: ArrayLike<number>;
  readonly claims: readonly Claim[];
}

/** The evidence is there if the goal is out of reach at every single step, as for a requirement with `always`. */
export type Proof =
  | {
      readonly method: "states";
      /** Each state that a run can be in is one of these, with one amount added to its times. */
      readonly evidence?: () => { readonly times: Times; readonly states: readonly (State & Place)[] };
    }
  | {
      readonly method: "paths" | "zones";
      /**
       * Every start, and every step from one of the regions, ends in one of them and does not reach the goal. With
       * longest paths the claims are a potential.
       */
      readonly evidence?: () => { readonly regions: readonly Region[] };
    }
  | {
      readonly method: "induction";
      /** A location is a position in `places`. Cell 0 is 0, those of the monitor follow, and step 0 counts as a step. */
      readonly evidence?: () => InductionProof & { readonly places: readonly Place[] };
    }
  | { readonly method: "powers" | "unrolling"; readonly evidence?: undefined };
