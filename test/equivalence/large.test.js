import { expect, test } from "vitest";
import { checkEquiv } from "../../src/api/check-equiv";
import { translate } from "../../src/api/translate";
import { IDENTICAL } from "../../src/equivalence/identical";
import { SAME_MATRICES } from "../../src/equivalence/systems/same-matrices";
import { asSwitchingSystems } from "../../src/equivalence/transformed";
import { range } from "../../src/util/lists";
import { seeds } from "../support/automata.js";
import { modelOf } from "../support/maha.js";
import { audit, nearPair } from "../support/system-pairs";

const names = range(120).map((i) => `x${i}`);
const mixed = (shift) =>
  Object.fromEntries(names.map((x, i) => [x, `min(max(${x} + 1, ${names[(7 * i + shift) % 120]} + 3, u), x0 + 20)`]));

const LARGE = {
  "long lags": { kind: "smpl", outputs: ["x"], next: { x: "max(x + 3, lag(y, 500))", y: "max(y + 4, x' + 1)" } },
  "many modes": {
    kind: "smpl",
    outputs: ["x1"],
    modes: Object.fromEntries(
      range(150).map((i) => [
        `p${i}`,
        {
          A: [
            [i % 7, i],
            [i % 5, 3],
          ],
        },
      ]),
    ),
  },
  feedback: {
    kind: "smpl",
    inputs: ["u"],
    modes: { a: { next: mixed(1) }, b: { next: mixed(2) } },
    controller: { type: "feedback", rules: [{ when: "x1 < x2", set: { u: "x3 + 1" } }, { set: { u: "x4" } }] },
  },
  resets: {
    kind: "maha",
    inputs: ["u"],
    modes: { p: { next: mixed(1) }, q: { next: mixed(2), invariant: "x1 < x2 + 5" } },
    edges: [
      { from: "p", to: "q", reset: { x1: "x2 + 1" } },
      { from: "q", to: "p", guard: "x3 < x4" },
    ],
  },
};

test.each([
  ["long lags", "smpl2maha", "comparison of sparse matrices"],
  ["long lags", "smpl2mpa", "weighted bisimulation"],
  ["many modes", "smpl2maha", "comparison of sparse matrices, as switching systems"],
  ["feedback", "smpl2maha", "comparison of sparse matrices, as switching systems"],
  ["resets", "maha2smpl", "comparison of sparse matrices, as switching systems"],
])("a model with %s is itself, and its %s, by a method that takes linear time", async (name, route, method) => {
  const model = LARGE[name];
  expect(await checkEquiv(model, model, { relation: "bisimulation" })).toMatchObject({
    verdict: "holds",
    method: IDENTICAL.name,
  });
  expect(await checkEquiv(model, await translate(route, model))).toMatchObject({ verdict: "holds", method });
});

test.each([
  ["the lag", { next: { ...LARGE["long lags"].next, x: "max(x + 3, lag(y, 499))" } }],
  ["a start", { initial: { state: { x: 0, y: 1 } } }],
  ["the output", { outputs: ["y"] }],
])("a large model with a change in %s is not itself", async (_, change) => {
  expect((await checkEquiv(LARGE["long lags"], { ...LARGE["long lags"], ...change })).verdict).toBe("fails");
});

test.each([IDENTICAL, asSwitchingSystems(SAME_MATRICES)])(
  "$name: it agrees with the oracle on nearly equal models",
  async (method) => {
    const kinds = new Set();
    for (const seed of seeds(20)) {
      const pair = await nearPair(seed, modelOf, { states: [1, 2], modes: [1, 2] });
      if (!pair || !method.applies(pair.question)) continue;
      const { kind, complaints } = audit(method, pair, 1_000_000, 1);
      expect(complaints, `seed ${seed}`).toEqual([]);
      kinds.add(kind);
    }
    expect([...kinds]).toEqual(expect.arrayContaining(["holds", "open"]));
  },
);
