import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { simulate, simulateSteps } from "../../src/api";
import { inputFlags, Random, randomInputs, randomModel, randomWord } from "../support/generate.js";
import { maha } from "../support/maha.js";

const example = (name) => readFileSync(`models/${name}.yaml`, "utf8");
const command = async (model, ...flags) => (await maha(["simulate", ...flags, "--format", "json"], model)).json;
const scalar = (next, start = 0) => ({ kind: "smpl", next: { x: next }, initial: { state: [start] } });
const FED = { kind: "smpl", parameters: { T: 3 }, inputs: ["u"], next: { x: "u" } };

describe("the result equals the command's JSON", () => {
  test.each([
    ["gaubert", { word: [..."aabb"], path: true, check: true }, "--word aabb --path --check"],
    ["gaubert", { word: "aaab", last: true }, "--word aaab --last"],
    ["gaubert", { steps: 9, seed: 4, show: [3, "y"] }, "--steps 9 --seed 4 --show 3,y"],
    [
      "maintenance",
      { word: ["job"], repeat: 3, input: { arrival: "k/3" } },
      "--word job --repeat 3 --input arrival=k/3",
    ],
    ["predictive", { input: { r: [40, 45, "151/3"] } }, "--input r=40,45,151/3"],
    [
      "two-machines",
      { openLoop: true, steps: 2, input: { release: 0, feed: [0.5, -Infinity] }, allRuns: true, check: true },
      "--open-loop --steps 2 --input release=0 --input feed=0.5,eps --all-runs --check",
    ],
  ])("on %s with %j", async (name, options, flags) => {
    const result = await simulate(example(name), options);
    expect(result).toStrictEqual(await command(example(name), ...flags.split(" ")));
    expect(structuredClone(result)).toStrictEqual(result);
  });

  test("on random models", async () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const document = randomModel(random);
      const word = randomWord(random, document, 4);
      const inputs = randomInputs(random, document, word.length);
      const flags = inputFlags(inputs);
      const input = Object.fromEntries(flags.filter((flag) => flag !== "--input").map((pair) => pair.split("=")));
      expect(await simulate(document, { word, input }), `seed ${seed}`).toStrictEqual(
        await command(document, "--word", JSON.stringify(word), ...flags),
      );
    }
  });
});

describe("inputs", () => {
  const outputs = async (options) => (await simulate(FED, options)).steps.slice(1).map(({ output }) => output[0]);

  test.each([
    [{ input: { u: [0.1] } }, [0.1]],
    [{ input: { u: Float64Array.of(1, Infinity) } }, [1, "Infinity"]],
    [{ input: { u: [2n, "2*T"] } }, [2, 6]],
    [{ input: { u: "3*k" }, steps: 2 }, [3, 6]],
    [{ inputs: "u\n1\n2.5\n" }, [1, 2.5]],
    [{ inputs: Buffer.from("\ufeffu\r\n7\r\n", "utf16le") }, [7]],
    [{ wordFile: "step\nstep\n", input: { u: 4 } }, [4, 4]],
  ])("case %#", async (options, expected) => {
    expect(await outputs(options)).toEqual(expected);
  });

  test.each([
    [{ input: { u: ["1,2"] } }, "is not one value"],
    [{ input: { u: [Number.NaN] } }, "must be a number"],
    [{ input: { u: [1] }, steps: 2 }, "has 1 value"],
    [{ word: [{}] }, "a list of names"],
    [{ word: "step", wordFile: "step" }, "give the letters"],
    [{ input: { u: [1] }, show: ["z"] }, 'unknown column "z"'],
  ])("refuses %j", async (options, message) => {
    await expect(simulate(FED, options)).rejects.toMatchObject({
      code: "INVALID_OPTION",
      message: expect.stringContaining(message),
    });
  });

  test("a fault in a sheet has its place", async () => {
    await expect(simulate(FED, { inputs: "u\n1\nx\n" })).rejects.toMatchObject({
      diagnostics: [{ line: 3, column: 1 }],
    });
  });
});

describe("fractions", () => {
  test.each([
    ["a whole number past 2⁵³", scalar("x + 3", `${2 ** 53 - 2}`), "9007199254740993"],
    ["a long decimal", scalar("x + 0.00000000000000000001", 1), "100000000000000000001/100000000000000000000"],
    [
      "a decimal of 16 digits that fits the doubles of a run",
      scalar("x + 0.0000003", 900719925),
      "9007199250000003/10000000",
    ],
    ["a short decimal", scalar("x + 0.1", 0.2), undefined],
    ["a tiny decimal", scalar("x + 0.0000001"), undefined],
  ])("of %s", async (_, model, text) => {
    const [, step] = (await simulate(model, { steps: 1, exact: true })).steps;
    expect(step.fractions?.state[0]).toBe(text);
  });

  test("of lateness, by step and in total", async () => {
    const { steps, fractions } = await simulate(example("predictive"), { input: { r: ["1/3"] } });
    const [late] = Object.values(steps[1].fractions.lateness);
    expect(late).toBe(`${3 * steps[1].output[0] - 1}/3`);
    expect(fractions.lateness).toBe(late);
  });
});

describe("simulateSteps", () => {
  test("gives the steps and the summary of simulate", async () => {
    const options = { word: "aaab", check: true };
    const run = await simulateSteps(example("gaubert"), options);
    const steps = [...run];
    const { states, outputs, summary } = run;
    expect({ states, outputs, steps, ...summary }).toStrictEqual(await simulate(example("gaubert"), options));
  });

  test("computes no more than it is asked for", async () => {
    const run = await simulateSteps(scalar("x + 2"), { steps: 1e15 });
    const [, , third] = run;
    expect([third.state, run.summary.status]).toEqual([[4], "stopped"]);
  });
});
