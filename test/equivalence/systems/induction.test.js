import { describe, expect, test } from "vitest";
import { K_INDUCTION } from "../../../src/equivalence/systems/k-induction";
import { CONVEX_HULLS } from "../../../src/equivalence/systems/polynomials";
import { range } from "../../../src/util/lists";
import { seeds } from "../../support/automata.js";
import { Random } from "../../support/generate.js";
import { modelOf } from "../../support/maha.js";
import { oracle, wordsUpTo } from "../../support/oracle.js";
import { attemptAlone, audit, nearPair, questionOn, refutes, spelled } from "../../support/system-pairs";

const alone = async (method, left, right, relation) =>
  attemptAlone(method, await questionOn(modelOf, left, right, relation), 1e8);

describe("k-induction", () => {
  const inputs = { p: { range: [0, 6] } };
  const listScheduling = {
    kind: "smpl",
    inputs,
    states: ["m1", "m2"],
    output: { y: "max(m1, m2)" },
    modes: { one: { next: { m1: "m1 + p", m2: "m2" } }, two: { next: { m1: "m1", m2: "m2 + p" } } },
    switching: [
      { when: "m1 <= m2", to: "one" },
      { when: "otherwise", to: "two" },
    ],
  };
  const bound = (y) => ({
    kind: "smpl",
    inputs,
    next: { total: "total + p", longest: "max(longest, p)" },
    output: { y },
  });

  test.each([
    ["total/2 + longest/2", "holds"],
    ["total/2 + 3", "holds"],
    ["total/2 + 2.99", "open"],
  ])("list scheduling ends by %s: %s", async (y, kind) => {
    expect((await alone(K_INDUCTION, listScheduling, bound(y), "at-most")).kind).toBe(kind);
  });

  test.each([
    [8, "holds"],
    [7.9, "open"],
  ])("a growing backlog keeps a machine within %s of its rush pace: %s", async (start, kind) => {
    const job = (time) => ({ next: { arrival: "arrival + 3", done: `max(done, arrival') + ${time}` } });
    const switching = [
      { when: "done - arrival <= 12", to: "calm" },
      { when: "otherwise", to: "rush" },
    ];
    const left = {
      kind: "smpl",
      states: ["arrival", "done"],
      output: { y: "done" },
      modes: { calm: job(5), rush: job(4) },
      switching,
    };
    const right = { kind: "smpl", initial: { state: { t: start } }, next: { t: "t + 4" } };
    expect((await alone(K_INDUCTION, left, right, "at-most")).kind).toBe(kind);
  });

  test("alone, it agrees with the oracle on nearly equal models", async () => {
    const kinds = new Set();
    for (const seed of seeds(12)) {
      const pair = await nearPair(seed, modelOf, { states: [1, 2], modes: [1, 2], nondeterministic: seed % 4 === 0 });
      if (!pair || !K_INDUCTION.applies(pair.question)) continue;
      const { kind, complaints } = audit(K_INDUCTION, pair, 4_000_000, 1);
      expect(complaints, `seed ${seed}`).toEqual([]);
      kinds.add(kind);
    }
    expect([...kinds]).toEqual(expect.arrayContaining(["holds", "open"]));
  });
});

describe("convex hulls", () => {
  /** Each step multiplies `x` by the upper triangular 2×2 matrices that `word` names, whose entries are inputs. */
  function product(word, op = "max") {
    const next = {};
    let [p, q, r] = ["x11", "x12", "x22"];
    for (const [k, m] of [...word].entries()) {
      const name = k === word.length - 1 ? "x" : `p${k}_`;
      next[`${name}11`] = `${p} + ${m}11`;
      next[`${name}12`] = `${op}(${p} + ${m}12, ${q} + ${m}22)`;
      next[`${name}22`] = `${r} + ${m}22`;
      [p, q, r] = ["11", "12", "22"].map((entry) => `${name}${entry}'`);
    }
    return { kind: "smpl", inputs: ["a11", "a12", "a22", "b11", "b12", "b22"], next, output: { y: "x12" } };
  }

  test.each(["max", "min"])("Adjan's identity holds over %s, and a shorter one does not", async (op) => {
    expect((await alone(CONVEX_HULLS, product("abbaababba", op), product("abbabaabba", op))).kind).toBe("holds");
    expect((await alone(CONVEX_HULLS, product("ababba", op), product("abbaba", op))).kind).toBe("fails");
  });

  test("alone, it agrees with a grid of inputs on random polynomials", async () => {
    const grid = [-3, 0, 1, 4].flatMap((u) => [-2, 0, 3].map((v) => ({ u, v })));
    const kinds = new Set();
    for (const seed of seeds(20)) {
      const random = new Random(seed);
      const op = random.pick(["max", "max", "min"]);
      const monomial = () =>
        `${random.int(-2, 2)} * u + ${random.int(0, 2)}/2 * v + ${random.pick(["x", "x", "2 * x", "0"])} + ${random.int(0, 2)}`;
      const shared = range(3).map(monomial);
      const extra = random.pick([monomial(), `(${shared[0]})/2 + (${shared[1]})/2 + ${random.pick([0, 0, -1, 0.5])}`]);
      const initial = { state: { x: random.pick([0, 1, "eps", "top"]) } };
      const inputs = { u: { range: [-3, 4] }, v: {} };
      const documents = random
        .shuffled([shared, [...shared, extra]])
        .map((terms) => ({ kind: "smpl", inputs, initial, next: { x: `${op}(${terms})` } }));
      const relation = random.pick(["behaviour", "at-most", "bisimulation"]);
      const question = await questionOn(modelOf, ...documents, relation);
      const sides = documents.map((document, i) => ({
        document,
        machine: [question.smaller, question.larger][i].machine,
        ...oracle(document),
      }));
      const { kind, trial } = attemptAlone(CONVEX_HULLS, question, 1e7);
      kinds.add(kind);
      if (kind === "fails") expect(refutes(relation, sides, ...spelled(question, trial)), `seed ${seed}`).toBe(true);
      if (kind !== "holds") continue;
      const words = wordsUpTo(sides[0].alphabet, 2);
      expect(
        grid.filter((values) => words.some((word) => refutes(relation, sides, word, values))),
        `seed ${seed}`,
      ).toEqual([]);
    }
    expect([...kinds]).toEqual(expect.arrayContaining(["holds", "fails"]));
  });
});
