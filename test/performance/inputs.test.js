import { describe, expect, test } from "vitest";
import { Random } from "../support/generate.js";
import { maha } from "../support/maha.js";
import { compareTexts, exactText, oracle } from "../support/oracle.js";
import { analyze } from "./checks.js";
import { pool, rush } from "./shops.js";

const timed = (x, inputs, more) => ({ kind: "smpl", inputs, next: { x }, ...more });
const switched = (when, u, slow = "x + 10") => ({
  kind: "smpl",
  inputs: { u },
  modes: { fast: { next: { x: "x + 2" } }, slow: { next: { x: slow } } },
  switching: [
    { when, to: "slow" },
    { when: "otherwise", to: "fast" },
  ],
});
const RANGE = { range: [1, 5] };
const gate = (model, limit, ...flags) => analyze(model, "--at-most", limit, ...flags);

describe("a bounded range is covered whole", () => {
  test.each([
    ["a guard at its ends", switched("u > 0", RANGE), "10", "10"],
    ["a guard inside it", switched("u > 2 and u < 3", RANGE), "10", "2"],
    ["a guard at one point", switched("3*u == 7", RANGE), "10", "2"],
    ["a guard outside it", switched("u > 5", RANGE), "2", "2"],
    ["a value that a guard lets one only approach", switched("u < 4", RANGE, "x + 3*u"), "12", "2"],
    ["a peak inside it", timed("x + min(u, 6 - u)", { u: RANGE }), "3", "1"],
    ["two inputs", timed("x + min(u + v, 12 - 2*u)", { u: RANGE, v: { range: [0, 3] } }), "6", "1"],
    ["a matrix B", { kind: "smpl", inputs: { u: RANGE }, A: [[-1]], B: [[0]] }, "0", "0"],
  ])("with %s", async (_, model, worst, best) => {
    expect((await analyze(model)).json).toMatchObject({ worst: { fraction: worst }, best: { fraction: best } });
  });

  test("where the worst values change from step to step", async () => {
    const next = { x: "z + u", z: "x + 6 - u" };
    const { worst } = (await analyze({ kind: "smpl", inputs: { u: RANGE }, next })).json;
    expect([worst.fraction, worst.inputs.u.toSorted()]).toEqual(["5", [1, 5]]);
  });

  test.each([
    [pool([["u"], ["u"]], { inputs: { u: { range: [3, 5] } } }), "5/2"],
    [rush(["u"], 5, 4, 12, { u: { range: [2, 3] } }), "4"],
  ])("where guards read what it has done to the state", async (model, fraction) => {
    expect((await analyze(model, "--only", "worst")).json.worst.fraction).toBe(fraction);
  });

  test("and the gate does not hold on values that merely were not tried", async () => {
    const model = { ...switched("u == z + 1/7", RANGE), initial: { state: { x: 0, z: 2 } }, outputs: ["x"] };
    for (const mode of Object.values(model.modes)) mode.next.z = "z";
    expect((await gate(model, "5", "--only", "worst")).code).not.toBe(0);
  });

  test("for a repeated word and for the mean, at their worst", async () => {
    const model = {
      kind: "smpl",
      inputs: { u: RANGE },
      modes: { a: { next: { x: "x + u" } }, b: { next: { x: "x + 8 - u" } } },
    };
    const { json } = await analyze(model, "--cycle", "aab", "--probabilities", "a=1/2,b=1/2");
    expect([json.periodic.fraction, json.mean.fraction, json.over]).toEqual(["17/3", "6", { u: [1, 5] }]);
  });

  test("so that makespans enclose those of all sequences on a grid", async () => {
    const GRID = ["1", "2", "5/2", "3", "4", "5"];
    const sequences = GRID.flatMap((a) => GRID.map((b) => [a, b]));
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const term = () =>
        random.pick([
          "x + u",
          "z + 6 - u",
          "x + min(u, 5 - u)",
          "z + 2",
          "max(x + 1, z + u)",
          "min(x + u, z + 4)",
          "x - z + u",
        ]);
      const model = switched(random.pick(["u > 2", "u == 3", "u <= 4", "x - z > u", "x > z"]), RANGE);
      for (const mode of Object.values(model.modes)) mode.next = { x: term(), z: term() };
      const { worst, best } = (await analyze(model, "--length", "2")).json;
      const spans = sequences.map((u) => oracle(model).weight(["step", "step"], { u })).sort(compareTexts);
      expect(compareTexts(spans.at(-1), worst.upper), `seed ${seed}`).toBeLessThanOrEqual(0);
      expect(compareTexts(spans[0], best.lower), `seed ${seed}`).toBeGreaterThanOrEqual(0);
      expect(worst.fraction, `seed ${seed}`).toBeDefined();
      if (worst.word && /[xz]/.test(model.switching[0].when)) {
        expect(oracle(model).weight(worst.word, worst.inputs), `seed ${seed}`).toBe(exactText(worst.lower));
      }
    }
  });
});

