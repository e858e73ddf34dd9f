import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { calc, Matrix } from "../../src/api";
import { Random } from "../support/generate/random.js";
import { maha, mahaProcess, scratch } from "../support/maha.js";
import * as slow from "./slow.js";

const numbers = (rows) => rows.map((row) => row.map(Number));
const rows = async (...call) => numbers((await calc(...call)).rows);

function randomMatrix(random, height, width, { low = -9, high = 4, unit = 1, absent = 0.4, top = 0.03 } = {}) {
  const entry = () =>
    random.chance(top) ? Infinity : random.chance(absent) ? -Infinity : random.int(low, high) * unit + 0;
  return slow.range(height).map(() => slow.range(width).map(entry));
}

test("each operation meets its definition on random matrices, in both algebras", async () => {
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const [n, m, p] = [random.int(1, 6), random.int(1, 5), random.int(1, 5)];
    const [S, A, B, C] = [
      [n, n],
      [n, m],
      [m, p],
      [n, p],
    ].map((shape) => randomMatrix(random, ...shape));
    const k = random.int(0, 9);
    const expected = {
      "A * B + C": slow.zip(Math.max, slow.product(A, B), C),
      "2 * A'": slow.shifted(slow.transpose(A), 2),
      [`S^${k}`]: slow.power(S, k),
      "plus(S)": slow.plus(S),
      "star(S)": slow.zip(Math.max, slow.plus(S), slow.eye(n)),
      "A \\ C": slow.leftResidual(A, C),
      "C / B": slow.transpose(slow.leftResidual(slow.transpose(B), slow.transpose(C))),
    };
    const operands = { S, A, B, C };
    const duals = Object.fromEntries(Object.entries(operands).map(([name, a]) => [name, slow.opposite(a)]));
    for (const [expression, result] of Object.entries(expected)) {
      expect(await rows(expression, operands), `${seed}: ${expression}`).toEqual(result);
      const dual = await rows(expression.replace("2 *", "-2 *"), duals, { minPlus: true });
      expect(dual, `${seed}: dual ${expression}`).toEqual(slow.opposite(result));
    }
    const { solves } = await calc("A \\ C", operands);
    expect(solves).toBe(`${slow.product(A, expected["A \\ C"])}` === `${C}`);
    expect((await calc("A \\ (A * B)", operands)).solves).toBe(true);
    expect(Number((await calc("cyclemean(S)", operands)).value), `${seed}`).toBe(slow.cycleMean(S));
  }
});

test("eig finds every eigenvalue and a basis, of reducible matrices too", async () => {
  let [several, wide] = [0, 0];
  for (let seed = 0; seed < 400; seed++) {
    const random = new Random(seed);
    const n = random.int(1, 6);
    const A = randomMatrix(random, n, n, { low: -1, high: 1, unit: 60, absent: random.pick([0.5, 0.75]), top: 0.02 });
    const found = (await calc("eig(A)", { A })).spectrum.map(({ value, vectors }) => ({
      value,
      vectors: numbers(vectors),
    }));
    expect(found, `seed ${seed}`).toEqual(slow.spectrum(A));
    several += Number(found.length > 1);
    wide += Number(found.some(({ vectors }) => vectors.length > 1));
  }
  expect(Math.min(several, wide)).toBeGreaterThan(20);
});

test.each([
  ["16 bits", { unit: 400, top: 0 }],
  ["32 bits", { unit: 1e6, top: 0 }],
  ["doubles", { unit: 1e12, top: 0 }],
  ["doubles, for ⊤", { top: 0.001 }],
])("large products and stars are right in lanes of %s", async (_, kind) => {
  const random = new Random(7);
  const [A, B] = [randomMatrix(random, 70, 45, kind), randomMatrix(random, 45, 37, kind)];
  expect(await rows("A * B", { A, B })).toEqual(slow.product(A, B));
  for (const high of [0, 2]) {
    const S = randomMatrix(random, 101, 101, { ...kind, high, absent: 0.98 });
    expect(await rows("plus(S)", { S })).toEqual(slow.plus(S));
  }
});

