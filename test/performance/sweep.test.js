import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyze, sweep } from "../../src/api";
import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { maha, scratch } from "../support/maha.js";

const worstAt = async (model, set) => (await analyze(model, { only: "worst", set })).worst;
const loops = (...times) => ({
  kind: "smpl",
  parameters: { t: 1 },
  next: Object.fromEntries(times.map((time, i) => [`x${i}`, `x${i} + ${time}`])),
});

function randomModel(seed) {
  const random = new Random(seed);
  const time = () =>
    [`${random.below(12)}`, `${random.between(-2, 3)}*t + ${random.below(12)}`, "half"][random.below(3)];
  const parameters = { t: 1, half: "t/2 + 1" };
  if (seed % 3 === 0) {
    const tasks = () => ({
      tasks: range(3).map((i) => ({ name: `t${i}`, on: `m${random.below(3)}`, time: `max(0, ${time()})` })),
    });
    return { kind: "smpl", parameters, resources: ["m0", "m1", "m2"], modes: { a: tasks(), b: tasks() } };
  }
  const arcs = () => ({
    A: { arcs: range(7).map((i) => [`x${(i % 4) + 1}`, `x${random.between(1, 4)}`, time(), random.between(1, 2)]) },
  });
  return { kind: "smpl", parameters, modes: seed % 3 === 1 ? { a: arcs() } : { a: arcs(), b: arcs() } };
}

test.each(range(24))("the pieces and what they allow agree with analyze, model %i", async (seed) => {
  const model = randomModel(seed);
  const { pieces, allowed } = await sweep(model, { t: [-3, 9] }, { atMost: 11 });
  expect([pieces[0].from, pieces.at(-1).to]).toEqual([-3, 9]);
  for (const [i, piece] of pieces.slice(1).entries()) {
    expect(piece.from).toBe(pieces[i].to);
    expect(piece.slope).toBeGreaterThan(pieces[i].slope);
  }
  for (const t of range(17).map((i) => -3 + 0.75 * i)) {
    const { slope, offset, critical, from, to } = pieces.find((piece) => t <= piece.to);
    const worst = await worstAt(model, { t });
    expect(slope * t + offset).toBeCloseTo(worst.upper, 9);
    if (from < t && t < to) expect(critical).toEqual(worst.critical);
    expect(allowed.some(([low, high]) => low <= t && t <= high)).toBe(worst.upper <= 11);
  }
});

test("a piece far narrower than any sampling is found, with exact ends", async () => {
  const { pieces, allowed } = await sweep(loops("1 - 3*t", "1e-12", "3*t - 1"), "t=0..1", { atMost: "1/2" });
  expect(pieces.map(({ slope, critical }) => [slope, ...critical])).toEqual([
    [-3, "x0"],
    [0, "x1"],
    [3, "x2"],
  ]);
  expect(pieces[1].fractions.to).toBe("1000000000001/3000000000000");
  expect(allowed).toEqual([[1 / 6, 0.5]]);
});

test.each([
  ["t*t", [1, 4, 9]],
  ["6/t", [6, 3, 2]],
  ["min(t, 2)", [1, 2, 2]],
  ["5 - max(t, 2)", [3, 3, 2]],
])("the time %s gives points", async (time, expected) => {
  const { points, pieces } = await sweep(loops(time), "t=0.5..3");
  expect(pieces).toBeUndefined();
  expect(points).toEqual(expected.map((worst, i) => ({ value: i + 1, lower: worst, upper: worst })));
});

const BUFFER = {
  kind: "smpl",
  parameters: { n: 1, t: 6 },
  A: {
    arcs: [
      ["a", "b", "t", 0],
      ["b", "a", 0, "n"],
      ["b", "b", 2],
    ],
  },
};

test("a lag gives points, and a deadlock counts as ⊤", async () => {
  const { points, allowed } = await sweep(BUFFER, "n=0..4", { atMost: 3 });
  expect(points.map(({ upper }) => upper)).toEqual(["Infinity", 6, 3, 2, 2]);
  expect(allowed).toEqual([[2, 4]]);
});

test("a grid has a step for each range, and stretches along its rows", async () => {
  const { points, allowed } = await sweep(BUFFER, ["n=1..2", "t=2..7"], { step: [1, 2.5], atMost: 4.5 });
  expect(points.map(({ value, upper }) => [...value, upper].join())).toEqual([
    "1,2,2",
    "1,4.5,4.5",
    "1,7,7",
    "2,2,2",
    "2,4.5,2.25",
    "2,7,3.5",
  ]);
  expect(allowed.map(String)).toEqual(["1,2,1,4.5", "2,2,2,7"]);
});

test.each([
  [["t=1..9", "--at-most", "1"], 1, ""],
  [["t=1..9", "--step", "1e-4", "--timeout", "0.2"], 3, "time-out"],
  [[], 2, "one range or two"],
  [["t=3..1"], 2, "goes down"],
  [["s=1..2"], 2, 'no parameter "s"'],
  [["t=1..2", "--set", "t=1"], 2, "is swept"],
  [["t=1..2", "--step", "0"], 2, "above 0"],
  [["n=1..2", "--step", "0.5"], 2, "at n = 1.5"],
])("sweep %j exits %i", async (args, code, message) => {
  expect(await maha(["sweep", ...args], BUFFER)).toMatchObject({ code, stderr: expect.stringContaining(message) });
});

test("the command writes CSV beside its chart", async () => {
  const { stdout } = await maha(["sweep", "t=1..3", "--format", "csv", "--plot", scratch().file("t.svg")], BUFFER);
  expect(stdout).toBe("from,to,slope,offset,worst at from,worst at to,critical\n1,2,0,2,2,2,b\n2,3,1,0,2,3,a b\n");
});

test("the chart of a grid frames the points that meet the limit", async () => {
  const file = scratch().file("grid.svg");
  await maha(["sweep", "models/two-lines.yaml", "east=28..29", "change=4..6", "--at-most", "30", "--plot", file]);
  expect(readFileSync(file, "utf8").match(/stroke="#0072b2"/g)).toHaveLength(2);
});
