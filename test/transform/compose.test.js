import { expect, test } from "vitest";
import { Random, randomModel, randomNfa } from "../support/generate.js";
import { maha, mahaProcess, scratch } from "../support/maha.js";
import { oracle } from "../support/oracle.js";
import { assertSupervised, otherValues, written } from "../support/translations.js";

const composer = () => {
  const { file } = scratch();
  return (model, supervisor) => written(["compose", "-", file("supervisor.json", supervisor)], model);
};

test("a random model of any kind runs as before where a random supervisor lets it", async () => {
  const composed = composer();
  for (let seed = 0; seed < Number(process.env.MAHA_SEEDS ?? 50); seed++) {
    const random = new Random(seed);
    const model = randomModel(random);
    const supervisor = randomNfa(random, { oddNames: true, alphabet: [...random.some(model.alphabet), "other"] });
    const result = await composed(model, supervisor);
    expect(JSON.parse(result).kind).toBe(model.kind);
    assertSupervised(model, supervisor, result, random, otherValues(random, result));
  }
});

test("keeps an edge whose guard contradicts the invariant only before the reset", async () => {
  const model = {
    kind: "maha",
    modes: { m: { next: { x: "x + 2" }, invariant: "x <= 3" } },
    edges: [{ to: "m", guard: "x > 3", reset: { x: 0 } }],
  };
  const all = { kind: "nfa", initial: "all", final: "all", transitions: [["s", "step", "s"]] };
  expect(oracle(await composer()(model, all)).weight(["step", "step", "step"])).toBe("2");
});

test("a supervisor without an initial state allows nothing", async () => {
  const none = { kind: "nfa", alphabet: ["step"], initial: [], final: [], transitions: [] };
  const result = oracle(await composer()({ kind: "smpl", A: [[1]] }, none));
  expect([result.accepts([]), result.blockedAt(["step"])]).toEqual([false, 1]);
});

test("the job shop does both jobs in 7, and none out of order", () => {
  const { stdout } = mahaProcess(["compose", "models/job-shop.yaml", "models/job-order.yaml", "--format", "json"]);
  expect(["acbdf", "bacdf"].map((word) => oracle(stdout).weight(word))).toEqual(["7", "eps"]);
});

test("stops at the limit on states", async () => {
  const { code } = await maha(["compose", "models/job-shop.yaml", "models/job-order.yaml", "--max-states", "5"]);
  expect(code).toBe(3);
});

test("warns of letters that the model lacks, and refuses a supervisor that is no nfa", async () => {
  const strange = await maha(["compose", "models/gaubert.yaml", "models/job-order.yaml"]);
  expect([strange.code, strange.stderr]).toEqual([0, expect.stringContaining("never occur: c, d, f")]);
  const swapped = await maha(["compose", "models/job-order.yaml", "models/job-shop.yaml"]);
  expect([swapped.code, swapped.stderr]).toEqual([2, expect.stringContaining("give the model first")]);
});
