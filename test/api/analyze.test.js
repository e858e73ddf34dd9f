import { expect, test } from "vitest";
import { analyze } from "../../src/api/analyze";
import { maha } from "../support/maha.js";

const MODEL = {
  kind: "smpl",
  inputs: { p: { default: 1, range: [0, 2] }, q: { default: 0 } },
  modes: { a: { next: { x: "x + p + q + 1/3" } }, b: { next: { x: "x + 2" } } },
};

test("the result is the command's JSON, and options are natural values", async () => {
  const options = { cycle: ["a", "b"], probabilities: { a: "1/3", b: "2/3" }, input: { q: 0.5 }, over: "p", atMost: 3 };
  const flags = "--cycle ab --probabilities a=1/3,b=2/3 --input q=0.5 --over p --at-most 3 --format json";
  const result = await analyze(MODEL, options);
  expect(result).toStrictEqual((await maha(["analyze", ...flags.split(" ")], MODEL)).json);
  expect([result.worst.fraction, result.atMost.verdict]).toEqual(["17/6", "holds"]);
});

test.each([
  { only: "fastest" },
  { only: [] },
  { length: -1 },
  { length: 2, cycle: "a" },
  { cycle: 3 },
  { cycle: "c" },
  { atmost: 3 },
])("%j is a bad option", (options) =>
  expect(analyze(MODEL, options)).rejects.toMatchObject({ code: "INVALID_OPTION" }),
);
