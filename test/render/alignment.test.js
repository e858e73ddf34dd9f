import { expect, test } from "vitest";
import { maha } from "../support/maha.js";

/** In columns of a terminal, for the characters that these tests use. */
const width = (text) => text.replace(/[切断塗装]/g, "..").replaceAll("\u0301", "").length;

const widthsOfTable = async (model, steps) => {
  const { stdout } = await maha(["simulate", "--steps", steps], model);
  return new Set(stdout.split("\n").slice(0, -2).map(width));
};

test.each(["3", "250", "1000", "20000"])("a table of %s steps has straight borders", async (steps) => {
  const model = { kind: "smpl", next: { 切断: "切断 + 4.9", "e\u0301": "切断 + 0.25", down: "down - 7" } };
  expect((await widthsOfTable(model, steps)).size).toBe(1);
});

test("the mark of an error stands under its place in any script", async () => {
  const [, line, mark] = (await maha(["validate"], "kind: smpl\nnext: {切断: 切断 + zz}")).stderr.split("\n");
  expect(mark.indexOf("^")).toBe(width(line.slice(0, line.indexOf("zz"))));
});

test.each(["3", "300"])("emoji of several code points stay in line over %s steps", async (steps) => {
  const names = ["👩‍🔧", "⚙️", "🇳🇱", "切断"];
  const modes = Object.fromEntries(names.map((name) => [name, { A: [[1]] }]));
  const { stdout } = await maha(["simulate", "--steps", steps, "--seed", "1"], { kind: "smpl", modes });
  const lines = names
    .reduce((text, name) => text.replaceAll(name, name === "切断" ? "...." : ".."), stdout)
    .split("\n");
  expect(new Set(lines.slice(0, -2).map((line) => line.length)).size).toBe(1);
});
