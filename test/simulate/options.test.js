import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { maha, mahaProcess, scratch } from "../support/maha.js";
import { readSvg } from "../support/svg.js";

const SHOP = {
  kind: "smpl",
  inputs: ["u"],
  next: { cut: "max(cut, u) + 1", paint: "cut' + 2" },
  output: { done: "paint" },
};
const run = (model, flags) => maha(["simulate", ...flags.split(" ")], model);

describe("--show", () => {
  test("keeps the columns that it names, in its order, also when repeated", () => {
    const args = [
      "simulate",
      "--input",
      "u=5",
      "--steps",
      "1",
      "--show",
      "done,u",
      "--show",
      "k,cut",
      "--format",
      "csv",
    ];
    expect(mahaProcess(args, SHOP).stdout).toBe("k,letter,mode,done,u,cut\n0,,step,0,,0\n1,step,step,8,5,6\n");
  });

  test("cuts the table and its last line", async () => {
    const { stdout } = await run(
      { kind: "smpl", next: { a: "a + 1", b: "b + 2", c: "c + 3" } },
      "--steps 2 --last --show c,a",
    );
    expect(stdout).toMatch(/│ k │ c │ a │\n.*\n│ 2 │ 6 │ 2 │\n.*\naccepted: c = 6, a = 2\n$/);
  });

  test("cuts the lists of JSON, and their names with them", async () => {
    const { json } = await run(SHOP, "--input u=5,1/3 --show paint --format json");
    expect(json).toMatchObject({ states: ["paint"], outputs: [], status: "accepted" });
    expect(json.steps[2]).toEqual({ k: 2, letter: "step", mode: "step", inputs: {}, state: [9], output: [] });
  });

  test("tells an output from the variable of its name by the title", async () => {
    const model = { kind: "smpl", next: { x: "x + 1" }, output: { x: "x + 10" } };
    const head = async (name) =>
      (await maha(["simulate", "--steps", "1", "--show", name, "--format", "csv"], model)).stdout;
    expect(await head("x")).toMatch(/^k,letter,mode,x,output x\n/);
    expect(await head("output x")).toBe("k,letter,mode,output x\n0,,step,10\n1,step,step,11\n");
  });

  test("picks the lanes of a chart, even beyond those that it would draw", async () => {
    const path = scratch().file("chart.svg");
    const next = Object.fromEntries(Array.from({ length: 60 }, (_, i) => [`m${i}`, `m${i} + ${i}`]));
    await run({ kind: "smpl", next }, `--steps 3 --show m55,m7 --plot ${path}`);
    expect(readSvg(readFileSync(path, "utf8")).texts.filter((text) => /^m\d/.test(text))).toEqual(["m55", "m7"]);
  });

  test("refuses an unknown name", async () => {
    const { code, stdout, stderr } = await run(SHOP, "--input u=5,6 --show cut,piant");
    expect([code, stdout]).toEqual([2, ""]);
    expect(stderr).toContain('did you mean "paint"');
  });
});

describe("no option is silently without effect", () => {
  const FORK = {
    kind: "smpl",
    alphabet: ["a"],
    modes: { p: { A: [[1]] }, q: { A: [[2]] } },
    switching: [{ to: "p" }, { to: "q" }],
  };
  const TWO = { kind: "smpl", modes: { a: { A: [[1]] }, b: { A: [[2]] } } };

  test.each([
    [SHOP, "--input u=1,2 --seed 1", "--seed"],
    [FORK, "--steps 2 --seed 1 --all-runs", "--seed"],
    [TWO, "--word ab --all-runs --exact", "--exact"],
    [TWO, "--word ab --timeout 30", "--timeout"],
    [TWO, "--word ab --max-states 9", "--max-states"],
    [TWO, "--word ab --repeat 3 --steps 2", "--repeat"],
    [SHOP, "--steps 0 --input u=1", '"u"'],
  ])("%#: %s", async (model, flags, name) => {
    const { code, stderr } = await run(model, flags);
    expect(code).toBe(0);
    expect(stderr).toMatch(new RegExp(`warning: .*${name} ha(s|ve) no effect`));
  });

  test.each([
    [TWO, "--steps 2 --seed 1"],
    [TWO, "--steps 2 --seed 1 --all-runs --max-states 9"],
    [FORK, "--steps 2 --seed 1"],
    [TWO, "--word ab --repeat 3 --steps 3 --exact --check --timeout 30"],
  ])("and one that has an effect gets no warning: %#", async (model, flags) => {
    expect(await run(model, flags)).toMatchObject({ code: 0, stderr: "" });
  });
});

describe("an input is never outside its range in silence", () => {
  test("at a default of ε", async () => {
    const model = { ...SHOP, inputs: { u: { default: "eps", range: [1, 5] } } };
    expect((await run(model, "--steps 2")).stderr).toContain('"u" is eps at step 1, outside its range [1, 5]');
    expect((await run(model, "--input u=1,5")).stderr).toBe("");
  });

  test("as a feedback controller sets it", async () => {
    const controller = { type: "feedback", rules: [{ set: { u: "cut + 1" } }] };
    const { stderr } = await run({ ...SHOP, inputs: { u: { range: [0, 4] } }, controller }, "--steps 9 --last");
    expect(stderr.match(/outside its range/g)).toHaveLength(1);
    expect(stderr).toContain('"u" is 5 at step 3');
  });
});

test("a long table has room for a name that comes late", async () => {
  const model = { kind: "smpl", modes: { a: { A: [[0]] }, "a long name": { A: [[0]] } } };
  const { stdout } = await maha(
    ["simulate", "--word", JSON.stringify([...Array(300).fill("a"), "a long name"])],
    model,
  );
  expect(
    new Set(
      stdout
        .split("\n")
        .slice(0, -2)
        .map((line) => line.length),
    ).size,
  ).toBe(1);
});
