import { describe, expect, test } from "vitest";
import { readGrid } from "../../../src/formats/grid";
import { readModel } from "../../../src/formats/read";
import { SourceError } from "../../../src/util/diagnostic";
import { Random } from "../../../src/util/random";
import { Source } from "../../../src/util/source";
import { maha, scratch } from "../../support/maha.js";
import { mutate } from "../../support/mutate.js";
import { expectRefusal, read } from "../samples.js";
import { A, NAMED, PLAIN } from "./prints.js";

const inModel = (text, head = "") => `kind: smpl\n${head}A: |\n${text.replace(/^/gm, "  ")}\n`;

describe.each([
  [PLAIN, ["x1", "x2", "x3"]],
  [NAMED, ["cut", "weld", "pack"]],
])("prints %#", (prints, states) => {
  test.each(Object.entries(prints))("%s, as a file", async (_, text) => {
    expect(await read(text)).toMatchObject({ states, A, said: "" });
  });

  test.each(Object.entries(prints))("%s, inside a model", async (_, text) => {
    expect(await read(inModel(text))).toMatchObject({ states, A, said: "" });
  });

  test("when damaged, they are read or refused", () => {
    const random = new Random(5);
    for (const text of Object.values(prints)) {
      for (let run = 0; run < 40; run++) {
        const damaged = mutate(text, random, ["&", "\\\\", "[,1]", "Total", "...", ">>> ", "c(", "Column 3\n"]);
        try {
          readModel(new Source("a.txt", run % 2 ? damaged : inModel(damaged)), {});
        } catch (error) {
          expect(error, damaged).toBeInstanceOf(SourceError);
        }
      }
    }
  });
});

test("labels are matched with the declared states, also where the file is written in its own terms", async () => {
  const head = "states: [pack, cut, weld]\n";
  const turned = [
    [1, 1.5, "eps"],
    ["eps", 2, 5],
    [1, 3, -3],
  ];
  expect((await read(inModel(NAMED.pandas, head))).A).toEqual(turned);
  const { stdout } = await maha(["convert"], inModel(NAMED.pandas, `${head}parameters: {p: [1, 2]}\n`));
  expect(
    (
      await maha(
        [
          "check-equiv",
          "-",
          scratch().file("turned.json", { kind: "smpl", states: ["pack", "cut", "weld"], A: turned }),
        ],
        stdout,
      )
    ).code,
  ).toBe(0);
  const { stderr } = await maha(["validate"], inModel(NAMED.pandas, "states: [a, b, c]\n"));
  expect(stderr).toMatch(/the labels of this matrix are not the state variables/);
});

test("in a model, a name that could be a cell is a parameter", async () => {
  const model = "kind: smpl\nparameters: {a: 1, b: 2, oo: 4}\nA: |\n  oo a b\n  a 1 2\n  b 3 4\n";
  expect((await read(model)).A[0]).toEqual(["oo", "a", "b"]);
});

test("Mathematica's braces need no quotes in YAML", async () => {
  expect((await read(`kind: smpl\nA: ${PLAIN.Mathematica}\n`)).A).toEqual(A);
});

test.each([
  [
    "           Den Haag  Utrecht\nDen Haag          2        5\nUtrecht           3        3\n",
    ["Den_Haag", "Utrecht"],
  ],
  ["         Den Haag Utrecht\nDen Haag        2       5\nUtrecht         3       3\n", ["Den_Haag", "Utrecht"]],
  [
    "           Machine 1  Machine 2\nMachine 1          2          5\nMachine 2          3          3\n",
    ["Machine_1", "Machine_2"],
  ],
  ["a b\n2 5\n3 3\n", ["a", "b"]],
  ["p 2 5\nq 3 3\n", ["p", "q"]],
  ["     a  b  All\na    2  5    7\nb    3  3    6\nAll  5  8   13\n", ["a", "b"]],
  ["0  1\n0  2  5\n1  3  3\n", ["x1", "x2"]],
])("the labels of %j", async (text, states) => {
  const expected = [
    [2, 5],
    [3, 3],
  ];
  expect(await read(text)).toMatchObject({ states, A: expected });
});

const SMALL = [
  [2, 5],
  [3, 4],
];

describe.each([
  ">> A = 2 5\n3 4\n",
  ">>> 2 5\n3 4\n>>> ",
  ">> A = 2, 5;\n3, 4\n",
  ">> A = 1+1 max(1, 5) % first\n3 4\n",
  ">> A = [2 5]\n[3 4]\n",
  ">> [2 5]\n[3 4]\n",
  ">> A = 1 1\nA =\n2 5\n3 4\n",
  ">> 2 * B\n2 5\n3 4\n",
  ">> max(B, 2)\n2 5\n3 4\n",
  ">>> [[2, 5], [3, 4]]\n[[2, 5], [3, 4]]\n",
  "A = [2 3; 5 4]';",
  "[2 3\n5 4].' % by columns",
  "[2 5; 3 4] % not [2 3; 5 4]'",
  "np.array([[2, 3], [5, 4]]).T",
  "t(matrix(c(2, 5, 3, 4), 2))",
  "cbind(c(2, 3), c(5, 4))",
  "Transpose[{{2, 3}, {5, 4}}]",
  "$\\begin{pmatrix} 2 & 3 \\\\ 5 & 4 \\end{pmatrix}^{\\top}$",
  "\\begin{pmatrix} 2 & 5 \\\\ 3 & 4 \\end{pmatrix} % not A_{0}^T",
])("%j", (text) => {
  test("as a file", async () => expect(await read(text)).toMatchObject({ A: SMALL, said: "" }));
  test("inside a model", async () => expect(await read(inModel(text))).toMatchObject({ A: SMALL, said: "" }));
});

