import { describe, expect, test } from "vitest";
import { Budget } from "../../src/budget/budget";
import { writeNative } from "../../src/formats/write/native";
import { comparesNumbers } from "../../src/machine/classify";
import { compile } from "../../src/machine/compile";
import { countersAsModes } from "../../src/transform/counters/as-modes";
import { seeds } from "../support/automata.js";
import { randomCounterSystem } from "../support/counter-systems.js";
import { Random, randomMaha, randomSmpl, someFeatures } from "../support/generate.js";
import { maha, modelOf } from "../support/maha.js";
import { oracle, wordsUpTo } from "../support/oracle.js";
import { assertSameRuns, assertSameWeights, translated } from "../support/translations.js";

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

describe("commands that would give up on a counter", () => {
  /** A fourth job in a row is refused. */
  const limited = {
    kind: "smpl",
    states: ["t", "n"],
    output: { t: "t" },
    modes: { job: { next: { t: "t + 2 + n", n: "n + 1" } }, rest: { next: { t: "t + 8", n: 0 } } },
    switching: [
      { letter: "job", when: "n < 3", to: "job" },
      { letter: "rest", to: "rest" },
    ],
  };
  const resultOf = async (...args) => (await maha([...args, "--format", "json"], limited)).json;
  const words = wordsUpTo(["job", "rest"], 5);

  test("translate gives an automaton with the same weights", async () => {
    assertSameWeights(limited, await translated("smpl2mpa", limited), new Random(1));
  });

  test("abstract gives an exact fused form", async () => {
    const automaton = oracle(await resultOf("abstract"));
    const accepted = (model) => words.filter((word) => word.length > 0 && model.blockedAt(word) === undefined);
    expect(accepted(automaton)).toEqual(accepted(oracle(limited)));
    expect(accepted(automaton).length).toBeLessThan(words.length - 1);
  });

  test("info knows that comparisons are decided", async () => {
    expect(Object.keys((await resultOf("info")).decidable)).toEqual(expect.arrayContaining(["behaviour", "language"]));
  });

  test("language is exact beside a free input", async () => {
    const fed = { ...limited, inputs: ["u"], modes: { ...limited.modes, rest: { next: { t: "max(t, u)", n: 0 } } } };
    expect((await maha(["language", "--regex", "--format", "json"], fed)).json.superset).toBeFalsy();
  });
});
