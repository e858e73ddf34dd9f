import { describe, expect, test } from "vitest";
import { findings, read, shown, textsOf } from "./reading.js";

const system = (matrix) => `kind: smpl\nparameters: {t: 1}\nA: ${matrix}\n`;

describe("every spelling of a matrix gives the same one", () => {
  test.each([
    "[[2, eps], [-3, 0.5]]",
    "[[2.0, -.inf], [-3e0, 1/2]]",
    '[["2", "-Infinity"], ["-3", ".5"]]',
    "[[2*t, EPS], [t - 4, 't/2']]",
    "[[+2, −∞], [−3, 5E-1]]",
    "[[2, -np.inf], [-3, 0.5]]",
    "[[2, float('-inf')], [-3, 0.5]]",
    "\n  - [2, ε]\n  - [-3, 0.5]",
    "\n- - 2\n  - .\n- - -3\n  - 0.5",
    "\n  - 2 eps\n  - -3 0.5",
    "2 .; -3 0.5",
    "t + 1 .; min(t, -3) 1 / 2",
    "\n  2 eps\n  -3 0.5",
    "\n  2 eps\n  -3 0.5;",
    "2 eps;\n  -3\n  0.5",
    "2 eps; % first\n  -3 0.5",
    "|\n  2, eps\n  -3, 0.5",
    "|\n  2\teps\n  -3\t0.5  # a remark",
    "|\n   2\u00a0 -Inf\n  -3   0.5",
    "|\n  A = [2 ...\n  -Inf; -3 0.5];",
    ">\n  2 eps\n  -3 0.5",
    '"2 eps\\n-3 0.5"',
    "'2 eps\n\n  -3 0.5'",
    "[2 -Inf; -3 0.5]",
    "[2, -Inf; -3, 0.5];",
    '"[2, -Inf; -3, 0.5]"',
    "[2 -Inf\n-3 0.5\n]",
    "[2, -Inf\n  -3, 0.5]",
    "[max(1, 2) eps; -3 0.5]",
    "[[ 2.  -inf]\n [-3.   0.5]]",
    "[[2 -inf], [-3 0.5]]",
    "array([[2., -inf],\n[-3., 0.5]], dtype=float32)",
    "[[2, 𝜀], [-3, 0.5]]",
    "|\n  [[ 2.\n    -inf]\n   [-3.   0.5]]",
    "array([[ 2. , -inf],\n       [-3. ,  0.5]])",
    "'np.array([[2, -np.inf], [-3, 0.5]], dtype=float)'",
    "{arcs: [[x1, x1, 2], [x1, x2, -3], {from: x2, to: x2, value: 0.5}]}",
  ])("%j", (matrix) => {
    const { states, modes } = read(system(matrix));
    expect([states, shown(modes[0].update.terms[0].A, 2)]).toEqual([["x1", "x2"], "2 eps; -3 0.5"]);
  });

  test.each(["3", "[3]", "[[3]]", "[[5 - 2]]", "t + 2"])("the 1 × 1 matrix %j", (matrix) => {
    expect(shown(read(system(matrix)).modes[0].update.terms[0].A, 1)).toBe("3");
  });
});

describe("what could be read in two ways is refused", () => {
  test.each([
    ["[[1, null], [1, 1]]", /^3:9 "null" is ambiguous/],
    ["[[1, ~], [1, 1]]", /^3:9 an empty value/],
    ["[[1, nan], [1, 1]]", /^3:9 "nan" is ambiguous/],
    ["1 e; e 1", /^3:6 "e" is ambiguous/],
    ["1,,2; 1,2,3; 1,2,3", /^3:6 an empty cell/],
    ["[[1,,2]]", /^3:8 an empty item/],
    ["1,5 2,5; 1 2", /^3:5 this comma is ambiguous/],
    ["1 - 2; 3 4 5; 6 7 8", /^3:6 a dash on its own/],
    ["[[1. 2. ... 9.]\n [1. 2. ... 9.]]", /^3:12 a part of this matrix was left out/],
    ["|\n  1.0e+03 *\n  1 2\n  3 4", /MATLAB has scaled and rounded/],
    ['"[1 2] [3 4]\'"', /a transposition is not read/],
    ["[1 2; 3 4] % times", /not how a comment is written/],
    ["[[2026-01-05]]", /^3:6 a date is not a value/],
    ["[[5/1/2026]]", /^3:6 a date is not a value/],
    ["[[1, - ], [1, 1]]", /a dash stands on its own/],
    ["1 & 2; 3 & 4", /^3:9 unexpected ";"/],
    ["50% 1; 1 1", /^3:6 a number is followed by %/],
    ["[[1_000]]", /^3:7 unexpected "_000"/],
    ["[[1, 2], [3]]", /^3:13 row 2 of A has 1 entry, but needs 2/],
    ["[1, 2, 3, 4]", /^3:4 A is 1 × 4/],
    ["", /^3:3 the values are missing/],
    ["{arcs: [[x1, x1, 1,5]]}", /^3:21 this is read as the value 1 with the lag 5/],
  ])("%j", (matrix, expected) => {
    expect(findings(system(matrix))).toContainEqual(expect.stringMatching(expected));
  });

  test("but NumPy's commas do no harm inside braces", () => {
    const { modes } = read("kind: smpl\nmodes: {a: {A: array([[1., 2.], [3., 4.]])}}");
    expect(shown(modes[0].update.terms[0].A, 2)).toBe("1 2; 3 4");
  });

  test("but e may be declared", () => {
    expect(shown(read("kind: smpl\nparameters: {e: 0}\nA: e 1; . e").modes[0].update.terms[0].A, 2)).toBe("0 1; eps 0");
  });
});

describe("vectors", () => {
  test.each([
    "[1, eps, -2]",
    "{x3: -2, x1: 1}",
    "1 . -2",
    "[1; -Inf; -2]",
    "[[1], [eps], [-2]]",
    "array([1., -inf, -2.])",
  ])("%j", (vector) => {
    const { initial } = read(`kind: smpl\nA: 1 1 1; 1 1 1; 1 1 1\ninitial:\n  state: ${vector}`);
    expect(textsOf(initial[0].state)).toEqual(["1", "eps", "-2"]);
  });
});

describe("numbers are read from their text", () => {
  const cells = (text, options) =>
    textsOf(read(`kind: mpa\nstates: [1, 2]\ninitial: all\nfinal: ${text}`, options).final);

  test("exactly, however long", () => {
    expect(cells("[9007199254740993, 0.10000000000000001]")).toEqual(["9007199254740993", "0.10000000000000001"]);
    expect(cells("[010, 1e400]")).toEqual(["10", `1${"0".repeat(400)}`]);
  });

  test("and rounded only on request", () => {
    expect(cells("[0.30000000000000004, -1.25]", { round: 1 })).toEqual(["0.3", "-1.3"]);
  });
});

describe("a time is minutes", () => {
  test.each([
    ["1:30", "90"],
    ["-0:05", "-5"],
    ["0:00:20", "1/3"],
    ["100:00:01.5", "6000.025"],
    ["2*0:45 + t", "91"],
    ["'max(1:00, 0:59)'", "60"],
  ])("%s", (cell, minutes) => {
    expect(shown(read(system(`[[${cell}]]`)).modes[0].update.terms[0].A, 1)).toBe(minutes);
  });

  test.each(["1:5", "1:60", "1:300", "1:30:5", "1:30.5"])("%s is refused", (cell) => {
    expect(findings(system(`[[${cell}]]`))[0]).toMatch(/write a time as h:mm/);
  });
});
