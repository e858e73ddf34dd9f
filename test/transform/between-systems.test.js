import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Random, randomMaha, randomSmpl, someFeatures } from "../support/generate.js";
import { maha, ROOT } from "../support/maha.js";
import { assertSameRuns, otherValues, translated, written } from "../support/translations.js";

const SEEDS = Number(process.env.MAHA_SEEDS ?? 20);

const example = async (name) => JSON.parse(await written(["convert"], readFileSync(join(ROOT, `models/${name}.yaml`))));

/** The translation of a system, checked on random words, and so is the way back. */
async function checked(source, random = new Random(1), rounds = 3) {
  const [there, back] = source.kind === "smpl" ? ["smpl2maha", "maha2smpl"] : ["maha2smpl", "smpl2maha"];
  const result = await translated(there, source);
  const again = await translated(back, result);
  for (let round = 0; round < rounds; round++) {
    assertSameRuns(source, result, random);
    assertSameRuns(source, again, random, otherValues(random, again));
  }
  return JSON.parse(result);
}

test.each([
  ["smpl", randomSmpl],
  ["maha", randomMaha],
])("a random %s keeps its runs and its blocking, there and back and with other parameters", async (_, generate) => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const source = generate(random, { ...someFeatures(random), states: [1, 2], modes: [1, 2] });
    await checked(source, random, 1).catch((error) => expect.fail(`seed ${seed}: ${error.message}`));
  }
});

describe("smpl2maha", () => {
  test("writes stay only where the invariant would let a run remain", async () => {
    const toggle = await checked(await example("toggle"));
    expect([toggle.modes.left.stay, toggle.modes.right.stay]).toEqual(["letter == hold", false]);
    for (const name of ["gaubert-smpl", "five-machines", "production-line"]) {
      expect(JSON.stringify(await checked(await example(name)))).not.toContain('"stay"');
    }
    const switching = ["p", "q"].map((from) => ({ from, letter: "a", to: "q" }));
    const everywhere = await checked({ kind: "smpl", A: [[1]], modes: { p: {}, q: {} }, switching });
    expect(everywhere.modes.q).not.toHaveProperty("stay");
  });

  test("makes a controlled input a variable, and leaves the free one an input", async () => {
    const result = await checked(await example("two-machines"));
    expect(result).toMatchObject({ states: ["m1", "m2", "feed"], inputs: ["release"], outputs: ["done"] });
    expect(result.modes.one.next).toMatchObject({ m1: "max(m1, feed') + 3", feed: "max(feed + 1, release)" });
    expect(result).not.toHaveProperty("controller");
  });

  test("keeps the parameters of a timetable, also those in its controller", async () => {
    const result = await checked(await example("timetable"));
    expect(result.parameters).toEqual({ T: 15, limit: 4 });
    expect(result.edges[0].guard).toBe("a + 13 + p - clock - T > limit");
  });

  test("a controlled input does not keep a run alive, and is no output", async () => {
    const controller = { type: "feedback", initial: { u: 0 }, rules: [{ set: { u: "u + 1" } }] };
    const modes = { m: { next: { x: "z + u", z: "eps" } } };
    const result = await checked({
      kind: "smpl",
      inputs: ["u"],
      modes,
      switching: [{ when: "alive", to: "m" }],
      controller,
    });
    expect((await maha(["simulate", "--steps", "3", "--format", "json"], result)).json).toMatchObject({
      outputs: ["x", "z"],
      blockedAt: 2,
    });
  });

  test("keeps the last choice in the mode if the controller reads it", async () => {
    const rules = [{ when: "choice == fast", choose: "slow" }, { choose: "fast" }];
    const source = { kind: "smpl", choices: ["fast", "slow"], modes: { m: { A: [[1]] } }, switching: [{ to: "m" }] };
    const result = await checked({ ...source, controller: { type: "feedback", rules } });
    expect(Object.keys(result.modes)).toEqual(["m_fast", "m_slow"]);
  });

  test.each([
    ["x + 3", ["x", "x_if_a"]],
    ["lag(x, 2) + 3", ["x", "x_if_a", "x_if_a_2"]],
  ])("otherwise looks at what the other mode would give: %s", async (x, states) => {
    const modes = { a: { next: { x } }, b: { next: { x: "x - 4" } } };
    const switching = [
      { when: "x' < 5", to: "a" },
      { when: "otherwise", to: "b" },
    ];
    const result = await checked({ kind: "smpl", states: ["x", "x_if_a"], next: { x_if_a: "x" }, modes, switching });
    expect(result.states).toEqual(states);
  });

  test("a long chain of primed variables under otherwise stays small", async () => {
    const states = Array.from({ length: 300 }, (_, i) => `x${i}`);
    const chain = states.map((name, i) => [name, i ? `max(x${i - 1}' + 1, x${i - 1}' - x0)` : "x0 + 1"]);
    const modes = { a: { next: Object.fromEntries(chain) }, b: { A: { arcs: [["x0", "x0", -2]] } } };
    const switching = [
      { when: "x299' < 302", to: "a" },
      { when: "otherwise", to: "b" },
    ];
    const result = await translated("smpl2maha", { kind: "smpl", states, modes, switching });
    expect(result.length).toBeLessThan(300_000);
    const { steps } = (await maha(["simulate", "--steps", "4", "--format", "json"], result)).json;
    expect(steps.slice(1).map(({ mode }) => mode)).toEqual(["a", "a", "b", "a"]);
  });

  test.each([
    ["just-in-time", ["--word", "short,long,short", "--input", "r=20,32,40"]],
    ["predictive", ["--steps", "3", "--input", "r=40,45,55"]],
  ])("carries over the controller of %s, which plans", async (name, flags) => {
    const source = await example(name);
    const result = await translated("smpl2maha", source);
    expect(JSON.parse(result).controller).toEqual(source.controller);
    const run = async (model) => (await maha(["simulate", ...flags, "--format", "json"], model)).json.steps;
    expect(await run(result)).toEqual(await run(source));
  });
});

