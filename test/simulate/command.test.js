import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { maha, mahaProcess, scratch } from "../support/maha.js";

const [EPS, TOP] = ["-Infinity", "Infinity"];
const run = async (model, ...args) => {
  const isPath = typeof model === "string" && model.startsWith("models/");
  return maha(["simulate", ...(isPath ? [model] : []), ...args], isPath ? "" : model);
};
const json = async (model, ...args) => (await run(model, ...args, "--format", "json")).json;
const outputs = ({ steps }) => steps.slice(1).map(({ output }) => output[0]);
const states = ({ steps }) => steps.slice(1).map(({ state }) => state);

describe("the paper's examples", () => {
  test.each([
    ["ab", 12],
    ["aab", 14],
    ["aabb", 15],
    ["abba", EPS],
  ])("the automaton gives %s the weight %s", async (word, weight) => {
    expect(outputs(await json("models/gaubert.yaml", "--word", word)).at(-1)).toBe(weight);
  });

  test("the real command blocks aaab at step 3, and exits 0 unless it is to check", () => {
    const args = ["simulate", "models/gaubert.yaml", "--word", "aaab", "--format", "json"];
    expect(mahaProcess(args)).toMatchObject({ code: 0, json: { status: "blocked", blockedAt: 3, exact: true } });
    expect(mahaProcess([...args, "--check"]).code).toBe(1);
  });

  test("the production line", async () => {
    expect(outputs(await json("models/production-line.yaml", "--word", "l1,l2,l1,l2"))).toEqual([4, 10, 16, 22]);
  });
});

describe("products and stars", () => {
  test.each([
    ["a sparse 0 is not ε", "[[eps, 0], [0, eps]]", "[1, 7]", [7, 1]],
    ["ε + ⊤ is ε", "[[eps, 4], [eps, eps]]", "[top, 2]", [6, EPS]],
    ["no number stands in for ε", "[[eps, eps], [-1, eps]]", "[eps, 5]", [EPS, EPS]],
    ["⊤ stays ⊤", "[[-3, eps], [eps, top]]", "[top, 0]", [TOP, TOP]],
  ])("%s", async (_, A, x, expected) => {
    expect(states(await json(`{kind: smpl, A: ${A}, initial: {state: ${x}}}`, "--steps", "1"))).toEqual([expected]);
  });

  test("A0 enters by its star, not by A0⁺", async () => {
    expect(states(await json("{kind: smpl, A0: [[-4]], A: [[1]]}", "--steps", "3"))).toEqual([[1], [2], [3]]);
  });

  test("an automaton of many states steps as a table", async () => {
    const transitions = Array.from({ length: 600 }, (_, s) => [s, "a", (s + 1) % 600, s]);
    const result = await json(
      { kind: "mpa", initial: { 0: 0 }, final: "all", transitions },
      "--steps",
      "601",
      "--last",
    );
    expect(result.steps[0].output).toEqual([(599 * 600) / 2]);
  });
});

