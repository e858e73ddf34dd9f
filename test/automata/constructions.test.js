import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { isDeterministic, isUnambiguous } from "../../src/automata/ambiguity";
import { bisimilarStates } from "../../src/automata/bisimulation";
import { determinize } from "../../src/automata/determinize";
import { checkInclusion, checkReduced } from "../../src/automata/inclusion";
import { minimize } from "../../src/automata/minimize";
import { product } from "../../src/automata/product";
import { relabel, reverse, sideBySide } from "../../src/automata/transform";
import { trim } from "../../src/automata/trim";
import { Budget } from "../../src/budget/budget";
import { range } from "../../src/util/lists";
import {
  acceptingPaths,
  accepts,
  allWords,
  automatonWith,
  chain,
  forSeeds,
  greatestRelation,
  randomAutomaton,
  wordsOf,
} from "../support/automata";

const budget = new Budget();
const WORDS = allWords([0, 1], 5);
const sameOn = (automaton, expected) => expect(WORDS.filter((w) => accepts(automaton, w) !== expected(w))).toEqual([]);

/** The words whose nth letter from the end is 0. */
const nthFromEnd = (n) =>
  automatonWith({
    states: n + 1,
    letters: 2,
    initial: [0],
    final: [n],
    transitions: [[0, 0, 0], [0, 1, 0], [0, 0, 1], ...range(2 * n - 2).map((i) => [1 + (i >> 1), i % 2, 2 + (i >> 1)])],
  });

test("each construction accepts the words that it should", () => {
  forSeeds(50, (random) => {
    const [a, b] = [randomAutomaton(random), randomAutomaton(random)];
    sameOn(trim(a).automaton, (word) => accepts(a, word));
    sameOn(reverse(a), (word) => accepts(a, word.toReversed()));
    sameOn(relabel(a, Int32Array.of(1, 0), 2), (word) =>
      accepts(
        a,
        word.map((letter) => 1 - letter),
      ),
    );
    sameOn(sideBySide(a, b), (word) => accepts(a, word) || accepts(b, word));
    sameOn(product(a, b, budget).automaton, (word) => accepts(a, word) && accepts(b, word));
    sameOn(determinize(a, budget), (word) => accepts(a, word));
    sameOn(minimize(a, budget), (word) => accepts(a, word));
  });
});

test("trimming drops unreachable and dead states, and says what it kept", () => {
  const transitions = [
    [0, 0, 3],
    [1, 0, 2],
    [1, 0, 3],
  ];
  const kept = trim(automatonWith({ states: 4, letters: 1, initial: [1], final: [0, 3], transitions }));
  expect([[...kept.states], [...kept.transitions]]).toEqual([[1, 3], [2]]);
});

test("the minimal automaton is the one that reversing and determinising twice gives", () => {
  forSeeds(300, (random) => {
    const a = randomAutomaton(random, { most: 7 });
    const twice = [0, 1].reduce((b) => determinize(reverse(b), budget), a);
    expect(minimize(a, budget)).toEqual(trim(twice).automaton);
    expect(isDeterministic(minimize(a, budget))).toBe(true);
  });
});

test("partition refinement finds the greatest bisimulation", () => {
  forSeeds(300, (random) => {
    const a = randomAutomaton(random, { most: 9, letters: random.between(1, 2) });
    const colour = Int32Array.from(a.final, () => (random.chance(0.2) ? random.below(3) : 0));
    const { classOf } = bisimilarStates(a, budget, colour);
    const expected = greatestRelation(a, a, { bothWays: true, agree: (p, q) => colour[p] === colour[q] });
    expect([...classOf].map((p) => [...classOf].map((q) => p === q))).toEqual(expected);
  });
});

test.each(Object.entries({ checkInclusion, checkReduced }))(
  "%s agrees with the minimal automata, with a shortest word",
  (_, check) => {
    forSeeds(300, (random) => {
      const [a, b] = [randomAutomaton(random), randomAutomaton(random, { most: 7 })];
      const result = check(a, b, budget);
      const [union, larger] = [minimize(sideBySide(a, b), budget), minimize(b, budget)];
      expect(result.kind === "holds").toBe(isDeepStrictEqual(union, larger));
      if (result.kind === "holds") return;
      expect([accepts(a, result.word), accepts(b, result.word)]).toEqual([true, false]);
      expect(wordsOf(a, result.word.length).find((word) => !accepts(b, word))).toHaveLength(result.word.length);
    });
  },
);

test("a pair that is hard in one direction is settled in the other", () => {
  // Read forwards, the sets of both halves together are exponentially many, and none contains another.
  const half = (letter) => relabel(nthFromEnd(40), Int32Array.of(letter, 1 - letter), 2);
  const either = sideBySide(half(0), half(1));
  const long = automatonWith({
    states: 41,
    letters: 2,
    initial: [0],
    final: [40],
    transitions: range(82).map((i) => [i >> 1, i % 2, Math.min((i >> 1) + 1, 40)]),
  });
  const limited = () => new Budget({ maxStates: 5000 });
  expect(checkInclusion(long, either, limited())).toEqual({ kind: "holds" });
  expect(checkInclusion(reverse(long), reverse(either), limited())).toEqual({ kind: "holds" });
  const { word } = checkInclusion(
    long,
    sideBySide(half(0), relabel(nthFromEnd(41), Int32Array.of(1, 0), 2)),
    limited(),
  );
  expect([word.length, word[0]]).toEqual([40, 1]);
});

test("inclusion can leave out the empty word, and long words", () => {
  const star = automatonWith({ states: 1, letters: 1, initial: [0], final: [0], transitions: [[0, 0, 0]] });
  expect(checkInclusion(star, chain(1), budget)).toEqual({ kind: "fails", word: [] });
  expect(checkInclusion(star, chain(1), budget, { emptyWord: false })).toEqual({ kind: "fails", word: [0, 0] });
  expect(checkInclusion(chain(3), chain(4), budget, { maxLength: 2 })).toEqual({ kind: "cut" });
  expect(checkInclusion(chain(3), chain(4), budget, { maxLength: 3 }).word).toEqual([0, 0, 0]);
});

test("antichains settle what the subset construction cannot", () => {
  const limited = () => new Budget({ maxStates: 5000 });
  expect(() => determinize(nthFromEnd(30), limited())).toThrow("the limit of 5,000 states");
  expect(checkInclusion(nthFromEnd(30), nthFromEnd(30), limited())).toEqual({ kind: "holds" });
  expect(minimize(nthFromEnd(8), budget).stateCount).toBe(256);
});

test("an automaton is unambiguous if no word has two accepting paths", () => {
  const words = allWords([0, 1], 7);
  forSeeds(150, (random) => {
    const a = randomAutomaton(random, { most: 3 });
    expect(isUnambiguous(a, budget)).toBe(words.every((word) => acceptingPaths(a, word) <= 1));
  });
  expect([isDeterministic(nthFromEnd(3)), isUnambiguous(nthFromEnd(3), budget)]).toEqual([false, true]);
});

test("a long chain overflows no stack", () => {
  expect(minimize(chain(30_000), budget).stateCount).toBe(30_001);
  expect(checkInclusion(chain(30_000), chain(30_001), budget).word).toHaveLength(30_000);
});
