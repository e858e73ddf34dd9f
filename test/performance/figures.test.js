import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { maha, ROOT } from "../support/maha.js";
import { analyze, makespanFaults, Runs } from "./checks.js";

const path = (name) => join(ROOT, "models", `${name}.yaml`);
const example = (name) => readFileSync(path(name), "utf8");
const figures = async (model, ...flags) => (await analyze(model, ...flags)).json;
const EPSILON = { lower: "-Infinity", upper: "-Infinity" };
const TOP = { lower: "Infinity", upper: "Infinity" };
const equations = (next, more = {}) => ({ kind: "smpl", next, ...more });

test.each([
  ["railway", "4", "4"],
  ["gaubert", "5", "1"],
  ["gaubert-smpl", "5", "1"],
  ["production-line", "6", "6"],
  ["five-machines", "6", "6"],
  // b, d, d keeps both machines busy.
  ["job-shop", "4", "2/3"],
  ["longer-count", "1", "1/2"],
  // A fault and a job take 14; without faults, three jobs and a repair take 22.
  ["maintenance", "7", "11/2"],
  // In 12 time units, one machine finishes 4 parts and the other 3.
  ["two-machines", "12/7", "12/7"],
  ["timetable", "0", "0"],
])("%s has the worst case %s and the best case %s", async (name, worst, best) => {
  expect(await figures(example(name))).toMatchObject({ worst: { fraction: worst }, best: { fraction: best } });
});

test("the job shop under its supervisor has the best schedule that a list of all words shows", async () => {
  const composed = (await maha(["compose", path("job-shop"), path("job-order"), "--format", "json"])).stdout;
  const result = await figures(composed, "--length", "5");
  // The second machine alone works for 4 + 2 + 1.
  expect(result.best.fraction).toBe("7");
  expect(makespanFaults(new Runs(composed), result, 5)).toEqual([]);
});

