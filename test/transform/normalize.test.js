import { expect, test } from "vitest";
import { Random, randomInputs, randomMaha, randomSmpl, randomWord, someFeatures } from "../support/generate.js";
import { maha } from "../support/maha.js";
import { oracle } from "../support/oracle.js";

const normalized = (expr, ...args) => maha(["normalize", "--expr", expr, "--format", "json", ...args]);

test.each([
  ["min(x1, max(x1, x2))", [{ x1: 0 }]],
  ["max(x1 + 4, x2 + 2, x1 + 1)", [{ x1: 4, x2: 2 }]],
  [
    "max(a, min(b, c)) + 0.5",
    [
      { a: 0.5, b: 0.5 },
      { a: 0.5, c: 0.5 },
    ],
  ],
  ["(x ⊗ 2) ⊕ eps", [{ x: 2 }]],
  ["eps", [{}]],
])("%s", async (expr, terms) => {
  expect((await normalized(expr)).json.terms).toEqual(terms);
});

test.each([
  ["max(x, 5)", "constant 5"],
  ["x + p", "adds two variables"],
  ["2*x", "scales a variable"],
  ["x*y", "product of variables"],
])("%s has no conjunctive form", async (expr, reason) => {
  const { code, stderr } = await normalized(expr);
  expect([code, stderr.includes(reason)]).toEqual([2, true]);
});

test("a form that doubles with each operand stops at a limit", async () => {
  const expr = `max(${Array.from({ length: 40 }, (_, i) => `min(a${i}, b${i})`).join(", ")})`;
  expect((await normalized(expr, "--timeout", "0.2")).code).toBe(3);
});

test("the form of a random expression has its values, and no term to spare", async () => {
  const random = new Random(1);
  const NAMES = ["a", "b", "c"];
  const grow = (depth) => {
    const by = random.int(-3, 3);
    if (depth === 0) {
      const name = random.pick(NAMES);
      return { text: `${name} + ${by}`, at: (x) => x[name] + by };
    }
    const [op, left, right] = [random.pick(["max", "min"]), grow(depth - 1), grow(random.int(0, depth - 1))];
    return { text: `${op}(${left.text}, ${right.text}) + ${by}`, at: (x) => Math[op](left.at(x), right.at(x)) + by };
  };
  const termAt = (term, x) => Math.max(...Object.entries(term).map(([name, weight]) => x[name] + weight));
  for (let trial = 0; trial < 100; trial++) {
    const { text, at } = grow(4);
    const { terms } = (await normalized(text)).json;
    for (let point = 0; point < 30; point++) {
      const x = Object.fromEntries(NAMES.map((name) => [name, random.int(-15, 15)]));
      expect(Math.min(...terms.map((term) => termAt(term, x))) + 0, text).toBe(at(x) + 0);
    }
    // Where a term is just 0, every other term of a reduced form is above 0.
    for (const term of terms) {
      const x = Object.fromEntries(NAMES.map((name) => [name, -(term[name] ?? -1000)]));
      expect(
        terms.filter((other) => termAt(other, x) <= 0),
        text,
      ).toEqual([term]);
    }
  }
});

test("a normalised model has the same runs, also with other parameters", async () => {
  let rewritten = 0;
  for (let seed = 0; seed < Number(process.env.MAHA_SEEDS ?? 100); seed++) {
    const random = new Random(seed);
    const features = { ...someFeatures(random), scaling: false, top: false, parameters: seed % 2 === 0 };
    const source = (seed % 3 ? randomSmpl : randomMaha)(random, features);
    const { code, stdout, stderr } = await maha(["normalize", "--format", "json"], source);
    expect(code, `seed ${seed}: ${stderr}`).toBe(0);
    expect(stdout).not.toContain('"next"');
    if (stdout.includes('"min"')) rewritten++;
    const [name] = Object.keys(source.parameters ?? {});
    const options = name && !JSON.stringify(source).includes("A0") && !features.lags ? { set: { [name]: -7 } } : {};
    const word = randomWord(random, source, 4);
    const inputs = randomInputs(random, source, 4);
    expect(oracle(stdout, options).runs(word, inputs), `seed ${seed}`).toEqual(
      oracle(source, options).runs(word, inputs),
    );
  }
  expect(rewritten).toBeGreaterThan(10);
});
