import { expect, test } from "vitest";
import { checkEquiv, translate } from "../../src/api/index";
import { seeds } from "../support/automata";
import { Random, randomMaha, randomSmpl, someFeatures } from "../support/generate";
import { GRID, withSets } from "../support/generate/sets";
import { maha, scratch } from "../support/maha";
import { oracle, wordsUpTo } from "../support/oracle";

const line = (initial, paint = "max(cut', lag(paint, 2)) + 4") => ({
  kind: "smpl",
  initial,
  next: { cut: "cut + 2", paint },
});
const within = (most) => line({ state: "any", where: `paint - cut >= 0 and paint - cut <= ${most}` });
const serviced = (reset) => ({
  kind: "maha",
  next: { x: "x + 1" },
  modes: { run: { stay: "letter == part" } },
  alphabet: ["part", "service"],
  edges: [{ letter: "service", to: "run", reset: { x: reset } }],
});
const upTo = (most) => serviced({ between: ["x + 1", `x + ${most}`] });

test.each([
  ["a set against itself", within(4), within(4), {}, "holds"],
  ["a set against itself, as a bisimulation", within(4), within(4), { relation: "bisimulation" }, "holds"],
  ["a set in a wider one", within(4), within(9), { included: true }, "holds"],
  ["a set against a wider one", within(4), within(9), {}, "fails"],
  ["a point in a set", line({ state: [1, 3] }), within(4), { included: true }, "holds"],
  ["a point outside a set", line({ state: [1, 30] }), within(4), { included: true }, "fails"],
  ["a set against its point 0", line({ state: "any" }), line({}), {}, "fails"],
  [
    "a point against its set, as a bisimulation",
    line({}),
    line({ state: "any" }),
    { relation: "bisimulation" },
    "fails",
  ],
  ["other equations", line({ state: "any" }), line({ state: "any" }, "max(cut', lag(paint, 2)) + 5"), {}, "fails"],
  [
    "slower equations",
    line({ state: "any" }),
    line({ state: "any" }, "max(cut', lag(paint, 2)) + 5"),
    { relation: "at-most" },
    "holds",
  ],
  ["the words", within(4), line({}), { relation: "language" }, "holds"],
  ["an interval against itself", upTo(3), upTo(3), { strict: true }, "holds"],
  ["an interval against its low end", upTo(3), serviced("x + 1"), {}, "fails"],
  ["an interval against a wider one", upTo(3), upTo(4), {}, "fails"],
  ["an interval that may be empty", serviced({ between: ["x", 1] }), upTo(3), { relation: "language" }, "fails"],
])("%s", async (_, left, right, options, verdict) => {
  expect((await checkEquiv(left, right, options)).verdict).toBe(verdict);
});

test("starts that match only if they differ are not refuted", async () => {
  const shifted = (by) => ({
    kind: "smpl",
    initial: { state: "any" },
    next: { x: "x + 1" },
    output: { y: `x + ${by}` },
  });
  expect((await checkEquiv(shifted(0), shifted(1))).verdict).toBe("unknown");
});

test("a refutation names the start", async () => {
  const { file } = scratch();
  const models = [line({ state: "any", where: "cut == 7 and paint == 1/2" }), line({})];
  const { code, stdout } = await maha([
    "check-equiv",
    ...models.map((model, i) => file(`${i}.json`, model)),
    "--included",
  ]);
  expect([code, stdout]).toEqual([1, expect.stringContaining("starts at cut=7, paint=0.5")]);
});

test("a model with sets equals its translation", async () => {
  for (const seed of seeds(8)) {
    const random = new Random(seed);
    const document = withSets(
      random,
      randomSmpl(random, { ...someFeatures(random, 0.2), states: [1, 2], letters: [1, 2] }),
    );
    expect(
      (await checkEquiv(document, await translate("smpl2maha", document), { timeout: 20 })).verdict,
      `seed ${seed}`,
    ).toBe("holds");
  }
});

test("against one start, a set is included only if each of its points is", async () => {
  const traces = (document) => {
    const model = oracle(document, { grid: GRID });
    const runs = wordsUpTo(model.alphabet, 2)
      .slice(1)
      .flatMap((word) => model.runs(word));
    return runs.map(({ steps }) =>
      steps
        .slice(1)
        .map(({ letter, output }) => `${letter}:${output}`)
        .join(" "),
    );
  };
  let refuted = 0;
  for (const seed of seeds(12)) {
    const random = new Random(seed);
    const plain = randomMaha(random, { ...someFeatures(random, 0.2), inputs: false, states: [1, 2], letters: [1, 2] });
    const wide = withSets(random, plain);
    const known = new Set(traces(plain));
    if (traces(wide).every((trace) => known.has(trace))) continue;
    expect((await checkEquiv(wide, plain, { strict: true, included: true, upTo: 2 })).verdict, `seed ${seed}`).toBe(
      "fails",
    );
    refuted++;
  }
  expect(refuted).toBeGreaterThan(5);
});
