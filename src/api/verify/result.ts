/** What `verify` gives. */

import type { Figure } from "../analyze/result";
import type { CertificateResult } from "../certificate";
import type { Named, Quantity, WithFractions } from "../result";

export type Verdict = "holds" | "fails" | "unknown";

/** The steps `from` to `to` of a run, which is where its word ends, repeat for ever. */
export interface Loop<N = Quantity> extends WithFractions {
  readonly from: number;
  readonly to: number;
  /** By free input, and by step of the loop: how much larger it is in each turn than in the turn before. */
  readonly increments: Named<N, readonly N[]>;
}

/** What a requirement reads at one step, in the order of `Trace.expressions`; null where that does not exist yet. */
export interface TraceStep<N = Quantity> extends WithFractions {
  readonly k: number;
  readonly letter?: string;
  readonly mode?: string;
  readonly choice?: string;
  readonly values: readonly (N | null)[];
}

/** The last steps of a counterexample. */
export interface Trace<N = Quantity> {
  readonly expressions: readonly string[];
  readonly steps: readonly TraceStep<N>[];
}

/** The options, beside the word and the inputs, with which `simulate` takes just this run. */
export interface Replay {
  readonly initial?: readonly string[];
  readonly initialMode?: string;
  readonly anyStart?: true;
  readonly modes?: readonly string[];
  readonly choices?: readonly string[];
  readonly edges?: readonly number[];
  readonly reset?: Readonly<Record<string, readonly string[]>>;
  readonly exact?: true;
}

export interface Violation<N = Quantity> extends WithFractions {
  /** The variables at step 0, in their order. */
  readonly initial: readonly N[];
  readonly word: readonly string[];
  /** For each free input, its value at each step. */
  readonly inputs: Named<N, readonly N[]>;
  /** The step at which the requirement is broken, whatever follows; or else the `loop` of an endless run. */
  readonly step?: number;
  readonly loop?: Loop<N>;
  /** With `step`: whether it is proved that no run breaks the requirement earlier. */
  readonly shortest?: boolean;
  readonly trace: Trace<N>;
  readonly simulate: Replay;
  /** From the command: the call of `maha simulate` that shows the run. */
  readonly command?: string;
}

export interface RequirementResult<N = Quantity> {
  /** For one from the option `require`, its formula. */
  readonly name: string;
  readonly verdict: Verdict;
  /** What decided it; `none` for `unknown`. */
  readonly method: string;
  readonly formula: string;
  readonly file: string;
  readonly line?: number;
  /** If one was asked for. */
  readonly certificate?: CertificateResult;
  readonly counterexample?: Violation<N>;
  /** With `holds`: set if the left side of some `->` never happens. */
  readonly vacuous?: true;
  /** With `unknown`: no run breaks it by this step; −1 if not even step 0 is settled. */
  readonly checkedUpTo?: number;
  /** With `unknown`: the limit that was met, and what else is known. */
  readonly stopped?: string;
  readonly notes?: readonly string[];
}

export interface RangeResult<N = Quantity> {
  readonly expression: string;
  readonly least: Figure<N>;
  readonly greatest: Figure<N>;
  readonly file: string;
}

export interface Verification<N = Quantity> {
  /** `fails` if some requirement does, else `unknown` if some is. */
  readonly verdict: Verdict;
  readonly requirements: readonly RequirementResult<N>[];
  readonly ranges: readonly RangeResult<N>[];
}