test("fractions and numbers past 2⁵³ follow the same laws", async () => {
  const random = new Random(3);
  const S = randomMatrix(random, 40, 40, { high: 0, absent: 0.9, top: 0 });
  for (const [above, below] of [
    [1n, 3n],
    [10n ** 20n + 1n, 7n],
  ]) {
    const scaled = (a) => a.map((row) => row.map((x) => (Number.isFinite(x) ? `${BigInt(x) * above}/${below}` : x)));
    expect(
      Matrix.from(scaled(S))
        .plus()
        .equals(scaled(slow.plus(S))),
    ).toBe(true);
    expect(
      Matrix.from(scaled(S))
        .power(5)
        .equals(scaled(slow.power(S, 5))),
    ).toBe(true);
    expect(
      Matrix.from(scaled(S))
        .power(5)
        .equals(scaled(slow.power(S, 4))),
    ).toBe(false);
  }
});

test("a power of 10¹⁸ is exact", async () => {
  const { fractions } = await calc("[1/3 eps; 0 2]^(10^18)");
  expect(fractions.rows).toEqual([
    ["1000000000000000000/3", "-Infinity"],
    ["1999999999999999998", "2000000000000000000"],
  ]);
});

test("the matrix type has the operations of the expressions", async () => {
  const [A, b] = [Matrix.from("[eps -1; 1/3 eps]"), [0, 2]];
  const pairs = [
    ["star(A) * b + 1", A.star().otimes(b).oplus(1)],
    ["min(plus(A)', eye(2))", A.plus().transpose().min(Matrix.eye(2))],
    ["max(A \\ b, 0)", A.leftResidual(b).max(0)],
    ["(A^3 / A) * 0", A.power(3).rightResidual(A)],
    ["trace(A^2)", A.power(2).trace()],
    ["cyclemean(A)", A.cycleMean()],
    ["eig(A)", A.eig()],
  ];
  for (const [expression, result] of pairs)
    expect(JSON.parse(JSON.stringify(result))).toEqual(await calc(expression, { A, b }));
  expect(
    Matrix.from(
      [
        [Infinity, 4],
        [2, 5],
      ],
      { minPlus: true },
    ).cycleMean(),
  ).toEqual({ value: 3 });
  expect(() => A.otimes([[1, 2, 3]])).toThrow("2×2 and 1×3");
});

