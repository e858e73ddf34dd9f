import { describe, expect, test } from "vitest";
import { verify } from "../../src/api/verify";

const QUEUE = { kind: "smpl", inputs: ["u"], next: { x: "max(x, u) + 3" } };
const SPACED = { ...QUEUE, assume: { opens: "u >= 0", spacing: "u - lag(u, 1) >= 4" } };
const CLOCK = { kind: "smpl", next: { x: "x + 2" } };
const STOPS = { kind: "maha", modes: { on: { next: { x: "x + 2" }, invariant: "x < 6" } } };
const TWO = { kind: "smpl", modes: { a: { next: { x: "x + 1" } }, b: { next: { x: "x + 5" } } } };

async function checked(model, options) {
  const said = [];
  const result = await verify(model, { ...options, onWarning: ({ message }) => said.push(message) });
  return { ...result.requirements[0], range: result.ranges[0], said };
}

const outcome = ({ verdict, counterexample }) => counterexample?.step ?? (counterexample ? "loop" : verdict);

test.each([
  ["x > 0", CLOCK, 0],
  ["x > 0 or letter != step", CLOCK, "holds"],
  ["x - lag(x, 3) == 7", CLOCK, 3],
  ["false until x == 0", CLOCK, "holds"],
  ["next next x == 4", CLOCK, "holds"],
  ["x == 2*k", CLOCK, "holds"],
  ["x <= 1000", CLOCK, 501],
  ["k == 10 -> x < 20", CLOCK, 10],
  ["eventually x == 7", CLOCK, "loop"],
  ["eventually x > 100", CLOCK, "holds"],
  ["x - lag(u, 2) < 0", QUEUE, 3],
  ["x - u >= 3", QUEUE, "holds"],
  ["x - u <= 3", SPACED, "holds"],
  ["x - u < 3", SPACED, 1],
  ["always eventually letter == a", TWO, "loop"],
  ["always (letter == b -> x - lag(x, 1) == 5)", TWO, "holds"],
  ["x - x == 0", { ...CLOCK, initial: { state: ["eps"] } }, 0],
  ["x - x <= -5", { ...CLOCK, initial: { state: ["eps"] } }, "holds"],
])("%s", async (require, model, expected) => {
  expect(outcome(await checked(model, { require }))).toBe(expected);
});

test("defaults play no part, and input fixes an input", async () => {
  const model = { kind: "smpl", inputs: { p: { default: 0, range: [0, 1] } }, next: { x: "x + 2 + p" } };
  const require = "x - lag(x, 1) <= 2";
  expect((await checked(model, { require })).counterexample.inputs).toEqual({ p: [1] });
  expect(outcome(await checked(model, { require, input: { p: 0 } }))).toBe("holds");
  expect(outcome(await checked(QUEUE, { require: "x - u <= 10", input: { u: "2*k" } }))).toBe(9);
  await expect(checked(model, { require, input: { p: 2 } })).rejects.toThrow("outside its range");
});

describe("assumptions", () => {
  test.each([
    [CLOCK, "x <= 100"],
    [QUEUE, "u - lag(u, 1) >= 5 and u - lag(u, 1) <= 3"],
    [QUEUE, "u <= 50 and u - lag(u, 1) >= 1"],
    [TWO, "(eventually always letter == a) and (always eventually letter == b)"],
  ])("that no run meets are an error: %j, %s", async (model, assume) => {
    await expect(checked(model, { require: "false", assume })).rejects.toThrow("no run meets");
  });

  test("may be temporal", async () => {
    const require = "always eventually x - lag(x, 1) == 5";
    expect(outcome(await checked(TWO, { require }))).toBe("loop");
    expect(outcome(await checked(TWO, { require, assume: "always eventually letter == b" }))).toBe("holds");
  });

  test("rule out steps from which they cannot be met later", async () => {
    const assume = "always (letter == b -> next next false)";
    expect(outcome(await checked(TWO, { require: "letter == a", assume }))).toBe("holds");
    const late = ["u - lag(u, 1) >= 1", "k == 3 -> u <= 3"];
    expect(outcome(await checked(QUEUE, { require: "k == 1 -> u <= 1", assume: late }))).toBe("holds");
  });
});

test("a dead end refutes only what it has broken, and draws a warning", async () => {
  const { verdict, said } = await checked(STOPS, { require: "eventually x > 100" });
  expect([verdict, said]).toEqual(["holds", ["a run comes to a dead end after 3 steps"]]);
  expect(outcome(await checked(STOPS, { require: "x < 6" }))).toBe(3);
  expect(outcome(await checked(STOPS, { require: "always next x > 0", assume: "x <= 6" }))).toBe("holds");
});

test("a premise that never happens draws a warning", async () => {
  expect(await checked(SPACED, { require: "x - u > 3 -> false" })).toMatchObject({
    verdict: "holds",
    vacuous: true,
    said: [expect.stringContaining('"x - u > 3" never happens')],
  });
  expect((await checked(SPACED, { require: "x - u >= 3 -> true" })).said).toEqual([]);
});

test("a backlog of any size drains only if there is time to spare", async () => {
  const options = { require: "eventually always x - u <= 3", initial: "any" };
  expect(outcome(await checked(SPACED, options))).toBe("holds");
  expect(outcome(await checked({ ...QUEUE, assume: { spacing: "u - lag(u, 1) >= 3" } }, options))).toBe("loop");
});

test("k-induction proves a bound on a sum", async () => {
  const model = {
    kind: "smpl",
    modes: { a: { next: { x: "x + 1", y: "y", n: "n + 1" } }, b: { next: { x: "x", y: "y + 1", n: "n + 1" } } },
  };
  const result = await checked(model, { require: "x + 2*y <= 2*n" });
  expect([result.verdict, result.method]).toEqual(["holds", "k-induction with linear invariants"]);
});

test.each([
  ["x - u", SPACED, {}, [3, 3]],
  ["x - u", QUEUE, {}, [3, "Infinity"]],
  ["x - u", QUEUE, { assume: ["u >= 0", "u - lag(u, 1) >= 2.9"] }, [3, "Infinity"]],
  ["x - u", QUEUE, { assume: ["u > -2", "u - lag(u, 1) > 4"] }, [3, 5]],
  ["x - u", QUEUE, { assume: "u >= 5*k and u <= 5*k + 10/3" }, [3, 13 / 3]],
  ["x - 2*k", CLOCK, { initial: "any", where: "x >= -1 and x < 7" }, [-1, 7]],
  ["x", STOPS, {}, [0, 6]],
])("the range of %s in %j with %j", async (expression, model, options, [least, greatest]) => {
  const { range } = await checked(model, { ...options, range: expression });
  expect([range.least.lower, range.least.upper, range.greatest.lower, range.greatest.upper]).toEqual([
    least,
    least,
    greatest,
    greatest,
  ]);
});
