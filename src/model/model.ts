/**
 * The four kinds of model as immutable, checked data. Defaults and inheritance are resolved, and formulas are kept
 * beside their values. A `number` that stands for a state, letter, mode, choice, input or output is its position
 * in the model's list of those names; expressions and conditions use the names themselves.
 */
import type { Condition, Expr, Temporal } from "../expression/ast";
import type { Constant, Constants } from "./constants";
import type { Plant } from "./plant";

export const FORMAT_VERSION = 1;

export type Model = Mpa | Nfa | Smpl | Maha;
export type System = Smpl | Maha;
export type Kind = "mpa" | "nfa" | "smpl" | "maha";
export const KINDS: readonly Kind[] = ["mpa", "nfa", "smpl", "maha"];

export const isSystem = (model: Model): model is System => model.kind === "smpl" || model.kind === "maha";

export interface Parameter extends Constant {
  readonly name: string;
  /** The list of which it is an entry. */
  readonly list?: string;
  /** Whether a lag, a horizon, a capacity or an index was computed from it. These keep no formula, so they would not follow a change. */
  readonly countsSteps?: boolean;
}

export interface Common {
  readonly name?: string;
  readonly description?: string;
  /** In file order, with the caller's overrides applied. */
  readonly parameters: readonly Parameter[];
  readonly states: readonly string[];
  readonly alphabet: readonly string[];
  /** By letter: finite and not negative. Absent if every letter has the default of 1. */
  readonly rewards?: Constants;
  /** Whether its file has lists, indices or ranges, which the model holds entry by entry. */
  readonly repeats?: boolean;
}

/** In file order; parallel transitions may occur. */
export interface Transitions {
  readonly from: Int32Array;
  readonly letter: Int32Array;
  readonly to: Int32Array;
}

export interface Nfa extends Common {
  readonly kind: "nfa";
  /** 1 for each initial state. */
  readonly initial: Uint8Array;
  /** 1 for each final state. */
  readonly final: Uint8Array;
  readonly transitions: Transitions;
}

/** No weight is ⊤. A transition's weight may be ε. */
export interface Mpa extends Common {
  readonly kind: "mpa";
  /** α, by state. */
  readonly initial: Constants;
  /** β, by state. */
  readonly final: Constants;
  readonly transitions: Transitions & { readonly weight: Constants };
}

/** A matrix as its arcs from column to row, in any order. Parallel arcs combine by max; a weight may be ε. */
export interface Matrix {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weight: Constants;
  /** In `A` only: the arc reads x(k − lag), and 0 is the same as `A0`. Absent if every lag is 1. */
  readonly lag?: Int32Array;
  /** In `A` only: a name for each arc, such as its dataflow channel; empty where an arc has none. */
  readonly label?: readonly string[];
}

/** x(k) is the least solution of x = A0 ⊗ x ⊕ min over the terms of (A ⊗ x(k−1) ⊕ B ⊗ u). A missing matrix is ε. */
export interface MatrixUpdate {
  readonly form: "matrices";
  /** At least one. */
  readonly terms: readonly { readonly A?: Matrix; readonly B?: Matrix }[];
  /** Has no positive circuit, counting the arcs of `A` with lag 0. */
  readonly A0?: Matrix;
}

/** y(k) is the minimum over the terms of C ⊗ x(k) ⊕ D ⊗ u. */
export interface MatrixOutput {
  readonly form: "matrices";
  /** At least one. */
  readonly terms: readonly { readonly C?: Matrix; readonly D?: Matrix }[];
}

/** One expression per variable, or per output. Primed variables form no circle. */
export interface Equations {
  readonly form: "equations";
  readonly equations: readonly Expr[];
}

export type Update = MatrixUpdate | Equations;
/** With the form `state`, y is x. */
export type Output = MatrixOutput | Equations | { readonly form: "state" };

/** Modes that inherit a matrix or an equation share the same object. */
export interface Mode {
  readonly name: string;
  readonly update: Update;
  readonly output: Output;
}

export interface HybridMode extends Mode {
  readonly invariant: Condition;
  readonly stay: Condition;
  readonly admissible: Condition;
}

export interface Input {
  readonly name: string;
  readonly default?: Constant;
  /** An open end is ε or ⊤. */
  readonly range?: readonly [low: Constant, high: Constant];
}

