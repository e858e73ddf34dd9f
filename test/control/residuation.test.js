import { expect, test } from "vitest";
import { maha } from "../support/maha.js";
import { compareTexts, oracle } from "../support/oracle.js";
import { randomProblem, simulated } from "./plants.js";

const LINEAR = Object.fromEntries(
  ["min", "scaling", "guards", "choices", "nondeterministic", "fractions", "admissible", "stay"].map((key) => [
    key,
    false,
  ]),
);

test("on random linear plants the inputs meet their bounds, and none could be later", async () => {
  let tight = 0;
  for (let seed = 0; seed < 120; seed++) {
    const problem = randomProblem(seed, LINEAR, 4, () => ({ type: "residuation" }));
    const { document, word, due } = problem;
    const model = oracle(document, { openLoop: true });
    const outputs = (u1) =>
      model
        .firstRun(word, { u1, u2: due })
        .steps.slice(1)
        .map(({ output }) => output[0]);
    const { json } = await simulated(problem);
    const inputs = json.steps.slice(1).map((step) => step.inputs.u1);
    if (json.status === "blocked") {
      expect(model.blockedAt(word, { u1: 0, u2: due }), `seed ${seed}`).toBe(json.blockedAt);
      continue;
    }
    for (const [k, u] of inputs.entries()) {
      const previous = inputs[k - 1] ?? document.controller.initial.u1;
      const from = (value) => outputs(inputs.map((earlier, j) => (j < k ? earlier : value)));
      const unforced = from(previous);
      const isAllowed = (value) => from(value).every((y, j) => compareTexts(y, `max(${due[j]}, ${unforced[j]})`) <= 0);
      expect([u >= previous, isAllowed(u)], `seed ${seed}`).toEqual([true, true]);
      if (isAllowed(1e6)) {
        expect(u, `seed ${seed}`).toBe(previous);
      } else {
        expect(isAllowed(u + 0.001), `seed ${seed}`).toBe(false);
        tight++;
      }
    }
  }
  expect(tight).toBeGreaterThan(150);
});

const line = (plant) => ({
  kind: "smpl",
  inputs: ["u", "r"],
  next: { x: "max(x, u) + 3" },
  output: { y: "x" },
  ...plant,
  controller: { type: "residuation", sets: ["u"], initial: { u: 0 }, due: { y: "r" }, horizon: 3 },
});

const simulate = (model, ...more) => maha(["simulate", "--input", "r=10,11,30", "--format", "json", ...more], model);
const inputsOf = async (...call) => (await simulate(...call)).json.steps.slice(1).map((step) => step.inputs.u);

test("inputs keep to their range", async () => {
  expect(await inputsOf(line())).toEqual([5, 8, 27]);
  expect(await inputsOf(line({ inputs: { u: { range: [0, 20] }, r: {} } }))).toEqual([5, 8, 20]);
});

test("a disturbance is not foreseen", async () => {
  const disturbed = line({ inputs: { u: {}, r: {}, p: { default: 0 } }, next: { x: "max(x, u) + 3 + p" } });
  expect(await inputsOf(disturbed, "--input", "p=4,0,0")).toEqual([5, 12, 27]);
});

test.each([
  ["take a minimum", { next: { x: "min(x, u) + 3" } }],
  ["scale or subtract a variable", { next: { x: "max(2*x, u)" } }],
  ["add two variables", { next: { x: "x + u" } }],
  ["compares numbers", { switching: [{ when: "x < 50", to: "step" }] }],
  ["allows several steps", { modes: { a: {}, b: {} }, switching: [{ to: "a" }, { to: "b" }] }],
])("residuation is refused, with the words: %s", async (reason, plant) => {
  const { code, stderr } = await simulate(line(plant));
  expect([code, stderr]).toEqual([2, expect.stringMatching(new RegExp(`${reason}[^]*mpc`))]);
});
