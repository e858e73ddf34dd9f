import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { maha, mahaProcess, scratch } from "../support/maha.js";

const SHOP = "models/paint-shop.yaml";
const ODD = `kind: smpl
next: { x: x + 1/3 }
require:
  fine: x >= 0
  "a<b, 100%": x < 1
`;

test("the command of a counterexample shows the step that breaks the requirement", async () => {
  const { code, json } = mahaProcess(["verify", SHOP, "--require", "paint - cut < 6", "--format", "json"]);
  const { initial, step, command } = json.requirements[2].counterexample;
  const { steps } = (await maha([...command.split(" ").slice(1), "--format", "json"])).json;
  expect([code, json.verdict, steps[0].state]).toEqual([1, "fails", initial]);
  expect(steps[step].state[1] - steps[step].state[0]).toBe(6);
});

test("a value that is no decimal is given as a fraction", async () => {
  const args = ["verify", "--initial", "any", "--where", "3*x1 == 1", "--require", "x1 < 0", "--format", "json"];
  expect((await maha(args, "[[1]]")).json.requirements[0].counterexample.fractions.initial).toEqual(["1/3"]);
});

test("several files give one result, and only selects among them", async () => {
  const odd = scratch().file("odd.yaml", ODD);
  const all = await maha(["verify", SHOP, odd, "--format", "json"]);
  expect(all.json.requirements.map(({ name, file, line }) => [name, file, line]).slice(2)).toEqual([
    ["fine", odd, 4],
    ["a<b, 100%", odd, 5],
  ]);
  const one = await maha(["verify", SHOP, odd, "--only", "fine", "--format", "json"]);
  expect([all.code, one.code, one.json.requirements.length]).toEqual([1, 0, 1]);
});

test("names stay text in the formats for CI, which give the line", async () => {
  const [junit, github] = await Promise.all(
    ["junit", "github"].map((format) => maha(["verify", "--format", format], ODD)),
  );
  expect(junit.stdout).toContain(
    '<testcase name="a&lt;b, 100%" classname="&lt;stdin&gt;" file="&lt;stdin&gt;" line="5">',
  );
  expect(junit.stdout).toContain('tests="2" failures="1" errors="0"');
  expect(github.stdout).toMatch(
    /^::error file=<stdin>,line=5,title=a<b%2C 100%25%3A fails::a<b, 100%25 is broken at step 3%0A.*\n.*1 of 2\n$/,
  );
});

test("what is not decided in time is unknown", async () => {
  const args = ["verify", "--require", "x < 1e30", "--timeout", "0.3", "--format", "json"];
  const { code, json } = await maha(args, "kind: smpl\nnext: { x: x + 1 }");
  expect([code, json.requirements[0]]).toMatchObject([3, { verdict: "unknown", checkedUpTo: expect.any(Number) }]);
});

test("the chart rings the events that break the requirement", async () => {
  const chart = scratch().file("late.svg", "");
  await maha(["verify", SHOP, "--require", "paint - arrival < 8", "--plot", chart]);
  const svg = readFileSync(chart, "utf8");
  expect(svg).toContain("is broken at step 1");
  expect(svg.match(/stroke="#b91c1c"/g)).toHaveLength(2);
});

test.each([
  [["models/gaubert.yaml"], "no requirement to check"],
  [[SHOP, "--only", "latenzy"], 'did you mean "latency"'],
  [[SHOP, "--require", "pain <= 3"], 'unknown name "pain"'],
  [[SHOP, "--where", "cut > paint"], "no start satisfies --where"],
  [[SHOP, "--input", "arrival=0,5"], "at every step"],
  [["models/railway.yaml", "--where", "x1 > 0", "--require", "true"], "add --initial any"],
  [["models/predictive.yaml", "--require", "true"], "--open-loop"],
])("%j is refused", async (args, message) => {
  const { code, stderr } = await maha(["verify", ...args]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
