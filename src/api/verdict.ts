/** The result of `checkEquiv`. */

import { channelNamesOf } from "../dataflow/registry";
import type { Comparison } from "../equivalence/compare";
import type { Proof, Verdict } from "../equivalence/portfolio";
import type { Question, RelatedPair, RelationName, Role } from "../equivalence/question";
import { roundsInDoubles, type View, viewsOf } from "../equivalence/views";
import { overridableNames } from "../model/parameters";
import type { Value } from "../numbers/value";
import type { CertificateResult } from "./certificate";
import { losesDigits, type Named, type Quantity, type WithFractions, withFractions } from "./result";

export type { RelationName, Role };

/** What one model does on the word of a counterexample. */
export interface Outcome {
  /** `accepts` and `rejects` where outputs are not compared, or an automaton gives ε. */
  readonly status: "output" | "accepts" | "rejects" | "blocked";
  /** The letter that it lacks, or the input whose value is outside its range, if that is what stops it. */
  readonly lacksLetter?: string;
  readonly outOfRange?: string;
  /** Set if it picks its own inputs, and rejects the word whatever they are. */
  readonly forAllInputs?: true;
  /** How many steps of the word it can be given: those before a letter that it lacks, or an input that it refuses. */
  readonly steps: number;
  readonly severalRuns: boolean;
  /** Whether a simulation has to be `exact` to keep every digit. */
  readonly needsExact: boolean;
  /** The model's own names. */
  readonly letters: readonly string[];
  readonly freeInputs: readonly string[];
  readonly parameters: readonly string[];
  readonly channels?: readonly string[];
}

export interface Counterexample<N = Quantity> extends WithFractions {
  readonly word: readonly string[];
  /** By free input, its value at each step. */
  readonly inputs: Named<N, readonly N[]>;
  /** The outputs at `step`, in the left model's order; all ε for a side that is blocked. */
  readonly left: readonly N[];
  readonly right: readonly N[];
  /** Whose run has no match. */
  readonly side: Role;
  readonly step: number;
  readonly blockedAt?: { readonly left?: number; readonly right?: number };
  /** The names of the outputs that are compared. */
  readonly outputs: readonly string[];
  readonly outcomes: Readonly<Record<Role, Outcome>>;
}

/** After `word`, the model on this `side` has a move that the other cannot match. */
export interface Mismatch {
  readonly word: readonly string[];
  readonly side: Role;
  readonly explanation: readonly string[];
}

export interface Equivalence<N = Quantity> extends WithFractions {
  readonly verdict: "holds" | "holds-up-to" | "fails" | "unknown";
  readonly relation: RelationName;
  /** Set if the question is only whether the left model is in the right one. */
  readonly included?: true;
  /** Set if the abstractions were compared. */
  readonly abstract?: true;
  readonly tolerance?: N;
  /** What decided it; "none" for `unknown`. */
  readonly method: string;
  /** Not for `holds` or `fails`: all words of at most this many letters agree; −1 if not even the empty one does. */
  readonly checkedUpTo?: number;
  /** With `unknown`: whether the empty word counts, as it does between two automata. */
  readonly emptyWord?: boolean;
  /** With `holds-up-to`: whether the proof covers longer words too. */
  readonly forAllLengths?: boolean;
  /** With `unknown`: the limit that was met, and what else is known. */
  readonly stopped?: string;
  readonly notes?: readonly string[];
  /** If one was asked for. */
  readonly certificate?: CertificateResult;
  readonly counterexample?: Counterexample<N>;
  /** In place of a counterexample, where only the branching differs. */
  readonly mismatch?: Mismatch;
  /** With a mismatch: the letters of both models. */
  readonly letters?: readonly string[];
  /** The most by which outputs differ, where a tolerance is given or would help; ⊤ if there is no bound. */
  readonly largestDifference?: N;
  /** With `showRelation`: the related states or modes, in the direction in which `smaller` is in the other. */
  readonly related?: readonly (RelatedPair & { readonly smaller: Role })[];
}

type Failure = Extract<Verdict, { kind: "fails" }>;

