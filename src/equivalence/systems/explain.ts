/** The tries of a simulation game, in words. */

import { type Config, variablesOf } from "../../machine/config";
import type { Numbers } from "../../maxplus/domain";
import type { Value } from "../../numbers/value";
import { listed, quoted } from "../../util/text";
import type { Mismatch, Question, RelatedPair, Side } from "../question";
import type { Run } from "../runs/runner";
import { controlText, pairFor } from "./describe";
import { symmetryOf } from "./shifts";

/** A step of one side, and what the other can do about it. */
export interface Round<T> {
  readonly byLarger: boolean;
  /** −1 for the choice of an initial pair. */
  readonly letter: number;
  readonly inputs: readonly Value[];
  readonly move: Run<T>;
  /** All steps of the other side, how many of them have the same outputs, and the one that holds out longest. */
  readonly others: readonly Run<T>[];
  readonly answers: number;
  readonly answer?: Run<T>;
}

const MOST_ENTRIES = 8;

const spell = (value: Value): string => (value.isFinite ? value.toString() : value.isEpsilon ? "ε" : "⊤");

function vectorText<T>(vector: readonly T[], numbers: Numbers<T>, most = MOST_ENTRIES): string {
  const entries = vector.slice(0, most).map((entry) => spell(numbers.toValue(entry)));
  return `(${entries.join(", ")}${vector.length > most ? ", …" : ""})`;
}

function roundText<T>(question: Question, round: Round<T>, numbers: Numbers<T>): string {
  const { byLarger, letter, inputs, move, others, answers, answer } = round;
  const [mover, other] = byLarger ? [question.larger, question.smaller] : [question.smaller, question.larger];
  const where = ({ machine }: Side, { config }: Run<T>) => {
    const state = `state ${vectorText(variablesOf(config, machine.variables.length, numbers), numbers)}`;
    return machine.automaton ? state : `mode ${quoted(machine.modes[config.mode])} with ${state}`;
  };
  const options = answers > 1 ? `, the best of its ${answers} answers` : "";
  if (letter < 0) {
    const reply = answer
      ? `the ${other.role} one starts in ${where(other, answer)}${options}`
      : `the ${other.role} one has no such start`;
    return `the ${mover.role} model starts in ${where(mover, move)}; ${reply}`;
  }
  const values = inputs.map((value, i) => `${question.inputs[i]} = ${spell(value)}`);
  const on = `on ${quoted(question.letters[letter])}${values.length > 0 ? ` with ${values.join(", ")}` : ""}`;
  const outputs = [...new Set(others.map(({ trail }) => vectorText(trail.output, numbers)))];
  const reply = answer
    ? `goes to ${where(other, answer)}${options}`
    : outputs.length > 0
      ? `can only give ${listed(outputs, 3)}`
      : "is blocked";
  const gives = `giving ${vectorText(move.trail.output, numbers)}`;
  return `${on}, the ${mover.role} model goes to ${where(mover, move)}, ${gives}; the ${other.role} one ${reply}`;
}

/** The last of `rounds` has no answer. */
export function explainLoss<T>(question: Question, rounds: readonly Round<T>[], numbers: Numbers<T>): Mismatch {
  const { byLarger } = rounds[rounds.length - 1];
  return {
    word: rounds.slice(1, -1).map(({ letter }) => question.letters[letter]),
    role: (byLarger ? question.larger : question.smaller).role,
    explanation: rounds.map((round) => roundText(question, round, numbers)),
  };
}

const SHIFT_NOTES = { none: undefined, together: "both shifted by any one time", apart: "each shifted by any time" };

/** Two configurations with all their cells. */
export function describePair<T>(
  question: Question,
  pair: readonly [Config<T>, Config<T>],
  numbers: Numbers<T>,
): RelatedPair {
  const [own, other] = [question.smaller, question.larger].map((side, i) => {
    const { automaton, memory } = side.machine;
    const cells = vectorText([...variablesOf(pair[i], memory.width, numbers), ...pair[i].held], numbers, Infinity);
    return automaton ? cells : `${controlText(side, pair[i])} ${cells}`;
  });
  return pairFor(question, own, other, SHIFT_NOTES[symmetryOf(question)]);
}
