import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { literal, named, relationHolds } from "../../src/expression/ast";
import { parseCondition, parseExpression } from "../../src/expression/parse";
import { printCondition, printExpression } from "../../src/expression/print";
import { evaluateConstant } from "../../src/expression/term";
import { ExpressionError, isIdentifier } from "../../src/expression/tokens";
import { Value } from "../../src/numbers/value";
import { Random } from "../../src/util/random";
import { mutate } from "../support/mutate.js";

const valueAt = (text, known = {}) =>
  evaluateConstant(
    parseExpression(text),
    new Map(Object.entries(known).map(([k, v]) => [k, Value.parse(v)])),
  ).toString();

function faultOf(parse, text) {
  try {
    parse(text);
  } catch (error) {
    if (error instanceof ExpressionError) return error;
    throw error;
  }
  return undefined;
}

describe("values and precedence", () => {
  test.each([
    ["0.1 + 0.2", "0.3"],
    ["1.005 * 1000", "1005"],
    ["1 + 2*3", "7"],
    ["10 - 3 - 2", "5"],
    ["12/2/3", "2"],
    ["-2*-3", "6"],
    ["1/3 + 1/6", "0.5"],
    ["1 ⊗ 2 ⊕ 4", "4"],
    ["5 ⊕' 1 ⊗ 2*2", "5"],
    ["(1 ⊕ 7) ⊕′ 3", "3"],
    ["max(1, min(5, 3)) − 1e1", "-7"],
    ["EPS + Top", "eps"],
    ["0*ε + 0*⊤", "0"],
    ["-2*-.inf", "top"],
    ["eps - eps", "eps"],
    ["-(eps + top)", "top"],
    ["-eps + -top", "eps"],
    ["max(., -Infinity, −∞)", "eps"],
  ])("%s is %s", (text, value) => expect(valueAt(text)).toBe(value));

  test("names come in any script, and · multiplies", () => {
    expect(valueAt("τ1·2 + 時間", { τ1: "3", 時間: "1" })).toBe("7");
  });

  test.each([
    ["a < 1 or b < 2 and not c < 3", "a < 1 or b < 2 and not (c < 3)"],
    ["not a ⊕ b >= c + 1", "not (max(a, b) >= c + 1)"],
    ["(a < 1 or alive) and (b) ≠ 2", "(a < 1 or alive) and b != 2"],
    ['letter in [01, "a b", or] and mode != x-1', 'letter in ["01", "a b", "or"] and mode != "x-1"'],
    ["finite(lag(x, 0) + lag(x, 1) + lag(x, 2))", "finite(x' + x + lag(x, 2))"],
  ])("the condition %s", (text, printed) => expect(printCondition(parseCondition(text))).toBe(printed));

  test("rounding applies to each number as it is read", () => {
    expect(printExpression(parseExpression("0.30000000000000004 + 1/3", 3))).toBe("0.3 + 1/3");
  });

  test("keywords, value spellings and k are no identifiers", () => {
    expect(["x1", "τ1", "_a", "e", "__proto__", "Max"].filter((name) => !isIdentifier(name))).toEqual([]);
    expect(["k", "max", "in", "alive", "Eps", "INF", "ε", "True", "1a", "a b", "x'", ""].filter(isIdentifier)).toEqual(
      [],
    );
  });
});

