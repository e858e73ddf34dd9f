import { expect, test } from "vitest";
import { oracle } from "../support/oracle.js";
import { expectRefusal, read, SAMPLES } from "./samples.js";

test("the output reads the state before the step, and the labels name the variables", async () => {
  const { said, ...document } = await read(SAMPLES["m.mpm"]);
  expect(document).toMatchObject({ name: "Line", states: ["p", "q", "out"], outputs: ["out"] });
  expect(said).toMatch(/sequences .* h$/m);
  const { steps } = oracle(document).firstRun(["step", "step", "step"], { [document.inputs[0]]: [-20, 4, -20] });
  // x = (0, 0), (1/2, 3), (4, 5), (9/2, 7), and y(k) = max(q(k−1) + 1, u(k) + 10).
  expect(steps.slice(1).map(({ state }) => state.join(" "))).toEqual(["1/2 3 1", "4 5 14", "9/2 7 6"]);
});

test("a lone matrix may have any name, empty matrices count as absent, and odd labels are passed over", async () => {
  expect((await read("max-plus model M: matrices M (a) = [[1 2] [3 4]]")).A).toEqual([
    [1, 2],
    [3, 4],
  ]);
  const model = await read("max-plus model M: matrices A (a) = [[1]] B (a) = [[ ]] C (a) = [] D = []");
  expect(model).toEqual({ kind: "smpl", version: 1, name: "M", states: ["a"], A: [[1]], said: "" });
});

test.each([
  ["matrices\nA = [[1 2]\n[3]]", 4, /this row has 1 entry/],
  ["matrices\nA = [[1 2]]", 3, /A is 1 × 2, but must be 1 × 1/],
  ["matrices\nA = [[1]]\nB = [[1] [2]]", 4, /B is 2 × 1/],
  ["matrices\nA = [[1 2]\n[3", 4, /the file ends/],
  ["matrices\nA = [[1/0]]", 3, /found "1\/0"/],
  ["matrices /* A = [[1]]", 2, /comment is not closed/],
  ["matrices\nP = [[1]] Q = [[2]]", 3, /none of the matrices P, Q is called A/],
  ["matrices\nA = [[1]] A = [[2]]", 3, /two matrices A/],
])("%j is refused", (body, line, cause) => expectRefusal(`max-plus model M:\n${body}`, "mpm", line, cause));
