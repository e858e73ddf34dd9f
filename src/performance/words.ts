import type { Move } from "../machine/machine";
import { range } from "../util/lists";

/** One letter of a word. With a `move`, only the runs that take that move count. */
export interface Action {
  readonly letter: number;
  readonly move?: Move;
}

/** The words `prefix`, then `cycle` any number of times, then `suffix`. The cycle is not empty. */
export interface Lasso {
  readonly prefix: readonly Action[];
  readonly cycle: readonly Action[];
  readonly suffix: readonly Action[];
}

export const actionsOf = (letters: Iterable<number>): Action[] => Array.from(letters, (letter) => ({ letter }));

export const repeating = (cycle: readonly Action[]): Lasso => ({ prefix: [], cycle, suffix: [] });

/** The same words with all their runs. */
export function unpinned({ prefix, cycle, suffix }: Lasso): Lasso {
  const [first, repeated, last] = [prefix, cycle, suffix].map((actions) => actions.map(({ letter }) => ({ letter })));
  return { prefix: first, cycle: repeated, suffix: last };
}

/** A set of words as a graph of positions, which starts at position 0. */
export interface Words {
  next(position: number): readonly (readonly [action: Action, position: number])[];
  endsAt(position: number): boolean;
}

export function allWords(letters: number): Words {
  const loops = range(letters).map((letter) => [{ letter }, 0] as const);
  return { next: () => loops, endsAt: () => true };
}

export function wordsOf({ prefix, cycle, suffix }: Lasso): Words {
  const actions = [...prefix, ...cycle, ...suffix];
  const loop = prefix.length;
  const tail = loop + cycle.length;
  // The positions from `tail` on come after one or more letters of the suffix.
  const next = (position: number): (readonly [Action, number])[] => {
    if (position >= tail) return position + 1 < actions.length ? [[actions[position + 1], position + 1]] : [];
    const onward = [actions[position], position + 1 === tail ? loop : position + 1] as const;
    return position === loop && suffix.length > 0 ? [onward, [suffix[0], tail]] : [onward];
  };
  return { next, endsAt: (position) => position === (suffix.length > 0 ? actions.length - 1 : loop) };
}

/** The length of the shortest word of which `word` is a power. */
export function rootLength(word: readonly number[]): number {
  let length = 1;
  while (word.length % length !== 0 || word.some((letter, i) => letter !== word[i % length])) length++;
  return length;
}

/** The same long words, with what only spells out the cycle left out: a(ba)…b is (ab)…, and a(a)… is (a)…. */
export function shortened(words: Lasso): Lasso {
  const { prefix, cycle, suffix } = words;
  const { length } = cycle;
  let rolled = 0;
  while (rolled < prefix.length && prefix.at(-1 - rolled)?.letter === cycle.at(-1 - (rolled % length))?.letter)
    rolled++;
  const cut = length - (rolled % length);
  const turned = [...cycle.slice(cut), ...cycle.slice(0, cut)];
  const tail = [...prefix.slice(prefix.length - rolled), ...suffix];
  let repeats = 0;
  while (repeats < tail.length && tail[repeats].letter === turned[repeats % length].letter) repeats++;
  const rest = tail.slice(repeats - (repeats % length));
  if (rest.length === tail.length) return words;
  return { prefix: prefix.slice(0, prefix.length - rolled), cycle: turned, suffix: rest };
}

/** Each endless word that is a prefix and then a cycle for ever, once, from the shortest on. Needs two letters. */
export function* shortLassos(letters: number): Generator<Lasso> {
  for (let length = 1; ; length++) {
    for (let count = 0; count < letters ** length; count++) {
      const word = range(length).map((place) => Math.floor(count / letters ** (length - 1 - place)) % letters);
      for (let cut = 0; cut < length; cut++) {
        if ((cut > 0 && word[cut - 1] === word[length - 1]) || rootLength(word.slice(cut)) < length - cut) continue;
        yield { prefix: actionsOf(word.slice(0, cut)), cycle: actionsOf(word.slice(cut)), suffix: [] };
      }
    }
  }
}
