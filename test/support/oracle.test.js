import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { Random, randomInputs, randomMaha, randomModel, randomSmpl, randomWord } from "./generate.js";
import { asJson, exactText, oracle } from "./oracle.js";

const example = (name, options) =>
  oracle(parse(readFileSync(new URL(`../../models/${name}.yaml`, import.meta.url), "utf8")), options);
const outputs = (run) => run.steps.slice(1).map((step) => step.output.join());

test.each(["gaubert", "gaubert-smpl"])("the oracle gives the published weights of %s", (name) => {
  const model = example(name);
  expect(["ab", "aab", "aabb", "abba"].map((word) => model.weight(word))).toEqual(["12", "14", "15", "eps"]);
  expect(model.blockedAt("aaab")).toBe(3);
});

test("the oracle runs the production line", () => {
  expect(example("production-line").runs(["l1", "l2", "l1", "l2"]).map(outputs)).toEqual([["4", "10", "16", "22"]]);
});

test("the oracle's arithmetic is exact, with ε absorbing ⊤", () => {
  const sources = ["0.1 + 0.2", "eps + top", "0*top", "-2*eps", "1 - top", "1 ⊕ 2 ⊗ 3", "1e-2/3", "-.inf", -4.5];
  expect(sources.map(exactText)).toEqual(["3/10", "eps", "0", "top", "eps", "5", "1/300", "eps", "-9/2"]);
  expect(["1/3", "eps"].map(asJson)).toEqual([1 / 3, "-Infinity"]);
});

test("the oracle reads lags before a reset, and the state after it", () => {
  const edges = [{ to: "m", reset: { x: "x + 100" } }];
  const model = oracle({ kind: "maha", modes: { m: { next: { x: "x + 1", z: "lag(x, 2)" }, stay: false } }, edges });
  expect(model.runs(["step", "step", "step"]).map(outputs)).toEqual([["101,0", "202,0", "303,101"]]);
});

test("generated systems without features have one run on every word", () => {
  for (let seed = 0; seed < 60; seed++) {
    const document = (seed % 2 ? randomSmpl : randomMaha)(seed);
    expect(oracle(document).runs(randomWord(seed, document, 4))).toHaveLength(1);
  }
});

test("most generated models read a word of three letters", () => {
  const reading = Array.from({ length: 200 }, (_, seed) => {
    const random = new Random(seed);
    const document = randomModel(random);
    return oracle(document).blockedAt(randomWord(random, document, 3), randomInputs(random, document, 3)) === undefined;
  });
  expect(reading.filter(Boolean).length).toBeGreaterThan(120);
});
