import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { Random, randomInputs, randomModel, randomWord } from "../../support/generate.js";
import { maha, modelOf, ROOT } from "../../support/maha.js";
import { oracle } from "../../support/oracle.js";
import { ODD_NAMES } from "../samples.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 120);

async function convert(model, format = "yaml") {
  const { code, stdout, stderr } = await maha(["convert", "--format", format], model);
  expect(code, `${stderr}\n${typeof model === "string" ? model : JSON.stringify(model)}`).toBe(0);
  return stdout;
}

test("a random model keeps its runs through YAML and JSON, and writing it again changes nothing", async () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    const document = randomModel(random);
    const yaml = await convert(document);
    const json = await convert(yaml, "json");
    expect(await convert(json), `seed ${seed}`).toBe(yaml);
    const [before, after] = [oracle(document), oracle(json)];
    for (const names of ["states", "alphabet", "outputs", "modes", "choices"])
      expect(after[names]).toEqual(before[names]);
    for (const length of [0, 2, 4]) {
      const [word, inputs] = [randomWord(random, document, length), randomInputs(random, document, length)];
      expect(after.runs(word, inputs), `seed ${seed}`).toEqual(before.runs(word, inputs));
    }
  }
});

test.each(readdirSync(join(ROOT, "models")))(
  "%s reads back with its controller, parameters and rewards",
  async (name) => {
    const text = readFileSync(join(ROOT, "models", name), "utf8");
    const essentials = ({ name, description, parameters, rewards, inputs, controller }) => ({
      ...{ name, description, rewards, inputs },
      parameters: parameters.map(({ name, value }) => [name, value]),
      controller: controller?.type === "feedback" ? controller.rules.length : controller,
    });
    expect(essentials(await modelOf(await convert(text)))).toEqual(essentials(await modelOf(text, {}, name)));
  },
);

test.each(["yaml", "json"])("any name reads back as typed from %s, here and in another reader", async (format) => {
  const names = JSON.stringify(ODD_NAMES);
  const weights = `{${ODD_NAMES.map((name) => `${JSON.stringify(name)}: 2`)}}`;
  const transitions = JSON.stringify(ODD_NAMES.map((name) => [name, name, name, 1]));
  const head = `"kind": "mpa", "name": "a: b # c", "states": ${names}, "alphabet": ${names}`;
  const written = await convert(
    `{${head}, "initial": ${weights}, "final": "all", "transitions": ${transitions}}`,
    format,
  );
  expect(written).not.toMatch(/[^\n\P{Cc}]/u);
  const model = await modelOf(written);
  expect([model.name, model.states, model.alphabet]).toEqual(["a: b # c", ODD_NAMES, ODD_NAMES]);
  expect([...model.transitions.letter]).toEqual([...ODD_NAMES.keys()]);
  expect(model.initial.values.hasEpsilon).toBe(false);
  expect(parse(written).states.map(String)).toEqual(ODD_NAMES);
});

test("formulas and exact numbers are kept, what modes share is said once, and defaults are left out", async () => {
  const written = await convert(`kind: smpl
parameters: {t: 1/3, big: 123456789012345678901234567890.5}
modes:
  a: {A: [[2*t, eps], [0.10, big]]}
  b: {A: {arcs: [[x1, x2, 1, 2], {from: x2, to: x2, value: top, name: belt}]}}
B: [[1], [eps]]
states: [x1, x2]
initial: {state: [0, 0]}`);
  expect(written).toBe(`kind: smpl
version: 1
parameters:
  t: 1/3
  big: 123456789012345678901234567890.5
states: [x1, x2]
inputs: [u1]
B:
  - [  1]
  - [eps]
modes:
  a:
    A:
      - [2*t, eps]
      - [0.1, big]
  b:
    A:
      arcs:
        - [x1, x2, 1, 2]
        - {from: x2, to: x2, value: top, name: belt}
`);
  expect(JSON.parse(await convert(written, "json")).parameters.big).toBe("123456789012345678901234567890.5");
});

test.each([
  "kind: smpl\nA: [[1]]\nalphabet: [a]\nswitching: [{letter: [], to: step}]",
  "kind: smpl\nstates: [x]\noutputs: []\nA: {arcs: []}\nswitching: []",
  "kind: maha\nstates: [x, z]\noutputs: [z]\nA: [[1, 2], [3, 4]]\nedges: [{from: [], to: step}]",
  "kind: nfa\nstates: [all]\ninitial: [all]\nfinal: []\ntransitions: []",
  "kind: mpa\nstates: []\ninitial: {}\nfinal: {}\ntransitions: []",
])("%j reads back as the same model", async (text) => {
  for (const format of ["yaml", "json"])
    expect(await modelOf(await convert(text, format))).toEqual(await modelOf(text));
});

test("a large matrix is written as arcs, and a long list is wrapped", async () => {
  const A = Array.from({ length: 60 }, (_, i) =>
    Array.from({ length: 60 }, (_, j) => (j === (i + 1) % 60 ? i : "eps")),
  );
  const written = await convert({ kind: "smpl", A });
  expect(parse(written).A.arcs).toEqual(A.map((_, i) => [`x${((i + 1) % 60) + 1}`, `x${i + 1}`, i]));
  expect(written.split("\n").every((line) => line.length <= 100)).toBe(true);
});
