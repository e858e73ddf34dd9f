import { expect, test } from "vitest";
import { Budget } from "../../src/budget/budget";
import { replay } from "../../src/equivalence/replay";
import { Value } from "../../src/numbers/value";
import { randomInputs, randomWord } from "../support/generate";
import { modelOf } from "../support/maha";
import { exact } from "../support/oracle";
import { nearPair, questionOn, refutes, spelled } from "../support/system-pairs";

const asValue = (source) => Value.of(exact(source).n, exact(source).d);

const trialOf = (question, word, inputs = {}) => ({
  word: [...word].map((letter) => question.letters.indexOf(letter)),
  inputs:
    question.inputs.length === 0
      ? []
      : [...word].map((_, k) => question.inputs.map((name) => asValue(inputs[name][k]))),
});

async function replayed(left, right, relation, word, inputs, request) {
  const question = await questionOn(modelOf, left, right, relation, request);
  const found = replay(question, trialOf(question, word, inputs), new Budget());
  if (!found) return undefined;
  const [letters, values] = spelled(question, found.trial);
  const shown = ({ outputs }) => outputs[found.step]?.join();
  return { ...found, word: letters.join(""), inputs: values, outputs: [shown(found.smaller), shown(found.larger)] };
}

test("it confirms a trial exactly if the oracle refutes the question on a prefix, and what it gives refutes it too", async () => {
  const outcomes = new Set();
  for (let seed = 0; seed < 120; seed++) {
    const pair = await nearPair(seed, modelOf);
    if (!pair || (pair.question.relation === "language" && pair.question.inputs.length > 0)) continue;
    const { random, question, sides } = pair;
    const word = randomWord(random, sides[0].document, 3);
    const inputs = randomInputs(random, sides[0].document, 3);
    const found = replay(question, trialOf(question, word, inputs), new Budget());
    const upTo = (length) => [
      word.slice(0, length),
      Object.fromEntries(Object.entries(inputs).map(([name, values]) => [name, values.slice(0, length)])),
    ];
    const expected = [0, 1, 2, 3].some((length) => refutes(question.relation, sides, ...upTo(length)));
    expect(found !== undefined, `seed ${seed}`).toBe(expected);
    if (found) expect(refutes(question.relation, sides, ...spelled(question, found.trial)), `seed ${seed}`).toBe(true);
    outcomes.add(expected);
  }
  expect(outcomes.size).toBe(2);
});

const counter = (weights, final = 0) => ({
  kind: "mpa",
  initial: { s: 0 },
  final: { s: final },
  transitions: Object.entries(weights).map(([letter, weight]) => ["s", letter, "s", weight]),
});

const delay = (next, range) => ({
  kind: "smpl",
  inputs: { u: { range } },
  alphabet: ["a"],
  next: { x: next },
  switching: [{ to: "step" }],
});

test("it cuts a word down to the letter that matters", async () => {
  const found = await replayed(
    counter({ a: 1, b: 2 }),
    counter({ a: 1, b: 2.0001 }),
    "behaviour",
    `${"a".repeat(5000)}baaa`,
  );
  expect([found.word, found.outputs]).toEqual(["b", ["2", "2.0001"]]);
});

test("it rounds inputs as far as the difference allows", async () => {
  const found = await replayed(delay("max(x, min(u, 7.5))"), delay("max(x, u)"), "behaviour", "aa", {
    u: [3.21987, 7.6543],
  });
  expect(found.inputs).toEqual({ u: ["8"] });
});

test("weights past 2^53 are not rounded", async () => {
  const [left, right] = ["9007199254740993", "9007199254740992"].map((a) => counter({ a }));
  expect((await replayed(left, right, "at-most", "a")).outputs).toEqual(["9007199254740993", "9007199254740992"]);
  expect(await replayed(right, left, "at-most", "aaa")).toBeUndefined();
});

test("a tolerance lets outputs differ by exactly that much", async () => {
  const within = (word) =>
    replayed(counter({ a: 1 }), counter({ a: 1.1 }), "behaviour", word, {}, { tolerance: Value.of(3, 10) });
  expect([await within("aaa"), (await within("aaaaaa")).word]).toEqual([undefined, "aaaa"]);
});

test("the empty word counts only between automata", async () => {
  expect((await replayed(counter({ a: 1 }, 1), counter({ a: 1 }), "behaviour", "a")).word).toBe("");
  const system = { kind: "smpl", initial: { state: [5] }, modes: { a: { A: [["eps"]] } } };
  expect(await replayed(system, counter({ a: 1 }), "behaviour", "")).toBeUndefined();
});

test("a letter that a side lacks, or an input outside its range, blocks it", async () => {
  expect((await replayed(counter({ a: 1, b: 1 }), counter({ a: 1 }), "behaviour", "ab")).larger.blockedAt).toBe(1);
  const [wide, narrow] = [delay("u", [0, 9]), delay("u", [0, 5])];
  expect((await replayed(wide, narrow, "behaviour", "a", { u: [7] })).larger).toMatchObject({
    blockedAt: 1,
    outOfRange: 0,
  });
  expect(await replayed(narrow, wide, "behaviour", "a", { u: [7] })).toBeUndefined();
  expect((await replayed(narrow, wide, "bisimulation", "a", { u: [7] })).converse).toBe(true);
});

test("under language, the larger side may take other inputs", async () => {
  const needing = (when) => ({ ...delay("u"), switching: [{ when, to: "step" }] });
  const against = (when) => replayed(needing("true"), needing(when), "language", "aa", { u: [0, 0] });
  expect(await against("u == x + 3.25")).toBeUndefined();
  expect((await against("u > x + 1 and u < 2 and u >= 1")).word).toBe("aa");
});

test("with --strict, a run of an automaton shows a difference before it accepts", async () => {
  const path = (final) => ({
    kind: "mpa",
    initial: { p: 0 },
    final,
    transitions: [
      ["p", "a", "q", 1],
      ["q", "a", "r", 1],
    ],
  });
  const found = await replayed(path({ r: 0 }), path({ q: 0, r: 0 }), "strict", "aa");
  expect([found.word, found.step, found.outputs]).toEqual(["aa", 1, ["eps", "1"]]);
});

test("of several runs, it shows the one without a match and the one that follows it longest", async () => {
  const choosing = (...steps) => ({
    kind: "smpl",
    alphabet: ["a"],
    modes: Object.fromEntries(steps.map((step) => [`by${step}`, { A: [[step]] }])),
    switching: steps.map((step) => ({ to: `by${step}` })),
  });
  const { smaller, larger, outputs } = await replayed(choosing(1, 3), choosing(1, 2), "behaviour", "aa");
  expect([smaller.modes, smaller.runs, larger.runs, outputs[0]]).toEqual([[1], 2, 2, "3"]);
  expect((await replayed(choosing(1, 3), choosing(1, 2), "at-most", "a")).outputs).toEqual(["3", "2"]);
});
