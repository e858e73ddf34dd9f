import { expect, test } from "vitest";
import { expectRefusal, read } from "../samples.js";

const A = [
  [2, 5],
  [3, 3],
];

test.each([
  [",a,b,Total\na,2,5,7\nb,3,3,6\nTotal,5,8,13\n", "Total"],
  [",a,b,Row total\na,2,5,7\nb,3,3,6\nColumn total,5,8,\n", "Row total"],
  [",a,b\na,2,5\nb,3,3\nTOTAL,5,8\n", "TOTAL"],
  [",Total,a,b\na,7,2,5\nb,6,3,3\n", "Total"],
  ["a,b,Total\n2,5,7\n3,3,6\n5,8,13\n", "Total"],
  ["a,2,5,7\nb,3,3,6\nGrand Total,5,8,13\n", "Grand Total"],
  [";a;b;Mean\na;2;5;3,5\nb;3;3;3\nMean;2,5;4;3,25\n", "Mean"],
  [",a,b,Total\na,2,5,=SUM(B2:C2)\nb,3,3,#VALUE!\nTotal,,,\n", "Total"],
  [",1,2,Sum\n1,2,5,7\n2,3,3,6\nSum,5,8,13\n", "Sum"],
  ["2,5\n3,3\nTotal,8\n", "Total"],
  [",a,b,Notes\na,2,5,slow\nb,3,3,\n", "Notes"],
  [",a,b\na,2,5\nb,3,3\n\nAll in minutes\n", "All in minutes"],
])("%j has a margin", async (text, name) => {
  expect(await read(text, "--from", "csv")).toMatchObject({
    A,
    said: expect.stringContaining(`"${name}" is left out`),
  });
});

test("a variable may be called sum, if its figures are not the sums", async () => {
  expect(await read(",a,b,sum\na,2,5,1\nb,3,3,1\nsum,1,1,1\n")).toMatchObject({ states: ["a", "b", "sum"], said: "" });
});

test.each([
  [",a,b,Total\na,2,5,1\nb,3,3,1\nTotal,1,1,1\n", 4, /"Total" is ambiguous/],
  [",cut,weld,pack\ncut,,,\nweld,9,6,\npack,1,3,\n", 2, /empty cell is ambiguous: row "cut", column "cut"/],
  [",cut,weld,pack\ncut\nweld,9,6\npack,1,3\n", 2, /empty cell is ambiguous: row "cut"/],
  ["cut,,,\nweld,9,6,\npack,1,3,\n", 1, /empty cell is ambiguous: row "cut"/],
  [",cut,weld\ncut,6,\nweld,1,4\n", 2, /empty cell is ambiguous: row "cut", column "weld"/],
  ["cut,6,\nweld,1,4\n", 1, /empty cell is ambiguous: row "cut", column 2/],
  [",cut,weld\ncut,6,1\nweld,,\n", 3, /empty cell is ambiguous: row "weld"/],
  [",1,2\n1,,\n2,3,4\n", 2, /empty cell/],
  ["6,2,\n1,3,\n9,1,\n", 1, /empty cell is ambiguous: row 1, column 3/],
  [",6,2\n,1,3\n,9,1\n", 1, /empty cell is ambiguous: this whole column/],
  ["6,2,1\n,,\n9,1,1\n", 2, /empty cell is ambiguous: this whole row/],
  ["a,b,c\n,,\n9,6,\n1,3,\n", 2, /empty cell/],
])("%j is refused", (text, line, cause) => expectRefusal(text, "csv", line, cause));

test.each([
  ["source,target\n-inf,2.5\n3.5,-inf\n", ["source", "target"]],
  ["source,target,time\n-inf,2.5,1\n3.5,-inf,1\n4,4,-inf\n", ["source", "target", "time"]],
  ["start,end,delay\n1,2,3\n4,5,6\n7,8,9\n", ["start", "end", "delay"]],
  ["start,end,delay\n1,2,3\n2,3,6\n3,1,9\n", ["x1", "x2", "x3"]],
  ["M 1,1,2\nM 2,4,5\n", ["M_1", "M_2"]],
])("the square %j has the variables %j", async (text, states) => expect((await read(text)).states).toEqual(states));
