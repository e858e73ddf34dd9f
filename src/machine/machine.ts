/**
 * One form for every kind of model: parameters are resolved, names are positions, and tests of the letter, mode
 * and choice are folded away. `compile` makes it, `Evaluator` computes its functions in any domain, and `Stepper`
 * takes its steps.
 */

import type { WeightedAutomaton } from "../automata/automaton";
import type { Relation } from "../expression/ast";
import type { Term } from "../expression/term";
import type { Arcs } from "../graph/arcs";
import type { Model, Planning } from "../model/model";
import type { Column } from "../numbers/column";
import type { Value } from "../numbers/value";

/** `bool` stands only at the top. `alive` says that some variable is finite after the step. */
export type Test =
  | { readonly op: "bool"; readonly value: boolean }
  | { readonly op: "and" | "or"; readonly args: readonly Test[] }
  | { readonly op: "not"; readonly arg: Test }
  | { readonly op: "compare"; readonly relation: Relation; readonly left: Term; readonly right: Term }
  | { readonly op: "finite"; readonly arg: Term }
  | { readonly op: "alive" };

/** `state` ⊗ x ⊕ `input` ⊗ u. No weight is ε. An arc of `state` reads a variable, with a lag of at least 1. */
export interface LinearTerm {
  readonly state: Arcs;
  readonly input: Arcs;
}

/** The least solution of r = `a0` ⊗ r ⊕ the minimum of the terms. With one term, it is max-plus linear. */
export interface MatrixFn {
  readonly kind: "matrices";
  readonly rows: number;
  readonly terms: readonly LinearTerm[];
  /** Kept apart, because its star would fill in every chain. It has no positive circuit. */
  readonly a0: Arcs;
  /** Set for the output y = x, which then needs no product. */
  readonly isIdentity?: true;
}

export interface ProgramFn {
  readonly kind: "program";
  readonly rows: number;
  /** One per row. */
  readonly terms: readonly Term[];
  /** The rows, each after those that it reads through `next`. */
  readonly order: readonly number[];
}

/** A function from a state and inputs to a vector. */
export type Fn = MatrixFn | ProgramFn;

/** A reset of `variable` to any value from `low` to `high`, both at the state before the reset. */
export interface Interval {
  readonly variable: number;
  readonly low: Term;
  readonly high: Term;
}

/** One way to take a step from a mode on a letter. It is *enabled* if its tests hold and none of `unless` is. */
export interface Move {
  readonly to: number;
  /** −1 if the model has no choices. */
  readonly choice: number;
  /** Of the source mode, at the state before the step. */
  readonly admissible: Test;
  /** The rule's `when`, the edge's `guard` or the mode's `stay`, at the state before the reset; and that no interval is empty. */
  readonly guard: Test;
  /** Gives every variable; absent for the identity. Reading it throws a `SetError` if the move has `between`. */
  readonly reset?: ProgramFn;
  /** The variables that are reset to any value of an interval; absent if there are none. */
  readonly between?: readonly Interval[];
  /** With `between`: the reset as a function of the inputs and the picks. See `Machine.picked`. */
  readonly resetByPicks?: ProgramFn;
  /** Of the target mode, at the state after the reset. */
  readonly invariant: Test;
  /** Gives the variables after the step from the state after the reset. */
  readonly update: Fn;
  /** For an `otherwise` rule: the moves of the ordinary rules with the same choice. */
  readonly unless: readonly Move[];
  /** `letter` where the letter names the mode, and in an automaton. `index` counts rules or edges from 0. */
  readonly origin: { readonly kind: "rule" | "edge"; readonly index: number } | { readonly kind: "remain" | "letter" };
}

/** In its test and terms, a controlled input has its value of the step before. */
export interface ControlRule {
  /** Its position among the rules of the controller. */
  readonly index: number;
  readonly when: Test;
  /** In the order of `Machine.controlled`. */
  readonly set: readonly Term[];
  /** −1 if the controller leaves the choice open. */
  readonly choice: number;
}

export interface MachineInput {
  readonly name: string;
  readonly default?: Value;
  /** ε and ⊤ where the range is open. */
  readonly low: Value;
  readonly high: Value;
}

/**
 * A state is a vector of `width` cells: the variables, and then the earlier values that lags read. After a step,
 * the cell of lag 2 holds what the variable was before any reset, and each further cell what the one before held.
 */
export interface Memory {
  readonly width: number;
  /** By variable: the longest lag at which it is read, at least 1. */
  readonly depth: Int32Array;
  /** The cell that holds x(k − `lag`) before step k; lag 1 is the variable itself. */
  cell(variable: number, lag: number): number;
}

export interface Parts {
  /** By mode; in an automaton, by letter. */
  readonly updates: readonly Fn[];
  /** By mode. */
  readonly outputs: readonly Fn[];
  /** A reset with intervals is there twice: to their low ends, and to their high ends. */
  readonly resets: readonly ProgramFn[];
  /** The `compare`, `finite` and `alive` tests of all conditions, the controller's included. */
  readonly tests: readonly Test[];
  /** What the feedback rules set. */
  readonly settings: readonly Term[];
}

/** In `mode`: the states with any finite value in `free` and that of `state` elsewhere, as far as `where` holds. */
export interface Start {
  readonly mode: number;
  /** The variables only; 0 in the free ones. */
  readonly state: Column;
  readonly free: readonly number[];
  readonly where: Test;
}

export interface Machine {
  readonly model: Model;
  readonly variables: readonly string[];
  readonly letters: readonly string[];
  /** An automaton has one mode. */
  readonly modes: readonly string[];
  readonly choices: readonly string[];
  readonly outputs: readonly string[];
  readonly inputs: readonly MachineInput[];
  /** The inputs that the controller sets, and the others. */
  readonly controlled: readonly number[];
  readonly free: readonly number[];
  /** Reading it throws a `UserError` if the lags are past the limit for stepping. */
  readonly memory: Memory;
  /** In order. A model from a file has no empty one. */
  readonly starts: readonly Start[];
  /** `starts` as single pairs. Reading it throws a `SetError` if one of them has a free variable. */
  readonly initial: readonly { readonly mode: number; readonly state: Column }[];
  /**
   * The variables that some edge resets to an interval. To take such an edge, a stepper needs a finite *pick* for
   * each, in this order after the inputs, and takes the nearest value of the interval. So picks are like free inputs.
   */
  readonly picked: readonly number[];
  /** u(0) in the order of `controlled`; ε where it is never read. */
  readonly initialHeld: readonly Value[];
  /** v(0) if a feedback controller reads it; else −1. */
  readonly initialChoice: number;
  /** In order of preference, for every choice; made on first use. Moves that cannot happen are left out. */
  moves(mode: number, letter: number): readonly Move[];
  /** `moves` together with those that the letter, mode or choice rules out; for saying why a run is blocked. */
  candidates(mode: number, letter: number): readonly Move[];
  /** Every function and test on numbers, each once, whether or not a run can reach it. */
  parts(): Parts;
  /** If true, the moves and the rules of a controller are the same in every mode. */
  readonly ignoresMode: boolean;
  /** Gives the outputs from the variables after the step. */
  output(mode: number): Fn;
  /** With a feedback controller: its rules, of which the first that holds decides. `choice` is that of step k−1. */
  readonly feedback?: (mode: number, letter: number, choice: number) => readonly ControlRule[];
  /** A controller that plans. Its decisions come from outside the machine. */
  readonly planning?: Planning;
  /** For an `mpa` or `nfa`: all its moves as one table. Each move's guard is `alive`. */
  readonly automaton?: WeightedAutomaton;
}