function statusOf(
  { question, found }: Failure,
  { side, run, output }: View,
): Partial<Outcome> & Pick<Outcome, "status"> {
  const { word } = found.trial;
  const lacking = (letter?: number) =>
    letter !== undefined && side.letter[letter] < 0 ? question.letters[letter] : undefined;
  if (run.outputs.length === 0) {
    return {
      status: "rejects",
      forAllInputs: true,
      lacksLetter: lacking(word.find((letter) => side.letter[letter] < 0)),
    };
  }
  if (run.blockedAt !== undefined && run.blockedAt <= found.step) {
    const outOfRange = question.inputs[run.outOfRange ?? -1];
    return { status: "blocked", outOfRange, lacksLetter: lacking(word[run.blockedAt - 1]) };
  }
  if (side.output.length === 0) return { status: output.some((value) => value.isFinite) ? "accepts" : "rejects" };
  return { status: side.machine.automaton && output[0].isEpsilon ? "rejects" : "output" };
}

function outcomeOf(failure: Failure, view: View): Outcome {
  const { letters, free, inputs, model } = view.side.machine;
  return {
    ...statusOf(failure, view),
    steps: view.playable,
    severalRuns: view.run.runs > 1,
    needsExact: roundsInDoubles(failure.found.trial, view),
    letters,
    freeInputs: free.map((input) => inputs[input].name),
    parameters: overridableNames(model.parameters),
    channels: channelNamesOf(model),
  };
}

function counterexampleOf(failure: Failure): Counterexample<Value> {
  const { question, found } = failure;
  const { left, right } = viewsOf(question, found);
  const blockedAt = { left: left.run.blockedAt, right: right.run.blockedAt };
  const numbers = <T>(write: (value: Value) => T) => ({
    inputs: new Map(question.inputs.map((name, i) => [name, found.trial.inputs.map((values) => write(values[i]))])),
    left: left.output.map(write),
    right: right.output.map(write),
  });
  const hasFractions = [...found.trial.inputs, left.output, right.output].some((values) => values.some(losesDigits));
  return {
    word: found.trial.word.map((letter) => question.letters[letter]),
    ...numbers((value) => value),
    fractions: hasFractions ? (numbers((value) => value.toFraction()) as never) : undefined,
    side: (found.converse ? question.larger : question.smaller).role,
    step: found.step,
    blockedAt: (blockedAt.left ?? blockedAt.right) === undefined ? undefined : blockedAt,
    outputs: left.side.output.map((output) => left.side.machine.outputs[output]),
    outcomes: { left: outcomeOf(failure, left), right: outcomeOf(failure, right) },
  };
}

const methodsOf = (proofs: readonly Proof[]): string => [...new Set(proofs.map(({ method }) => method))].join("; ");

function groundsOf(verdict: Verdict, question: Question): Partial<Equivalence<Value>> & { method: string } {
  switch (verdict.kind) {
    case "holds":
      return { method: methodsOf(verdict.proofs) };
    case "holds-up-to": {
      const method = methodsOf(verdict.proofs) || "nothing to compare";
      return { method, checkedUpTo: question.upTo, forAllLengths: verdict.forAllLengths };
    }
    case "fails":
      return { method: verdict.method, counterexample: counterexampleOf(verdict) };
    case "unmatched": {
      const { word, role, explanation } = verdict.mismatch;
      return { method: verdict.method, mismatch: { word, side: role, explanation }, letters: question.letters };
    }
    case "unknown": {
      const { checkedUpTo, stop, notes } = verdict;
      const known = notes.length > 0 ? notes : undefined;
      return { method: "none", checkedUpTo, emptyWord: question.emptyWord, stopped: stop?.message, notes: known };
    }
  }
}

const relatedOf = (verdict: Verdict) =>
  ("proofs" in verdict ? verdict.proofs : []).flatMap(({ question, relation }) =>
    (relation?.() ?? []).map((pair) => ({ ...pair, smaller: question.smaller.role })),
  );

export const equivalenceOf = (
  { verdict, question, largestDifference }: Comparison,
  showRelation = false,
): Equivalence<Value> =>
  withFractions({
    verdict: verdict.kind === "unmatched" ? "fails" : verdict.kind,
    relation: question.relation,
    included: question.bothWays || question.relation === "bisimulation" ? undefined : true,
    abstract: question.abstract || undefined,
    tolerance: question.tolerance,
    ...groundsOf(verdict, question),
    largestDifference,
    related: showRelation ? relatedOf(verdict) : undefined,
  });
