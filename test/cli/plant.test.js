// The commands on a plant: options that name things by index, times that could be negative, and no generated names.
import { describe, expect, test } from "vitest";
import { maha, scratch } from "../support/maha.js";

const LINE = `kind: smpl
parameters: {n: 3, t: [3, 4, 2]}
resources: {"m[1..n]": 1}
inputs: {"d[1..n]": {default: 0, range: [0, 5]}}
modes:
  job:
    for: j in 1..2
    tasks: [{for: i in 1..n, name: op, on: "m[i]", time: "j*t[i] + d[i]"}]`;

const json = (args, model) => maha([...args, "--format", "json"], model);

describe("names with indices in options", () => {
  test.each([
    [["--over", "d[1]"], 11],
    [["--over", "d[1..n]"], 13],
    [["--over", "d[1..n]", "--set", "n=1"], 11],
    [["--input", "d[n]=t[1] + 2"], 9],
    [["--input", "d[1..2]=1"], 9],
  ])("analyze %j", async (options, worst) => {
    expect((await json(["analyze", "--only", "worst", ...options], LINE)).json.worst.upper).toBe(worst);
  });

  test("limits, mixes and words", async () => {
    const gate = async (limit) => (await maha(["analyze", "--only", "worst", "--at-most", limit], LINE)).code;
    expect([await gate("2*max(t[1..n])"), await gate("2*t[1]")]).toEqual([0, 1]);
    expect((await json(["analyze", "--mix", "job[2]=1"], LINE)).json.best.upper).toBe(18);
    expect((await json(["analyze", "--cycle", "job[1],job[2]"], LINE)).json.periodic.upper).toBe(6);
  });

  test("simulate and verify", async () => {
    const options = ["--word", "job[1]", "--input", "d[2..n]=t[3]*k", "--initial", "m[1]=10", "--show", "m[3]"];
    const shown = await json(["simulate", ...options], LINE);
    expect(shown.json.steps[1].state).toEqual([10 + 3 + (4 + 2) + (2 + 2)]);
    const verify = (...more) => maha(["verify", "--require", "op[2].end - op[2].start <= 10", ...more], LINE);
    expect([(await verify()).code, (await verify("--input", "d[2]=t[3]")).code]).toEqual([1, 0]);
  });

  test.each([
    [["--over", "d"], "as in d[1..3]"],
    [["--over", "d[4]"], 'there is no input "d_4"'],
    [["--over", "d[1..z]"], '"z" is not a parameter'],
    [["--input", "d[1..2]=0", "--input", "d_2=1"], 'gives "d_2" twice'],
    [["--set", "d_1=1"], "it is an input, which takes --input"],
  ])("analyze %j is refused", async (options, message) => {
    expect(await maha(["analyze", ...options], LINE)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });

  test("a gate warns once of all inputs at their defaults", async () => {
    const { stderr } = await maha(["analyze", "--only", "worst", "--at-most", "8"], LINE);
    expect(stderr.match(/^warning.*/gm)).toEqual([
      "warning: only d_1 = 0, d_2 = 0, d_3 = 0 was checked, each its default",
    ]);
  });
});

test("a sheet and a connection take names with indices", async () => {
  const { file } = scratch();
  const run = await json(
    ["simulate", "--inputs", file("orders.csv", "letter,d[2]\njob[1],5\n"), "--show", "op[2].start,op[2].end"],
    LINE,
  );
  expect(run.json.steps[1].state).toEqual([3, 12]);
  const source = { kind: "smpl", alphabet: ["job_1"], switching: [{ to: "step" }], next: { y_1: "y_1 + 1" } };
  const joined = await maha(["compose", "-", file("line.yaml", LINE), "--connect", "y[1]=d[3]"], source);
  expect((await json(["simulate", "--word", "job_1", "--show", "done"], joined.stdout)).json.steps[1].output).toEqual([
    10,
  ]);
});

test("a matrix in text says how to write an entry of a list", async () => {
  const { stderr } = await maha(["validate"], "kind: smpl\nparameters: {t: [3]}\nA: |\n  t[1]\n");
  expect(stderr).toContain("write t_1 for t[1]");
});

test("the tasks of a delayed run agree with its variables", async () => {
  const { json: run } = await json(["simulate", "--word", "job_1,job_1", "--delay", "m[1]@1=5"], LINE);
  expect(run.steps.slice(1).map(({ tasks }) => tasks.map(({ start, end }) => [start, end]).join(" "))).toEqual([
    "0,8 8,12 12,14",
    "8,11 12,16 16,18",
  ]);
  expect(run.steps[2].output).toEqual([18, 18]);
});

describe("a time whose input has no range", () => {
  const OPEN = `kind: smpl
resources: [a]
inputs: [p]
modes:
  long: {tasks: [{name: x, on: a, time: 2 + p}]}
  short: {tasks: [{name: x, on: a, time: 1}]}`;

  test.each([
    [["--input", "p=-5"], "p = -5"],
    [["--over", "p"], "p in ["],
  ])("analyze %j is refused", async (options, setting) => {
    const { code, stderr } = await maha(["analyze", ...options], OPEN);
    expect([code, stderr]).toEqual([2, expect.stringContaining(`the time of "x" can be negative with ${setting}`)]);
  });

  test("verify covers just the runs that simulate takes", async () => {
    const verdict = async (formula) => (await json(["verify", "--require", formula], OPEN)).json.verdict;
    expect(await verdict("x.end >= x.start")).toBe("holds");
    expect(await verdict("x.end > x.start")).toBe("fails");
    expect(await verdict("letter == short -> p >= -2")).toBe("fails");
  });
});

describe("generated variables stay out of sight", () => {
  const SHOP = `kind: smpl
resources: {big oven: 3, saw: 1}
next: {count: count + 1}
modes:
  frame: {tasks: [{name: cut, on: saw, time: 2, hold: true}, {name: bake, on: big oven, time: 9}, {name: cool, time: 1, after: []}]}
  panel: {tasks: [{name: cut, on: saw, time: 1}, {name: rest, time: 3}, {name: trim, on: saw, time: 1}]}`;
  const GENERATED = /_back\d|event\d|origin|latest/;

  test("though the equations have them", async () => {
    expect((await maha(["convert", "--expand"], SHOP)).stdout).toMatch(GENERATED);
  });

  test.each([
    ["info", /resources +2: big oven, saw\ntasks +5: cut, bake, cool, rest, trim\nvariables +1: count\n/],
    ["draw", /cut: 2 on saw, holds.*bake: 9 on big oven.*cool: 1, after nothing/],
    ["analyze", /│ cut +│ rest +│ +1 │ +0 │ panel +│ +│\n/],
  ])("%s", async (command, expected) => {
    const { stdout } = await maha([command], SHOP);
    expect(stdout).toMatch(expected);
    expect(stdout).not.toMatch(GENERATED);
  });

  test("a drawing keeps a task that all jobs have in its place in each", async () => {
    const tasks = (time) => `{tasks: [{name: x, time: ${time}}, {name: pack, time: 1}]}`;
    const { stdout } = await maha(["draw"], `{kind: smpl, modes: {a: ${tasks(2)}, b: ${tasks(3)}}}`);
    expect(stdout).toMatch(/x: 2<BR\/>pack: 1.*x: 3<BR\/>pack: 1/s);
  });

  test("a start names a resource as the file does", async () => {
    const run = (start) => json(["simulate", "--word", "frame", "--initial", start], SHOP);
    expect((await run("big oven=5")).json.steps[1].output).toEqual([14, 14]);
    expect((await run("kiln=5")).stderr).toContain("the variables are big oven, saw, count\n");
  });
});
