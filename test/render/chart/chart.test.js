import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { maha, mahaProcess, scratch } from "../../support/maha.js";
import { AWKWARD_NAMES, readSvg } from "../../support/svg.js";

async function plot(model, ...flags) {
  const path = scratch().file("chart.svg");
  const { code, stderr } = await maha(["simulate", "--last", "--plot", path, ...flags], model);
  expect(code, stderr).toBe(0);
  const svg = readFileSync(path, "utf8");
  return { svg, ...readSvg(svg) };
}

/** The marks of the events, which are the last layer of symbols. */
function marksOf(svg) {
  const [, layer] = [...svg.matchAll(/<g class="mark-symbol role-mark[^>]*>(.*?)<\/g>/g)].at(-1);
  const marks = layer.matchAll(/translate\(([^,]+),([^)]+)\)"[^>]* fill="([^"]+)"/g);
  return [...marks].map(([, x, y, fill]) => ({ x: Number(x), y: Number(y), fill }));
}

const twoModes = { kind: "smpl", modes: { a: { A: [[1]] }, b: { A: [[10]] } } };

test("each event stands at its time, in the colour of its mode", async () => {
  const marks = marksOf((await plot(twoModes, "--word", "aba")).svg);
  const unit = marks[1].x - marks[0].x;
  expect(marks.map(({ x }) => (x - marks[0].x) / unit)).toEqual([0, 1, 11, 12].map((time) => expect.closeTo(time, 2)));
  expect(marks.map(({ fill }) => marks.findIndex((mark) => mark.fill === fill))).toEqual([0, 1, 2, 1]);
});

test("ε and ⊤ are counted and not drawn", async () => {
  const model = { kind: "smpl", next: { a: "a + 1", b: "eps", c: "top" } };
  const { svg, texts } = await plot(model, "--steps", "2");
  expect([marksOf(svg).length, svg.includes("NaN")]).toEqual([5, false]);
  expect(texts).toContain("not drawn: 2 × ε, 2 × ⊤");
});

test("a run without a finite time still gives a chart", async () => {
  const { svg, texts } = await plot(
    { kind: "mpa", initial: {}, final: {}, transitions: [["p", "a", "p", 1]] },
    "--word",
    "a",
  );
  expect([texts.join().includes("blocked at step 1"), svg.includes("NaN")]).toEqual([true, false]);
});

test("an nfa, which has no times, shows its states by step", async () => {
  const transitions = [
    ["p", "a", "q"],
    ["q", "a", "p"],
  ];
  const { svg, texts } = await plot({ kind: "nfa", initial: ["p"], final: [], transitions }, "--word", "aaa");
  const marks = marksOf(svg);
  const unit = marks[1].x - marks[0].x;
  expect(marks.map(({ x }) => Math.round((x - marks[0].x) / unit))).toEqual([0, 1, 2, 3]);
  expect(marks.map(({ y }) => y === marks[0].y)).toEqual([true, false, true, false]);
  expect(texts.filter((text) => /^[\d.]+$|^step$|^time$|not drawn/.test(text))).toEqual(["0", "1", "2", "3", "step"]);
});

test("a run with only one time gets an axis around it", async () => {
  const { texts } = await plot(twoModes, "--word", "");
  expect(texts).toEqual(expect.arrayContaining(["0.0", "1.0"]));
});

test("a long periodic run is sampled, and keeps both its modes", async () => {
  const { svg, texts } = await plot(twoModes, "--word", "ab", "--repeat", "50000");
  const marks = marksOf(svg);
  expect(marks.length).toBeLessThanOrEqual(202);
  expect(texts).toContain(`a sample of ${marks.length - 1} of the 100,000 steps`);
  for (const { fill } of marks.slice(1)) expect(marks.filter((mark) => mark.fill === fill).length).toBeGreaterThan(50);
});

test("names stay text", async () => {
  const letters = AWKWARD_NAMES.slice(0, 7);
  const transitions = AWKWARD_NAMES.flatMap((name) => letters.map((letter) => [name, letter, name, 1]));
  const model = { kind: "mpa", name: "<script>\u001b", initial: "all", final: "all", transitions };
  const { texts, elements } = await plot(model, "--word", JSON.stringify(letters));
  expect(texts).toEqual(expect.arrayContaining([...AWKWARD_NAMES, "<script>\\u001b"]));
  expect([...elements].sort()).toEqual(["g", "line", "path", "rect", "svg", "text"]);
});

test("the built command charts due dates, lateness and the total cost", () => {
  const path = scratch().file("plan.svg");
  mahaProcess(["simulate", "models/predictive.yaml", "--input", "r=40,45,55,66,75,85,90,100", "--plot", path]);
  const { texts } = readSvg(readFileSync(path, "utf8"));
  expect(texts).toEqual(
    expect.arrayContaining(["u", "due date", "lateness", expect.stringContaining("total cost -381")]),
  );
});

test("the chart and the result cannot share a file", async () => {
  const { folder, file } = scratch();
  const { code } = await maha(["simulate", "--word", "a", "--plot", file("out"), "-o", file("out")], twoModes);
  expect([code, readdirSync(folder)]).toEqual([2, []]);
});
