import { expect, test } from "vitest";
import { Random, randomMaha, randomMpa, randomSmpl, randomWord, someFeatures } from "../support/generate.js";
import { analyze, cycleTimeFaults, makespanFaults, Runs } from "./checks.js";

const SMALL = { states: [1, 3], letters: [1, 2], inputs: false, oddNames: false, scaling: false };

/** Each is a generator, its features, and whether the worst case must come out exactly. */
const FAMILIES = {
  automata: [randomMpa, () => ({ negatives: true, fractions: true }), true],
  "linear systems": [
    randomSmpl,
    (random) => ({ ...someFeatures(random), min: false, guards: false, feedback: false }),
    true,
  ],
  "min-max systems of one mode": [randomSmpl, () => ({ min: true, lags: true, eps: true, modes: 1, letters: 1 }), true],
  "hybrid automata": [randomMaha, (random) => someFeatures(random, 0.25), false],
};

function* modelsOf(family, count) {
  const [generate, features] = FAMILIES[family];
  for (let seed = 0; seed < count; seed++) {
    const random = new Random(seed);
    const own = features(random);
    yield { seed, random, document: generate(random, { ...own, ...SMALL, letters: own.letters ?? SMALL.letters }) };
  }
}

test.each(Object.keys(FAMILIES))("the bounds of %s hold for long words, and the words attain them", async (family) => {
  for (const { seed, random, document } of modelsOf(family, 8)) {
    const word = (least, most) => randomWord(random, document, random.int(least, most));
    const result = (await analyze(document, "--cycle", JSON.stringify(word(1, 2)))).json;
    const lassos = [{ prefix: word(0, 2), cycle: word(1, 3), suffix: word(0, 1) }];
    expect(cycleTimeFaults(new Runs(document), result, lassos, 48), `seed ${seed}`).toEqual([]);
    if (FAMILIES[family][2]) expect(result.worst.lower, `seed ${seed}`).toBe(result.worst.upper);
  }
});

test.each(Object.keys(FAMILIES))("the makespans of %s are those of a list of all words", async (family) => {
  for (const { seed, document } of modelsOf(family, 25)) {
    const length = 1 + (seed % 4);
    const result = (await analyze(document, "--length", `${length}`)).json;
    expect(makespanFaults(new Runs(document), result, length), `seed ${seed}`).toEqual([]);
  }
});

test("the checks notice a wrong figure", async () => {
  const document = { kind: "smpl", modes: { a: { A: [[2]] }, b: { A: [[3]] } } };
  const [result, runs] = [(await analyze(document)).json, new Runs(document)];
  const wrong = { ...result, worst: { ...result.worst, lower: 2, upper: 2 } };
  expect(cycleTimeFaults(runs, wrong, [{ cycle: ["b"] }], 24)).toHaveLength(2);
  expect(makespanFaults(runs, (await analyze(document, "--length", "2")).json, 3)).toHaveLength(2);
});
