import { expect, test } from "vitest";
import { UNSTATED } from "../../../src/formats/csv/arcs";
import { statedArcs } from "../../../src/formats/csv/read";
import { Source } from "../../../src/util/source";
import { maha } from "../../support/maha.js";
import { expectRefusal, read } from "../samples.js";

async function worst(text, ...flags) {
  const { json, stderr } = await maha(["analyze", "--only", "worst", "--format", "json", ...flags], text);
  return [json.worst.fraction, stderr];
}

// The circuit a → b → c → a takes 5 + 4.5 + 3 and holds two tokens.
test.each([
  "from,to,time,tokens\na,b,5,1\nb,c,4.5,1\nc,a,3,0\n",
  "source,target,weight,tokens\n1,2,5,1\n2,3,4.5,1\n3,1,3,0\n2,2,1,1\n",
  "from_station,to_station,minutes,trains\nNorth,South,5,1\nSouth,East,4.5,1\nEast,North,3,0\n",
  "Lag;Duration (min);Destination;Origin\n1;5;b;a\n1;4,5;c;b\n0;3;a;c\n",
  "Start event\tEnd event\tRunning time\tNumber of trains\na\tb\t0:05\t1\nb\tc\t0:04:30\t1\nc\ta\t0:03\t0\n",
  "Von;Nach;Fahrzeit;Züge\nA;B;5;1\nB;C;4,5;1\nC;A;3;0\n",
  ",src,dst,delay,marking\n0,1.0,2.0,5.0,1.0\n1,2.0,3.0,4.5,1.0\n2,3.0,1.0,3.0,0.0\n",
  '"fromNode","toNode","travelTime","lag"\n"1","a","b",5,1\n"2","b","c",4.5,1\n"3","c","a",3,0\n',
  "```csv\nfrom,to,time,tokens\n1.000e+00,02,5,1\n2,3,4.5,1\n3.0,1,3,0\n```\n",
  "from to time tokens\na b 5 1\nb c 4.5 1\nc a 3 0\n",
  "# from to time tokens\n0 1 5 1\n1 2 4.5 1\n2 0 3 0\n",
  "   from to  time  tokens\n0     a  b   5.0       1\n1     b  c   4.5       1\n2     c  a   3.0       0\n",
  "| from | to | time | tokens |\n|---|---|--:|--:|\n| a | b | 5 | 1 |\n| b | c | 4.5 | 1 |\n| c | a | 3 | 0 |\n",
])("%j is a list of arcs", async (text) => {
  expect(await worst(text)).toEqual(["25/4", ""]);
});

test.each([
  ["Line 4: times from March to May\n\nfrom,to,time\na,b,5\nb,a,7\n", /note: 1 row above the header/],
  ["from,to,time,remark\na,b,5,slow\nb,a,7,\n", /note: the column "remark" is not used/],
  ["from,to,cost,time\na,b,1,5\nb,a,1,7\n", /warning: the column "cost" is not used/],
  ["from,to,Laufdauer\na,b,5\nb,a,7\n", /note: the column "Laufdauer" is read as the time/],
  ["from,to,time\na,b,5\nb,a,7\nTotal,,12\n", /note: the row "Total" is left out/],
  ["from,to,time\na,b,5\nb,a,7\n\nSource: the timetable\n", /note: the row "Source: the timetable" is left out/],
  ["from,to,time\na,b,5\nb,a,7\nA,a,1\n", /warning: "a" and "A" are read as two nodes/],
  ["from,to,time\nNorth,South,5\nsouth.,North,7\n", /warning: "South" and "south." are read as one node/],
  ["from,to,time\n-,-,min\na,b,5\nb,a,7\n", /note: the row "-" is left out/],
  ["from,to,time,tokens\na,b,5,\nb,a,7,\n", /note: the column "tokens" is empty/],
  ["cut,weld,5\nweld,cut,7\n", /note: there is no header/],
  ["cut weld 5\nweld cut 7\n", /note: there is no header/],
])("%j is read, with a remark", async (text, remark) => {
  expect(await worst(text)).toEqual(["6", expect.stringMatching(remark)]);
});

test("numbered nodes come in their order, and arcs keep their names", async () => {
  const { states, A } = await read("name,from,to,time\nback,10,2,5\nout,2,10,7\n");
  expect([states, A.arcs[0]]).toEqual([["x2", "x10"], { from: "x10", to: "x2", value: 5, name: "back" }]);
});

test("bare lines of numbers are arcs only on request", async () => {
  const edges = "0 1 5\n1 2 4\n2 0 3\n1 1 1\n0 0 2\n";
  for (const text of [edges, `3 5\n${edges}`]) {
    const { code, stderr } = await maha(["analyze"], text);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/an edge list[\s\S]*--from arcs/)]);
    expect((await worst(text, "--from", "arcs"))[0]).toBe("4");
  }
});

test.each([
  ["u,v,w\n1,2,3\n4,5,6\n7,8,9\n", ["u", "v", "w"]],
  [",start,end,delay\nstart,1,2,3\nend,4,5,6\ndelay,7,8,9\n", ["start", "end", "delay"]],
  ["source,cut,sink\n1,2,3\n4,5,6\n7,8,9\n", ["source", "cut", "sink"]],
  ["a,b,c\n1,2,3\n4,5,6\n7,8,9\n", ["a", "b", "c"]],
])("%j is a matrix whose variables sound like headings", async (text, states) => {
  const model = await read(text);
  expect([model.states, model.A[2]]).toEqual([states, [7, 8, 9]]);
});

test.each([
  ["from,to,time\na,,5\n", 2, /empty cell/],
  ["from,to,time\n1,2,5\n2,#REF!,5\n", 3, /"#REF!" stands for an end/],
  ["from,to,time\na,b,\nb,a,1\n", 2, /empty cell/],
  ["from,to,time,tokens\na,b,5,1\nb,a,5,\n", 3, /empty cell/],
  ["from,to,time,tokens\na,b,5,1.5\n", 2, /whole number/],
  ["from,to,time\na,b,2,5\nb,a,3\n", 2, /4 cells, but there are 3 columns/],
  ["from,to\na,b\nb,1\n", 1, /no column gives the times/],
  ["from,to,run time,dwell time\na,a,1,2\n", 1, /both "run time" and "dwell time"/],
  ["from,to,time,tokens\na,b,5,0\nb,a,5,0\n", 2, /the circuit a → b → a holds no token/],
  ["from,to,time\n", undefined, /no arcs/],
])("%j is refused", (text, line, cause) => expectRefusal(text, "csv", line, cause));

test("the arcs that state no tokens can be told apart", () => {
  const tokensIn = (text) => [...statedArcs(new Source("a.csv", text)).tokens];
  expect(tokensIn("from,to,time,tokens\na,b,5,2\nb,a,5,\n")).toEqual([2, UNSTATED]);
  expect(tokensIn("from,to,time\na,a,5\n")).toEqual([UNSTATED]);
});