describe("an input that is held", () => {
  const PRESET = timed("x + p", { p: { default: 4, range: [3, 9] } });

  test.each([
    ["at the lower end of an open range", switched("u > 0", { range: [1, "top"] }), 10, "u = 1"],
    ["at ε below an upper end", switched("u > 0", { range: ["eps", 5] }), 2, "u = ε"],
    ["at its default", PRESET, 4, "p = 4"],
  ])("%s is named by the gate", async (_, model, upper, held) => {
    const { json, stderr } = await gate(model, "5");
    expect([json.worst.upper, stderr]).toEqual([upper, expect.stringContaining(`only ${held} was checked`)]);
    expect((await analyze(model)).stderr).toBe("");
  });

  test("by --input needs no warning", async () => {
    expect(await gate(PRESET, "5", "--input", "p=5")).toMatchObject({ code: 0, stderr: "" });
  });

  test("is covered with --over", async () => {
    expect(await gate(PRESET, "5", "--over", "p")).toMatchObject({
      code: 1,
      stderr: "",
      json: { worst: { lower: 9 } },
    });
    expect((await gate(switched("u > 7", { range: [1, "top"] }), "10", "--over", "u")).code).toBe(0);
    expect((await gate(timed("x + u", { u: { range: [1, "top"] } }), "1e9", "--over", "u")).code).not.toBe(0);
  });

  test("is never outside its range", async () => {
    expect((await analyze(switched("u > 0", { ...RANGE, default: "eps" }))).json.worst.lower).toBe(10);
    expect((await analyze(switched("u > 0", RANGE), "--input", "u=eps")).code).toBe(2);
  });

  test.each([
    [["--over", "q"], 'no input "q"'],
    [["--over", "p", "--input", "p=4"], "cannot cover"],
  ])("%j is refused", async (flags, message) => {
    expect(await analyze(PRESET, ...flags)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});

describe("the gate", () => {
  const CLOCKS = { a: "a + 7", clock: "clock + 6" };

  test.each([
    [{ next: CLOCKS, output: { late: "a - clock" } }, true],
    [{ next: { ...CLOCKS, late: "max(a' - clock', 0)" }, outputs: ["late"] }, true],
    [{ next: CLOCKS, output: { a: "a", late: "a - clock" } }, false],
  ])("warns of a drift in %j: %s", async (model, warns) => {
    expect((await gate({ kind: "smpl", ...model }, "9")).stderr.includes("drift")).toBe(warns);
  });

  test.each([
    [
      { kind: "smpl", initial: { state: { x: 0 } }, next: { x: "x + 3", z: "z + 1" }, outputs: ["z"] },
      "runs go on, but",
    ],
    [
      {
        kind: "mpa",
        initial: "all",
        final: [0, "eps"],
        transitions: [
          ["p", "a", "q", 1],
          ["q", "a", "q", 1],
        ],
      },
      "runs go on, but",
    ],
    [{ kind: "mpa", initial: "all", final: "all", transitions: [["p", "a", "q", 1]] }, "no run goes on"],
    [timed("min(x + 3, arrival)", ["other", "arrival"]), '"arrival", held at ε, wipes'],
    [timed("x + 1", ["u"], { switching: [{ when: "u > -1", to: "step" }] }), 'no run goes on while "u" is held at ε'],
  ])("gives the true reason why %j fails", async (model, reason) => {
    const { code, stdout } = await maha(["analyze", "--at-most", "5"], model);
    expect([code, stdout]).toEqual([1, expect.stringContaining(`fails: ${reason}`)]);
  });
});
