/** The families of pairs of max-plus automata, each with the number of its pairs. */
import type { Random } from "../../src/util/random";
import { asAutomaton, asSystem, type Draft, OUTSIDE, UNIT } from "./draft";
import type { Family } from "./family";
import { afterPumping, type Fault, inOneWeight, onOneWord, RARE_LENGTH } from "./faults";
import { ALL_REWRITES, DOMINATED, MERGES, MOST_STATES, push, type Rewrite, rewritten, SPLITS } from "./rewrites";
import { anyShape, deterministic } from "./shapes";

const MOST_REWRITES = 20;

const someDraft = (random: Random, most: number): Draft => anyShape(random, random.between(3, most));

/** Two documents in a random order. With `systems`, one is an `smpl`. */
function written(random: Random, drafts: readonly Draft[], systems = false): [object, object] {
  const [left, right] = random.shuffled([asAutomaton, systems ? asSystem : asAutomaton]);
  const [first, second] = random.shuffled(drafts);
  return [left(random, first), right(random, second)];
}

/** Both sides are rewritten from one automaton, so neither is a part of the other. */
const equalBy = (name: string, rewrites: readonly Rewrite[], most: number, systems = false): Family => ({
  name,
  equal: true,
  make(random) {
    const draft = someDraft(random, most);
    const sides = [0, 1].map(() => rewritten(random, draft, rewrites, MOST_REWRITES));
    return written(random, sides, systems);
  },
});

/** One automaton with many duplicates, of which each side merges other ones and splits some anew. */
const merged: Family = {
  name: "states merged",
  equal: true,
  make(random) {
    let draft = someDraft(random, 30);
    for (let i = 0; i < 12; i++) draft = random.pick(SPLITS)(random, draft, MOST_STATES - draft.states);
    const sides = [0, 1].map(() => rewritten(random, draft, [...MERGES, ...MERGES, ...SPLITS], MOST_REWRITES));
    return written(random, sides);
  },
};

/** The fault is hidden by rewriting both sides afterwards. */
const differing = (name: string, fault: Fault, most: number): Family => ({
  name,
  equal: false,
  make(random) {
    for (;;) {
      const draft = someDraft(random, most);
      const faulty = fault(random, draft);
      if (!faulty) continue;
      const sides = [draft, faulty].map((side) => rewritten(random, side, ALL_REWRITES, MOST_REWRITES));
      return written(random, sides);
    }
  },
});

/**
 * Two rivals on one graph, with and without a third whose weights are at most their means. It never wins, but which of the
 * two beats it shows only at the end of the word.
 */
export const AVERAGE_ADDED: Family = {
  name: "the mean of two rivals added",
  equal: true,
  make(random) {
    const { states, letters, arcs } = deterministic(random, random.between(3, 12));
    const tilts = arcs.map(() => UNIT * random.between(-3, 3));
    const copies = [1, -1, 0].map((sign, copy) => {
      const shift = (state: number) => (state === OUTSIDE ? state : state + copy * states);
      return arcs.map((arc, i) => ({
        ...arc,
        from: shift(arc.from),
        to: shift(arc.to),
        weight: arc.weight + (sign === 0 ? -random.below(2) : sign * tilts[i]),
      }));
    });
    const drafts = [2, 3].map((count) => ({ states: count * states, letters, arcs: copies.slice(0, count).flat() }));
    return written(random, drafts);
  },
};

export const AUTOMATON_FAMILIES: readonly (readonly [Family, count: number])[] = [
  [equalBy("weights pushed", [push], MOST_STATES), 40],
  [equalBy("states split", SPLITS, 35), 80],
  [merged, 50],
  [equalBy("dominated paths", DOMINATED, 35), 60],
  [equalBy("all rewrites", ALL_REWRITES, 35), 140],
  [equalBy("all rewrites, against a system", ALL_REWRITES, 35, true), 30],
  [differing("one weight raised by 0.0001", inOneWeight(1), 45), 100],
  [differing("one weight lowered by 0.0001", inOneWeight(-1), 45), 100],
  [differing("one word of 30 letters", onOneWord, MOST_STATES - RARE_LENGTH - 1), 100],
  [differing("a pumped circuit", afterPumping, 35), 100],
];
