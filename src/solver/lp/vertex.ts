/**
 * Exact linear programming on top of a solver in doubles. The solver only says which rows are tight; the vertex is
 * computed from them in fractions, and checked against every row. If rounding hid a violation, the problem is
 * magnified around that vertex and solved again (iterative refinement).
 */
import { Value } from "../../numbers/value";
import { Affine } from "./affine";
import { type Failure, type Problem, type Solver, solverFailure } from "./highs";

const MOST_REFINEMENTS = 50;
const FIRST_SPREAD = Value.of(1000);

const largest = (values: readonly Value[]) => values.reduce((a, b) => a.max(b), Value.ZERO);
const magnitude = (value: Value) => value.max(value.negated());

/** The point at which each of `equations` is 0, by sparse Gaussian elimination; `start` gives what they leave open. */
function solveEquations(equations: readonly Affine[], start: readonly Value[]): Value[] {
  // Variable → an equation that has it with the factor 1, and has no earlier pivot.
  const pivots = new Map<number, Affine>();
  for (let rest of equations.toSorted((a, b) => a.terms.size - b.terms.size)) {
    for (;;) {
      const known = [...rest.terms].find(([variable]) => pivots.has(variable));
      if (!known) break;
      rest = rest.minus((pivots.get(known[0]) as Affine).times(known[1]));
    }
    const [pivot] = rest.terms;
    if (pivot) pivots.set(pivot[0], rest.times(Value.ONE.dividedBy(pivot[1])));
  }
  const point = start.slice();
  for (const [variable, equation] of [...pivots].reverse()) point[variable] = point[variable].minus(equation.at(point));
  return point;
}

/** The factors of `sum` in doubles. */
export const factorsOf = (sum: Affine): Map<number, number> =>
  new Map([...sum.terms].map(([variable, factor]) => [variable, factor.toNumber()]));

/** The problem in the distance from a point where the rows have the values `excess`, measured in `unit`. */
function magnified(rows: readonly Affine[], objective: Affine, count: number, excess: Value[], unit: Value): Problem {
  const costs = factorsOf(objective);
  return {
    columns: Array.from({ length: count }, (_, i) => ({ cost: costs.get(i) ?? 0, low: -Infinity, high: Infinity })),
    constraints: rows.map((row, i) => ({
      factors: factorsOf(row),
      low: -Infinity,
      high: -excess[i].dividedBy(unit).toNumber(),
    })),
  };
}

/** A point that minimises `objective` where all `rows` are at most 0. Times are measured from the point `near`. */
export function minimise(
  solver: Solver,
  objective: Affine,
  rows: readonly Affine[],
  near: readonly Value[],
): readonly Value[] | Failure {
  if (rows.length === 0) return objective.isConstant ? near : "unbounded";
  let point = near;
  let excess = rows.map((row) => row.at(point));
  let unit = largest(excess.map(magnitude)).dividedBy(FIRST_SPREAD);
  for (let round = 0; round < MOST_REFINEMENTS; round++) {
    const basis = solver.linear(magnified(rows, objective, point.length, excess, unit.sign > 0 ? unit : Value.ONE));
    if (typeof basis === "string") return basis;
    const fixed = basis.fixedColumns.map((variable) => Affine.variable(variable).shifted(point[variable].negated()));
    point = solveEquations([...fixed, ...basis.tightConstraints.map((row) => rows[row])], point);
    excess = rows.map((row) => row.at(point));
    unit = largest(excess);
    if (unit.sign === 0) return point;
  }
  throw solverFailure("its answer fails in exact arithmetic");
}
