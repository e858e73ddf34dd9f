/** Figures and words as people read them. */

import type { Extreme, Figure, Mean } from "../../api/analyze/result";
import { spell } from "../../numbers/spelling";
import { Value } from "../../numbers/value";
import { shortened } from "../../util/text";
import { formatWord } from "../../util/word";

export const LONGEST_WORD = 200;
const DIGITS = 5;

const decimal = (value: Value) => String(Number(value.toNumber().toPrecision(DIGITS)));

/** A fraction with its decimal beside it. */
export const numberText = (value: Value) =>
  spell(value).includes("/") ? `${spell(value)} ≈ ${decimal(value)}` : spell(value);

function range({ lower, upper }: Figure<Value>, text = spell): string {
  if (lower.equals(upper)) return text(lower);
  if (lower.isEpsilon) return upper.isTop ? "unknown" : `at most ${text(upper)}`;
  return upper.isTop ? `at least ${text(lower)}` : `${text(lower)} to ${text(upper)}`;
}

export function cycleTimeText(figure: Mean<Value>): string {
  const { lower, upper, estimate, confidence } = figure;
  if (confidence && estimate) return `about ${spell(estimate)} (${100 * confidence}%: ${range(figure)})`;
  if (lower.equals(upper)) return numberText(lower);
  return range(figure) + (estimate ? ` (estimate: ${spell(estimate)})` : "");
}

export function throughputText({ lower, upper, estimate, confidence }: Mean<Value>): string {
  const reciprocal = (time: Value) => (time.isTop ? Value.ZERO : Value.ONE.dividedBy(time));
  if (lower.sign <= 0) return lower.sign === 0 && upper.sign === 0 ? "unlimited" : "";
  if (confidence && estimate) return `about ${decimal(reciprocal(estimate))}`;
  const bounds = { lower: reciprocal(upper), upper: reciprocal(lower) };
  return lower.equals(upper) ? numberText(bounds.lower) : range(bounds, decimal);
}

/** A prefix, a cycle and a suffix, each as `text` spells it. */
function repeatedText<T>([prefix, cycle, suffix]: readonly (readonly T[])[], text: (part: readonly T[]) => string) {
  const short = (part: readonly T[]) => shortened(text(part), LONGEST_WORD);
  const parts = [prefix.length > 0 && short(prefix), `${short(cycle)} repeated`, suffix.length > 0 && short(suffix)];
  return parts.filter(Boolean).join(", then ");
}

export const wordsText = ({ prefix = [], cycle = [], suffix = [] }: Extreme<Value>, alphabet: readonly string[]) =>
  repeatedText([prefix, cycle, suffix], (word) => formatWord(word, alphabet));

/** The `values` of one input along the words of `extreme`. */
export function valuesText(values: readonly Value[], { prefix = [], cycle }: Extreme<Value>): string {
  const text = (part: readonly Value[]) => part.map((value) => spell(value)).join(",");
  if (values.length > 0 && values.every((value) => value.equals(values[0]))) return spell(values[0]);
  if (!cycle) return shortened(text(values), LONGEST_WORD);
  const end = prefix.length + cycle.length;
  return repeatedText([values.slice(0, prefix.length), values.slice(prefix.length, end), values.slice(end)], text);
}
