import { expect, test } from "vitest";
import { seeds } from "../support/automata";
import { Random, randomInputs, randomMaha, randomSmpl, randomWord, someFeatures } from "../support/generate";
import { GRID, withSets } from "../support/generate/sets";
import { maha, scratch } from "../support/maha";
import { oracle } from "../support/oracle";

const written = async (args, model) => (await maha([...args, "--format", "json"], model)).json;

/** The different sequences of outputs on `word`. */
const traces = (document, word, inputs) => {
  const runs = oracle(document, { grid: GRID }).runs(word, inputs);
  return [
    ...new Set(
      runs.map(({ steps }) =>
        steps
          .slice(1)
          .map(({ output }) => output)
          .join(";"),
      ),
    ),
  ].sort();
};

test("a written model has the runs of its source, from every start and through every interval", async () => {
  let compared = 0;
  for (const seed of seeds(40)) {
    const random = new Random(seed);
    const options = { ...someFeatures(random), states: [1, 2] };
    const [generate, args, intervals] = random.pick([
      [randomSmpl, ["translate", "smpl2maha"]],
      [randomMaha, ["translate", "maha2smpl"], false],
      [randomMaha, ["convert"], true],
    ]);
    const document = withSets(random, generate(random, options), { intervals });
    const word = randomWord(random, document, 2);
    const inputs = randomInputs(random, document, 2);
    const expected = traces(document, word, inputs);
    expect(traces(await written(args, document), word, inputs), `seed ${seed}`).toEqual(expected);
    if (expected.length > 1) compared++;
  }
  expect(compared).toBeGreaterThan(10);
});

const SERVICED = {
  kind: "maha",
  parameters: { d: 2 },
  alphabet: ["a", "b"],
  initial: { mode: "run", state: "any", where: "mode == run and x >= d" },
  output: { y: "x" },
  modes: { run: { next: { x: "x + 1" } } },
  edges: [{ letter: "b", to: "run", reset: { x: "x + d" } }],
  assume: { calm: "eventually always letter == a" },
  require: { quick: "mode == run -> y - lag(y, 1) <= d + 1" },
};

test("a test of the mode names all its copies", async () => {
  const smpl = await written(["translate", "maha2smpl", "--set", "d=3"], SERVICED);
  expect(smpl).toMatchObject({
    parameters: { d: 3 },
    initial: { state: "any", where: "mode in [run, run_reset] and x >= d" },
    assume: { calm: "eventually always (letter == a)" },
    require: { quick: "mode in [run, run_reset] -> y - lag(y, 1) <= d + 1" },
  });
  const turns = {
    kind: "nfa",
    initial: ["p"],
    final: "all",
    transitions: [
      ["p", "a", "q"],
      ["q", "b", "p"],
    ],
  };
  const { file } = scratch();
  const composed = await written(["compose", file("plant.json", SERVICED), file("turns.json", turns)]);
  expect(composed.require.quick).toBe(`mode in [${Object.keys(composed.modes).join(", ")}] -> y - lag(y, 1) <= d + 1`);
});

test("a formula starts at the same step once its input has become a variable", async () => {
  const closed = {
    kind: "smpl",
    inputs: ["u"],
    next: { x: "max(x, u) + 1" },
    controller: { type: "feedback", rules: [{ set: { u: "x + 2" } }] },
    require: { fed: "finite(u)", soon: "eventually u > 3", plain: "x >= 0", living: "alive" },
  };
  expect((await written(["translate", "smpl2maha"], closed)).require).toEqual({
    fed: "next always (finite(u))",
    soon: "next eventually (u > 3)",
    plain: "x >= 0",
    living: "finite(x)",
  });
});

test("normalize keeps the sets and the formulas", async () => {
  const { initial, require } = await written(["normalize"], SERVICED);
  expect([initial.state, initial.where, require]).toEqual(["any", SERVICED.initial.where, SERVICED.require]);
});

test("a target that cannot hold something says so", async () => {
  const interval = { ...SERVICED, initial: {}, edges: [{ to: "run", reset: { x: { between: ["x", "x + 1"] } } }] };
  for (const [route, model, cause] of [
    ["maha2smpl", interval, 'resets "x" to any of many values'],
    ["maha2mpa", interval, 'resets "x" to any of many values'],
    ["maha2mpa", SERVICED, "a set of starts"],
  ]) {
    expect(await maha(["translate", route], model)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  }
  const automaton = await maha(["translate", "maha2mpa"], { ...SERVICED, initial: {}, edges: [] });
  expect(automaton).toMatchObject({ code: 0, stderr: expect.stringContaining("cannot hold") });
  const script = await maha(["convert", "--format", "matlab"], SERVICED);
  expect(script.stdout).not.toContain("x0");
  expect(script.stderr).toContain("the set of starts");
});

test.each([
  ["convert", "--format", "latex"],
  ["draw", "--format", "dot"],
])("%s shows them", async (...args) => {
  const { stdout } = await maha(args, SERVICED);
  for (const part of ["any", "where", "quick", "calm"]) expect(stdout).toContain(part);
});
