import { expect, test } from "vitest";
import { maha } from "../../support/maha.js";
import { expectRefusal, read, SAMPLES } from "../samples.js";

test("a DIMACS arc's transit time is its lag, and parallel arcs stay", async () => {
  const { name, A } = await read(SAMPLES["g.d"]);
  expect(name).toBe("ring");
  expect(A.arcs).toEqual([
    ["x1", "x2", 5],
    ["x2", "x3", -2, 0],
    ["x3", "x1", 4, 2],
    ["x3", "x1", 1],
  ]);
});

test("a timed event graph counts from 0, and its colon is optional", async () => {
  const arcs = [
    ["x0", "x1", 3, 0],
    ["x1", "x0", 4.5, 2],
    ["x1", "x1", 1],
  ];
  expect((await read(SAMPLES["g.teg"])).A.arcs).toEqual(arcs);
  expect((await read(SAMPLES["g.teg"].replaceAll(":", ""))).A.arcs).toEqual(arcs);
});

test.each([
  "0",
  "007",
  "999999999",
  "1000000000",
  "-999999999",
  "-4294967297",
  "9007199254740993",
  "-0",
  "+3",
  "1e3",
  "-.25",
  "7.",
  "0.10",
  "123456789012.345",
  "1234567890123.4567",
])("the weight %s is exact", async (weight) => {
  const written = async (text) => (await maha(["convert"], text)).stdout.split("\n").at(-2);
  expect(await written(`p g 1 1\na 1 1 ${weight}\n`)).toBe(await written(`kind: smpl\nA: [["${weight}"]]`));
});

test("--round applies to the weights", async () => {
  expect((await read("p g 1 1\na 1 1 0.30000000000000004\n", "--round", "3")).A).toEqual([[0.3]]);
});

test.each([
  ["teg", "TimedEventGraph 3 2\n1 2: 3 0\n2 1: 4 0\n", 2, /deadlock: the circuit 1 → 2 → 1 holds no token/],
  ["teg", "TimedEventGraph 1 1\n0 0: 0 0\n", 2, /deadlock/],
  ["dimacs", "p g 2 2\na 1 2 3 0\na 2 1 4 0\n", 2, /deadlock/],
  ["dimacs", "p g 2 3\na 1 2 3 1\na 2 1 4 1\n", 3, /ends after 2 of 3 arcs/],
  ["dimacs", "p g 2 2\na 1 2 3 1\na 2 1 4", 3, /ends before this arc's transit time/],
  ["dimacs", "p g 2 1\na 1 2 3\na 2 1 4\n", 3, /more arcs than the 1/],
  ["dimacs", "p g 2 1\na 0 2 3\n", 2, /a node must be a whole number from 1 to 2/],
  ["dimacs", "p g 2 1\na 1 2 3 -1\n", 2, /a token count must be/],
  ["dimacs", "p g 2 1\na 1 2 3,5 1\n", 2, /"3,5" is not a number/],
  ["dimacs", "p g 2 1\nn 1 s\na 1 2 3\n", 2, /"n" is not supported/],
  ["dimacs", "p g 999999999 1\n", 1, /5,000,000/],
  ["dimacs", "p g 1 1\na 1 1 1e99999\n", 2, /past the limit/],
  ["dimacs", "a 1 2 3\n", 1, /must begin with "p NAME/],
  ["teg", "TimedEventGraph 2 1\n0 2: 1 1\n", 2, /from 0 to 1/],
  ["teg", "TimedEventGraph 2 1\n0 1: 1\n", 2, /an arc is/],
])("%s %j is refused", (format, text, line, cause) => expectRefusal(text, format, line, cause));

test("all the faulty lines are reported at once", async () => {
  const { stderr } = await maha(["convert"], "p g 2 3\na 1 9 1\na 1 2 1\na 1 2 x\n");
  expect(stderr.match(/^<stdin>:\d+:\d+/gm)).toEqual(["<stdin>:2:5", "<stdin>:4:7"]);
});