describe("maha2smpl", () => {
  const withReset = (mode, reset, rest = {}) => ({
    kind: "maha",
    states: ["x", "z"],
    alphabet: ["go", "jump"],
    initial: { state: [1, 7] },
    modes: { m: { stay: "letter == go", ...mode } },
    edges: [{ letter: "jump", to: "m", reset }],
    ...rest,
  });

  test("folds the reset of the maintenance model into one more mode", async () => {
    const result = await checked(await example("maintenance"));
    expect(Object.keys(result.modes)).toEqual(["working", "working_reset", "repairing"]);
    expect(result.modes.working_reset.next).toEqual({ serviced: "busy" });
  });

  test.each([
    ["lags do not see it", { next: { x: "max(lag(x, 2), z) + 1", z: "x + x'" } }, { x: "z + 9", z: "x" }],
    ["it is not multiplied out", { next: { x: "-x", z: "top" } }, { x: "eps + z" }],
    ["the invariant sees it", { A: "1 .; . 1", invariant: "x < 3" }, { x: "0" }],
    ["A0 has circuits", { A: "1 .; . 2", A0: "0 -3; 2 ." }, { x: "min(z, 4)" }],
    ["there is a minimum", { min: [{ A: "1 .; . 2" }, { A: "0 0; 3 ." }], A0: ". .; 1 ." }, { z: "2*x" }],
  ])("folds a reset where %s", async (_, mode, reset) => {
    expect(Object.keys((await checked(withReset(mode, reset))).modes)).toEqual(["m", "m_reset"]);
  });

  test("keeps an entry that is ε only at the present parameters", async () => {
    const source = withReset({ A: "1 link; . 1", A0: ". link; -5 ." }, { z: "z + 2" }, { parameters: { link: "eps" } });
    assertSameRuns(source, await translated("maha2smpl", source), new Random(1), { link: 4 });
  });

  test("refuses a result that is nested too deeply to be read", async () => {
    const deep = `${"max(z, 1 + ".repeat(150)}x${")".repeat(150)}`;
    const { code, stderr } = await maha(
      ["translate", "maha2smpl"],
      withReset({ next: { x: deep, z: "z" } }, { x: deep }),
    );
    expect([code, stderr]).toEqual([2, expect.stringContaining('in mode "m_reset" of the result')]);
  });
});
