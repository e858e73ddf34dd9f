import { expect, test } from "vitest";
import { FormulaScope, firstStepOf } from "../../src/model/requirements";
import { read } from "../formats/native/reading";
import { Random } from "../support/generate";

const model = read(`
kind: smpl
parameters: { places: 2, any: 7 }
inputs: [u]
next: { x: "max(x, u)", next: x, until: x, always: x }
output: { x: x + 1, y: x, late: x + u, lead time: x }
alphabet: [a, until]
switching: [{ to: step }]
`);
const scope = FormulaScope.of(model);

/** The operators of a formula, with every bracket. */
function shape(formula) {
  if (formula.op === "compare" || formula.op === "among" || formula.op === "bool") return scope.print(formula);
  return `${formula.op}(${(formula.args ?? (formula.arg ? [formula.arg] : [formula.left, formula.right])).map(shape).join("; ")})`;
}

test.each([
  ["always x > 0 and y > 0", "and(always(x > 0); y > 0)"],
  ["not eventually always x > 0", "not(eventually(always(x > 0)))"],
  ["x > 0 or y > 0 until true and false", "until(or(x > 0; y > 0); and(true; false))"],
  ["true until false until true", "until(true; until(false; true))"],
  ["true until false -> false → true", "implies(until(true; false); implies(false; true))"],
  ["letter == a->letter == until until true", "implies(letter == a; until(letter == until; true))"],
  ["next - x > 0", "next - x > 0"],
  ["next (-x > 0)", "next(-x > 0)"],
  ["eventually -x > 0", "eventually(-x > 0)"],
  ["next next > until until until < always", "until(next(next > until); until < always)"],
  ["always max(always, (next)) > any", "always(max(always, next) > any)"],
  ["lag(x, 1) - lag(u, places + 1) < lag(y, 0) + k", "lag(x, 1) - lag(u, 3) < y + k"],
  ['output(x) - lag(output("lead time"), 2) > output(y)', 'output(x) - lag(output("lead time"), 2) > y'],
])("%s", (text, expected) => expect(shape(scope.formula(text))).toBe(expected));

test.each([
  ["x > 0 until z > 1", 12, 'unknown name "z"'],
  ["always x' > 0", 7, "x' cannot be used here"],
  ["always x", 7, "a number stands where a condition is needed"],
  ["1 + (next x > 0) > 0", 4, "a condition stands where a number is needed"],
  ["mode == stop", 8, 'unknown mode "stop"'],
  ["lag(k, 1) > 0", 4, "has no lag"],
  ["lag(x, u) > 0", 7, "not a parameter"],
  ["x * y > 0", 2, "a product of variables"],
  ["output(next) > 0", 0, 'unknown output "next"'],
  ["x > 0 => y > 0", 6, 'unexpected "=>"'],
])("%s is refused at its fault", (text, at, message) => {
  expect(() => scope.formula(text)).toThrow(expect.objectContaining({ at, message: expect.stringContaining(message) }));
});

test.each(["u > 0", "y > 0", "k > 0", "lag(x, 1) > 0", "letter == a", "always x > 0", "true -> x > 0"])(
  "%s cannot narrow a start",
  (text) => expect(() => scope.startCondition(text)).toThrow("where cannot"),
);

test.each([
  ["x > y and mode == step", 0],
  ["always late > 0", 1],
  ["letter == a", 1],
  ["lag(y, 3) > 0", 3],
  ["lag(late, 2) > lag(x, 1)", 3],
  ["lag(u, 1) > 0", 2],
])("%s starts at step %i", (text, step) => expect(firstStepOf(scope.formula(text), model)).toBe(step));

test("a printed formula reads back as the same tree", () => {
  const random = new Random(1);
  const atoms = ["next > 0", "-always < until", "lag(next, 1) >= k", "letter == until", "true", "output(x) != x"];
  const text = (depth) => {
    if (depth === 0) return random.pick(atoms);
    if (random.chance(0.4)) return `${random.pick(["not", "next", "always", "eventually"])} (${text(depth - 1)})`;
    return `(${text(depth - 1)}) ${random.pick(["and", "or", "until", "->"])} (${text(random.int(0, depth - 1))})`;
  };
  // Brackets inside a chain of `and`, or of `or`, carry no meaning.
  const flat = (formula) => {
    if (formula.args) {
      const args = formula.args.map(flat).flatMap((arg) => (arg.op === formula.op ? arg.args : [arg]));
      return { op: formula.op, args };
    }
    if (formula.op === "compare" || formula.op === "among" || formula.op === "bool") return formula;
    return formula.arg
      ? { ...formula, arg: flat(formula.arg) }
      : { ...formula, left: flat(formula.left), right: flat(formula.right) };
  };
  for (let trial = 0; trial < 300; trial++) {
    const formula = scope.formula(text(4));
    expect(shape(flat(scope.formula(scope.print(formula))))).toBe(shape(flat(formula)));
  }
});
