import { describe, expect, test } from "vitest";
import { readInputTable } from "../../../src/formats/csv/inputs";
import { Source } from "../../../src/util/source";
import { expectRefusal, read } from "../samples.js";

describe("a matrix", () => {
  const A = [
    [1.5, "eps"],
    [-3, 4],
  ];

  test.each([
    ["1.5,-inf\n-3,4\n", ["x1", "x2"]],
    ["1,5;-Inf\n−3;4\n", ["x1", "x2"]],
    ["1.5\teps\n-3\t4\n", ["x1", "x2"]],
    ['"1,5",ε\n-3, "4"\n', ["x1", "x2"]],
    ['\t"a" \t b\n"a"\t1.5\t-inf\nb\t-3\t4\n', ["a", "b"]],
    ["sep=|\n1.5|-inf\n-3|4\n", ["x1", "x2"]],
    ["1.500e+00 -inf\n-3.000e+00 4.000e+00\n", ["x1", "x2"]],
    ["Times of 2024,,\n,,\n,1.5,-inf,\n\n,-3,4,\n", ["x1", "x2"]],
    [",a,b\n0,1.5,-inf\n1,-3,4\n", ["a", "b"]],
    [",1,2\n1,1.5,-inf\n2,-3,4\n", ["x1", "x2"]],
    ["A =\n\n  1.5 -Inf\n  -3 4\n", ["x1", "x2"]],
    ["# A\n1.5 𝜀\n-3 4\n", ["x1", "x2"]],
    ["# a b\n1.5 -inf\n-3 4\n", ["a", "b"]],
    ["# a,b\n1.5,-inf\n-3,4\n", ["a", "b"]],
    ["a,b c\n1.5,-inf\n-3,4\n", ["a", "b_c"]],
    ["a,b,\n-3,4,b\n1.5,-inf,a\n", ["a", "b"]],
    ["index,a,b\n1,1.5,-inf\n2,-3,4\n", ["a", "b"]],
    [",a,b\na,0:01:30,-inf\nb,-0:03,0:04\n", ["a", "b"]],
    ["a,1.5,-inf\nb,-3,4\n", ["a", "b"]],
    [",a,b\na,1.5,-inf\nb,-3,4\n", ["a", "b"]],
    ["Report\nto/from, a ,b\nB,-3,4\na,1.5,-inf\n", ["a", "b"]],
    [",from,to\nfrom,1.5,-inf\nto,-3,4\n", ["from", "to"]],
    [",é,b\ne\u0301,1.5,-inf\nb,-3,4\n", ["é", "b"]],
    ['"a","b"\n"a",1.5,-Inf\n"b",-3,4\n', ["a", "b"]],
  ])("%j", async (text, states) => {
    expect(await read(text, "--from", "csv")).toMatchObject({ states, A });
  });

  test("a corner that says from/to gets a warning, since arcs lead from column to row", async () => {
    const withCorner = (corner) => read(`${corner},a,b\na,1.5,-inf\nb,-3,4\n`, "--from", "csv");
    expect(await withCorner("From \\ To")).toMatchObject({
      A,
      said: expect.stringMatching(/:1:1: warning: each cell/),
    });
    expect(await withCorner("to/from")).toMatchObject({ A, said: "" });
  });

  test("a first row that counts up is data if the matrix is square with it", async () => {
    expect((await read("1,2\n3,4\n")).A).toEqual([
      [1, 2],
      [3, 4],
    ]);
    expect((await read("a,1,2\nb,3,4\n")).A).toEqual([
      [1, 2],
      [3, 4],
    ]);
    expect((await read("0,1\n1,0\n")).A).toEqual([
      [0, 1],
      [1, 0],
    ]);
    expect((await read("7\n", "--from", "csv")).A).toEqual([[7]]);
  });

  test.each([
    ["1,2,3\n4,5,6\n", 2, /must be square/],
    ["1,2\n3,4\n5,6\n", 3, /must be square/],
    ["1,,3\n4,5,6\n7,8,9\n", 1, /empty cell is ambiguous/],
    ["5,\n3,4\n", 1, /empty cell is ambiguous: row 1, column 2/],
    ["5,,\n,6,7\n1,2,3\n", 1, /empty cell is ambiguous: row 1, column 2/],
    ["5,x\n3,4\n", 1, /"x" is not a number/],
    ["5,6\n3,e\n", 2, /"e" is not a number/],
    ["1.234;2\n3;4\n", 1, /"1.234" is ambiguous/],
    ["1,234\t2\n3\t4\n", 1, /"1,234" is ambiguous/],
    [",a,b\na,1,2\nc,3,4\n", 3, /no column is called "c"/],
    ["e,e\n3,4\n5,6\n", 1, /two columns are called "e"/],
    ["e,2,3\ne,4,5\n", 2, /two rows are called "e"/],
    ['sep=,\n1,2\n"3" 5,4\n', 3, /after its closing quote/],
    ['1,2\n3,"4\n', 2, /not closed/],
  ])("%j is refused", (text, line, cause) => expectRefusal(text, "csv", line, cause));
});

