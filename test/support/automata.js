/** Small random automata, and the slow, obvious answers that the algorithms are tested against. */
import { buildAutomaton } from "../../src/automata/automaton";
import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";

/** From lists of states and of `[from, letter, to]`. */
export function automatonWith({ states, letters, initial, final, transitions }) {
  const marks = (chosen) => Uint8Array.from(range(states), (state) => (chosen.includes(state) ? 1 : 0));
  const [from, letter, to] = [0, 1, 2].map((part) => Int32Array.from(transitions, (each) => each[part]));
  return buildAutomaton(letters, marks(initial), marks(final), { from, letter, to });
}

export function randomAutomaton(random, { most = 5, letters = 2 } = {}) {
  const states = random.chance(0.02) ? 0 : random.between(1, most);
  const some = (share) => range(states).filter((state) => random.chance(state === 0 ? 0.8 : share));
  const transition = () => [random.below(states), random.below(letters), random.below(states)];
  const transitions = range(states && random.between(states, 2 * letters * states)).map(transition);
  return automatonWith({ states, letters, initial: some(0.2), final: some(0.4), transitions });
}

/** The seeds of a property test. `MORE_SEEDS=50 npm test` tries fifty times as many. */
export const seeds = (count) => range(count * Number(process.env.MORE_SEEDS ?? 1));

/** Calls `check` with seeded streams of random numbers, and names the seed of a failure. */
export function forSeeds(count, check) {
  for (const seed of seeds(count)) {
    try {
      check(new Random(seed));
    } catch (error) {
      error.message = `seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}

/** `[letter, to]` for each transition out of `state`. */
export const stepsFrom = ({ offset, letter, target }, state) =>
  range(offset[state + 1] - offset[state]).map((i) => [letter[offset[state] + i], target[offset[state] + i]]);

/** How many paths accept `word`. */
export function acceptingPaths(automaton, word) {
  let ends = new Map(Array.from(automaton.initial, (state) => [state, 1]));
  for (const wanted of word) {
    const next = new Map();
    for (const [state, paths] of ends) {
      for (const [letter, to] of stepsFrom(automaton, state)) {
        if (letter === wanted) next.set(to, (next.get(to) ?? 0) + paths);
      }
    }
    ends = next;
  }
  return [...ends].reduce((sum, [state, paths]) => sum + automaton.final[state] * paths, 0);
}

export const accepts = (automaton, word) => acceptingPaths(automaton, word) > 0;

/** Every word over `letters` of at most `length` letters, by length and then in order. */
export function allWords(letters, length) {
  const words = [[]];
  for (let i = 0; i < words.length && words[i].length < length; i++) {
    for (const letter of letters) words.push([...words[i], letter]);
  }
  return words;
}

export const wordsOf = (automaton, length) =>
  allWords(range(automaton.letterCount), length).filter((word) => accepts(automaton, word));

/** The greatest (bi)simulation as a table by left and right state, by striking out pairs until none changes. */
export function greatestRelation(left, right, { bothWays, agree }) {
  const related = range(left.stateCount).map((p) => range(right.stateCount).map((q) => agree(p, q)));
  const matched = (moves, answers, holds) =>
    moves.every(([a, to]) => answers.some(([b, other]) => a === b && holds(to, other)));
  for (let changed = true; changed; ) {
    changed = false;
    for (const p of range(left.stateCount)) {
      for (const q of range(right.stateCount)) {
        const [ours, theirs] = [stepsFrom(left, p), stepsFrom(right, q)];
        const stays =
          matched(ours, theirs, (s, t) => related[s][t]) &&
          (!bothWays || matched(theirs, ours, (t, s) => related[s][t]));
        if (related[p][q] && !stays) [related[p][q], changed] = [false, true];
      }
    }
  }
  return related;
}

/** A chain of `length` steps on letter 0, whose last state is final. */
export function chain(length) {
  const from = Int32Array.from(range(length));
  const [initial, final] = [new Uint8Array(length + 1), new Uint8Array(length + 1)];
  initial[0] = final[length] = 1;
  return buildAutomaton(1, initial, final, { from, letter: new Int32Array(length), to: from.map((s) => s + 1) });
}
