import type { Budget } from "../budget/budget";
import type { Machine, Move } from "../machine/machine";
import type { Value } from "../numbers/value";

export const RELATION_NAMES = ["behaviour", "strict", "language", "simulation", "bisimulation", "at-most"] as const;

/** `strict` is `behaviour` with the option of that name. With an `nfa` on either side, `behaviour` has already become `language`. */
export type RelationName = (typeof RELATION_NAMES)[number];

/** Which argument of the command a model was. */
export type Role = "left" | "right";

export const OTHER_ROLE = { left: "right", right: "left" } as const;

/** One of the two models, with its names matched to those of the question. */
export interface Side {
  readonly role: Role;
  readonly machine: Machine;
  /** By letter of the question: the machine's letter, or −1 if it lacks it. */
  readonly letter: Int32Array;
  /** By free input of the question: the machine's input; −1 if it lacks it, where inputs are not matched. */
  readonly input: readonly number[];
  /** By output of the question: the machine's output. Empty where outputs are not compared. */
  readonly output: readonly number[];
}

/** Is `smaller` in `larger`? An equivalence is two such questions; `bisimulation` is one. */
export interface Question {
  readonly relation: RelationName;
  readonly smaller: Side;
  readonly larger: Side;
  /** The letters of both models: the left one's, then the right one's others. */
  readonly letters: readonly string[];
  /**
   * The free inputs, which both models have. For `language` and for abstractions each side picks its own inputs,
   * and these are those of `smaller`.
   */
  readonly inputs: readonly string[];
  /** Whether the empty word counts: only between two automata. */
  readonly emptyWord: boolean;
  /** Whether `simulation` and `bisimulation` are about the abstractions. */
  readonly abstract: boolean;
  /**
   * Whether the command asks the converse too, so that a method may settle both at once. A method may then also
   * prove, and agree up to a length on, only its half of an equality: that no output of `smaller` is above its match.
   */
  readonly bothWays: boolean;
  /** Words longer than this need not be searched; `Infinity` unless the user set a bound. */
  readonly upTo: number;
  readonly tolerance?: Value;
}

/** A word and inputs on which a method claims that the question fails. It is replayed before it is believed. */
export interface Trial {
  /** Letters of the question. */
  readonly word: readonly number[];
  /** By step, then by free input of the question; empty if there are no free inputs. */
  readonly inputs: readonly (readonly Value[])[];
  /** Set if no shorter word fails, and there are no inputs to round. */
  readonly isShortest?: boolean;
  /** Where a side has too many runs to replay them all: the moves, by step, of the one that has no match. */
  readonly run?: { readonly role: Role; readonly moves: readonly Move[] };
}

/** A failure that no single word shows: after `word`, one side has a move that the other cannot match. */
export interface Mismatch {
  readonly word: readonly string[];
  /** Whose move it is. */
  readonly role: Role;
  /** The game that shows it, a sentence a move. */
  readonly explanation: readonly string[];
}

/** Two related states or modes, by name, with what relates them if that is more than the names. */
export interface RelatedPair {
  readonly left: string;
  readonly right: string;
  readonly note?: string;
}

export type Finding =
  | {
      /** Proved for words of every length. */
      readonly kind: "holds";
      /** Whether the proof covers the other direction as well. */
      readonly converse?: boolean;
      /** Whether it is only this direction's half of an equality: see `Question.bothWays`. */
      readonly isHalf?: boolean;
      readonly relation?: () => readonly RelatedPair[];
      /** What it rests on; `evidenceOf` reads it. */
      readonly evidence?: object;
    }
  | { readonly kind: "fails"; readonly trial: Trial }
  | { readonly kind: "unmatched"; readonly mismatch: Mismatch }
  /** The method has done all it can, and a larger budget would not help. `note` is for the user. */
  | { readonly kind: "open"; readonly note?: string };

/** One sound way to settle a question. */
export interface Method {
  /** As the verdict names it, such as "weighted simulation". */
  readonly name: string;
  /** A quick test of the relation and the classes of the models. */
  applies(question: Question): boolean;
  /** How many shares of each round it has; by default 1. */
  portion?(question: Question): number;
  /** Whether it is worth a turn after another method has a counterexample, since it finds a shortest one. */
  readonly shortens?: boolean;
  /** Whether, given the time, it settles `relation` between any two models of the class of `machine`. */
  complete?(machine: Machine, relation: RelationName, budget: Budget): boolean;
  /**
   * Throws `BudgetExceeded` when its share of the work is spent; it is then tried again with a larger one, on the
   * same `question` object. It calls `agreeUpTo(n)` once it has proved the question for all words of at most n
   * letters and all inputs.
   */
  attempt(question: Question, budget: Budget, agreeUpTo: (length: number) => void): Finding;
}
