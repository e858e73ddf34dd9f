import { expect, test } from "vitest";
import { Random, randomInputs, randomModel, randomWord } from "../support/generate.js";
import { maha } from "../support/maha.js";
import { oracle } from "../support/oracle.js";

const info = async (path, input) => (await maha(["info", path, "--format", "json"], input)).json;

test.each([
  ["gaubert", { sizes: { states: 3, letters: 2, transitions: 8 }, deterministic: false, unambiguous: false }],
  ["job-order", { deterministic: true, unambiguous: true }],
  ["railway", { dynamics: "linear", loop: "open", switching: "autonomous" }],
  ["two-machines", { loop: "closed", switching: "autonomous controlled", deterministic: true }],
  ["rendezvous", { dynamics: "max-min-plus", switching: "externally driven" }],
  ["toggle", { switching: "constrained" }],
  ["five-machines", { switching: "mixed", deterministic: true }],
  ["maintenance", { deterministic: true, sizes: { edges: 2 } }],
  ["timetable", { dynamics: "scaling", parameters: { T: 15, limit: 4 } }],
])("%s", async (name, expected) => {
  expect(await info(`models/${name}.yaml`)).toMatchObject(expected);
});

test("letters and choices together are constrained controlled switching, with several runs", async () => {
  const switching = [
    { letter: "a", choice: "p", to: "fast" },
    { letter: "a", choice: "q", to: "slow" },
    { letter: "b", to: "slow" },
  ];
  const model = { kind: "smpl", choices: ["p", "q"], modes: { fast: { A: [[1]] }, slow: { A: [[2]] } }, switching };
  expect(await info("-", model)).toMatchObject({ switching: "constrained controlled", deterministic: false });
});

test("an automaton can be unambiguous without being deterministic", async () => {
  const transitions = [
    [0, "a", 1],
    [0, "a", 2],
    [1, "b", 3],
    [2, "c", 3],
  ];
  const model = { kind: "nfa", initial: [0], final: [3], transitions };
  expect(await info("-", model)).toMatchObject({ deterministic: false, unambiguous: true });
});

test("a system that is called deterministic has one run in the plain interpreter", async () => {
  const answers = { true: 0, false: 0, null: 0 };
  for (let seed = 0; seed < Number(process.env.MAHA_SEEDS ?? 80); seed++) {
    const random = new Random(seed);
    const document = randomModel(random);
    if (!["smpl", "maha"].includes(document.kind)) continue;
    const { deterministic } = await info("-", document);
    answers[deterministic]++;
    for (let trial = 0; deterministic && trial < 10; trial++) {
      const word = randomWord(random, document, random.int(1, 4));
      const runs = oracle(document).runs(word, randomInputs(random, document, word.length));
      expect(runs.length, `seed ${seed}`).toBeLessThanOrEqual(1);
    }
  }
  expect(Math.min(answers.true, answers.false)).toBeGreaterThan(answers.null);
});