describe("the definitions", () => {
  test("the worst case is a limsup, and the best a liminf over the lengths that are accepted", async () => {
    const transitions = ["s a p 0", "p a q 1", "q a p 1", "s a u 0", "u a v 3", "v a u 3"].map((t) => t.split(" "));
    const model = { kind: "mpa", initial: { s: 0 }, final: { p: 0, v: 0 }, transitions };
    expect(await figures(model)).toMatchObject({ worst: { fraction: "3" }, best: { fraction: "1" } });
    expect((await figures({ ...model, final: { v: 0 } })).best.fraction).toBe("3");
  });

  test.each([
    ["its graph", "p + 1"],
    ["its regime, after a leap", "max(2*p - p + 1, min(p + 3, 1e9))"],
  ])("the words of a model with one letter have the lengths that attain each figure, by %s", async (_, q) => {
    // The output is ε, slow and fast in turn.
    const next = { o: "q + 1", p: "o + 1", q, r: "t + 2", s: "r + 2", t: "s + 2" };
    const model = equations(next, { initial: { state: { o: 0, r: 0 } }, output: { y: "max(p, t)" } });
    const { worst, best } = await figures(model);
    const lengths = ({ fraction, prefix, cycle, suffix }) => [
      fraction,
      (prefix.length + suffix.length) % 3,
      cycle.length,
    ];
    expect([worst, best].map(lengths)).toEqual([
      ["2", 2, 3],
      ["1", 1, 3],
    ]);
  });

  test("a short word that attains the worst case only at every other length is given at those", async () => {
    const modes = { p: { output: { out: "x" } }, q: { output: { out: "y" } } };
    const switching = [
      { from: "p", when: "x <= y", to: "q" },
      { from: "q", to: "p" },
    ];
    const more = { modes, switching, alphabet: ["a", "b"], initial: { mode: "p" } };
    const { worst } = await figures(equations({ x: "x + 1", y: "2*y - y + 2" }, more), "--only", "worst");
    expect([worst.lower, (worst.prefix.length + worst.suffix.length) % 2, worst.cycle.length % 2]).toEqual([2, 1, 0]);
  });

  test("the best words are accepted however often their cycle is repeated", async () => {
    const modes = { even: {}, odd: { output: { y: "eps" } }, slow: { next: { x: "x + 5" } } };
    const switching = [
      { from: "even", letter: "a", to: "odd" },
      { from: "odd", letter: "a", to: "even" },
      { from: ["even", "slow"], letter: "b", to: "slow" },
    ];
    const more = { modes, switching, initial: { mode: "even" }, output: { y: "max(x, z)" } };
    const { best } = await figures(equations({ x: "x + 2", z: "z + 1" }, more));
    expect([best.fraction, (best.prefix.length + best.suffix.length) % 2, best.cycle]).toEqual(["2", 0, ["a", "a"]]);
  });

  test("the best case takes the largest output of runs that are in different modes", async () => {
    const modes = { p: { output: { out: "x" } }, q: { output: { out: "y" } } };
    const switching = [
      { from: "p", to: "q" },
      { from: "q", to: "p" },
    ];
    const model = equations({ x: "x + 1", y: "y + 2" }, { modes, switching });
    expect((await figures(model)).best.fraction).toBe("2");
    expect((await figures({ ...model, initial: { mode: "p" } })).best.fraction).toBe("1");
  });

  test("runs that cannot go on give ε, however fast their dynamics are", async () => {
    const model = equations({ x: "x + 2" }, { switching: [{ when: "x < 1e12", to: "step" }] });
    expect(await figures(model)).toMatchObject({ worst: EPSILON, best: EPSILON, periodic: EPSILON });
  });

  test("⊤ counts only where an output shows it", async () => {
    const model = { kind: "smpl", A: "1 .; . 2", initial: { state: [0, "top"] } };
    expect(await figures(model)).toMatchObject({ worst: TOP, periodic: { perState: [{ fraction: "1" }, TOP] } });
    expect((await figures({ ...model, C: [[0, "eps"]] })).worst.fraction).toBe("1");
  });

  test("a held input keeps a shrinking output from falling", async () => {
    const model = { kind: "smpl", A: [[-1]], B: [[0]] };
    expect((await figures(model)).worst.fraction).toBe("-1");
    expect((await figures(model, "--input", "u1=3")).worst.fraction).toBe("0");
  });

  test("a held input leaves the matrix its spectrum", async () => {
    const { periodic } = await figures({ kind: "smpl", A: "2 5; 3 3", B: "0; 1" }, "--input", "u1=3");
    expect(periodic).toMatchObject({ fraction: "4", eigenvector: [0, -1], cyclicity: 2, transient: 2 });
  });

  test("a constant that only the first step can read does not last", async () => {
    const model = {
      kind: "maha",
      initial: { mode: "start" },
      next: { x: "x - 1" },
      modes: { start: { stay: false }, on: {} },
      edges: [{ from: "start", to: "on", reset: { x: "max(x, 5)" } }],
    };
    expect((await figures(model)).worst.fraction).toBe("-1");
  });

  test("rewards divide, and time that passes without any is ⊤", async () => {
    const modes = { a: { A: [[6]] }, b: { A: [[1]] } };
    expect(await figures({ kind: "smpl", modes, rewards: { a: 4, b: 0.5 } }, "--cycle", "ab")).toMatchObject({
      worst: { fraction: "2" },
      best: { fraction: "3/2" },
      periodic: { fraction: "14/9" },
    });
    const idle = { kind: "smpl", modes, rewards: { b: 0 } };
    expect(await figures(idle)).toMatchObject({ worst: TOP, best: { fraction: "6" } });
    const switching = [
      { from: "a", letter: "b", to: "b" },
      { letter: "a", to: "a" },
    ];
    expect((await figures({ ...idle, switching })).worst.fraction).toBe("7");
  });
});

