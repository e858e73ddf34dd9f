import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { range } from "../../src/util/lists";
import { BIN, maha, ROOT, scratch } from "../support/maha.js";

const mpa = (transitions, initial = { 0: 0 }, final = "all") => ({ kind: "mpa", initial, final, transitions });
const path = (word, weight = 0) => [...word].map((letter, i) => [i, letter, i + 1, i === 0 ? weight : 0]);
const only = (word, weight) => mpa(path(word, weight), { 0: 0 }, { [word.length]: 0 });
const nfa = (transitions, final) => ({ kind: "nfa", initial: [0], final, transitions });
const line = (next, rest) => ({ kind: "smpl", inputs: ["u"], next: { x: next }, ...rest });
const GAUBERT = [`${ROOT}/models/gaubert.yaml`, `${ROOT}/models/gaubert-smpl.yaml`];

/** Jobs (a) are at most 10,000 times the larger of the batches and the largest batch. It takes 10⁸ letters to refute. */
const OUT_OF_REACH = [
  mpa([
    [0, "a", 0, 1],
    [0, "b", 0, 0],
  ]),
  mpa(
    [
      "count a count 0",
      "count b count 1e4",
      "before a before 0",
      "before b before 0",
      "before a in 1e4",
      "in a in 1e4",
      "in b after 0",
      "after a after 0",
      "after b after 0",
    ].map((line) => line.split(" ")),
    { count: 1e4, before: 0 },
  ),
];

function run(left, right, ...flags) {
  const { file } = scratch();
  return maha(["check-equiv", file("left.yaml", left), file("right.yaml", right), ...flags]);
}

const check = async (left, right, ...flags) => (await run(left, right, ...flags, "--format", "json")).json;

describe("faults of other tools", () => {
  test("an automaton that has no deterministic form equals itself reordered", async () => {
    const transitions = [1, 2].flatMap((rate) => [
      [0, "a", rate, 0],
      [rate, "b", rate, rate],
      [rate, "cd"[rate - 1], 3, 0],
    ]);
    const [left, right] = [transitions, transitions.toReversed()].map((list) => mpa(list, { 0: 0 }, { 3: 0 }));
    expect((await check(left, right)).verdict).toBe("holds");
  });

  test("a difference on just one long word is found", async () => {
    const loop = ["a", "b"].map((letter) => ["s", letter, "s", 0]);
    const rare = mpa([...loop, ...path("a".repeat(30), 1)], { s: 0, 0: 0 }, { s: 0, 30: 0 });
    const { counterexample } = await check(mpa(loop, { s: 0 }), rare);
    expect(counterexample).toMatchObject({ word: Array(30).fill("a"), left: [0], right: [1] });
  });

  test.each([
    ["100000.1", "0.2", "100000.3", "holds"],
    ["16777216", "0", "16777217", "fails"],
    ["9007199254740992", "1", "9007199254740993", "holds"],
    ["9007199254740992", "0", "9007199254740993", "fails"],
    ["0.1", "0.2", "0.30000000000000004", "fails"],
    ["0.10000000000000002", "0.20000000000000002", "0.30000000000000004", "holds"],
    ["1/3", "1/6", "0.5", "holds"],
  ])("%s + %s against %s %s", async (first, second, sum, verdict) => {
    const [left, right] = [mpa([[0, "a", 1, first]], { 0: 0 }, { 1: second }), only("a", sum)];
    expect((await check(left, right)).verdict).toBe(verdict);
  });

  test("a counterexample keeps its last letter", async () => {
    expect((await check(only("abc"), only("abcd"), "--included")).counterexample.word).toEqual([..."abc"]);
  });

  test("a counterexample says whose it is", async () => {
    const [left, right] = [
      nfa([[0, "a", 1]], [1]),
      nfa(
        [
          [0, "a", 1],
          [0, "b", 1],
        ],
        [1],
      ),
    ];
    expect((await check(left, right)).counterexample).toMatchObject({ word: ["b"], side: "right" });
    const { stdout } = await run(left, right);
    expect(stdout).toContain("only the right model accepts");
    expect(stdout).toContain('it has no letter "b"');
  });

  test("the empty word is visible, and counts only between automata", async () => {
    const [some, none] = [mpa([[0, "a", 1, 0]], { 0: 0 }, { 0: 0 }), mpa([[0, "a", 1, 0]], { 0: 0 }, {})];
    expect((await run(some, none)).stdout).toContain("the empty word");
    expect((await check(some, { kind: "smpl", modes: { a: { A: [["eps"]] } } })).verdict).toBe("holds");
  });
});

