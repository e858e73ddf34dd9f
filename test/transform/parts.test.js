import { expect, test } from "vitest";
import { Random, randomMaha, randomMpa, randomSmpl, someFeatures } from "../support/generate.js";
import { maha, mahaProcess, scratch } from "../support/maha.js";
import { describe, oracle } from "../support/oracle.js";

const compose = (first, second, ...flags) =>
  maha(["compose", "-", scratch().file("second.json", second), "--format", "json", ...flags], first);

/** Steps two parts by hand. A configuration is one of each, and `inputs` has the values of each part's own. */
function byHand([first, second], connect, feedback) {
  const fed = (wires, part, config) =>
    Object.fromEntries(wires.map(([output, input]) => [input, describe(config).output[part.outputs.indexOf(output)]]));
  const move = (part, config, letter, inputs) =>
    part.alphabet.includes(letter) ? part.step(config, letter, inputs) : [config];
  const isShown = (_, row) => !connect.some(([output]) => output === first.outputs[row]);
  return {
    start: first.start().flatMap((a) => second.start().map((b) => [a, b])),
    step: ([a, b], letter, inputs) =>
      move(first, a, letter, { ...inputs[0], ...fed(feedback, second, b) }).flatMap((next) =>
        move(second, b, letter, { ...inputs[1], ...fed(connect, first, next) }).map((other) => [next, other]),
      ),
    output: ([a, b]) => [...describe(b).output, ...describe(a).output.filter(isShown)],
  };
}

test("random parts run together as they do when they are stepped by hand", async () => {
  let steps = 0;
  const seeds = Number(process.env.MAHA_SEEDS ?? 40);
  for (let seed = 0; seed < seeds; seed++) {
    const random = new Random(seed);
    const shared = random.chance(0.5);
    const documents = [["a", "b"], shared ? ["b", "a"] : ["b", "c"]].map((alphabet) => {
      const features = { ...someFeatures(random, 0.3), inputs: true, alphabet, modes: [1, 2] };
      return random.pick([randomMpa, randomSmpl, randomSmpl, randomMaha, randomMaha])(random, features);
    });
    const parts = documents.map((document) => oracle(document));
    const wires = (from, to) =>
      to.freeInputs.filter(() => random.chance(0.5)).map((input) => [random.pick(from.outputs), input]);
    const [connect, feedback] = [wires(parts[0], parts[1]), wires(parts[1], parts[0])];
    const flags = Object.entries({ connect, feedback }).flatMap(([flag, list]) =>
      list.flatMap((wire) => [`--${flag}`, wire.join("=")]),
    );
    const { stdout, stderr } = await compose(...documents, ...flags);
    expect((await maha(["validate"], stdout)).code, `seed ${seed}: ${stderr}`).toBe(0);
    const [product, hand] = [oracle(stdout), byHand(parts, connect, feedback)];
    const free = [feedback, connect].flatMap((list, side) =>
      parts[side].freeInputs
        .filter((name) => !list.some(([, input]) => input === name))
        .map((name) => ({ side, name })),
    );
    let [ours, theirs] = [product.start(), hand.start];
    for (let k = 0; k < 6 && theirs.length < 60; k++, steps += Math.min(1, theirs.length)) {
      const outputs = [ours.map((config) => describe(config).output), theirs.map(hand.output)];
      const [found, expected] = outputs.map((list) => [...new Set(list.map(String))].sort());
      expect(found, `seed ${seed}, step ${k}`).toEqual(expected);
      const [letter, values, own] = [
        random.pick(product.alphabet),
        free.map(() => random.int(0, 4 * k + 4)),
        [Object.create(null), Object.create(null)],
      ];
      for (const [i, { side, name }] of free.entries()) own[side][name] = values[i];
      const inputs = Object.fromEntries(product.freeInputs.map((name, i) => [name, values[i]]));
      ours = ours.flatMap((config) => product.step(config, letter, inputs));
      theirs = theirs.flatMap((pair) => hand.step(pair, letter, own));
    }
  }
  expect(steps).toBeGreaterThan(2 * seeds);
});

