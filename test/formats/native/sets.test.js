import { expect, test } from "vitest";
import { maha } from "../../support/maha";
import { findings, read, textsOf } from "./reading";

const system = (rest, kind = "smpl") => `kind: ${kind}\nnext: {x: x + 1, y: y + 2}\n${rest}\n`;

test.each([
  ["any", [0, 1], ["0", "0"]],
  ["[3, any]", [1], ["3", "0"]],
  ["any 3", [0], ["0", "3"]],
  ["{y: any}", [1], ["eps", "0"]],
])("the state %s", (state, free, fixed) => {
  const [{ set }] = read(system(`initial: {state: ${state}}`)).initial;
  expect([set.free, textsOf(set.fixed)]).toEqual([free, fixed]);
});

test("a parameter named any wins, and a variable may have the name", () => {
  const [start] = read(system("parameters: {any: 4}\ninitial: {state: [any, any + 1]}")).initial;
  expect(textsOf(start.state)).toEqual(["4", "5"]);
  expect(
    read("kind: smpl\nnext: {any: any}\ninitial: {state: {any: any}, where: any > 1}").initial[0].set.free,
  ).toEqual([0]);
});

test("a requirement has its name, text and line, and uses what it reads", () => {
  const text = system(
    "parameters: {d: 2}\ninputs: [u]\nrequire:\n  a b: y - x <= d\n\n  c: next u > 0\nassume: {e: true}",
  );
  const { require, assume } = read(text);
  expect([...require, ...assume].map(({ name, text, line }) => [name, text, line])).toEqual([
    ["a b", "y - x <= d", 6],
    ["c", "next u > 0", 8],
    ["e", "true", 9],
  ]);
  expect(findings(text, { lint: true })).toEqual([]);
});

test.each([
  ["initial: {state: any, where: x < y and y < x}", "3:30 no start satisfies this condition"],
  ["initial: {state: [any, 1], where: y > 1}", "3:35 no start satisfies this condition"],
  ["initial: {state: any, where: x == eps}", "finite values only"],
  ["modes: {a: , b: }\ninitial: {state: any, where: mode == a}", 'in the mode "b"'],
  ["initial: {where: x >= 0}", "3:18 where narrows nothing"],
  ["inputs: [u]\ninitial: {state: any, where: x > u}", '4:34 where cannot read the input "u"'],
  ["require: {r: always z > 0}", '3:21 unknown name "z"'],
  ["require: [x > 0]", "a map from names to formulas"],
  ["requirements: {r: x > 0}", 'did you mean "require"?'],
  ["output: {x: x + 1}\nrequire: {r: x > 0}", '4:14 "x" does not read the output'],
  ["edges: [{to: step, guard: x > 0 -> y > 0}]", "only a requirement or an assumption has ->"],
  ["edges: [{to: step, reset: {x: {between: [1]}}}]", "a pair [low, high]"],
  ["edges: [{to: step, reset: {x: {between: [1, y']}}}]", "y' cannot be used in a reset"],
])("%s", (rest, expected) => expect(findings(system(rest, "maha")).join("\n")).toContain(expected));

test("an override that empties the set of starts is an error", async () => {
  const text = system("parameters: {d: 1}\ninitial: {state: any, where: y - x >= 0 and y - x <= d}");
  expect((await maha(["validate", "-"], text)).code).toBe(0);
  expect((await maha(["info", "--set", "d=-1"], text)).stderr).toContain("no start satisfies");
});
