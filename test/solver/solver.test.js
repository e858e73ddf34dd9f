import { expect, test } from "vitest";
import { Budget } from "../../src/budget/budget";
import { Value } from "../../src/numbers/value";
import { Solver } from "../../src/solver/smt/solver";
import { sameSym, solvedValue } from "../../src/solver/smt/symbols";
import { Random } from "../support/generate";
import { exact } from "../support/oracle";
import * as plain from "../support/oracle/numbers";

const GRID = ["eps", "top", "-1", "0", "1/2", "1", "3"];
const valueFrom = (text) => (text.includes("/") ? Value.of(...text.split("/").map(BigInt)) : Value.parse(text));

/** An expression over x, y and z, as a function of the algebra to compute it in. */
function someExpression(random, depth) {
  if (depth === 0 || random.chance(0.2)) {
    const [index, constant] = [random.int(0, 2), random.pick([...GRID, ...GRID.slice(2), "2"])];
    return random.chance(0.75) ? (_, values) => values[index] : (algebra) => algebra.constant(constant);
  }
  const [a, b] = [someExpression(random, depth - 1), someExpression(random, depth - 1)];
  const [op, factor] = [
    random.pick(["max", "min", "plus", "plus", "times"]),
    random.pick(["-1", "-1", "2", "1/2", "0"]),
  ];
  if (op === "times") return (algebra, values) => algebra.times(factor, a(algebra, values));
  return (algebra, values) => algebra[op](a(algebra, values), b(algebra, values));
}

function someCondition(random) {
  const someAtom = () => {
    const [a, b] = [someExpression(random, random.int(1, 4)), someExpression(random, 2)];
    const [op, negated] = [random.pick(["atMost", "atMost", "equal", "finite"]), random.chance(0.5)];
    return (algebra, values) => {
      const truth = algebra[op](a(algebra, values), b(algebra, values));
      return negated ? algebra.not(truth) : truth;
    };
  };
  const clauses = random.several(2, 6, () => random.several(1, 2, someAtom));
  return (algebra, values) =>
    algebra.all(clauses.map((atoms) => algebra.any(atoms.map((atom) => atom(algebra, values)))));
}

const NUMBERS = {
  constant: exact,
  max: (a, b) => plain.max([a, b]),
  min: (a, b) => plain.min([a, b]),
  plus: plain.plus,
  times: (factor, a) => plain.times(exact(factor), a),
  atMost: (a, b) => plain.compare(a, b) <= 0,
  equal: (a, b) => plain.compare(a, b) === 0,
  finite: plain.finite,
  not: (truth) => !truth,
  all: (parts) => parts.every(Boolean),
  any: (parts) => parts.some(Boolean),
};

function symbolic() {
  const solver = new Solver(new Budget());
  const { domain } = solver.symbols;
  const constant = (text) => domain.constant(valueFrom(text));
  return { ...solver, ...domain, solver, constant, times: (factor, a) => domain.times(valueFrom(factor))(a) };
}

const SEEDS = 100;

test("a solution satisfies its condition, and a condition without one has none on a grid", () => {
  const points = GRID.flatMap((x) => GRID.flatMap((y) => GRID.map((z) => [x, y, z].map(exact))));
  const outcomes = new Set();
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const [algebra, condition] = [symbolic(), someCondition(random)];
    const kinds = [0, 1, 2].map(() => [random.chance(0.6), random.chance(0.6)]);
    const unknowns = kinds.map((each) => algebra.symbols.unknown(...each));
    const solution = algebra.solver.solve([condition(algebra, unknowns)]);
    const allowed = (point) => point.every((value, i) => plain.finite(value) || kinds[i][value === plain.EPS ? 0 : 1]);
    const tried = solution ? [unknowns.map((unknown) => exact(solvedValue(unknown, solution).toFraction()))] : points;
    expect(
      tried.some((point) => allowed(point) && condition(NUMBERS, point)),
      `seed ${seed}`,
    ).toBe(solution !== undefined);
    outcomes.add(solution !== undefined);
  }
  expect(outcomes.size).toBe(2);
});

test("with its unknowns pinned, an expression can take its value and no other", () => {
  for (let seed = 0; seed < 2 * SEEDS; seed++) {
    const random = new Random(seed);
    const [algebra, expression] = [symbolic(), someExpression(random, 5)];
    const point = [0, 1, 2].map(() => random.pick(GRID));
    const unknowns = point.map((text) =>
      algebra.symbols.unknown(text === "eps" || random.chance(0.5), text === "top" || random.chance(0.5)),
    );
    const pinned = unknowns.map((unknown, i) => algebra.equal(unknown, algebra.constant(point[i])));
    const right = algebra.equal(
      expression(algebra, unknowns),
      algebra.constant(plain.text(expression(NUMBERS, point.map(exact)))),
    );
    const solvable = [right, algebra.not(right)].map((goal) => algebra.solver.solve([...pinned, goal]) !== undefined);
    expect(solvable, `seed ${seed}`).toEqual([true, false]);
  }
});

test("textbook rewrites hold for finite unknowns, and are refuted where ε and ⊤ break them", () => {
  const laws = [
    ({ plus, times }, x, y) => [times("-1", plus(x, y)), plus(times("-1", x), times("-1", y))],
    ({ plus, times, constant }, x) => [plus(x, times("-1", x)), constant("0")],
    ({ plus, max, min }, x, y) => [plus(max(x, y), min(x, y)), max(plus(x, y), plus(y, x))],
  ];
  const holds = (law, infinite) => {
    const algebra = symbolic();
    const [a, b] = law(algebra, ...[0, 1].map(() => algebra.symbols.unknown(infinite, infinite)));
    return !algebra.solver.solve([algebra.not(algebra.equal(a, b))]);
  };
  expect(laws.map((law) => [holds(law, false), holds(law, true)])).toEqual([
    [true, false],
    [true, false],
    [true, true],
  ]);
});

test("distributed and factored expressions have one form", () => {
  const { symbols, max, plus, constant } = symbolic();
  const [x, y, p] = [0, 1, 2].map(() => symbols.unknown(true, true));
  const factored = plus(plus(max(x, plus(y, constant("1"))), p), constant("2"));
  expect(sameSym(factored, max(plus(p, plus(constant("3"), y)), plus(plus(x, constant("2")), p)))).toBe(true);
});

test.each([
  [5, true],
  [6, false],
])("%i times fit into [0, 4] a unit apart: %s", (count, fits) => {
  const { solver, symbols, atMost, any, plus, constant } = symbolic();
  const times = Array.from({ length: count }, () => symbols.unknown());
  const before = (a, b) => atMost(plus(a, constant("1")), b);
  const apart = times.flatMap((a, i) => times.slice(0, i).map((b) => any([before(a, b), before(b, a)])));
  const inside = times.flatMap((time) => [atMost(constant("0"), time), atMost(time, constant("4"))]);
  expect(solver.solve([...apart, ...inside]) !== undefined).toBe(fits);
});
