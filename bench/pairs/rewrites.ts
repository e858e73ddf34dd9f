/** Changes to an automaton that keep the weight of every word. */
import { range } from "../../src/util/lists";
import type { Random } from "../../src/util/random";
import { type Arc, type Draft, OUTSIDE, UNIT, walk } from "./draft";

/** It adds at most `room` states. */
export type Rewrite = (random: Random, draft: Draft, room: number) => Draft;

const someAmount = (random: Random) => (random.between(-2000, 2000) * UNIT) / 100;
const someLoss = (random: Random) => random.pick([0, 1, UNIT / 2, UNIT, 7 * UNIT]);

const mirrored = (draft: Draft): Draft => ({
  ...draft,
  arcs: draft.arcs.map((arc) => ({ ...arc, from: arc.to, to: arc.from })),
});

const backwards =
  (rewrite: Rewrite): Rewrite =>
  (random, draft, room) =>
    mirrored(rewrite(random, mirrored(draft), room));

/** Moves weight along a random potential. */
export const push: Rewrite = (random, draft) => {
  const potential = range(draft.states).map(() => someAmount(random));
  const at = (state: number) => potential[state] ?? 0;
  return { ...draft, arcs: draft.arcs.map((arc) => ({ ...arc, weight: arc.weight + at(arc.to) - at(arc.from) })) };
};

/** Gives a state a duplicate with the same ways out. Each way in goes to one of them, or to both. */
export const splitForward: Rewrite = (random, draft, room) => {
  if (room < 1) return draft;
  const [state, duplicate] = [random.below(draft.states), draft.states];
  const arcs = draft.arcs
    .flatMap((arc) => (arc.from === state ? [arc, { ...arc, from: duplicate }] : [arc]))
    .flatMap((arc) => {
      if (arc.to !== state) return [arc];
      const [kept, other] = random.shuffled([arc, { ...arc, to: duplicate }]);
      return random.chance(0.2) ? [kept, { ...other, weight: other.weight - someLoss(random) }] : [kept];
    });
  return { ...draft, states: duplicate + 1, arcs };
};

/** Gives a state a duplicate with the same ways in, and shares out the ways out. */
const splitBackward = backwards(splitForward);

/** The ways out of `state`, as a text that is the same for the same ways. */
const waysOut = ({ arcs }: Draft, state: number): string =>
  [...new Set(arcs.filter(({ from }) => from === state).map(({ letter, to, weight }) => `${letter} ${to} ${weight}`))]
    .sort()
    .join();

/** Merges two states with the same ways out, if there are such. */
const mergeForward: Rewrite = (random, draft) => {
  const seen = new Map<string, number>();
  for (const state of random.shuffled(range(draft.states))) {
    const duplicate = seen.get(waysOut(draft, state));
    seen.set(waysOut(draft, state), state);
    if (duplicate === undefined) continue;
    const renumbered = (s: number) => (s > state ? s - 1 : s);
    const arcs = draft.arcs
      .filter(({ from }) => from !== state)
      .map((arc) => ({ ...arc, from: renumbered(arc.from), to: renumbered(arc.to === state ? duplicate : arc.to) }));
    return { ...draft, states: draft.states - 1, arcs };
  }
  return draft;
};

const mergeBackward = backwards(mergeForward);

/** Adds, through new states, a path that reads what an old one does and weighs no more. */
const dominatedPath: Rewrite = (random, draft, room) => {
  const path = walk(random, draft, random.between(OUTSIDE, draft.states - 1), random.between(1, Math.min(5, room + 1)));
  const shifts = path.map((_, i) => (i === path.length - 1 ? -someLoss(random) : someAmount(random)));
  const copy = path.map((arc, i) => ({
    from: i === 0 ? arc.from : draft.states + i - 1,
    letter: arc.letter,
    to: i === path.length - 1 ? arc.to : draft.states + i,
    weight: arc.weight + shifts[i] - (shifts[i - 1] ?? 0),
  }));
  return { ...draft, states: draft.states + Math.max(path.length - 1, 0), arcs: [...draft.arcs, ...copy] };
};

/** Adds a lighter and thinner copy of some states, circuits and all. */
const dominatedPart: Rewrite = (random, draft, room) => {
  const visited = walk(random, draft, random.below(draft.states), 8).map(({ to }) => to);
  const originals = [...new Set(visited)].slice(0, room);
  const copyOf = (state: number) => (originals.includes(state) ? draft.states + originals.indexOf(state) : state);
  const copies = draft.arcs.flatMap((arc): Arc[] => {
    const [from, to] = [copyOf(arc.from), copyOf(arc.to)];
    if ((from === arc.from && to === arc.to) || random.chance(0.25)) return [];
    return [{ ...arc, from, to, weight: arc.weight - someLoss(random) }];
  });
  return { ...draft, states: draft.states + originals.length, arcs: [...draft.arcs, ...copies] };
};

export const SPLITS = [splitForward, splitBackward];
export const MERGES = [mergeForward, mergeBackward];
export const DOMINATED = [dominatedPath, dominatedPath, dominatedPart];
export const ALL_REWRITES = [...SPLITS, ...SPLITS, ...MERGES, ...DOMINATED];

export const MOST_STATES = 50;

/** `draft` after up to `most` rewrites, each picked from `rewrites`, and a push. */
export function rewritten(random: Random, draft: Draft, rewrites: readonly Rewrite[], most: number): Draft {
  let result = draft;
  for (const _ of range(random.between(1, most)))
    result = random.pick(rewrites)(random, result, MOST_STATES - result.states);
  return push(random, result, 0);
}