describe("beyond linear models", () => {
  test("lags of 10⁹ enter as ratios, under a minimum too", async () => {
    const model = equations({ x: "min(lag(x, 1000000000) + 7, lag(x, 999999999) + 7)" });
    expect((await figures(model)).periodic.fraction).toBe("7/1000000000");
  });

  test("lags too long for stepping leave out only the transient", async () => {
    const { periodic } = await figures("p ring 2 2\na 1 2 5 1000000000\na 2 1 4 0\n", "--from", "dimacs");
    expect(periodic).toMatchObject({ fraction: "9/1000000000", eigenvector: [0, -4], leftOut: ["transient"] });
  });

  test("a regime that ends after 10¹² steps is not taken for the last", async () => {
    const modes = { early: { next: { x: "x + 1" } }, late: { next: { x: "x + 3" } } };
    const switching = [
      { when: "x <= 1e12", to: "early" },
      { when: "otherwise", to: "late" },
    ];
    expect((await figures({ kind: "smpl", modes, switching })).worst.fraction).toBe("3");
  });

  test("thousands of states up to a shift give exact figures", async () => {
    // Each letter adds 1 to its variable, or 2 to both once that is 900 ahead. None gets further ahead.
    const modes = {
      a: { next: { x: "x + 1", y: "y" } },
      b: { next: { x: "x", y: "y + 1" } },
      both: { next: { x: "x + 2", y: "y + 2" } },
      slow: { next: { x: "x + 9", y: "y - 9" } },
      fast: { next: { x: "x - 9", y: "y - 9" } },
    };
    const switching = [
      { letter: "a", when: "x - y < 900", to: "a" },
      { letter: "b", when: "y - x < 900", to: "b" },
      { when: "x - y > 900", to: "slow" },
      { when: "y - x > 900", to: "fast" },
      { when: "otherwise", to: "both" },
    ];
    const { worst, best } = await figures({ kind: "smpl", initial: { mode: "a" }, modes, switching });
    expect([worst.fraction, best.fraction]).toEqual(["2", "1/2"]);
  });

  test("scaling is exact where the run settles into a regime", async () => {
    const model = equations({ x: "x + 2", y: "3*x - 1" }, { output: { gap: "y - x" } });
    const { worst, periodic } = await figures(model);
    expect([worst, ...periodic.perState].map(({ fraction }) => fraction)).toEqual(["4", "2", "6"]);
  });

  test("a run that only tends to its rate gives an estimate, and no fraction", async () => {
    const { worst } = await figures(equations({ x: "x + 1", y: "x - y/2" }, { outputs: ["y"] }), "--only", "worst");
    expect(worst).toMatchObject({ lower: "-Infinity", upper: "Infinity" });
    expect(worst.estimate).toBeCloseTo(2 / 3, 4);
  });

  test("weighted averages are bounded by the least and the most that a variable gains", async () => {
    // x + 2y gains 9 at each step.
    const { worst, best } = await figures(equations({ x: "x/2 + y/2 + 1", y: "x/4 + 3*y/4 + 4" }));
    for (const figure of [worst, best]) expect(figure).toMatchObject({ lower: 2.9999999, upper: 3.0000001 });
  });
});

describe("the mean", () => {
  const meanOf = async (model, chances, ...flags) =>
    (await figures(model, "--only", "mean", "--probabilities", chances, ...flags)).mean;

  test("is exact on finitely many states", async () => {
    // A step takes 5 after a change of letter, which has the probability 2 · 0.3 · 0.7, and else 1.
    const modes = { a: { A: "1 5; . ." }, b: { A: ". .; 5 1" } };
    expect((await meanOf({ kind: "smpl", modes }, "a=0.3,b=0.7")).fraction).toBe("67/25");
  });

  test("is exact on thousands of states", async () => {
    // x − y is equally often each of −1000 … 1000. x gains on a, and on b where it is furthest behind.
    const a = { next: { x: "x + 1", y: "max(y, x - 999)" } };
    const b = { next: { x: "max(x, y - 999)", y: "y + 1" } };
    expect((await meanOf({ kind: "smpl", modes: { a, b } }, "a=0.5,b=0.5")).fraction).toBe("1001/2001");
  });

  test("weighs the classes that a run can end up in", async () => {
    const transitions = ["s a p 0", "s b q 0", "p a p 3", "p b p 3", "q a q 0", "q b q 9"].map((t) => t.split(" "));
    const model = { kind: "mpa", initial: { s: 0 }, final: "all", transitions };
    expect((await meanOf(model, "a=1/3,b=2/3")).fraction).toBe("5");
  });

  test("is exact where a variable falls behind for ever", async () => {
    const modes = { a: { A: "1 .; 0 4" }, b: { A: "2 .; 0 6" } };
    expect((await meanOf({ kind: "smpl", modes }, "a=0.5,b=0.5")).fraction).toBe("5");
  });

  test("is ε where a random word may be blocked", async () => {
    expect(await meanOf(example("gaubert"), "a=0.5,b=0.5")).toMatchObject({ ...EPSILON, blockedOn: ["b"] });
  });

  test("is exact for the larger of two counts, whose difference has no bound", async () => {
    expect((await meanOf(example("longer-count"), "a=0.3,b=0.7")).fraction).toBe("7/10");
  });

  test.each(["top", "eps"])("has no estimate from outputs that are finite only until they become %s", async (y) => {
    const modes = { a: { next: { x: "x + 1" } }, b: { next: { x: "x + 2" } }, over: { output: { y } } };
    const switching = [
      { when: "x > 9000", to: "over" },
      ...["a", "b"].map((letter) => ({ letter, when: "otherwise", to: letter })),
    ];
    const model = equations({ x: "x + 1" }, { modes, switching, output: { y: "x" } });
    expect((await meanOf(model, "a=0.5,b=0.5")).estimate).toBeUndefined();
  });

  test("has no estimate from words that all miss a mode which is never left", async () => {
    const modes = { start: {}, usual: { next: { x: "x + 1" } }, broken: { next: { x: "x + 100000" } } };
    const switching = [
      { from: "start", letter: "a", to: "usual" },
      { from: "start", letter: "b", to: "broken" },
      { from: "usual", when: "x >= z", to: "usual" },
      { from: "broken", to: "broken" },
    ];
    const model = equations({ x: "x", z: "z" }, { modes, switching, initial: { mode: "start" }, output: { y: "x" } });
    const truth = 0.999 + 0.001 * 100_000;
    const { lower, upper } = await meanOf(model, "a=0.999,b=0.001");
    expect([Number(lower) <= truth, truth <= Number(upper)]).toEqual([true, true]);
    expect(await meanOf(model, "a=0.5,b=0.5")).toMatchObject({ confidence: 0.999 });
  });

  test("has no estimate from times that rounding has brought to a halt", async () => {
    const modes = { early: { next: { x: "2*x + 1" } }, late: { next: { x: "x + 1" } } };
    const switching = [
      { when: "x < 1e30", to: "early" },
      { when: "otherwise", to: "late" },
    ];
    const mean = await meanOf({ kind: "smpl", alphabet: ["a", "b"], modes, switching }, "a=0.5,b=0.5");
    expect([mean.estimate, mean.upper]).toEqual([undefined, 1]);
  });

  test("is that of the repeated letter where only one is drawn", async () => {
    const modes = { a: { next: { x: "2*x - x + 1", y: "y + 3" } }, b: { next: { x: "x + 9", y: "y" } } };
    expect((await meanOf({ kind: "smpl", modes }, "a=1")).fraction).toBe("3");
  });

  test("is otherwise a seeded estimate whose interval holds the truth", async () => {
    // z never catches up, so x gains 0.3·11 + 0.7·1 on average.
    const next = (time) => ({ next: { x: `max(x, z) + ${time}`, z: "x/2 + z/2" } });
    const model = { kind: "smpl", modes: { a: next(11), b: next(1) }, outputs: ["x"] };
    const mean = await meanOf(model, "a=0.3,b=0.7", "--seed", "5");
    expect(mean).toMatchObject({ confidence: 0.999, seed: 5 });
    expect(mean.fraction).toBeUndefined();
    expect([mean.lower <= 4, mean.upper >= 4, mean.upper - mean.lower < 0.2]).toEqual([true, true, true]);
  });
});

