import { expect, test } from "vitest";
import { Budget } from "../../src/budget/budget";
import { writeNative } from "../../src/formats/write/native";
import { comparesNumbers } from "../../src/machine/classify";
import { compile } from "../../src/machine/compile";
import { countersAsModes } from "../../src/transform/counters/as-modes";
import { seeds } from "../support/automata.js";
import { randomCounterSystem } from "../support/counter-systems.js";
import { Random, randomMaha, randomSmpl, someFeatures } from "../support/generate.js";
import { modelOf } from "../support/maha.js";
import { assertSameRuns } from "../support/translations.js";

const transformed = async (document, options) => countersAsModes(await modelOf(document), new Budget(), options);

function textOf(model) {
  let text = "";
  writeNative(model, "json", (part) => (text += part));
  return text;
}

test("the runs of random systems stay the same", async () => {
  let changed = 0;
  for (const seed of seeds(16)) {
    const random = new Random(seed);
    const document =
      seed % 4 > 0 ? randomCounterSystem(random) : random.pick([randomSmpl, randomMaha])(random, someFeatures(random));
    const result = await transformed(document, { keep: seed % 3 === 0 });
    if (!result) continue;
    changed++;
    if (result.system.modes.length < 200) assertSameRuns(document, textOf(result.system), random);
  }
  expect(changed).toBeGreaterThanOrEqual(8);
});

const serviced = (every) => ({
  kind: "smpl",
  alphabet: ["job"],
  states: ["t", "n"],
  output: { t: "t" },
  modes: { work: { next: { t: "t + 2 + n", n: "n + 1" } }, service: { next: { t: "t + 8", n: 0 } } },
  switching: [
    { when: `n < ${every}`, to: "work" },
    { when: "otherwise", to: "service" },
  ],
});

test("a bounded counter leaves the variables and the conditions", async () => {
  const { system, counters, origins } = await transformed(serviced(2));
  expect([counters, system.states, comparesNumbers(compile(system))]).toEqual([["n"], ["t"], false]);
  expect(system.modes.map(({ name }) => name).sort()).toEqual(["service", "work_n=0", "work_n=1", "work_n=2"]);
  expect(origins.map(({ mode, values }) => `${mode} ${values}`).sort()).toEqual([
    "service 0",
    "work 0",
    "work 1",
    "work 2",
  ]);
  expect((await transformed(serviced(2), { keep: true })).system.states).toEqual(["t", "n"]);
});

test("a variable with too many values, or one that an input feeds, is no counter", async () => {
  expect(await transformed(serviced(1e6))).toBeUndefined();
  const fed = { ...serviced(2), inputs: ["u"] };
  fed.modes.service.next.n = "u";
  expect(await transformed(fed)).toBeUndefined();
});

test("two counters that only their sum bounds are found together", async () => {
  const document = {
    kind: "smpl",
    states: ["t", "i", "j"],
    next: { t: "t + 1", i: "i", j: "j" },
    modes: { a: { next: { i: "i + 1" } }, b: { next: { j: "j + 1" } } },
    switching: ["a", "b"].map((to) => ({ letter: to, when: "i + j < 3", to })),
  };
  expect((await transformed(document)).counters).toEqual(["i", "j"]);
});
