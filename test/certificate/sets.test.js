import { describe, expect, test } from "vitest";
import { checkEquiv, translate } from "../../src/api";
import { certified, expectAccepted, rejectsValue } from "../support/certificates.js";
import { withSets } from "../support/generate/sets.js";
import { Random, randomMaha, randomSmpl, someFeatures } from "../support/generate.js";
import { hasZ3 } from "../support/z3.js";

const line = (initial, rest = {}) => ({
  kind: "smpl",
  parameters: { tau: 3 },
  initial,
  next: { cut: "cut + 2", paint: "max(cut', lag(paint, 2)) + tau" },
  output: { y: "paint" },
  ...rest,
});
const within = (most) => ({ state: "any", where: `paint - cut <= ${most}` });
const serviced = (high) => ({
  kind: "maha",
  parameters: { tau: 3 },
  next: { x: "x + 1" },
  modes: { run: { stay: "letter == part" } },
  alphabet: ["part", "service"],
  edges: [{ letter: "service", to: "run", reset: { x: { between: ["x + 1", high] } } }],
});
const renamed = { next: { a: "2 + a", b: "max(a + 5, lag(b, 2) + 3)" }, output: { y: "b" } };
const slower = { next: { cut: "cut + 2", paint: "max(cut', lag(paint, 2)) + 5" } };
const corners = [{ state: [0, "any"] }, { state: ["any", 1] }];
const translated = (model) => translate("smpl2maha", JSON.stringify(model));

describe.skipIf(!hasZ3)("certificates of comparisons with sets", () => {
  test.each([
    ["other names and formulas", line({ state: "any" }), line({ state: "any" }, renamed), {}],
    ["a bisimulation", line({ state: "any" }), line({ state: "any" }, renamed), { relation: "bisimulation" }],
    ["a set in a wider one", line(within("tau")), line(within(4)), { included: true }],
    ["a point in a set", line({ state: [1, 3] }), line(within(4)), { included: true }],
    ["slower equations", line({ state: "any" }), line({ state: "any" }, slower), { relation: "at-most" }],
    ["an interval, written differently", serviced("x + tau"), serviced("3 + x"), {}],
  ])("%s", async (_, left, right, options) => {
    const { texts } = await certified(checkEquiv, [left, right], options);
    expectAccepted(texts);
    expect(rejectsValue(texts, "tau", 9)).toBe(true);
  });

  test.each([[within("tau")], [corners]])("a system against its translation, from %j", async (initial) => {
    const model = line(initial);
    const { texts } = await certified(checkEquiv, [model, await translated(model)]);
    expectAccepted(texts);
    expect(rejectsValue(texts, "tau", 9)).toBe(true);
  });

  test("random systems against their translations, or with their edges in reverse", async () => {
    const [first, count] = [process.env.MAHA_FIRST_SEED ?? 0, process.env.MAHA_SEEDS ?? 8].map(Number);
    const requests = [{}, { relation: "bisimulation" }, { relation: "at-most" }, { relation: "language" }];
    for (let seed = first + 1; seed <= first + count; seed++) {
      const random = new Random(seed);
      const generate = random.pick([randomSmpl, randomMaha]);
      const model = withSets(random, generate(random, { ...someFeatures(random, 0.25), states: [1, 2] }));
      const pair = [model, model.edges ? { ...model, edges: model.edges.toReversed() } : await translated(model)];
      const { texts } = await certified(checkEquiv, pair, requests[seed % requests.length]);
      expectAccepted(texts, `seed ${seed}`);
    }
  });
});
