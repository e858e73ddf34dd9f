import { expect, test } from "vitest";
import { maha } from "../../support/maha.js";
import { expectRefusal, read } from "../samples.js";

test.each([
  "2 5 −∞\n3 3 1\n1 2 𝜀\n",
  "2\t5\t–∞\n3\t3\t1\n1\t2\tϵ\n",
  "2 5 eps; 3 3 1; 1 2 eps\n",
  "[2 5 -Inf; 3 3 1; 1 2 -Inf]",
  "% times\nA = [2, 5, -Inf\n 3, 3, 1\n 1, 2, -Inf];\n",
  "A =\n\n     2     5  -Inf\n     3     3     1\n     1     2  -Inf\n",
  "[[  2.   5. -inf]\n [  3.   3.   1.]\n [  1.   2. -inf]]\n",
  ">> A\n\nA =\n\n  2  5  -Inf\n  3  3  1\n  1  2  -Inf\n",
  ">> A = [2 5 -Inf; 3 3 1; 1 2 -Inf]\n",
  ">>> print(A)\n[[  2.   5. -inf]\n [  3.   3.   1.]\n [  1.   2. -inf]]\n",
  "np.array([[2, 5, -np.inf], [3, 3, 1], [1, 2, -np.inf]])",
  "# A\n2.0e+00 5.0e+00 -inf\n3.0e+00 3.0e+00 1.0e+00\n1.0e+00 2.0e+00 -inf\n",
])("%j is known as a matrix by its content", async (text) => {
  const A = [
    [2, 5, "eps"],
    [3, 3, 1],
    [1, 2, "eps"],
  ];
  expect(await read(text)).toMatchObject({ kind: "smpl", states: ["x1", "x2", "x3"], A, said: "" });
});

test.each([
  ["2 5 1\n3 3\n", "matrix", 1, /this row has 3 values/],
  ["A = [1 2; 3 4];\nx = [0; 0];\n", "matrix", 2, /scripts are not read/],
  ["e 5\nε 3\n", "matrix", 1, /"e" is ambiguous/],
  ["1.0e+03 *\n2.0000 0.0050\n-Inf 0.0030\n", "matrix", 1, /scaled and rounded/],
  ["1.0e+03 *\n2.0000\t0.0050\n-Inf\t0.0030\n", "csv", 1, /scaled and rounded/],
])("%j is refused as %s", async (text, format, line, cause) => {
  await expectRefusal(text, format, line, cause);
});

test("a matrix that lacks a cell is not taken for an automaton in silence", async () => {
  const outcome = async (text) => {
    const { code, json } = await maha(["validate", "--strict", "--format", "json"], text);
    return [code, json.files[0].diagnostics[0]?.code];
  };
  expect(await outcome("2 5 -inf\n3 3 1\n1 2\n")).toEqual([2, "ROW_LENGTH"]);
  expect(await outcome("2 5 1\n5 3\n")).toEqual([1, "GUESSED_FORMAT"]);
  expect(await outcome("2 5 1\n3 3\n")).toEqual([2, "AMBIGUOUS_FORMAT"]);
  expect(await outcome("1 2 3 4\n5 6 7 8\n1 1 1 1\n")).toEqual([2, "AMBIGUOUS_FORMAT"]);
  expect(await outcome("0 1 1\n1\n")).toEqual([0, undefined]);
});
