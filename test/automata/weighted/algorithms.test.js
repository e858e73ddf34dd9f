import { expect, test } from "vitest";
import { asAutomaton, UNIT, weightOf } from "../../../bench/pairs/draft";
import { ALL_REWRITES, rewritten, SPLITS, splitForward } from "../../../bench/pairs/rewrites";
import { anyShape, oneLetter, sparse } from "../../../bench/pairs/shapes";
import { Frontier, pathTo } from "../../../src/automata/weighted/frontier";
import { Inequality } from "../../../src/automata/weighted/inequality";
import { lengthAbove } from "../../../src/automata/weighted/one-letter";
import { hadamardPower } from "../../../src/automata/weighted/power";
import { reduced, saturated } from "../../../src/automata/weighted/reduce";
import { simulationOfAllPairs } from "../../../src/automata/weighted/simulation";
import { Reader } from "../../../src/automata/weighted/vector";
import { inUnits, relabelled, trimmed, Units } from "../../../src/automata/weighted/whole";
import { Budget } from "../../../src/budget/budget";
import { weightedOf } from "../../../src/model/automaton";
import { range } from "../../../src/util/lists";
import { Random } from "../../../src/util/random";
import { allWords } from "../../support/automata.js";
import { modelOf } from "../../support/maha.js";

const budget = new Budget();

/** Trim automata in common units, in which letter 0 is `a`. */
async function tablesOf(documents) {
  const models = await Promise.all(documents.map((document) => modelOf(document)));
  const units = Units.common(models.map(weightedOf));
  return models.map((model) => {
    const letters = Int32Array.from(model.alphabet, (letter) => letter.charCodeAt(0) - 97);
    return trimmed(relabelled(inUnits(weightedOf(model), units), letters, 8));
  });
}

const fromDrafts = (random, drafts) => tablesOf(drafts.map((draft) => asAutomaton(random, draft)));
const mpa = (initial, final, transitions) => ({ kind: "mpa", initial, final, transitions });

/** The least offsets by plain iteration, where a value past `cap` can only grow for ever. */
function offsetsByIteration(a, b, cap) {
  const out = (automaton, state) => range(automaton.offset[state + 1]).slice(automaton.offset[state]);
  let offsets = range(a.stateCount).map(() => range(b.stateCount).map(() => -Infinity));
  for (let before; String(before) !== String(offsets); ) {
    before = offsets;
    const reply = (s, t) => a.weight[s] - b.weight[t] + offsets[a.target[s]][b.target[t]];
    const challenge = (s, q) =>
      Math.min(...out(b, q).map((t) => (b.letter[t] === a.letter[s] ? reply(s, t) : Infinity)));
    offsets = before.map((row, p) =>
      row.map((_, q) => {
        const stop = a.final[p] ? a.finalWeight[p] - b.finalWeight[q] : -Infinity;
        const needed = Math.max(stop, ...out(a, p).map((s) => challenge(s, q)));
        return needed > cap ? Infinity : needed;
      }),
    );
  }
  return offsets;
}

test("the offsets of a simulation are those of plain iteration", async () => {
  let finite = 0;
  for (const seed of range(40)) {
    const random = new Random(seed);
    const draft = anyShape(random, random.between(1, 3));
    const reweighted = () => ({
      ...draft,
      arcs: draft.arcs.map((arc) => ({ ...arc, weight: UNIT * random.below(3) })),
    });
    const [a, b] = await fromDrafts(random, [reweighted(), reweighted()]);
    const offsets = simulationOfAllPairs(a, b, budget);
    const expected = offsetsByIteration(a, b, 40);
    expect(expected.map((row, p) => row.map((_, q) => offsets.between(p, q) + 0))).toEqual(expected);
    finite += expected.flat().filter(Number.isFinite).length;
  }
  expect(finite).toBeGreaterThan(20);
});

test("the work of a simulation does not grow with the weights", async () => {
  const [a, b] = await tablesOf([
    mpa({ p: 0 }, "all", [["p", "a", "p", "1e-30"]]),
    mpa({ p: "1e30" }, "all", [["p", "a", "p", 0]]),
  ]);
  expect(simulationOfAllPairs(a, b, budget.share(1000)).between(0, 0)).toBe(Infinity);
});

test("reduction and saturation keep the weight of every word, and reduction undoes forward splits", async () => {
  for (const seed of range(30)) {
    const random = new Random(seed);
    const draft = anyShape(random, random.between(2, 5));
    const [whole, split] = await fromDrafts(random, [
      rewritten(random, draft, ALL_REWRITES, 8),
      rewritten(random, draft, [splitForward], 3),
    ]);
    expect(reduced(split, budget).stateCount).toBeLessThanOrEqual(draft.states);
    for (const changed of [reduced(whole, budget), saturated(whole, budget)]) {
      const reader = new Reader(changed, budget);
      for (const length of range(10)) {
        const word = range(length).map(() => random.below(draft.letters));
        const weight = whole.units.toValue(reader.output(reader.read(word)));
        expect(Math.round(weight.toNumber() * UNIT) + 0).toBe(weightOf(draft, word));
      }
    }
  }
});