test("a single number after a prompt is a matrix", async () => expect((await read(">> 5\n")).A).toEqual([[5]]));

test("Octave's words above a diagonal matrix are no names", async () => {
  expect((await read("ans =\n\nDiagonal Matrix\n\n   1   0\n   0   1\n")).states).toEqual(["x1", "x2"]);
});

test("a .json file with a list of rows is a matrix", async () => {
  const path = scratch().file("rows.json", JSON.stringify(SMALL));
  expect((await maha(["convert", path, "--format", "json"])).json.A).toEqual(SMALL);
});

test.each([
  ["to    a  b\nfrom\na     2  5\nb     3  4\n", /warning: each cell is read as the time from its column/],
  ["source,a,b\na,2,5\nb,3,4\n", /warning: each cell is read as the time from its column/],
  ["from  a  b\nto\na     2  5\nb     3  4\n", /^$/],
  ["Source,Target,Type,Weight\na,b,Undirected,3\n", /warning: an undirected edge is read as one arc/],
])("%j is checked for the direction of its arcs", async (text, said) => expect((await read(text)).said).toMatch(said));

test.each([
  ["   0  1  ...  9\n0  1  2  ...  3\n1  1  2  ...  3\n", 1, /left out/],
  ["9×9 Matrix{Int64}:\n 1  2  …  3\n ⋮     ⋱\n", 2, /left out/],
  ["\\begin{bmatrix} 1 & \\cdots \\\\ 2 & 3 \\end{bmatrix}", 1, /left out/],
  ["3×3 Matrix{Int64}:\n 1 2\n 3 4\n", 1, /announces 3 × 3/],
  ["\\begin{bmatrix} 1 & 2 \\\\ 2 & 3 \\end{bmatrix}^2", 1, /something else/],
  ["[1 2]\n[3 4]'", 2, /transposition is not read/],
  ["[1 2; 3]'", 1, /not as long as the first/],
  ["0    1.0\n..   ...\n9    2.0\ndtype: float64\n", 2, /left out/],
  ["2 \\begin{bmatrix} 1 & 2 \\\\ 2 & 3 \\end{bmatrix}", 1, /something else/],
  ["\\begin{bmatrix} 1 & \\\\ 2 & 3 \\end{bmatrix}", 1, /empty value/],
  ["     0    1\n0  2.0  NaN\n1  3.0  3.0\n", 2, /"NaN" is ambiguous/],
  ["     [,1] [,2]\n[1,]    2   NA\n[2,]    3    3\n", 2, /"NA" is ambiguous/],
  ["Columns 2 through 3\n1 2\n3 4\n", 1, /column 1 must come next/],
  [">>> A\n[[1]]\n>>> B\n[[2]]\n", 4, /second result/],
  [">> A = [1 2; 3 4];\n>> A(1, 1) = 9;\n", 2, /second statement/],
  ["matrix(c(1, 2, 3), nrow = 2)", 1, /nrow or ncol/],
  ["1:75 2\n3 4\n", 1, /unexpected ":"/],
])("%j is refused", (text, line, cause) => expectRefusal(text, "matrix", line, cause));

test.each([
  ["[1 2 3; 4 5 eps]", "m", [2, 3, "1,2,3,4,5,eps"]],
  ["1 2 3\n4 5 6\n", "m", [2, 3, "1,2,3,4,5,6"]],
  ["1\n2\n", "m", [2, 1, "1,2"]],
  ["b = [1 2 3]';", "m", [3, 1, "1,2,3"]],
  ["c(1, -Inf)", "m", [1, 2, "1,eps"]],
  ["{1, 2, 3}", "m", [1, 3, "1,2,3"]],
  ["due\n4\n5\n", "m", [2, 1, "4,5"]],
  ["0    2.0\n1   -inf\ndtype: float64\n", "m", [2, 1, "2,eps"]],
  ["machine\ncut     2\nweld    3\nName: due, dtype: int64\n", "m", [2, 1, "2,3"]],
  [">>> [1,2]\n[1, 2]\n", "m", [1, 2, "1,2"]],
  ["7", "m", [1, 1, "7"]],
  ["[1] 0 1\n[3] 2\n", "m", [1, 3, "0,1,2"]],
  ["2-element Vector{Float64}:\n 1.0\n -Inf\n", "m", [2, 1, "1,eps"]],
  ["   0\n0  4\n1  5\n2  6\n", "m", [3, 1, "4,5,6"]],
  [";u\na;1,5\nb;2\n", "m.csv", [2, 1, "1.5,2"]],
  ["1,2,3\n4,5,6\n", "m", [2, 3, "1,2,3,4,5,6"]],
])("%j is a grid of any shape", (text, name, expected) => {
  const { height, width, values } = readGrid(new Source(name, text), {});
  expect([height, width, values.toArray().join()]).toEqual(expected);
});
