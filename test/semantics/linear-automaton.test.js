import { expect, test } from "vitest";
import { Budget } from "../../src/budget/budget";
import { compile } from "../../src/machine/compile";
import { Value } from "../../src/numbers/value";
import { linearAutomaton } from "../../src/semantics/linear-automaton";
import {
  Random,
  randomInputs,
  randomMaha,
  randomMpa,
  randomSmpl,
  randomWord,
  someFeatures,
} from "../support/generate.js";
import { modelOf } from "../support/maha.js";
import { compareTexts, oracle } from "../support/oracle.js";
import { translated } from "../support/translations.js";

const LINEAR = { min: false, scaling: false, guards: false, top: false };

const viewOf = async (document, options) => linearAutomaton(compile(await modelOf(document)), new Budget(), options);

/** The weight of a word of letter numbers, path by path. */
function weightOf({ initial, initialWeight, finalWeight, offset, letter, target, weight }, word) {
  let reached = new Map(Array.from(initial, (state) => [state, initialWeight.at(state)]));
  for (const read of word) {
    const next = new Map();
    for (const [state, sum] of reached) {
      for (let t = offset[state]; t < offset[state + 1]; t++) {
        if (letter[t] === read) next.set(target[t], sum.plus(weight.at(t)).max(next.get(target[t]) ?? Value.EPSILON));
      }
    }
    reached = next;
  }
  return [...reached].reduce((best, [state, sum]) => best.max(sum.plus(finalWeight.at(state))), Value.EPSILON);
}

test("it gives each output at its largest over the runs, with free inputs as marked letters", async () => {
  const seen = { oneRun: 0, several: 0, withInputs: 0 };
  for (let seed = 0; seed < Number(process.env.MAHA_SEEDS ?? 80); seed++) {
    const random = new Random(seed);
    const document = random.pick([randomSmpl, randomMaha])(random, { ...someFeatures(random), ...LINEAR });
    const [view, model] = [await viewOf(document, { markInputs: true }), oracle(document)];
    expect(view.obstacle, `seed ${seed}`).toBeUndefined();
    seen[view.oneRun ? "oneRun" : "several"]++;
    if (model.freeInputs.length > 0) seen.withInputs++;
    for (const length of [1, 2, 3, 4]) {
      const [word, inputs] = [randomWord(random, document, length), randomInputs(random, document, length)];
      const runs = model.runs(word, inputs);
      if (view.oneRun) expect(runs.length, `seed ${seed}`).toBeLessThan(2);
      const output = random.int(0, model.outputs.length - 1);
      const automaton = view.automaton([output]);
      const letters = word.map((name) => model.alphabet.indexOf(name));
      const byInput = model.freeInputs.flatMap((name, i) =>
        letters.map((letter, k) => {
          const marked = letters.with(k, letter + model.alphabet.length * (1 + i));
          return weightOf(automaton, marked).plus(Value.of(inputs[name][k]));
        }),
      );
      const found = byInput.reduce((a, b) => a.max(b), weightOf(automaton, letters));
      const expected = runs.map(({ steps }) => steps.at(-1).output[output]).sort(compareTexts);
      expect(found.toFraction(), `seed ${seed}`).toBe(expected.at(-1) ?? "eps");
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});

test.each(["mpa2smpl", "mpa2maha"])("after %s it has no more states than the automaton had", async (route) => {
  const automaton = randomMpa(1, { states: 50, letters: 3, density: 0.04 });
  const view = await viewOf(await translated(route, automaton));
  expect(view.automaton([0]).stateCount).toBeLessThanOrEqual(50);
  expect(view.automaton([0]).stateCount).toBeGreaterThan(30);
  expect(view.oneRun).toBe(true);
});

test("alive blocks a run whose lags or constants would revive it", async () => {
  for (const next of [{ x: "lag(x, 2) + 1" }, { x: "max(x, 5)" }]) {
    const modes = { kill: { next: { x: "eps" } }, go: { next } };
    const switching = ["kill", "go"].map((to) => ({ letter: to, when: "alive", to }));
    const view = await viewOf({ kind: "smpl", modes, switching });
    expect(weightOf(view.automaton([0]), [0, 1])).toBe(Value.EPSILON);
    expect(weightOf(view.automaton([0]), [1]).isFinite).toBe(true);
  }
});

test.each([
  [{ next: { x: "min(x, 3)" } }, '`x: min(x, 3)` in mode "step" is not max-plus linear'],
  [{ min: [{ A: [[1]] }, { A: [[2]] }] }, 'mode "step" takes a minimum of matrices'],
  [{ A: [["top"]] }, 'A of mode "step" holds ⊤'],
  [{ inputs: ["u"], next: { x: "max(x, u)" } }, 'the input "u" is free'],
  [{ next: { x: "lag(x, 9000000)" } }, "the lags would take more than the limit of 5,000,000 states"],
  [{ modes: { m: { A: [[1]] } }, switching: [{ when: "x1 < 9", to: "m" }] }, "`x1 < 9` in rule 1 compares numbers"],
])("it names what is in the way: %j", async (document, obstacle) => {
  expect(await viewOf({ kind: "smpl", ...document })).toEqual({ obstacle });
});
