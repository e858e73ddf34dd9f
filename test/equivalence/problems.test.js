import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { abstract } from "../../src/api/abstract";
import { checkEquiv } from "../../src/api/check-equiv";
import { METHODS } from "../../src/equivalence/methods";
import { seeds } from "../support/automata.js";
import { randomCounterSystem } from "../support/counter-systems.js";
import { Random } from "../support/generate.js";
import { modelOf, ROOT } from "../support/maha.js";
import { oracle, wordsUpTo } from "../support/oracle.js";
import { attemptAlone, questionOn, refutes, spelled } from "../support/system-pairs.js";

const sidesOf = (name) =>
  ["left", "right"].map((side) => readFileSync(`${ROOT}/bench/problems/${name}-${side}.yaml`, "utf8"));

test.each([
  ["rising-subsequence", "simulation by a Hadamard power"],
  ["end-blocks", "simulation by a Hadamard power"],
  ["service-interval", "longest paths in the product, with counters as modes"],
])("%s is proved by %s", async (name, method) => {
  expect(await checkEquiv(...sidesOf(name), { relation: "at-most" })).toMatchObject({ verdict: "holds", method });
});

test("a counterexample may need a repetition inside a repetition", async () => {
  const [left, right] = sidesOf("batches");
  const question = await questionOn(modelOf, left, right.replaceAll("100", "20"), "at-most");
  const { trial } = attemptAlone(
    METHODS.find(({ name }) => name === "nested pumping"),
    question,
    1e7,
  );
  const batches = spelled(question, trial)[0]
    .join("")
    .split("b")
    .map(({ length }) => length);
  expect(batches.reduce((a, b) => a + b)).toBeGreaterThan(20 * Math.max(batches.length, ...batches));
});

test("the methods that take counters as modes, and k-induction, agree with trying every short word", async () => {
  const methods = METHODS.filter(({ name }) =>
    /^(search over weight.*counters|weighted simulation, .*counters|k-induction)/.test(name),
  );
  const kinds = new Set();
  for (const seed of seeds(8)) {
    const random = new Random(seed);
    const documents = [0, 1].map(() => randomCounterSystem(new Random(seed), { linear: seed % 3 > 0 }));
    const change = random.pick([" + 1", " - 1"]);
    for (const { next } of Object.values(documents[1].modes)) next.t += change;
    const question = await questionOn(modelOf, ...documents, random.pick(["at-most", "at-most", "behaviour"]));
    const sides = documents.map((document) => ({ document, machine: question.smaller.machine, ...oracle(document) }));
    const isRefuted = wordsUpTo(["a", "b"], 5).some((word) => refutes(question.relation, sides, word, {}));
    for (const method of methods.filter((each) => each.applies(question))) {
      const { kind, trial } = attemptAlone(method, question, 2e6);
      kinds.add(kind);
      if (kind === "holds") expect(isRefuted, `seed ${seed}, ${method.name}`).toBe(false);
      if (kind === "fails")
        expect(refutes(question.relation, sides, ...spelled(question, trial)), `seed ${seed}`).toBe(true);
    }
  }
  expect([...kinds]).toEqual(expect.arrayContaining(["holds", "fails"]));
});

test("a system that counts is bisimilar to its own support abstraction, and has a fused one", async () => {
  const model = JSON.stringify({
    kind: "smpl",
    outputs: ["t"],
    modes: { work: { next: { t: "t + 2", n: "n + 1" } }, rest: { next: { t: "t + 5", n: 0 } } },
    switching: [
      { letter: "work", when: "n < 2", to: "work" },
      { letter: "rest", to: "rest" },
    ],
  });
  const [support, fused] = await Promise.all([abstract(model, { form: "support" }), abstract(model)]);
  expect((await checkEquiv(model, support, { relation: "bisimulation" })).verdict).toBe("holds");
  expect((await checkEquiv(model, fused, { relation: "language" })).verdict).toBe("holds");
});
