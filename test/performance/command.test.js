import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { maha, mahaProcess, ROOT } from "../support/maha.js";

const path = (name) => join(ROOT, "models", `${name}.yaml`);
const run = (name, ...flags) => maha(["analyze", path(name), ...flags]);
const DRIFTING = { kind: "smpl", next: { x: "x + 1", y: "x - y/2" }, outputs: ["y"] };

test("the built command reads a pipe and gates", () => {
  const { code, stdout } = mahaProcess(["analyse", "--at-most", "3.9"], "kind: smpl\nA: [[2, 5], [3, 3]]\n");
  expect(stdout).toMatch(/worst +│ +4 │ +0\.25 │/);
  expect(code).toBe(1);
});

describe("--at-most", () => {
  test("compares exactly", async () => {
    const codes = ["12/7", "1.7142857142857142"].map(async (x) => (await run("two-machines", "--at-most", x)).code);
    expect(await Promise.all(codes)).toEqual([0, 1]);
  });

  test("fails where runs cannot go on", async () => {
    expect((await maha(["analyze", "--at-most", "9"], { kind: "smpl", A: ". 5; . ." })).code).toBe(1);
  });

  test("does not rest on an estimate", async () => {
    const { code, json } = await maha(["analyze", "--only", "worst", "--at-most", "9", "--format", "json"], DRIFTING);
    expect([code, json.atMost.verdict]).toEqual([3, "unknown"]);
  });

  test("holds the makespan against the limit with --length", async () => {
    expect((await run("gaubert", "--length", "2", "--at-most", "12")).code).toBe(0);
    expect((await run("gaubert", "--length", "2", "--at-most", "11")).code).toBe(1);
  });
});

test("--only gives just that figure", async () => {
  expect(Object.keys((await run("railway", "--only", "best", "--format", "json")).json)).toEqual(["per", "best"]);
});

test("a limit that keeps bounds apart is named, and the bounds so far are kept", async () => {
  const { code, stderr, json } = await run("maintenance", "--max-states", "3", "--format", "json");
  expect(stderr).toContain("stopped at the limit of 3 states");
  expect([code, json.worst.upper]).toEqual([3, 7]);
});

test("CSV has a row for each figure and variable", async () => {
  const { stdout } = await maha(["analyze", "--only", "periodic", "--format", "csv"], {
    kind: "smpl",
    A: "1 .; 0 4.5",
  });
  expect(stdout.split("\n").slice(1)).toEqual([
    "periodic,,4.5,4.5,9,2,,",
    "perState,x1,1,1,1,1,,",
    "perState,x2,4.5,4.5,9,2,,",
    "",
  ]);
});

test("the picture has the critical circuit, with names as text", async () => {
  const transitions = [
    ['"];', "a", "b\\", 1],
    ["b\\", "a", '"];', 2],
    ["b\\", "a", "idle", 9],
  ];
  const { stdout } = await maha(["analyze", "--format", "svg"], {
    kind: "mpa",
    initial: "all",
    final: "all",
    transitions,
  });
  const texts = [...stdout.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);
  expect(texts.filter((text) => text.trim()).sort()).toEqual([
    "&quot;];",
    "1",
    "2",
    "Critical circuit: cycle time 1.5",
    "b\\",
  ]);
});

test.each([
  [["job-order"], "an nfa has no times"],
  [["predictive"], "--open-loop"],
  [["gaubert", "--only", "mean"], "needs --probabilities"],
  [["gaubert", "--only", "periodic"], "needs --cycle"],
  [["gaubert", "--only", "fastest"], "The figures are"],
  [["gaubert", "--cycle", ""], "at least one letter"],
  [["gaubert", "--cycle", "abc"], 'unknown letter "c"'],
  [["gaubert", "--length", "2", "--cycle", "a"], "cannot be used with"],
  [["gaubert", "--length", "2", "--format", "dot"], "critical circuit"],
  [["gaubert", "--probabilities", "a=0.3,b=0.6"], "add up to 0.9"],
  [["gaubert", "--probabilities", "a=-1,b=2"], "from 0 to 1"],
  [["gaubert", "--probabilities", "a=0.5,a=0.5"], "twice"],
  [["gaubert", "--probabilities", "0.5,0.5"], "LETTER=P"],
  [["gaubert", "--probabilities", "c=1"], 'unknown letter "c"'],
  [["gaubert", "--at-most", "soon"], "is not a constant"],
  [["timetable", "--input", "p=eps"], "outside its range"],
  [["timetable", "--input", "p=31"], "outside its range"],
  [["timetable", "--input", "p=2*k"], "one value"],
  [["timetable", "--input", "q=1"], 'no input "q"'],
  [["two-machines", "--input", "feed=1"], "the controller sets"],
])("%j is refused", async (args, message) => {
  const { code, stderr, stdout } = await run(...args);
  expect(stderr).toContain(message);
  expect([code, stdout]).toEqual([2, ""]);
});

test.each([
  [["--only", "worst", "--cycle", "ab"], "--cycle has no effect"],
  [["--only", "worst", "--probabilities", "a=0.5,b=0.5"], "--probabilities has no effect"],
  [["--format", "dot", "--probabilities", "a=0.5,b=0.5"], "--probabilities has no effect"],
  [["--seed", "2"], "--seed has no effect"],
  [["--length", "2", "--effort", "2"], "--effort has no effect"],
  [["--only", "periodic", "--cycle", "a", "--at-most", "6"], "--at-most judges worst alone"],
])("%j gets a warning", async (flags, warning) => {
  expect(await run("gaubert", ...flags)).toMatchObject({ code: 0, stderr: expect.stringContaining(warning) });
});

test("bounds that do not meet come with a note on --effort", async () => {
  expect((await maha(["analyze", "--only", "worst"], DRIFTING)).stderr).toContain("a larger --effort may close them");
});

test("a repeated word is no power of a shorter one", async () => {
  expect((await run("maintenance", "--format", "json")).json.best).toMatchObject({ prefix: [], cycle: ["job"] });
});

test("an eigenvector has its exact text in JSON", async () => {
  const { json } = await maha(["analyze", "--format", "json"], { kind: "smpl", A: ". . 1; 0 . .; . 0 ." });
  expect(json.periodic.fractions.eigenvector).toEqual(["0", "-1/3", "-2/3"]);
});
