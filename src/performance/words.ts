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

/** Whether `word` is no shorter word repeated. */
const isPrimitive = (word: readonly number[]): boolean =>
  !range(word.length).some((by) => by > 0 && word.every((letter, i) => letter === word[(i + by) % word.length]));

/** Each endless word that is a prefix and then a cycle for ever, once, from the shortest on. Needs two letters. */
export function* shortLassos(letters: number): Generator<Lasso> {
  for (let length = 1; ; length++) {
    for (let count = 0; count < letters ** length; count++) {
      const word = range(length).map((place) => Math.floor(count / letters ** (length - 1 - place)) % letters);
      for (let cut = 0; cut < length; cut++) {
        if ((cut > 0 && word[cut - 1] === word[length - 1]) || !isPrimitive(word.slice(cut))) continue;
        yield { prefix: actionsOf(word.slice(0, cut)), cycle: actionsOf(word.slice(cut)), suffix: [] };
      }
    }
  }
}