describe("exact numbers", () => {
  const scalar = (next, start = 0) => `{kind: smpl, next: {x: "${next}"}, initial: {state: [${start}]}}`;

  test("0.1 added a million times is 100000", async () => {
    const result = await json("{kind: smpl, A: [[0.1]]}", "--steps", "1000000", "--last");
    expect(result).toMatchObject({ exact: true, steps: [{ k: 1e6, state: [100000] }] });
  });

  test("the scale follows finer inputs and factors", async () => {
    const model = '{kind: smpl, inputs: [u], next: {x: "x/3 + u"}}';
    const { steps, exact } = await json(model, "--input", "u=1,0.25,1/7");
    expect([exact, steps[2].fractions.state, steps[3].fractions.state]).toEqual([true, ["7/12"], ["85/252"]]);
  });

  test("constants that are converted before the first step may be decimals too", async () => {
    const transitions = Array.from({ length: 600 }, (_, s) => [s, "a", s + 1, 0.25]);
    const automaton = { kind: "mpa", initial: { 0: 0.5 }, final: "all", transitions };
    expect(outputs(await json(automaton, "--word", "aa"))).toEqual([0.75, 1]);
    expect((await json(automaton, "--word", "")).steps[0].output).toEqual([0.5]);
    const fed = "{kind: smpl, inputs: {u: {default: 0.5}, v: {}}, next: {x: u + v}}";
    expect(outputs(await json(fed, "--steps", "1", "--input", "v=0.125"))).toEqual([0.625]);
  });

  test("past 2⁵³ a run goes on in floating point, and says from which step", async () => {
    const result = await run(scalar("x + 1", 2 ** 53 - 3), "--steps", "4", "--format", "json");
    expect(result.json).toMatchObject({ exact: false, inexactFrom: 3 });
    expect(result.stderr).toContain("from step 3 on");
  });

  test("--exact keeps every digit", async () => {
    const { stdout } = await run(scalar("x + 1", 2 ** 53 - 3), "--steps", "6", "--last", "--exact", "--format", "csv");
    expect(stdout).toContain(",9007199254740995\n");
  });

  test("a number too large for a double does not become ⊤", async () => {
    const { stdout } = await run(scalar("x + 1e400"), "--steps", "2", "--last", "--format", "csv");
    expect(stdout).toContain(`,2${"0".repeat(400)}\n`);
  });

  test("numbers that grow without end stop at the limit, with a whole document", async () => {
    const result = await run(scalar("x * 1e300", 1), "--steps", "99", "--last", "--format", "json");
    expect([result.code, result.json.status]).toEqual([3, "stopped"]);
  });

  test("--check does not rest on a rounded comparison", async () => {
    const model = {
      kind: "smpl",
      A: [[1]],
      initial: { state: ["1e17"] },
      switching: [{ letter: "step", when: "x1' > x1", to: "step" }],
    };
    expect((await run(model, "--steps", "2", "--check")).code).toBe(0);
  });
});

