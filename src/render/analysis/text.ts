/** Figures and words as people read them. */

import type { Machine } from "../../machine/machine";
import { spell } from "../../numbers/spelling";
import { Value } from "../../numbers/value";
import { type Bounds, isExact } from "../../performance/figure";
import type { Lasso } from "../../performance/words";
import { shortened } from "../../util/text";
import { formatWord } from "../../util/word";
import { lettersIn, type Shown } from "./parts";

export const LONGEST_WORD = 200;
const DIGITS = 5;

const decimal = (value: Value) => String(Number(value.toNumber().toPrecision(DIGITS)));

/** A fraction with its decimal beside it. */
export const numberText = (value: Value) =>
  spell(value).includes("/") ? `${spell(value)} ≈ ${decimal(value)}` : spell(value);

function range({ lower, upper }: Bounds, text = spell): string {
  if (lower.equals(upper)) return text(lower);
  if (lower.isEpsilon) return upper.isTop ? "unknown" : `at most ${text(upper)}`;
  return upper.isTop ? `at least ${text(lower)}` : `${text(lower)} to ${text(upper)}`;
}

export function cycleTimeText(figure: Bounds & Partial<Shown>): string {
  const { estimate, sample } = figure;
  if (sample && estimate) return `about ${spell(estimate)} (${100 * sample.confidence}%: ${range(figure)})`;
  if (isExact(figure)) return numberText(figure.lower);
  return range(figure) + (estimate ? ` (estimate: ${spell(estimate)})` : "");
}

export function throughputText({ lower, upper, estimate, sample }: Shown): string {
  const reciprocal = (time: Value) => (time.isTop ? Value.ZERO : Value.ONE.dividedBy(time));
  if (lower.sign <= 0) return lower.sign === 0 && upper.sign === 0 ? "unlimited" : "";
  if (sample && estimate) return `about ${decimal(reciprocal(estimate))}`;
  const bounds = { lower: reciprocal(upper), upper: reciprocal(lower) };
  return isExact(bounds) ? numberText(bounds.lower) : range(bounds, decimal);
}

/** The same long words, with what only spells out the cycle left out: a(ba)…b is (ab)…. */
function shortest(words: ReturnType<typeof lettersIn>): typeof words {
  const { prefix, cycle, suffix } = words;
  const { length } = cycle;
  let rolled = 0;
  while (rolled < prefix.length && prefix.at(-1 - rolled) === cycle.at(-1 - (rolled % length))) rolled++;
  const cut = length - (rolled % length);
  const turned = [...cycle.slice(cut), ...cycle.slice(0, cut)];
  const tail = [...prefix.slice(prefix.length - rolled), ...suffix];
  let repeats = 0;
  while (repeats < tail.length && tail[repeats] === turned[repeats % length]) repeats++;
  const rest = tail.slice(repeats - (repeats % length));
  return rest.length < tail.length
    ? { prefix: prefix.slice(0, prefix.length - rolled), cycle: turned, suffix: rest }
    : words;
}

export function lassoText(lasso: Lasso, { letters }: Machine): string {
  const { prefix, cycle, suffix } = shortest(lettersIn(lasso, letters));
  const text = (word: string[]) => shortened(formatWord(word, letters), LONGEST_WORD);
  const parts = [prefix.length > 0 && text(prefix), `${text(cycle)} repeated`, suffix.length > 0 && text(suffix)];
  return parts.filter(Boolean).join(", then ");
}