describe("a table of inputs", () => {
  const table = (text, wanted = ["u", "r", "letter", "mode"]) => readInputTable(new Source("in.csv", text), wanted);
  const numbers = (text, name = "u") => table(text).numbers.get(name).toArray().map(String);

  test.each([
    "letter,u\na,0.5\nb,1200\n",
    "Letter ; U\na;0,5\n\n;\nb;1200\n",
    "sep=;\nletter;u\na;0,5\nb;1.200,0\n",
    "Orders, week 3\n\nu\tletter\tnote\n0,5\ta\tlate, again\n1 200\tb\n",
    'u,letter,\n"0.5", a,\n"1,200.0",b,\n',
  ])("%j", (text) => {
    expect([table(text).rows, numbers(text), table(text).names.get("letter")]).toEqual([
      2,
      ["0.5", "1200"],
      ["a", "b"],
    ]);
  });

  test("a time is minutes", () => {
    expect(numbers("u\n12:30\n0:00:20\n25:00\n")).toEqual(["750", "1/3", "1500"]);
  });

  test("a comma in the only column is a decimal one", () => {
    expect(numbers("u\n1,5\n2\n")).toEqual(["1.5", "2"]);
  });

  test("an empty row in the only column gets a note, unless every row has one", () => {
    expect(table("u\n1\n\n2\n\n").diagnostics).toMatchObject([{ code: "EMPTY_ROW", place: { line: 3 } }]);
    expect(table("u\n\n1\n\n2\n").diagnostics).toEqual([]);
  });

  test("a heading matches however its accents are encoded", () => {
    expect([...table("u,de\u0301lai\n1,2\n", ["u", "délai"]).numbers.keys()]).toEqual(["u", "délai"]);
  });

  test("the other cells show what 1,250 is", () => {
    expect(numbers("u\tr\n1,250\t0,5\n")).toEqual(["1.25"]);
    expect(numbers("u\tr\n1,250\t1,000.5\n")).toEqual(["1250"]);
    expect(() => table("u\tr\n1,250\t0.5\n")).toThrow(/ambiguous/);
  });

  test("what is passed over gets a note, and each cell has its place", () => {
    const { diagnostics, placeOf } = table('Orders\nremark,u,leter\n"two\nlines",1,a\nx,  2,b\n');
    expect(diagnostics.map(({ code }) => code)).toEqual(["TITLE", "UNKNOWN_COLUMN", "UNKNOWN_COLUMN"]);
    expect(diagnostics[2].hint).toBe('did you mean "letter"?');
    expect(placeOf("u", 1)).toEqual({ line: 5, column: 5 });
  });

  test("a column that is there already is not suggested", () => {
    const [{ hint }] = table("letter no,letter,u\n1,a,2\n").diagnostics;
    expect(hint).toMatch(/^the other columns that the model can use are /);
    expect(hint).not.toContain("letter");
  });

  test("an exact heading beats one in another case", () => {
    expect([...table("U,u\n1,2\n", ["u", "U"]).numbers.keys()]).toEqual(["U", "u"]);
    expect(() => table("AB\n1\n", ["ab", "Ab"])).toThrow(/could be "ab" or "Ab"/);
  });

  test.each([
    ["1,2\n3,4\n", /no row names any column/],
    ["u,U\n1,2\n", /two columns for "u"/],
    ["u,r\n1,5,2\n", /3 cells, but the header has 2/],
    ["u,r\n1,\n", /empty cell/],
    ['u\n1\n""\n2\n', /empty cell/],
    ["u\n12:75\n", /not a number/],
    ["order,u\nA,1\nTotal,1\n", /looks like a total/],
  ])("%j is refused", (text, cause) => {
    expect(() => table(text)).toThrow(cause);
  });
});