describe("what a run is given", () => {
  const FED = "{kind: smpl, parameters: {T: 3}, inputs: {u: {range: [0, 100]}}, next: {x: u}}";

  test.each([
    [
      ["--input", "u=0,2,4"],
      [0, 2, 4],
    ],
    [
      ["--input", "u=T*k", "--steps", "3"],
      [3, 6, 9],
    ],
    [
      ["--input", "u=T*k", "--steps", "2", "--set", "T=0.5"],
      [0.5, 1],
    ],
    [
      ["--input", "u=k*k", "--steps", "3"],
      [1, 4, 9],
    ],
    [
      ["--input", "u=max(T, 5), 2*T"],
      [5, 6],
    ],
    [
      ["--input", "u=7", "--word", "step", "--repeat", "2"],
      [7, 7],
    ],
  ])("%j", async (args, expected) => {
    expect(outputs(await json(FED, ...args))).toEqual(expected);
  });

  test.each([
    [FED, ["--steps", "3", "--input", "u=1,2"], 'the input "u" has 2 values, but the run has 3 steps'],
    [FED, ["--steps", "3"], 'the input "u" has no values'],
    [FED, ["--steps", "3", "--input", "u=40*k"], "is 120 at step 3, outside its range"],
    [FED, ["--steps", "3", "--input", "v=1"], 'there is no input "v"'],
    [FED, ["--steps", "3", "--input", "u=t*k"], 'did you mean "T"'],
    [FED, ["--steps", "3", "--input", "u=1/(k-2)+5"], "division by 0"],
    [FED, ["--input", "orders.csv"], "a CSV file goes after --inputs"],
    [FED, ["--inputs", "u=1,2"], "values go after --input"],
    [FED, ["--input", "u=0:5:10"], "a list such as u=0,2.5,4"],
    ["models/maintenance.yaml", ["--word", "", "--path"], "translate maha2mpa"],
    ["models/gaubert.yaml", ["--word", "abc"], 'unknown letter "c" at position 3'],
    ["models/gaubert.yaml", ["--steps", "3"], "add --seed"],
    ["models/gaubert.yaml", [], "nothing to simulate"],
    ["models/toggle.yaml", ["--word", "flip,flip", "--modes", "right"], "1 mode is given for 2 steps"],
    ["models/toggle.yaml", ["--word", "flip", "--path"], "--path needs an automaton"],
    ["models/two-machines.yaml", ["--steps", "1", "--input", "feed=1"], "add --open-loop"],
  ])("refuses call %#", async (model, args, message) => {
    const { code, stdout, stderr } = await run(model, ...args);
    expect([code, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(message);
  });

  test("a spreadsheet gives letters, choices and inputs", async () => {
    const { file } = scratch();
    const sheet = file("steps.csv", "Release;feed;choice\r\n0;0,5;second\r\n0;2;\r\n");
    const { steps } = await json("models/two-machines.yaml", "--open-loop", "--inputs", sheet);
    expect(steps.map(({ mode }) => mode).slice(1)).toEqual(["two", "one"]);
    expect(outputs({ steps })).toEqual([5.5, 5.5]);
  });

  test("a fault in a file of letters has its place", async () => {
    const { file } = scratch();
    const sheet = file("steps.csv", "letter\na\nc\n");
    expect((await run("models/gaubert.yaml", "--inputs", sheet)).stderr).toContain(
      `${sheet}:3:1: error: unknown letter`,
    );
    const word = file("word.txt", "ab\nbxa\n");
    expect((await run("models/gaubert.yaml", "--word-file", word)).stderr).toContain(`${word}:2:2: error`);
  });

  test("a spreadsheet's faulty numbers and names are reported together", async () => {
    const sheet = scratch().file("steps.csv", "letter;arrival\njob;x\njbo;1\n");
    const { stderr } = await run("models/maintenance.yaml", "--inputs", sheet);
    expect(stderr).toMatch(/:2:5: error: "x" is not a number.*:3:1: error: unknown letter "jbo"/s);
  });

  test("random letters are possible ones, and the same for the same seed", async () => {
    const draw = (seed) => json("models/gaubert.yaml", "--steps", "200", "--seed", seed);
    const [first, again, other] = await Promise.all(["1", "1", "2"].map(draw));
    expect(first.steps).toHaveLength(201);
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });
});

describe("what it says", () => {
  test.each([
    ["models/gaubert.yaml", ["--word", "aaa"], 'no transition on "a" from state 3'],
    ["models/toggle.yaml", ["--word", "flip,hold"], 'no rule leads from mode "right" on "hold"'],
    ["models/gaubert-smpl.yaml", ["--word", "b"], "rule 2 needs alive"],
    ["models/maintenance.yaml", ["--word", "fault,fault", "--input", "arrival=0"], "admits only letter == job"],
    ["models/toggle.yaml", ["--word", "flip", "--modes", "left"], 'ends in mode "left"'],
  ])("why %s is blocked on %j", async (model, args, reason) => {
    expect((await json(model, ...args)).reason).toContain(reason);
  });

  test("several possible steps are mentioned once", async () => {
    const args = ["--steps", "5", "--input", "release=0", "--input", "feed=0", "--open-loop"];
    expect((await run("models/two-machines.yaml", ...args)).stderr.match(/several steps/g)).toHaveLength(1);
    expect((await run("models/gaubert-smpl.yaml", "--word", "abb")).stderr).toBe("");
  });

  test("CSV spells ε, and keeps names from becoming formulas", async () => {
    const model = { kind: "mpa", initial: { "=1+1": 0 }, final: "all", transitions: [["=1+1", "@a", "t,u", -2]] };
    const { stdout } = await run(model, "--word", '["@a"]', "--format", "csv");
    expect(stdout).toBe(`k,letter,'=1+1,"t,u",y\n0,,0,-Inf,0\n1,'@a,-Inf,-2,-2\n`);
  });

  test("a run that fails leaves the file of -o as it was", async () => {
    const { file } = scratch();
    const model = '{kind: smpl, next: {x: "x * 1e300"}, initial: {state: [1]}}';
    expect((await run(model, "--steps", "99", "-o", file("out.csv", "old"))).code).toBe(3);
    expect(readFileSync(file("out.csv"), "utf8")).toBe("old");
  });

  test("--all-runs stops at --max-states", async () => {
    const args = ["--steps", "40", "--input", "release=0", "--input", "feed=0", "--open-loop", "--all-runs"];
    expect(await run("models/two-machines.yaml", ...args, "--max-states", "100")).toMatchObject({
      code: 3,
      stdout: "",
    });
  });
});
