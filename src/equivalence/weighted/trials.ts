/** From a word on which an inequality fails to a trial for the models. */

import type { PumpedWord } from "../../automata/weighted/excess";
import type { Inequality } from "../../automata/weighted/inequality";
import { NONE } from "../../automata/weighted/whole";
import { Value } from "../../numbers/value";
import type { Question, Trial } from "../question";

export const lengthOf = ({ prefix, cycle, times, suffix }: PumpedWord): bigint =>
  BigInt(prefix.length + suffix.length) + times * BigInt(cycle.length);

export function spelledOut({ prefix, cycle, times, suffix }: PumpedWord): number[] {
  const middle = Array.from({ length: Number(times) * cycle.length }, (_, i) => cycle[i % cycle.length]);
  return prefix.concat(middle, suffix);
}

/** A power of ten above the difference of any two paths of `length` letters. */
function beyondAllPaths({ smaller, larger }: Inequality, length: number): Value {
  const { units } = smaller;
  let heaviest = units.zero;
  for (const { weight, initialWeight, finalWeight } of [smaller, larger]) {
    for (const list of [weight, initialWeight, finalWeight]) {
      for (const w of list) if (w !== NONE && (w > heaviest || -w > heaviest)) heaviest = w < 0 ? -w : w;
    }
  }
  const bound = units.toValue(heaviest).times(Value.of(2 * (length + 2)));
  return Value.of(10n ** BigInt((bound.num / bound.den).toString().length));
}

/**
 * The trial for a word of marked letters: the input that is marked comes so late, and all others so early, that
 * it alone decides the output, as far as the ranges allow.
 */
export function trialOf(question: Question, inequality: Inequality, marked: readonly number[]): Trial {
  const { letters, smaller } = question;
  const word = marked.map((letter) => letter % letters.length);
  if (smaller.input.length === 0) return { word, inputs: [] };
  const far = beyondAllPaths(inequality, word.length);
  const ranges = smaller.input.map((input) => smaller.machine.inputs[input]);
  const early = ranges.map(({ low, high }) => far.negated().max(low).min(high));
  const late = early.reduce((latest, value) => latest.max(value), Value.ZERO).plus(far);
  const inputs = marked.map((letter) =>
    ranges.map(({ high }, i) => (Math.floor(letter / letters.length) === 1 + i ? late.min(high) : early[i])),
  );
  return { word, inputs };
}