test.each([
  ["x >= 3", 4],
  ["finite(x)", 1],
])("runs end where a controller's earlier rule, on %s, picks a choice without a move", async (when, length) => {
  const model = {
    kind: "smpl",
    states: ["x"],
    choices: ["go", "halt"],
    modes: { m: { A: [[1]] } },
    switching: [{ choice: "go", to: "m" }],
    controller: { type: "feedback", rules: [{ when, choose: "halt" }, { choose: "go" }] },
  };
  expect(await figures(model)).toMatchObject({ worst: EPSILON, best: EPSILON, periodic: EPSILON });
  expect(await figures(model, "--length", `${length}`)).toMatchObject({ worst: EPSILON, best: EPSILON });
  expect((await analyze(model, "--at-most", "2")).code).toBe(1);
});

test.each(["x + y", "2*x + y"])("a time that grows ever faster, as %s, gets no estimate of its mean", async (x) => {
  const model = equations({ x, y: "y + 1" }, { alphabet: ["a", "b"], switching: [{ to: "step" }] });
  expect((await figures(model, "--only", "mean", "--probabilities", "a=0.5,b=0.5")).mean.upper).toBe("Infinity");
});

test("the makespan of the empty word reads no held input", async () => {
  const model = { kind: "smpl", inputs: ["u"], A: [[1]], C: [[0]], D: [[0]] };
  const worst = async (length) => (await figures(model, "--length", length, "--input", "u=7")).worst.fraction;
  expect([await worst("0"), await worst("1")]).toEqual(["0", "7"]);
});

test.each([
  ["an earlier value", { next: { x: "lag(x, 3) + 1" } }, "3"],
  [
    "a controlled input",
    {
      inputs: ["u"],
      next: { x: "x + 1" },
      output: { y: "max(x, u)" },
      controller: { type: "feedback", initial: { u: 0 }, rules: [{ set: { u: "u + 2" } }] },
    },
    "14",
  ],
])("the worst makespan may pass through %s while `alive` rests on another time", async (_, dynamics, makespan) => {
  const model = { kind: "smpl", alphabet: ["a", "b"], switching: [{ when: "alive", to: "step" }], ...dynamics };
  expect((await figures(model, "--length", "7")).worst.fraction).toBe(makespan);
});
