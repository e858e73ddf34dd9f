/** Long words, with their repetitions written once. */

import { grouped } from "../util/limits";
import { formatWord, showWord } from "../util/word";

/** A longer word is given in pieces. */
export const LONG_WORD = 100;
const LONGEST_CYCLE = 200;
/** How often what is left before and after a repetition is searched again. */
const MOST_SPLITS = 4;

/** `letters`, repeated. */
export interface Piece {
  readonly letters: readonly string[];
  readonly times: number;
}

/** `word` as its longest repetition, with the same for a long part before or after it. O(letters · `LONGEST_CYCLE`). */
export function piecesOf(word: readonly string[], splits = MOST_SPLITS): Piece[] {
  let best = { start: 0, period: 0, times: 0 };
  const saving = ({ period, times }: typeof best) => period * (times - 1);
  for (let period = 1; period <= LONGEST_CYCLE && saving(best) < word.length / 2; period++) {
    for (let start = 0, end = period; end < word.length; start = ++end - period) {
      while (end < word.length && word[end] === word[end - period]) end++;
      const times = Math.floor((end - start) / period);
      if (period * (times - 1) > saving(best)) best = { start, period, times };
    }
  }
  const { start, period, times } = best;
  const rest = (letters: readonly string[]) =>
    splits > 0 && period > 0 && letters.length > LONG_WORD / 2
      ? piecesOf(letters, splits - 1)
      : [{ letters, times: 1 }];
  return [
    ...rest(word.slice(0, start)),
    { letters: word.slice(start, start + period), times },
    ...rest(word.slice(start + period * times)),
  ].filter(({ letters }) => letters.length > 0);
}

export function wordText(word: readonly string[], alphabet: readonly string[]): string {
  if (word.length <= LONG_WORD) return showWord(word, alphabet);
  const text = (pieces: readonly Piece[]): string =>
    pieces
      .map(({ letters, times }) => {
        if (times === 1) return formatWord(letters, alphabet);
        const body = letters.length > LONG_WORD / 2 ? text(piecesOf(letters)) : formatWord(letters, alphabet);
        return `(${body}) × ${grouped(times)}`;
      })
      .join(", then ");
  return `${text(piecesOf(word))} (${grouped(word.length)} letters)`;
}
