/**
 * Compares two max-plus polynomials as functions. One is at most the other exactly if each of its monomials is below
 * the convex hull of the other's, which is a linear programme. It is solved exactly, in its dual form: as a search for
 * a point at which that monomial is above them all.
 */

import type { Budget } from "../budget/budget";
import { EXPONENT_SCALE, type Monomial, type Polynomial } from "../maxplus/polynomial";
import { Value } from "../numbers/value";
import { Solver } from "./smt/solver";
import { type Sym, solvedValue } from "./smt/symbols";

/** By unknown; ε and ⊤ where it is open. */
export type Box = readonly (readonly [low: Value, high: Value])[];

const factorOf = (exponent: number): Value => Value.of(exponent, EXPONENT_SCALE);

const valueAt = ({ exponents, constant }: Monomial, point: readonly Value[]): Value =>
  exponents.reduce((sum, e, i) => (e === 0 ? sum : sum.plus(point[i].times(factorOf(e)))), constant);

/** A monomial of `others` that is at least `level` at `point`. Doubles pick the largest, which cuts off the most. */
function reaching(
  others: readonly Monomial[],
  level: Value,
  point: readonly Value[],
  budget: Budget,
): Monomial | undefined {
  const rough = point.map((value) => value.toNumber() / EXPONENT_SCALE);
  budget.spend(others.length * (2 + (point.length >> 1)));
  let [largest, most] = [others.at(0), -Infinity];
  for (const other of others) {
    const { exponents, constant } = other;
    let value = constant.sign === 0 ? 0 : constant.toNumber();
    for (let i = 0; i < rough.length; i++) value += exponents[i] * rough[i];
    if (value > most) [largest, most] = [other, value];
  }
  const reaches = (other: Monomial) => {
    budget.spend(10 * point.length);
    return valueAt(other, point).compare(level) >= 0;
  };
  return largest && reaches(largest) ? largest : others.find(reaches);
}

/** Only the monomials that a candidate point fails on become constraints, which is few of many thousands. */
function pointAboveAll(monomial: Monomial, others: readonly Monomial[], box: Box, budget: Budget): Value[] | undefined {
  const solver = new Solver(budget);
  const { constant, plus, times } = solver.symbols.domain;
  const unknowns = box.map(() => solver.symbols.unknown());
  const symOf = (each: Monomial) =>
    each.exponents.reduce<Sym>(
      (sum, e, i) => (e === 0 ? sum : plus(sum, times(factorOf(e))(unknowns[i]))),
      constant(each.constant),
    );
  const constraints = box.flatMap(([low, high], i) => [
    solver.atMost(constant(low), unknowns[i]),
    solver.atMost(unknowns[i], constant(high)),
  ]);
  for (;;) {
    const solution = solver.solve(constraints);
    if (!solution) return undefined;
    const point = unknowns.map((unknown) => solvedValue(unknown, solution));
    const other = reaching(others, valueAt(monomial, point), point, budget);
    if (!other) return point;
    constraints.push(solver.not(solver.atMost(symOf(monomial), symOf(other))));
  }
}

/** A finite point of `box` at which `a` is above `b`; undefined if there is none. */
export function pointAbove(a: Polynomial, b: Polynomial, box: Box, budget: Budget): Value[] | undefined {
  const others = [...b.values()];
  for (const [key, monomial] of a) {
    budget.spend(4);
    if (monomial.constant.compare(b.get(key)?.constant ?? Value.EPSILON) <= 0) continue;
    const point = pointAboveAll(monomial, others, box, budget);
    if (point) return point;
  }
  return undefined;
}
