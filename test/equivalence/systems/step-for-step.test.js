import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { STEP_FOR_STEP } from "../../../src/equivalence/systems/step-for-step";
import { Random, randomMaha, randomMpa, randomSmpl, someFeatures } from "../../support/generate";
import { maha, modelOf, ROOT } from "../../support/maha";
import { attemptAlone, questionOn } from "../../support/system-pairs";

const prove = async (left, right, relation = "bisimulation") =>
  attemptAlone(STEP_FOR_STEP, await questionOn(modelOf, left, right, relation), 5e7);

test.each([
  ["translate smpl2maha", randomSmpl, {}],
  ["translate smpl2maha", randomSmpl, { feedback: true, choices: true }],
  ["translate maha2smpl", randomMaha, { resets: true }],
  ["translate mpa2smpl", randomMpa, {}],
  ["translate mpa2maha", randomMpa, {}],
  ["normalize", randomSmpl, { scaling: false, min: true, equations: true }],
])("a random model is bisimilar to its %s", async (command, generate, features) => {
  for (let seed = 0; seed < 6; seed++) {
    const random = new Random(seed);
    const document = generate(random, { ...someFeatures(random), ...features });
    const { stdout } = await maha(command.split(" "), document);
    expect((await prove(document, stdout)).kind, `seed ${seed}`).toBe("holds");
  }
});

test("with --strict, the paper's automaton is in its system, and the converse fails on a", async () => {
  const [automaton, system] = ["gaubert", "gaubert-smpl"].map((name) => join(ROOT, `models/${name}.yaml`));
  const texts = [automaton, system].map((path) => readFileSync(path, "utf8"));
  expect([(await prove(...texts, "strict")).kind, (await prove(...texts.toReversed(), "strict")).kind]).toEqual([
    "holds",
    "open",
  ]);
  const { json } = await maha(["check-equiv", system, automaton, "--strict", "--included", "--format", "json"]);
  expect(json.counterexample.word).toEqual(["a"]);
});

const system = (next, y, more = {}) => ({ kind: "smpl", inputs: ["u", "v"], next, output: { y }, ...more });
const from = (state) => ({ initial: { state } });
const guarded = (slow, rules) =>
  system(undefined, "a", {
    states: ["a", "b"],
    alphabet: ["go"],
    modes: Object.fromEntries([
      ...slow.map((name) => [name, { next: { a: "max(a, u) + 3", b: "b + 1" } }]),
      ["fast", { next: { a: "a + 1", b: "max(a, v)" } }],
    ]),
    switching: Object.entries(rules).map(([to, when]) => ({ to, when })),
  });

/** Two equal systems, and a piece of the second's text with a replacement that makes it differ. */
test.each([
  [
    "matrices against equations, A0 against primed variables",
    system({ p: "max(p + 2, u)", q: "max(p' + 1, q, v + 4)" }, "q"),
    system(undefined, "x1", {
      A: [
        [0, "eps"],
        ["eps", 2],
      ],
      A0: [
        ["eps", 1],
        ["eps", "eps"],
      ],
      B: [
        ["eps", 4],
        [0, "eps"],
      ],
    }),
    ["4]", "4.0001]"],
  ],
  [
    "lags against extra variables",
    system({ x: "max(lag(x, 3) + 5, u)" }, "x"),
    system({ c: "b", b: "a", a: "max(c + 5, u)" }, "a"),
    ["c + 5", "b + 5"],
  ],
  [
    "distributed against factored",
    system({ x: "2 * (min(max(x, u), v) + 1) + v" }, "x"),
    system({ x: "max(min(2*x + v, 3*v), min(v + u + u, 3*v)) + 2" }, "x"),
    ["u + u", "u + v"],
  ],
  [
    "shifted variables",
    system({ x: "max(x + 1, u)" }, "x"),
    system({ z: "max(z + 1, u - 2.5)" }, "z + 2.5", from([-2.5])),
    ["[-2.5]", "[-2.4]"],
  ],
  [
    "negated and scaled variables",
    system({ x: "max(x + 1, u)" }, "x"),
    system({ z: "min(z - 2, -2*u)" }, "-z/2"),
    ["z - 2", "z - 1"],
  ],
  [
    "a sum that one side stores",
    system({ a: "a + u", b: "max(b, v)" }, "a + b"),
    system({ s: "s - b + u + b'", b: "max(b, v)" }, "s"),
    ["+ u", "+ v"],
  ],
  [
    "a stored subexpression",
    system({ a: "min(a + 4, max(b, a + 1)) + 1", b: "max(b, u)" }, "a"),
    system({ a: "m + 1", b: "max(b, u)", m: "min(a' + 4, max(b', a' + 1))" }, "a", from([0, 0, 1])),
    ["a' + 4", "a' + 5"],
  ],
  [
    "a variable split in two",
    system({ x: "max(x + 2, u, v + 1)" }, "x"),
    system({ p: "max(p + 2, u)", q: "max(q + 2, v)" }, "max(p, q + 1)", from([0, -1])),
    ["q + 2", "q + 1"],
  ],
  [
    "a dominated variable",
    system({ x: "max(x + 2, u)" }, "x"),
    system({ x: "max(x + 2, d + 2, u)", d: "max(d + 1, u - 3)" }, "x"),
    ["u - 3", "u + 0.001"],
  ],
  [
    "split guards and split modes",
    guarded(["slow"], { slow: "a - b > 2 or u >= b", fast: "otherwise" }),
    guarded(["one", "two"], {
      one: "not (b + 2 >= a)",
      two: "a <= b + 2 and b <= u",
      fast: "max(a - 2, u) <= b and u != b",
    }),
    ["b <= u", "b < u"],
  ],
])("it survives %s", async (_, left, right, [piece, replacement]) => {
  expect((await prove(left, right)).kind).toBe("holds");
  expect((await prove(left, JSON.stringify(right).replace(piece, replacement))).kind).toBe("open");
});

test("at-most holds by bounds between the variables", async () => {
  const line = (time) => system({ a: `max(a + ${time}, u)`, b: "max(min(a', v) + 1, b + 2)" }, "b");
  expect([(await prove(line(3), line(4), "at-most")).kind, (await prove(line(4), line(3), "at-most")).kind]).toEqual([
    "holds",
    "open",
  ]);
});

test("a run that never gives an output again needs no follower, except with --strict", async () => {
  const dying = (when) => ({
    kind: "smpl",
    alphabet: ["a"],
    A: [
      ["eps", 1],
      ["eps", "eps"],
    ],
    switching: [{ when, to: "step" }],
  });
  const verdict = async (relation) => (await prove(dying("true"), dying("alive"), relation)).kind;
  expect([await verdict("behaviour"), await verdict("strict")]).toEqual(["holds", "open"]);
});

test("the relation says how the variables are tied", async () => {
  const { relation } = await prove(
    system({ x: "max(x + 1, u)" }, "x"),
    system({ z: "max(z + 1, u - 2)" }, "z + 2", from([-2])),
  );
  expect(relation()).toEqual([
    { left: "step", right: "step", note: "at the start: left.x == 0, right.z == -2" },
    { left: "step", right: "step", note: "left.x is finite, right.z == left.x - 2" },
  ]);
});