const STATION = {
  kind: "smpl",
  parameters: { t: 2 },
  inputs: ["arrival"],
  next: { x: "max(x, arrival) + t" },
  output: { done: "x" },
};

test("stations chain over pipes, and keep their parameters", async () => {
  const two = (await compose(STATION, STATION, "--connect", "done=arrival")).stdout;
  const { stdout } = await compose(two, STATION, "--connect", "done=arrival");
  const line = oracle(stdout, { set: { b_t: 5 } });
  expect([line.states, line.freeInputs, line.outputs]).toEqual([["a_x", "b_x", "x"], ["arrival"], ["done"]]);
  expect(line.weight(["step", "step"], { arrival: 0 })).toBe("14");
});

test("two plants in a row are the plant with the tasks of both", async () => {
  const plant = (...tasks) => ({
    kind: "smpl",
    resources: tasks.map(({ on }) => on),
    inputs: ["release"],
    modes: { job: { tasks } },
  });
  const [cut, bake] = [
    { name: "cut", on: "saw", time: 2, ready: "release" },
    { name: "bake", on: "oven", time: 7 },
  ];
  const second = { ...plant({ ...bake, ready: "release" }), require: { slow: "bake.end - bake.start >= 7" } };
  const { stdout } = await compose(
    { ...plant(cut), require: { slow: "cut.end >= 2" } },
    second,
    "--connect",
    "done=release",
  );
  const makespan = async (model) =>
    (await maha(["analyze", "--length", "3", "--format", "json"], model)).json.worst.upper;
  expect([await makespan(stdout), await makespan(plant(cut, bake))]).toEqual([23, 23]);
  expect((await maha(["verify"], stdout)).code).toBe(0);
});

test("formulas say of the result what they said of the parts", async () => {
  const first = { ...STATION, require: { paced: "done - lag(done, 1) >= t" } };
  const second = (gap) => ({ ...STATION, require: { paced: `arrival >= 2 and x - arrival >= ${gap}` } });
  const verdict = async (gap) => {
    const { stdout } = await compose(first, second(gap), "--connect", "done=arrival");
    expect(Object.keys(JSON.parse(stdout).require)).toEqual(["a_paced", "paced"]);
    return (await maha(["verify"], stdout)).code;
  };
  expect([await verdict(2), await verdict(3)]).toEqual([0, 1]);
});

test("a set of starts is kept, with the earlier values of a part that rests", async () => {
  const first = {
    kind: "smpl",
    alphabet: ["a"],
    switching: [{ to: "step" }],
    initial: { state: "any", where: "x >= 1" },
    next: { x: "lag(x, 2) + 5" },
  };
  const { stdout } = await compose(first, {
    kind: "smpl",
    alphabet: ["b"],
    switching: [{ to: "step" }],
    next: { y: "y + 1" },
  });
  const runs = oracle(stdout, { grid: [0, 1, 3] }).runs(["a", "b", "a"]);
  expect(runs.map(({ steps }) => steps.at(-1).output)).toEqual([
    ["1", "6"],
    ["1", "8"],
  ]);
});

test.each([
  [STATION, ["--connect", "don=arrival"], 'the first model has no output "don"'],
  [STATION, ["--feedback", "done=x"], 'the first model has no free input "x"'],
  [STATION, ["--connect", "done"], "needs OUTPUT=INPUT"],
  [STATION, ["--connect", "done=arrival", "--connect", "done=arrival"], "fed twice"],
  [
    { ...STATION, alphabet: ["other"], switching: [{ to: "step" }], require: { soon: "x <= 9 * k" } },
    [],
    "rests on some letters",
  ],
  [{ kind: "nfa", initial: "all", final: "all", transitions: [["s", "step", "s"]] }, ["--connect", "a=b"], "two timed"],
])("refuses what it cannot join (%#)", async (second, flags, message) => {
  const { code, stderr } = await compose(STATION, second, ...flags);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("the command puts two models side by side", () => {
  const { stdout } = mahaProcess(["compose", "models/gaubert.yaml", "models/gaubert.yaml", "--format", "json"]);
  expect(oracle(stdout).outputs).toEqual(["y", "a_y"]);
});