describe("errors", () => {
  test.each([
    [parseExpression, "2 x", 2, /unexpected "x"/],
    [parseExpression, "1 +", 3, /ends/],
    [parseExpression, "max(a, b", 8, /"\)" is missing/],
    [parseExpression, "maks(a)", 0, /unknown function/],
    [parseExpression, "a ⊕ b ⊕' c", 6, /mixed/],
    [parseExpression, "x^2", 1, /unexpected/],
    [parseExpression, "1 + (a < b)", 4, /condition stands/],
    [parseExpression, "lag(x, 1.5)", 0, /whole number/],
    [parseExpression, "lag(x, -1)", 0, /at least 0, not -1/],
    [parseExpression, "1e1001", 0, /limit of 1000/],
    [parseExpression, `${"(".repeat(201)}1`, 201, /limit of 200/],
    [parseCondition, "a < b < c", 6, /chained/],
    [parseCondition, "a = b", 2, /unexpected "="/],
    [parseCondition, "a + 1", 0, /number stands/],
    [parseCondition, "letter < a", 7, /"in" is missing/],
    [valueAt, "1/(2 - 2)", 1, /division by 0/],
    [valueAt, "1/eps", 1, /division by eps/],
  ])("%# is placed and explained", (parse, text, at, message) => {
    expect(faultOf(parse, text)).toMatchObject({ at, message: expect.stringMatching(message) });
  });

  test("damaged text gives a tree that prints stably, or an error inside the text", () => {
    const random = new Random(1);
    const sample = `max(x1' + 2*a, lag(y, 3) ⊕ -.inf)/4 - 1e-2 <= 3 and not (letter in [a, "b c"] or finite(z))`;
    let parsed = 0;
    for (let round = 0; round < 3000; round++) {
      const text = mutate(sample, random);
      const fault = faultOf(parseCondition, text);
      if (fault) {
        expect(fault.at).toBeLessThanOrEqual(text.length);
        continue;
      }
      const printed = printCondition(parseCondition(text));
      expect(printCondition(parseCondition(printed)), text).toBe(printed);
      parsed++;
    }
    expect(parsed).toBeGreaterThan(100);
  });
});

describe("printing keeps the meaning", () => {
  const finite = fc.tuple(fc.integer({ min: -9, max: 9 }), fc.constantFrom(1, 2, 3)).map(([n, d]) => Value.of(n, d));
  const value = fc.oneof(finite, finite, fc.constantFrom(Value.EPSILON, Value.TOP));
  const several = (part) => fc.array(part, { minLength: 2, maxLength: 3 });
  const node = (ops, fields) => fc.record({ op: fc.constantFrom(...ops), ...fields });
  const { expr, condition } = fc.letrec((tie) => ({
    expr: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(value.map(literal), fc.constantFrom("a", "b").map(named)),
      node(["max", "min", "sum"], { args: several(tie("expr")) }),
      node(["neg"], { arg: tie("expr") }),
      node(["mul"], { left: tie("expr"), right: tie("expr") }),
      node(["div"], { left: tie("expr"), right: finite.filter(({ sign }) => sign !== 0).map(literal) }),
    ),
    condition: fc.oneof(
      { maxDepth: 3 },
      node(["among"], { subject: fc.constant("letter"), names: fc.subarray(["p", "and", 'a"]', "", "Ü b"]) }),
      node(["compare"], { relation: fc.constantFrom("<", "<=", "==", "!="), left: tie("expr"), right: tie("expr") }),
      node(["and", "or"], { args: several(tie("condition")) }),
      node(["not"], { arg: tie("condition") }),
    ),
  }));
  const known = fc.tuple(value, value).map(([a, b]) => new Map(Object.entries({ a, b })));

  function holds(test, at, letter) {
    if (test.op === "among") return test.names.includes(letter);
    if (test.op === "not") return !holds(test.arg, at, letter);
    if (test.args) return test.args[test.op === "and" ? "every" : "some"]((arg) => holds(arg, at, letter));
    return relationHolds(test.relation, evaluateConstant(test.left, at).compare(evaluateConstant(test.right, at)));
  }

  test("of expressions, with ε and ⊤", () => {
    const property = fc.property(expr, known, (tree, at) =>
      evaluateConstant(parseExpression(printExpression(tree)), at).equals(evaluateConstant(tree, at)),
    );
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });

  test("of conditions, with odd names", () => {
    const property = fc.property(condition, known, fc.constantFrom("p", 'a"]', ""), (tree, at, letter) => {
      return holds(parseCondition(printCondition(tree)), at, letter) === holds(tree, at, letter);
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });
});
