/** Random max-plus automata in which every state lies on an accepting path. */
import { range } from "../../src/util/lists";
import type { Random } from "../../src/util/random";
import { type Arc, type Draft, entry, exit, UNIT } from "./draft";

export type Shape = (random: Random, states: number) => Draft;

/** Small whole weights make many ties; weights with decimals make long transients. */
function weightsOf(random: Random): () => number {
  const [low, high, step] = random.pick([
    [0, 3, UNIT],
    [0, 9, UNIT],
    [-20, 20, UNIT],
    [0, 1000, UNIT / 100],
  ]);
  return () => step * random.between(low, high);
}

/** A ring through all states, and `extra` further targets for each state and letter. */
function around(
  random: Random,
  states: number,
  letters: number,
  extra: (onRing: boolean) => number,
  starts: number,
): Draft {
  const weight = weightsOf(random);
  const arcs: Arc[] = range(starts).map(() => entry(random.below(states), weight()));
  for (const from of range(states)) {
    if (from === 0 || random.chance(0.3)) arcs.push(exit(from, weight()));
    const ringLetter = random.below(letters);
    arcs.push({ from, letter: ringLetter, to: (from + 1) % states, weight: weight() });
    for (const letter of range(letters)) {
      for (const _ of range(extra(letter === ringLetter)))
        arcs.push({ from, letter, to: random.below(states), weight: weight() });
    }
  }
  return { states, letters, arcs };
}

export const sparse: Shape = (random, states) =>
  around(random, states, random.between(2, 4), () => random.pick([0, 0, 1, 1, 2]), random.between(1, 3));

export const dense: Shape = (random, states) =>
  around(random, states, random.between(2, 3), () => random.between(1, 2 + (states >> 2)), random.between(1, 3));

export const deterministic: Shape = (random, states) =>
  around(random, states, random.between(2, 4), (onRing) => (!onRing && random.chance(0.8) ? 1 : 0), 1);

export const oneLetter: Shape = (random, states) => around(random, states, 1, () => random.pick([0, 0, 1, 2]), 2);

/** Deterministic parts side by side, which grow at different rates, so that no determinisation ends. */
export const rivals: Shape = (random, states) => {
  const letters = random.between(2, 3);
  const arcs: Arc[] = [];
  for (let first = 0; first < states; ) {
    const size = random.between(1, Math.min(states - first, Math.ceil(states / 2)));
    const shift = (state: number) => (state < 0 ? state : state + first);
    const part = around(random, size, letters, (onRing) => (onRing ? 0 : 1), 1);
    for (const arc of part.arcs) arcs.push({ ...arc, from: shift(arc.from), to: shift(arc.to) });
    first += size;
  }
  return { states, letters, arcs };
};

/** The height of a heap of pieces: a state is a column, and a letter drops a piece on some columns. */
export const heap: Shape = (random, states) => {
  const letters = random.between(2, 5);
  const arcs = range(states).flatMap((column) => [entry(column, 0), exit(column, 0)]);
  for (const letter of range(letters)) {
    const covered = random.shuffled(range(states)).slice(0, random.between(1, Math.min(states, 5)));
    const bottoms = covered.map(() => random.below(4));
    const tops = bottoms.map((bottom) => bottom + random.between(1, 5));
    for (const from of range(states)) {
      const i = covered.indexOf(from);
      if (i < 0) arcs.push({ from, letter, to: from, weight: 0 });
      else
        for (const [j, to] of covered.entries()) arcs.push({ from, letter, to, weight: UNIT * (tops[j] - bottoms[i]) });
    }
  }
  return { states, letters, arcs };
};

/** Nine in ten are not deterministic. */
export const anyShape: Shape = (random, states) =>
  random.pick([sparse, sparse, sparse, sparse, dense, dense, rivals, heap, oneLetter, deterministic])(random, states);
