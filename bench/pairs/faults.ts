/** Changes to an automaton that alter the weight of a known word. Each gives undefined if it finds no place. */
import { range } from "../../src/util/lists";
import type { Random } from "../../src/util/random";
import { type Arc, acceptedWord, type Draft, entry, exit, heaviestPath, UNIT, weightOf } from "./draft";

export type Fault = (random: Random, draft: Draft) => Draft | undefined;

const SAMPLES = 40;

/** Changes by `amount` the weight that the heaviest paths of some random words use least often. */
export const inOneWeight =
  (amount: number): Fault =>
  (random, draft) => {
    const users = new Map<Arc, number[][]>();
    for (const _ of range(SAMPLES)) {
      const word = acceptedWord(random, draft, random.between(1, 25));
      if (word) for (const arc of heaviestPath(draft, word).arcs) users.set(arc, [...(users.get(arc) ?? []), word]);
    }
    for (const [arc, [word]] of random.shuffled([...users]).sort(([, a], [, b]) => a.length - b.length)) {
      const arcs = draft.arcs.map((other) => (other === arc ? { ...arc, weight: arc.weight + amount } : other));
      if (weightOf({ ...draft, arcs }, word) !== weightOf(draft, word)) return { ...draft, arcs };
    }
    return undefined;
  };

/** Arcs of weight 0 that read `word` through the states from `first` on. */
const chain = (word: readonly number[], first: number): Arc[] =>
  word.map((letter, i) => ({ from: first + i, letter, to: first + i + 1, weight: 0 }));

export const RARE_LENGTH = 30;

/** Adds a path that gives one word of `RARE_LENGTH` letters a ten-thousandth more. */
export const onOneWord: Fault = (random, draft) => {
  const word = acceptedWord(random, draft, RARE_LENGTH);
  if (word?.length !== RARE_LENGTH) return undefined;
  const [first, last] = [draft.states, draft.states + RARE_LENGTH];
  const added = [entry(first, 0), ...chain(word, first), exit(last, weightOf(draft, word) + 1)];
  return { ...draft, states: last + 1, arcs: [...draft.arcs, ...added] };
};

/** A multiple of the period of nearly every small automaton. */
const STRIDE = 120;
const EARLY_ROUNDS = 20;

/** Adds a path with a circuit, which starts far behind and overtakes only after hundreds or thousands of rounds. */
export const afterPumping: Fault = (random, draft) => {
  const someWord = (least: number) => range(random.between(least, 3)).map(() => random.below(draft.letters));
  const [prefix, cycle, suffix] = [someWord(0), someWord(1), someWord(0)];
  const weightAt = (rounds: number) => weightOf(draft, [...prefix, ...range(rounds).flatMap(() => cycle), ...suffix]);
  const early = range(EARLY_ROUNDS).map(weightAt);
  if (early.includes(-Infinity)) return undefined;
  const rounds = random.pick([100, 300, 2000]);
  const late = weightAt(rounds);
  const gain = Math.ceil((weightAt(rounds + STRIDE) - late) / STRIDE) + random.pick([1, UNIT / 100, UNIT]);
  const start = late + 1 - rounds * gain;
  if (!Number.isFinite(start) || early.some((weight, k) => start + k * gain > weight)) return undefined;
  const first = draft.states;
  const base = first + prefix.length;
  const last = base + suffix.length;
  const stop = (i: number) => (i % cycle.length === 0 ? base : last + i);
  const circuit = cycle.map((letter, i) => ({ from: stop(i), letter, to: stop(i + 1), weight: i === 0 ? gain : 0 }));
  const added = [entry(first, start), ...chain([...prefix, ...suffix], first), ...circuit, exit(last, 0)];
  return { ...draft, states: last + cycle.length, arcs: [...draft.arcs, ...added] };
};