describe("relations", () => {
  test("the paper's automaton is its system, and strictly only in it", async () => {
    const verdictOf = async (...flags) => (await maha(["check-equiv", ...GAUBERT, ...flags, "--format", "json"])).json;
    expect((await verdictOf("--relation", "behavior")).verdict).toBe("holds");
    expect((await verdictOf("--strict", "--included")).verdict).toBe("holds");
    expect((await verdictOf("--strict")).counterexample).toMatchObject({ word: ["a"], side: "right" });
  });

  test("a strict run starts at step 1, whatever the other side makes of the empty word", async () => {
    expect((await check(only("a"), mpa(path("a")), "--strict", "--included")).verdict).toBe("holds");
  });

  test("of two directions that fail, the shorter word is shown", async () => {
    const { counterexample } = await check(mpa([[0, "a", 0, 1]]), mpa([[0, "a", 0, 0]], { 0: 500 }));
    expect(counterexample.word).toEqual([]);
  });

  test("inclusion needs equal outputs, and at-most does not", async () => {
    expect((await run(only("a", 1), only("a", 2), "--included")).code).toBe(1);
    expect((await run(only("a", 1), only("a", 2), "--relation", "at-most")).code).toBe(0);
    expect((await run(only("a", 2), only("a", 1), "--relation", "at-most")).code).toBe(1);
    expect((await run(only("a", 2), only("a", 1), "--relation", "language")).code).toBe(0);
  });

  test("an inclusion of nothing gets a warning", async () => {
    const { code, stderr } = await run(mpa(path("a"), { 0: 0 }, {}), only("a"), "--included");
    expect([code, stderr]).toEqual([0, expect.stringContaining("accepts nothing")]);
    expect((await run(only("a"), only("a"), "--included")).stderr).toBe("");
  });

  test("outputs go by name if the names agree, else by position; inputs go by name", async () => {
    const system = (inputs, output) => ({ kind: "smpl", inputs, next: { x: "max(x, u + 1, v)" }, output });
    const left = system(["u", "v"], { y: "x", z: "x + 1" });
    expect((await run(left, system(["v", "u"], { z: "x + 1", y: "x" }))).code).toBe(0);
    expect((await run(left, system(["v", "u"], { p: "x", q: "x + 1" }))).code).toBe(0);
    expect((await run(left, system(["u", "v"], { z: "x", y: "x + 1" }))).code).toBe(1);
  });

  test.each([
    [line("u"), { kind: "smpl", A: [[1]] }, [], 'lacks the free input "u"'],
    [
      only("a"),
      {
        kind: "smpl",
        A: [
          [1, 1],
          [1, 1],
        ],
      },
      [],
      "has 1 output",
    ],
    [only("a"), nfa([], []), ["--relation", "at-most"], "an nfa has none"],
    [only("a"), only("a"), ["--relation", "language", "--strict"], "--strict has no meaning"],
    [only("a"), only("a"), ["--abstract"], "--abstract has no meaning"],
    [only("a"), only("a"), ["--tolerance", "-1"], "at least 0"],
  ])("a call that means nothing is refused: %#", async (left, right, flags, message) => {
    const { code, stderr } = await run(left, right, ...flags);
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe("limits", () => {
  test("a pair out of reach is unknown, with the length that was checked", async () => {
    const { code, json } = await run(...OUT_OF_REACH, "--relation", "at-most", "--timeout", "0.4", "--format", "json");
    expect([code, json.verdict, json.stopped]).toEqual([3, "unknown", expect.stringContaining("time-out")]);
    expect(json.checkedUpTo).toBeGreaterThanOrEqual(0);
  });

  test("--up-to asks for no more than that", async () => {
    expect(await check(...OUT_OF_REACH, "--relation", "at-most", "--up-to", "12")).toMatchObject({
      verdict: "holds-up-to",
      checkedUpTo: 12,
      forAllLengths: false,
    });
    expect((await check(only("abab", 1), only("abab", 2), "--up-to", "3")).verdict).toBe("holds-up-to");
    expect((await check(only("abab", 1), only("abab", 2), "--up-to", "4")).verdict).toBe("fails");
  });
});

describe("--tolerance", () => {
  const fork = (b, c) =>
    mpa([
      [0, "a", 1, 1],
      [1, "b", 2, b],
      [1, "c", 2, c],
    ]);

  test("is decided exactly, with the largest difference", async () => {
    const [left, right] = [fork("2.0000001", "3"), fork("2", "3.0000003")];
    expect(await check(left, right, "--tolerance", "3e-7")).toMatchObject({
      verdict: "holds",
      tolerance: 3e-7,
      largestDifference: 3e-7,
    });
    expect(await check(left, right, "--tolerance", "2.9e-7")).toMatchObject({
      counterexample: { word: ["a", "c"] },
      largestDifference: 3e-7,
    });
    expect((await run(left, right)).stderr).toContain("--tolerance 0.000001");
    expect((await run(fork(2, 3), fork(2, 4))).stderr).toBe("");
  });

  test("does not cover a difference that grows, or ε against a number", async () => {
    const result = await check(mpa([[0, "a", 0, 1]]), mpa([[0, "a", 0, 1.001]]), "--tolerance", "1");
    expect([result.counterexample.word.length, result.largestDifference]).toEqual([1001, "Infinity"]);
    expect((await run(mpa([[0, "a", 0, 1]]), mpa([[0, "a", 0, 1.0000001]]))).stderr).toContain("no --tolerance covers");
    expect((await check(only("a"), only("b"), "--tolerance", "100")).verdict).toBe("fails");
  });
});

describe("the commands that are printed", () => {
  /** Runs them in bash, and gives the counterexample with the last outputs of the runs that each one shows. */
  async function shown(left, right, flags = [], { piped = false } = {}) {
    const { folder, file } = scratch();
    chmodSync(file("maha", `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@" --format json\n`), 0o755);
    const paths = [piped ? "-" : file("it's left.yaml", left), file("$right.yaml", right)];
    const { counterexample } = (await maha(["check-equiv", ...paths, ...flags, "--format", "json"], left)).json;
    const results = counterexample.commands.map((command) => {
      const env = { PATH: `${folder}:${process.env.PATH}` };
      const result = spawnSync("bash", ["--norc", "-c", command], {
        env,
        input: JSON.stringify(left),
        encoding: "utf8",
      });
      expect(result.status, result.stderr).toBe(0);
      return result.stdout;
    });
    const lasts = results
      .map((text) => JSON.parse(text))
      .map((json) => (json.runs ?? [json]).map(({ steps }) => steps.at(-1).output));
    return { ...counterexample, results, lasts };
  }

  test.each([
    ["odd letters", only(["a b", "'", "-x", "$(y)"], 1), only(["a b", "'", "-x", "$(y)"], 2)],
    ["the empty word", mpa(path("a"), { 0: 1 }), mpa(path("a"), { 0: 2 })],
    ["a parameter of one side", { ...only("a", "T"), parameters: { T: 1 } }, only("a", 1), ["--set", "T=1/2"]],
    ["rounding and inputs", line("max(x + 0.54, u)"), line("max(x + 0.54, u + 0.26)"), ["--round", "1"]],
    [
      "a long word",
      mpa([
        [0, "a", 1, 1],
        [1, "b", 0, 0],
      ]),
      mpa(
        [
          [0, "a", 1, 0],
          [1, "b", 0, 0],
        ],
        { 0: 500 },
      ),
      ["--relation", "at-most"],
    ],
    [
      "a long word and standard input",
      mpa([[0, "a", 0, 1]]),
      mpa([[0, "a", 0, 0]], { 0: 500 }),
      ["--relation", "at-most"],
      { piped: true },
    ],
  ])("show the difference, with %s", async (_, ...call) => {
    const { left, right, lasts } = await shown(...call);
    expect(left).not.toEqual(right);
    expect(lasts).toEqual([[left], [right]]);
  });

  test("keep every digit where doubles would hide the difference", async () => {
    const { results } = await shown(only("a", "9007199254740993"), only("a", "9007199254740992"));
    expect(results[0]).toContain("9007199254740993");
  });

  test("stop before a letter that one side lacks", async () => {
    const { blockedAt, lasts } = await shown(only("ab", 1), only("a", 1), ["--included"]);
    expect([blockedAt, lasts]).toEqual([{ right: 2 }, [[[1]], [[1]]]]);
  });

  test("do not give a side with inputs of its own a letter that it lacks", async () => {
    const { counterexample } = await check(nfa([[0, "b", 1]], [1]), line("u"), "--included");
    expect(counterexample.commands[1]).toMatch(/^maha info /);
  });

  test("show all runs where there are several", async () => {
    const choosing = (gains) => ({
      kind: "smpl",
      modes: Object.fromEntries(gains.map((gain, i) => [`m${i}`, { A: [[gain]] }])),
      switching: range(gains.length).map((i) => ({ to: `m${i}` })),
    });
    const { lasts } = await shown(choosing([1, 2]), choosing([1, 3]));
    expect(lasts).toEqual([
      [[1], [2]],
      [[1], [3]],
    ]);
  });
});

describe("counterexamples with inputs", () => {
  const delay = (y) => ({ kind: "smpl", inputs: { u: { range: [0, 10] } }, next: { x: "x + u + 5" }, output: { y } });

  test("are shortened by changing the inputs too", async () => {
    const { counterexample } = await check(delay("x"), delay("min(x, 200)"));
    expect(counterexample.inputs.u).toEqual(Array(14).fill(10));
  });

  test("are shortest where no steady input is", async () => {
    const swing = (y) => ({ ...delay(y), next: { x: "x + max(u - v, v - u)", v: "u" } });
    expect((await check(swing("x"), swing("min(x, 55)"))).counterexample.word).toHaveLength(6);
  });
});

describe("remarks", () => {
  test.each([
    ["200001", "200000", false],
    ["200000.5", "200000", false],
    ["200000.1", "200000.09375", true],
  ])("%s against %s is taken for noise: %s", async (a, b, isNoise) => {
    const { code, stderr } = await run(only("a", a), only("a", b), "--relation", "at-most");
    expect([code, stderr.includes("--tolerance")]).toEqual([1, isNoise]);
  });

  test.each([
    ["--included", only("a"), ["--relation", "at-most"]],
    ["--included", only("a"), ["--relation", "bisimulation"]],
    ["--strict", nfa([[0, "a", 1]], [1]), []],
    ["--abstract", nfa([[0, "a", 1]], [1]), ["--relation", "simulation"]],
    ["--show-relation", only("b"), []],
  ])("%s warns where it has no effect: %#", async (flag, right, flags) => {
    expect((await run(only("a"), right, flag, ...flags)).stderr).toContain(`${flag} has no effect`);
  });

  test("a time-out tells which direction is proved", async () => {
    const [jobs, bound] = OUT_OF_REACH;
    const larger = {
      ...bound,
      initial: { ...bound.initial, 0: 0 },
      transitions: [...bound.transitions, ...jobs.transitions],
    };
    const { verdict, notes } = await check(bound, larger, "--timeout", "1");
    expect([verdict, notes]).toEqual(["unknown", [expect.stringMatching(/^no output of the left model is above/)]]);
  });

  test("each printed command has its own symbol table", async () => {
    const { file } = scratch();
    const [model, ...tables] = [file("m.att", "0 1 1\n1\n"), file("a.syms", "a 1\n"), file("b.syms", "b 1\n")];
    const { json } = await maha([
      "check-equiv",
      model,
      model,
      ...tables.flatMap((table) => ["--symbols", table]),
      "--format",
      "json",
    ]);
    expect(json.counterexample.commands).toEqual(tables.map((table) => expect.stringContaining(table)));
  });
});