/** The states that have any finite value in the `free` variables, agree with `fixed` elsewhere, and satisfy `where`. */
export interface StartSet {
  /** 0 in the free variables. */
  readonly fixed: Constants;
  /** In ascending order. */
  readonly free: readonly number[];
  /** On the variables, the parameters and the mode. */
  readonly where: Condition;
}

/** Each of `modes` with `state`, or with each state of `set`, is an initial pair. */
export type Initial = { readonly modes: readonly number[] } & (
  | { readonly state: Constants }
  | { readonly set: StartSet }
);

/** Which steps a rule or an edge is about. An absent list means all. */
export interface Selector {
  readonly from?: readonly number[];
  readonly letter?: readonly number[];
  readonly choice?: readonly number[];
  readonly to: number;
}

export interface Rule extends Selector {
  readonly when: Condition | "otherwise";
}

/** Any finite value from `low` to `high`, or their common value if they are equal. If `low` is greater there is none. */
export interface Between {
  readonly op: "between";
  readonly low: Expr;
  readonly high: Expr;
}

export interface Edge extends Selector {
  readonly guard: Condition;
  /** By variable; the others keep their value. It changes x(k−1) for this step only, not what later lags read. */
  readonly reset: ReadonlyMap<number, Expr | Between>;
}

interface ControllerCommon {
  /** The inputs that it sets. */
  readonly sets: readonly number[];
  /** u(0), in the order of `sets`; undefined where it is never read. */
  readonly initial: readonly (Constant | undefined)[];
  /** v(0), if the file gives it; else the first choice. */
  readonly initialChoice?: number;
}

export interface FeedbackRule {
  readonly when: Condition;
  /** In the order of `sets`. */
  readonly set: readonly Expr[];
  /** Given by every rule or by none. */
  readonly choose?: number;
}

export interface Feedback extends ControllerCommon {
  readonly type: "feedback";
  readonly rules: readonly FeedbackRule[];
}

export interface Planning extends ControllerCommon {
  readonly type: "residuation" | "mpc";
  /** Output → the input that holds its due date. */
  readonly due: ReadonlyMap<number, number>;
  readonly horizon: number;
  /** Further free inputs whose coming values a plan sees. */
  readonly preview: readonly number[];
  /** For `mpc`; absent means 0. */
  readonly lambda?: Constant;
  /** For `mpc`: input → bounds on u(j) − u(j−1); absent means [0, ⊤]. */
  readonly increment: ReadonlyMap<number, readonly [low: Constant, high: Constant]>;
  /** For `mpc`: choice → its cost; absent means 0. */
  readonly cost: ReadonlyMap<number, Constant>;
}

export type Controller = Feedback | Planning;

/** An entry of `require` or `assume`. */
export interface Requirement {
  readonly name: string;
  /** As written, so without the `always` that a formula with no temporal operator implies. */
  readonly formula: Temporal;
  readonly text: string;
  /** In the file that it was read from, counted from 1. */
  readonly line?: number;
}

/** A listed variable is at step k never earlier than its time plus k periods. All are finite, and the period above 0. */
export interface Timetable {
  readonly period: Constant;
  readonly times: ReadonlyMap<number, Constant>;
}

/** How a timetable was flattened. The maps lead from what flattening made to what was written. */
export interface Timetabling {
  readonly timetable: Timetable;
  /** The variables as written, and those with the generated ones after them. */
  readonly declared: readonly string[];
  readonly states: readonly string[];
  readonly updates: ReadonlyMap<Update, Update>;
  readonly outputs: ReadonlyMap<Output, Output>;
  readonly starts: ReadonlyMap<Constants, StartSet>;
}

export interface SystemCommon extends Common {
  readonly inputs: readonly Input[];
  readonly outputs: readonly string[];
  readonly choices: readonly string[];
  readonly initial: readonly Initial[];
  readonly controller?: Controller;
  readonly require?: readonly Requirement[];
  readonly assume?: readonly Requirement[];
  /** Read it through `plantOf`, which knows whether it still describes the system. */
  readonly plant?: Plant;
  /** Likewise, through `timetabledOf`. */
  readonly timetabling?: Timetabling;
}

export interface Smpl extends SystemCommon {
  readonly kind: "smpl";
  readonly modes: readonly Mode[];
  /** Absent: each letter is the name of the mode that it selects. */
  readonly switching?: readonly Rule[];
}

export interface Maha extends SystemCommon {
  readonly kind: "maha";
  readonly modes: readonly HybridMode[];
  readonly edges: readonly Edge[];
}
