import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { maha, mahaProcess, scratch } from "../../support/maha.js";
import { AWKWARD_NAMES, readSvg } from "../../support/svg.js";

const SHOP = `kind: smpl
resources: {saw: 1, oven: 2}
tasks:
  - {name: cut, on: saw, time: 2, hold: true}
  - {name: bake, on: oven, time: 9}
  - {name: cool, time: 1}
`;

async function gantt(model, ...flags) {
  const path = scratch().file("chart.svg");
  const { code, stderr } = await maha(["simulate", "--gantt", path, ...flags], model);
  expect(code, stderr).toBe(0);
  return readFileSync(path, "utf8");
}

const boxesOf = (svg, kind) =>
  Array.from(svg.matchAll(/<rect class="(\w+)" x="(.*?)" y="(.*?)" width="(.*?)" height=".*?" fill="(.*?)"/g))
    .filter((found) => found[1] === kind)
    .map(([, , x, y, width, fill]) => ({ x: Number(x), y: Number(y), width: Number(width), fill }));

test("bars lie at their times, in a row for each resource, with a colour for each job", async () => {
  const svg = await gantt(SHOP, "--steps", "3");
  const bars = boxesOf(svg, "task");
  const [origin, unit] = [bars[0].x, bars[0].width / 2];
  const span = ({ x, width }) => [x - origin, x + width - origin].map((pixels) => Math.round(pixels / unit)).join("-");
  expect(bars.map(span)).toEqual(["0-2", "2-4", "4-6", "2-11", "4-13", "11-20", "11-12", "13-14", "20-21"]);
  const lanes = [...new Set(bars.map(({ y }) => y))];
  expect(bars.map(({ y }) => lanes.indexOf(y))).toEqual([0, 0, 0, 1, 2, 1, 3, 3, 3]);
  const colours = [...new Set(bars.map(({ fill }) => fill))];
  expect(bars.map(({ fill }) => colours.indexOf(fill))).toEqual([0, 1, 2, 0, 1, 2, 0, 1, 2]);
  expect(boxesOf(svg, "held").map(span)).toEqual(["6-11"]);
  expect(boxesOf(svg, "critical").map(span)).toEqual(["0-2", "2-11", "11-20", "20-21"]);
  expect(readSvg(svg).texts).toEqual(
    expect.arrayContaining(["saw", "oven ×2", "cool", "held", "critical path", "64%"]),
  );
});

test("names stay text", async () => {
  const tasks = AWKWARD_NAMES.map((name) => ({ name, on: name, time: 1 }));
  const { texts, elements } = readSvg(
    await gantt({ kind: "smpl", name: "<a>", resources: AWKWARD_NAMES, tasks }, "--steps", "1"),
  );
  expect(texts).toEqual(expect.arrayContaining(["<a>", ...AWKWARD_NAMES]));
  expect([...elements].sort()).toEqual(["defs", "line", "pattern", "rect", "svg", "text", "title"]);
});

test.each([
  ["no step", SHOP, "0"],
  ["no time", "kind: smpl\ntasks: [{name: a, time: 0}]", "2"],
  ["no task", "kind: smpl\ntasks: []", "2"],
  ["huge times", "kind: smpl\ntasks: [{name: a, time: 1, ready: 1e30}]", "2"],
])("a run with %s still has a chart", async (_, model, steps) => {
  const svg = await gantt(model, "--steps", steps);
  expect(readSvg(svg).texts).toContain("time");
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
});

test("a long run shows its first steps, and says so", async () => {
  expect(await gantt(SHOP, "--steps", "7000", "--last")).toContain("only the first 6,667 of 7,000 steps are drawn");
});

test("the command writes it beside a plot, and refuses a model without tasks or one file for both", () => {
  const { file } = scratch();
  const run = (model, plot) =>
    mahaProcess(["simulate", "--steps", "2", "--gantt", file("a.svg"), "--plot", file(plot)], model);
  expect(run(SHOP, "b.svg").stdout).toMatch(/oven +│ +2 │ +18 │ +64\.3%.*\n└.*\n$/);
  expect(readSvg(readFileSync(file("b.svg"), "utf8")).texts).toContain("Event times");
  expect(run(SHOP, "a.svg")).toMatchObject({ code: 2, stderr: expect.stringContaining("the same place") });
  expect(run("kind: smpl\nA: 1", "b.svg")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--gantt needs tasks"),
  });
});
