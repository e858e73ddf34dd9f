import { expect, test } from "vitest";
import { seeds } from "../support/automata";
import { Random, randomMaha, someFeatures } from "../support/generate";
import { GRID, withSets } from "../support/generate/sets";
import { maha } from "../support/maha";
import { oracle, wordsUpTo } from "../support/oracle";

const wordsOf = async (model, length) =>
  (await maha(["language", "--max-length", String(length), "--format", "json"], model)).json.words.map(({ word }) =>
    word.join(" "),
  );

test("every word of some start and some resets is listed; without comparisons, no other", async () => {
  for (const seed of seeds(24)) {
    const random = new Random(seed);
    const guards = seed % 2 === 0;
    const options = { ...someFeatures(random), inputs: false, feedback: false, states: [1, 2], letters: [1, 2] };
    const plain = guards
      ? {}
      : { guards, invariants: false, stay: false, admissible: false, otherwise: false, blocking: false };
    const document = withSets(random, randomMaha(random, { ...options, ...plain }), { intervals: guards });
    const model = oracle(document, { grid: GRID });
    const accepted = wordsUpTo(model.alphabet, 2)
      .filter((word) => model.accepts(word))
      .map((word) => word.join(" "));
    expect(await wordsOf(document, 2), `seed ${seed}`).toEqual(guards ? expect.arrayContaining(accepted) : accepted);
  }
});

const gated = (initial, reset) => ({
  kind: "maha",
  initial,
  next: { x: "x + 1", y: "y" },
  modes: { step: { stay: false } },
  edges: [
    { letter: "a", to: "step", guard: "x - y <= 2", reset },
    { letter: "b", to: "step", guard: "x - y >= 10" },
  ],
});

test("where, and the ends of an interval, decide which guards can hold", async () => {
  expect(await wordsOf(gated({ state: "any" }), 2)).toEqual(["", "a", "b", "a a", "b b"]);
  expect(await wordsOf(gated({ state: "any", where: "x - y > 1 and x - y < 10" }), 2)).toEqual(["", "a"]);
  expect(await wordsOf(gated({}, { x: { between: ["y + 2", "y + 9"] } }), 2)).toEqual(["", "a", "a b"]);
  expect(await wordsOf(gated({}, { x: { between: ["y + 2", "y + 8.5"] } }), 2)).toEqual(["", "a"]);
  expect(await wordsOf(gated({}, { x: { between: ["y + 1", "x"] } }), 2)).toEqual([""]);
});

test("info does not call a model with a set deterministic", async () => {
  for (const model of [gated({ state: "any" }), gated({}, { x: { between: [0, 1] } })]) {
    expect((await maha(["info", "--format", "json"], model)).json.deterministic).toBe(false);
  }
  const both = { ...gated({ state: [0, "any"] }, { x: { between: [0, 1] } }), require: { r: "x > 0" } };
  expect((await maha(["info", "--format", "json"], both)).json.names).toMatchObject({
    anyStart: ["y"],
    resetBetween: ["x"],
    require: ["r"],
  });
});
