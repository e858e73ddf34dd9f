import { expect, test } from "vitest";
import { Random } from "../../../src/util/random";
import { maha } from "../../support/maha.js";
import { mutate } from "../../support/mutate.js";
import { findings, read } from "./reading.js";

const SHOP = "kind: smpl\nresources: [a, b]\n";
const X = "{name: x, on: a, time: 1}";

test.each([
  [`${SHOP}tasks: [{name: x, on: c, time: 1}]`, '3:23 unknown resource "c"'],
  [`${SHOP}tasks: [{name: x, on: a}]`, '3:9 the key "time" is missing'],
  [`${SHOP}tasks: [${X}, ${X}]`, '3:43 the task "x" is listed twice'],
  [`${SHOP}tasks: [{name: y, time: 1, after: x}, ${X}]`, '3:35 after names earlier tasks, and "x" is listed later'],
  [`${SHOP}tasks: [{name: y, time: 1, after: y}]`, "is this task itself"],
  [`${SHOP}tasks: [{name: y, time: 1 - 2}]`, "3:25 a time must be finite and at least 0, not -1"],
  [`${SHOP}tasks: [{name: y, time: eps}]`, "a time must be finite"],
  [`${SHOP}tasks: [{name: y, time: a}]`, 'a time reads parameters and inputs, and "a" is neither'],
  [`${SHOP}inputs: {p: {range: [0, 3]}}\ntasks: [{name: y, time: 2 - p}]`, "this one can be -1"],
  [
    `${SHOP}inputs: {p: {range: [0, 4]}, q: {range: [0, 4]}}\ntasks: [{name: y, time: 1 + p - q}]`,
    "this one can be -3",
  ],
  [`${SHOP}tasks: [{name: y, time: [2, 3]}]`, "for an uncertain time, read an input with a range"],
  [`${SHOP}tasks: [{name: y, on: {a: 2}, time: 1}]`, "list it twice"],
  [`${SHOP}tasks: [{name: y, time: 1, hold: maybe}]`, "hold must be true or false"],
  [`${SHOP}tasks: [{name: y, machine: a, time: 1}]`, 'did you mean "on"?'],
  ["kind: smpl\nresources: {a: 0}\ntasks: []", "2:16 a capacity must be a whole number of at least 1"],
  ["kind: smpl\nresources: {a: 2000000}\ntasks: []", "past the limit of 1,000,000"],
  [SHOP, "2:1 there are resources, but no tasks"],
  [`${SHOP}tasks: []\nA: 1 2; 3 4`, "4:4 a system with tasks cannot have a matrix A"],
  [`${SHOP}tasks: []\nnext: {a: a + 1}`, '4:8 "a" is a resource'],
  [`${SHOP}tasks: [${X}]\noutput: {y: x.end}`, "only a requirement or an assumption can read"],
  [`${SHOP}tasks: [${X}]\nrequire: {r: x.ends < 3}`, 'did you mean "x.end"?'],
  [`${SHOP}tasks: [{name: x, on: a, time: 1, ready: c'}]\nnext: {c: a'}`, "primed variables need each other"],
  [`${SHOP}tasks: [{name: x, on: [a, a], time: 1}]`, '3:9 a deadlock: "x" needs "a" more often than its capacity of 1'],
  [
    `${SHOP}tasks:\n- {name: x, on: a, time: 0, hold: true}\n- {name: y, on: a, time: 0, after: []}\n- {name: z, time: 0, after: [x, y]}`,
    '5:3 a deadlock: "y" needs "a", which "x" holds until "z" starts; "z" comes after "y"',
  ],
])("%#: %j is refused", (text, expected) => {
  expect(findings(text)).toEqual([expect.stringContaining(expected)]);
});

test("validate warns of what has no effect, or may be negative", () => {
  const text = `${SHOP}inputs: [p]\ntasks: []\nmodes: {m: {tasks: [${X}, {name: y, time: p, hold: true}]}}`;
  expect(findings(text)).toEqual([]);
  expect(findings(text, { lint: true })).toEqual(
    ["no task is on b", "this list of tasks is overridden", "being negative", "holds nothing"].map((part) =>
      expect.stringContaining(part),
    ),
  );
});

test("a resource may have any name, and no generated variable takes a user's", () => {
  const text = `kind: smpl\nparameters: {saw: 1, origin: 2}\ninputs: [latest]\nresources: {saw: 1, 3d printer: 2, done: 1, event1: 1}
tasks: [{name: x, on: [saw, 3d printer], time: saw, ready: origin}, {name: y, time: 1, ready: latest}]`;
  expect(read(text).states).toEqual(["saw_2", "r3d_printer", "done_2", "event1", "latest_2", "event1_2", "origin_2"]);
});

test("init shop is clean, and its commands work", async () => {
  const { stdout: text } = await maha(["init", "shop"]);
  expect(await maha(["validate"], text)).toMatchObject({ code: 0, stderr: "" });
  const calls = [...text.matchAll(/maha (\w+) FILE(.*)/g)];
  expect(calls).toHaveLength(2);
  for (const [, command, flags] of calls) {
    expect(await maha([command, ...flags.split(" ").filter(Boolean)], text)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("booth"),
    });
  }
});

const SAMPLE = `kind: smpl
parameters: { n: 3, c: 2, p: [[3, 4, 2], [1, 5, 6]] }
resources: { "m[1..n]": 1, "b[1..n-1]": c }
inputs: { release: { default: 0 } }
initial: { state: { "m[1]": 2, clock: 0 } }
next: { clock: clock + 1 }
modes:
  job[j]:
    for: j in 1..2
    tasks:
      - for: i in 1..n-1
        tasks:
          - { name: op, on: "m[i]", time: "p[j][i]", hold: true, ready: release }
          - { name: wait, on: ["b[i]"], time: 0, hold: true }
      - { name: "op[n]", on: "m[n]", time: "p[j, n]", after: ["op[1..2]", "wait[n-1]"], ready: clock }
  idle:
require:
  late[i in 1..n]: op[i].end - release <= 30
`;

test("a damaged plant ends in placed errors, or in a model that runs alike however it is written", async () => {
  const random = new Random(1);
  const outputsOf = async (text) => {
    const { code, stdout, stderr } = await maha(["simulate", "--steps", "4", "--seed", "1", "--format", "json"], text);
    expect(code, text + stderr).not.toBe(70);
    return code === 0 ? JSON.parse(stdout).steps.map(({ output }) => output) : code;
  };
  let valid = 0;
  for (let round = 0; round < 150 * Number(process.env.FUZZ_ROUNDS ?? 1); round++) {
    const text = mutate(SAMPLE, random, ["[", "]", "..", "for", "tasks", "hold", ".end", " in ", "i"]);
    const { code, json } = await maha(["validate", "--from", "yaml", "--format", "json"], text);
    if (code !== 0) {
      expect([code, json.files[0].diagnostics.some(({ line }) => line > 0)], text).toEqual([2, true]);
      continue;
    }
    valid++;
    const outputs = await outputsOf(text);
    for (const flags of [[], ["--expand"], ["--open-loop"]]) {
      expect(await outputsOf((await maha(["convert", "--from", "yaml", ...flags], text)).stdout), text + flags).toEqual(
        outputs,
      );
    }
  }
  expect(valid).toBeGreaterThan(5);
}, 120_000);