describe("the command", () => {
  const json = async (args, input) => (await maha(["calc", ...args, "--format", "json"], input)).json;

  test("gives the cycle time and timetable of the railway", () => {
    expect(mahaProcess(["calc", "eig(A)", "A=models/railway.yaml", "--format", "json"]).json).toEqual({
      spectrum: [{ value: 4, vectors: [[0, -1]] }],
    });
  });

  test("gives the weight of a word from an automaton's matrices", async () => {
    expect(await json(["[0 eps eps] * M.a * M.b * [2; eps; eps]", "M=models/gaubert.yaml"])).toEqual({ rows: [[12]] });
  });

  test.each([
    ["1/3 + 1/4", { value: 1 / 3, fractions: { value: "1/3" } }],
    ["(1) / 3", { value: -2, solves: true }],
    ["2 ⊗ 3 ⊕ 4", { value: 5 }],
    ["eps * top", { value: "-Infinity" }],
    ["[1:30 2]'", { rows: [[90], [2]] }],
    ["star(1)", { value: "Infinity" }],
  ])("%s", async (expression, result) => expect(await json([expression])).toEqual(result));

  test("keeps min and max under --min-plus, and takes a missing arc for +∞", async () => {
    const graph = "from,to,time\na,b,5\na,b,3\nb,a,1\nb,b,7\n";
    expect(await json(["G", "G=-", "--min-plus"], graph)).toEqual({
      rows: [
        ["Infinity", 1],
        [3, 7],
      ],
    });
    expect(await json(["cyclemean(G)", "G=-", "--min-plus"], graph)).toEqual({ value: 2 });
    expect(await json(["min([1 5], 3) + max([0 9], 2)", "--min-plus"])).toEqual({ rows: [[1, 3]] });
    expect((await maha(["calc", "[eps 1]", "--min-plus"])).stderr).toContain("write inf for no arc");
  });

  test("takes tokens into the cycle mean, and a graph too large to be dense", async () => {
    expect(await json(["cyclemean(G)", "G=-"], "from,to,time,tokens\na,b,5,0\nb,a,4,2\n")).toEqual({ value: 4.5 });
    const ring = `p ring 9000 9000\n${slow
      .range(9000)
      .map((i) => `a ${i + 1} ${((i + 1) % 9000) + 1} 3\n`)
      .join("")}`;
    expect(await json(["cyclemean(G)", "G=-"], ring)).toEqual({ value: 3 });
    expect((await maha(["calc", "G * G", "G=-"], ring)).code).toBe(3);
  });

  test.each(["table", "json", "csv", "latex", "matlab"])("reads back what it writes as %s", async (format) => {
    const wide = `[${slow
      .range(3)
      .map((i) =>
        slow
          .range(40)
          .map((j) => ["-7", "0.25", "eps", "top", "-12345678901"][(i + j * j) % 5])
          .join(" "),
      )
      .join(";")}]`;
    for (const literal of ["[1 eps; -2.5 top; 3 4]", "[1 2 3]", "[1; 2; 3]", "[0 1 2; 1 0 3; 2 1 4; 0 0 1]", wide]) {
      const path = scratch().file(`saved.${format === "csv" ? "csv" : "txt"}`);
      await maha(["calc", literal, "--format", format, "-o", path]);
      expect(await json(["A", `A=${path}`]), literal).toEqual(await json([literal]));
    }
  });

  test.each([
    ["[1 2; 3 4] * [1 2 3]", "1:12: error: the sizes do not fit: 2×2 and 1×3"],
    ["[1 2] + [1; 2]", "1:7: error: the sizes do not fit: 1×2 and 2×1"],
    ["star([1 2])", "1:1: error: the matrix must be square, and is 1×2"],
    ["0 + [1 2; 3]", "1:11: error: this row has 1 value"],
    ["[1]^-1", "1:4: error: the exponent must be a whole number"],
    ["[1]^2^3", "1:6: error: a power of a power is ambiguous"],
    ["[1]*", "the Kleene star is written star(A)"],
    ["[1]^T", "the transpose is written A'"],
    ["[1] [2]", "a product is written with *"],
    ["strr(1)", 'did you mean "star"?'],
    ["1 + B", '1:5: error: there is no operand "B"'],
    ["1 * eig(1)", "must be the whole expression"],
    ["(1", "1:1: error: this ( is never closed"],
    ["(".repeat(9999), "past the limit of 200 levels"],
  ])("refuses %#", async (expression, message) => {
    const { code, stdout, stderr } = await maha(["calc", expression]);
    expect([code, stdout, stderr]).toEqual([2, "", expect.stringContaining(message)]);
  });

  test("stops at its time-out", async () => {
    const { code, stderr } = await maha(["calc", "(eye(300) * 1e30 + 0)^1e18", "--timeout", "0.2"]);
    expect([code, stderr]).toEqual([3, expect.stringContaining("time-out")]);
  });
});

describe("operands in the library", () => {
  test("a scalar result is taken back exactly", async () => {
    const A = "[eps 1 eps; eps eps 0; 0 eps eps]";
    const mean = await calc("cyclemean(A)", { A });
    expect(await calc("cyclemean(A / mean)", { A, mean })).toEqual({ value: 0 });
    expect(await calc("x^3", { x: Buffer.from(JSON.stringify(mean)) })).toEqual({ value: 1 });
  });

  test("rows go to their columns in any letter case, as in a model", async () => {
    expect(String(await rows("A", { A: ",cut,weld\nWeld,1,2\nCut,3,4\n" }))).toBe("3,4,1,2");
  });

  test.each([
    [null, /"A" must be a number, a list of rows/],
    [[["a"]], /"A" has the entry "a"/],
    [Matrix.eye(2, { minPlus: true }), /only one of the matrix "A" and this call/],
  ])("%j is refused", (A, message) => expect(calc("A", { A })).rejects.toThrow(message));

  test("a Matrix shows its rows when it is logged", () => expect(inspect(Matrix.from([[7]]))).toContain("[ [ 7 ] ]"));
});
