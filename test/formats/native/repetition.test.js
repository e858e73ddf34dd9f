import { describe, expect, test } from "vitest";
import { convert, simulate } from "../../../src/api";
import { maha, scratch } from "../../support/maha.js";
import { findings, read } from "./reading.js";

const LINE = `kind: smpl
parameters: {n: 3, t: [3, 4, 2]}
states: ["m[1..n]"]
next:
  m[1]: m[1] + t[1]
  m[i in 2..n]: max(m[i-1]', m[i]) + t[i]
output: {done: "max(m[1..n])"}
`;

const run = async (model, ...flags) =>
  (await maha(["simulate", "--steps", "2", "--format", "json", ...flags], model)).json;
const expanded = (text) => convert(text, { expand: true });

describe("--set", () => {
  test.each([
    [[], [6, 11, 13]],
    [["n=2"], [6, 11]],
    [["n=1"], [6]],
    [["t[2]=5"], [6, 13, 15]],
    [["t_2=t[1] + 2"], [6, 13, 15]],
    [
      ["n=4", "t=[1, 1, max(1, 0), 1]"],
      [2, 3, 4, 5],
    ],
    [
      ["t=1,1,1", "t[ 3 ]=9"],
      [2, 3, 20],
    ],
  ])("%j", async (settings, state) => {
    const { states, steps } = await run(LINE, ...settings.flatMap((setting) => ["--set", setting]));
    expect(states).toEqual(state.map((_, i) => `m_${i + 1}`));
    expect(steps[2]).toMatchObject({ state, output: [state.at(-1)] });
  });

  test.each([
    ["t[4]=1", 'the index 4 is past the end of "t", which has 3 entries'],
    ["t[0]=1", "before the start"],
    ["t=[1, 2]", '<stdin>:6:40: error: the index 3 is past the end of "t", which has 2 entries (with i = 3)'],
    ["n=[1, 2]", "one value is needed here, not a list"],
    ["n[1]=1", 'there is no parameter "n[1]"'],
    ["n=2.5", "an index must be a whole number, not 2.5"],
  ])("%s is refused", async (setting, message) => {
    expect(await maha(["info", "--set", setting], LINE)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });

  test("is repeated in the commands that replay a counterexample", async () => {
    const slower = scratch().file("slower.yaml", LINE.replace("m[1] + t", "m[1] + 1 + t"));
    const { stdout } = await maha(["check-equiv", "-", slower, "--set", "t[2]=5"], LINE);
    expect(stdout.match(/maha simulate .* --set 't\[2\]=5'/g)).toHaveLength(2);
  });

  test("reaches a row and an entry of a list of lists, from the library too", async () => {
    const text = "kind: smpl\nparameters: {p: [[1, 2], [3, 4]]}\nnext:\n  x[j in 1..2][i in 1..j]: p[j, i]";
    const stateWith = async (set) => (await simulate(text, { steps: 1, set })).steps[1].state;
    expect(await stateWith({ "p[2]": [5, 6], "p[1][1]": 7 })).toEqual([7, 5, 6]);
    expect(await stateWith({ p: [[9], [8, 7]] })).toEqual([9, 8, 7]);
  });
});

test("ranges are written out in every place that takes them", async () => {
  const short = `kind: maha
parameters: {n: 2, route: [2, 1]}
states: ["x[1..n]"]
inputs: {"u[i in 1..n]": {range: [0, i]}}
initial: {mode: "go[1]", state: {"x[i in 1..n]": 10*i}}
rewards: {"go[j in 1..n]": j}
output: {"y[i in 1..n]": "min(x[1..i], x[3..2])"}
modes:
  go:
    for: j in 1..n
    next: {"x[i in 1..n]": "lag(x[route[i]], j) + u[i]"}
edges: [{for: j in 1..n, letter: "go[j]", to: "go[j]", guard: "x[j] > j", reset: {"x[j]": 0}}]
require: {"late[i in 1..n]": "y[i] <= x[i]"}`;
  const long = `kind: maha
states: [x_1, x_2]
inputs: {u_1: {range: [0, 1]}, u_2: {range: [0, 2]}}
initial: {mode: go_1, state: [10, 20]}
rewards: {go_2: 2}
output: {y_1: x_1, y_2: "min(x_1, x_2)"}
modes:
  go_1: {next: {x_1: x_2 + u_1, x_2: x_1 + u_2}}
  go_2: {next: {x_1: "lag(x_2, 2) + u_1", x_2: "lag(x_1, 2) + u_2"}}
edges:
  - {letter: go_1, to: go_1, guard: x_1 > 1, reset: {x_1: 0}}
  - {letter: go_2, to: go_2, guard: x_2 > 2, reset: {x_2: 0}}
require: {late_1: y_1 <= x_1, late_2: y_2 <= x_2}`;
  expect(await expanded(short)).toEqual(await expanded(long));
  expect(await expanded(await convert(short, { format: "yaml" }))).toEqual(await expanded(long));
});

test.each([
  [
    LINE.replace("2..n", "1..n"),
    '6:3 the key "m_1" is given twice (with i = 1)',
    '6:21 unknown name "m_0" (with i = 1)',
  ],
  [LINE.replace("t[i]", "t"), '6:38 "t" is a list, and one value is needed (with i = 2)'],
  [LINE.replace("max(m[1..n])", "m[1..n] + 1"), "7:17 a range of names can stand only in max or min"],
  [LINE.replace("i in", "n in"), '6:5 "n" cannot be an index variable: it is a parameter'],
  [LINE.replace("t[1]", "t[1"), "5:17 this [ is not closed"],
  [LINE.replace("t[1]", `${"t[".repeat(300)}1${"]".repeat(300)}`), "nested past the limit"],
  [LINE.replace('"m[1..n]"', '"m[1..1e9]"'), "3:13 the ranges make more copies than the limit"],
  [LINE.replace('"m[1..n]"', "m[1..n]"), "3:11 inside { } or [ ], YAML takes the [ of an index for a list"],
  [LINE.replace("n: 3", "t_2: 1, n: 3"), 'the list "t" has the entry "t_2", and another parameter has that name'],
  ["kind: smpl\ntasks: [{name: a, for: 1..3, time: 1}]", "2:24 for needs a variable and a range"],
  [
    "kind: smpl\ntasks: [{name: a, for: i in 1..3, time: 2 - i}]",
    "2:41 a time must be finite and at least 0, not -1 (with i = 3)",
  ],
  ["kind: smpl\nmodes: {a: {for: i in 1..0, A: 1}}", "no mode is left"],
])("%#: an error is at the line as written", (text, ...expected) => {
  expect(findings(text)).toEqual(expected.map((part) => expect.stringContaining(part)));
});

test("a list is unused only if all its entries are", () => {
  expect(findings(LINE, { lint: true, set: new Map([["n", "1"]]) })).toEqual([]);
  expect(findings(LINE.replace("n: 3", "s: [1], n: 3"), { lint: true })).toEqual([
    expect.stringContaining('nothing uses the parameter "s"'),
  ]);
});

test("names with brackets that were free before stay as they are", () => {
  const automaton = read(
    'kind: mpa\nparameters: {t: [4]}\ninitial: all\nfinal: all\ntransitions: [["m[1]", "a[1..2]", "m[2]", "t[1]"]]',
  );
  expect(automaton).toMatchObject({ states: ["m[1]", "m[2]"], alphabet: ["a[1..2]"] });
  expect(`${automaton.transitions.weight.at(0).value}`).toBe("4");
  const system = read(
    'kind: smpl\nnext: {x: x}\noutput: {"y[1]": x, "z[i in 1..2]": x}\nmodes: {"m[1]": , "m[1..2]": }',
  );
  expect(system).toMatchObject({ outputs: ["y[1]", "z[i in 1..2]"], alphabet: ["m[1]", "m[1..2]"] });
  expect(read('kind: smpl\nmodes: {"m[1]": {tasks: []}}').alphabet).toEqual(["m[1]"]);
});

describe("convert", () => {
  test.each(["yaml", "json"])("to %s keeps the notation, with what --set changed", async (format) => {
    const { stdout, stderr } = await maha(["convert", "--format", format, "--set", "t[2]=1/3"], LINE);
    expect([stderr, stdout]).toEqual(["", expect.stringContaining("m[i in 2..n]")]);
    expect(await run(stdout, "--set", "n=2")).toEqual(await run(LINE, "--set", "n=2", "--set", "t[2]=1/3"));
  });

  test("keeps what pasted rows and empty values mean", async () => {
    const text =
      "kind: smpl\nname:\nparameters: {t: [1]}\ninputs: {u: }\nA: [2 -Inf; 3 t_1]\ninitial: {state: 0 1}\nmodes:\n  01:\n  1.50:\n    A: |\n      1 2\n      3 4";
    expect(await expanded(await convert(text))).toEqual(await expanded(text));
  });

  test("says so where it writes the notation out unasked", async () => {
    expect((await maha(["convert", "--round", "2"], LINE)).stderr).toContain("lists and ranges written out");
    const { stdout, stderr } = await maha(["convert", "--expand"], LINE);
    expect(stdout).toContain("m_3: max(m_2', m_3) + t_3");
    expect(stderr).toMatch(/^note: the result holds only for the present value of n/);
    expect(await run(stdout, "--set", "t[2]=5")).toEqual(await run(LINE, "--set", "t[2]=5"));
  });
});