test("with one letter, the first length that weighs more is the one that counting finds", async () => {
  const lengths = [];
  for (const seed of range(60)) {
    const random = new Random(seed);
    const [a, b] = await fromDrafts(random, [
      oneLetter(random, random.between(1, 4)),
      oneLetter(random, random.between(1, 4)),
    ]);
    const ahead = { ...b, initialWeight: b.initialWeight.map((weight) => weight + 300 * Number(b.units.scale)) };
    const found = lengthAbove(a, ahead, 0, budget);
    const readers = [a, ahead].map((automaton) => new Reader(automaton, budget));
    let [length, vectors] = [0, readers.map(({ start }) => start)];
    for (; length < 2000 && readers[0].output(vectors[0]) <= readers[1].output(vectors[1]); length++) {
      vectors = vectors.map((vector, side) => readers[side].after(vector, 0));
    }
    expect(Math.min(Number(found ?? 2000), 2000)).toBe(length);
    lengths.push(length);
  }
  expect(lengths.filter((length) => length > 50 && length < 2000).length).toBeGreaterThan(5);
  expect(lengths).toContain(2000);
});

test("a circuit is pumped exactly as often as it takes, however often that is", async () => {
  const [a, b] = await tablesOf([
    mpa({ p: 0 }, "all", [["p", "a", "p", "1e-20"]]),
    mpa({ p: 1 }, "all", [["p", "a", "p", 0]]),
  ]);
  for (const way of ["byLongestPaths", "byPeriodicity"]) {
    expect(new Inequality(a, b)[way](budget).word.times).toBe(10n ** 20n + 1n);
  }
});

test("rounded leads prove splits in both directions that no single simulation does", async () => {
  let beyondSimulation = 0;
  for (const seed of range(10)) {
    const random = new Random(seed);
    const draft = sparse(random, 4);
    const [a, b] = await fromDrafts(random, [draft, rewritten(random, draft, SPLITS, 15)]);
    const kinds = ["bySimulation", "byBackwardSimulation"].map((way) => new Inequality(a, b)[way](budget).kind);
    if (!kinds.includes("holds")) beyondSimulation++;
    expect(new Inequality(a, b).byRefinement(budget.share(1e7)).kind).toBe("holds");
  }
  expect(beyondSimulation).toBeGreaterThan(2);
});

test("the search expands a node that a deeper one has made needless, and so finds a shortest word", async () => {
  // After `b` the lead in `q` is 1, and after `aa` it is 0. The letter `c` then costs 2.
  const ways = (b, c) => [
    ["s", "a", "p", 0],
    ["p", "a", "q", 0],
    ["s", "b", "q", b],
    ["q", "c", "t", c],
  ];
  const [a, b] = await tablesOf([mpa({ s: 0 }, { t: 0 }, ways(0, 2)), mpa({ s: 0 }, { t: 0 }, ways(1, 0))]);
  expect(new Inequality(a, b).bySearch(budget).word.prefix).toEqual([1, 2]);
});

test("the search does not expand a node that one of the same depth has made needless", async () => {
  const ways = (first) => [
    ["s", "a", "q", first],
    ["s", "b", "q", 0],
    ["q", "c", "t", 0],
  ];
  const [a, b] = await tablesOf([mpa({ s: 0 }, { t: 0 }, ways(0)), mpa({ s: 0 }, { t: 0 }, ways(1))]);
  const [frontier, words] = [new Frontier(a, b, budget), []];
  for (const node of frontier.nodes()) {
    words.push(
      pathTo(node)
        .map((t) => "abc"[a.letter[t]])
        .join(""),
    );
    frontier.keep(node);
  }
  expect(words).toEqual(["", "a", "b", "bc"]);
});

test("a Hadamard power gives each word that multiple of its weight", async () => {
  for (const seed of range(20)) {
    const random = new Random(seed);
    const [automaton] = await fromDrafts(random, [anyShape(random, random.between(1, 3))]);
    const n = random.between(2, 4);
    const [once, often] = [automaton, hadamardPower(automaton, n, budget)].map((each) => new Reader(each, budget));
    for (const word of allWords([0, 1, 2], 4))
      expect(often.output(often.read(word)) + 0).toBe(n * once.output(once.read(word)) + 0);
  }
});
