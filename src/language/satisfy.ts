import { conjunction, disjunction, type Formula, negation } from "../abstract/formula";
import { Value } from "../algebra/value";
import { relationHolds } from "../expression/ast";
import type { Budget } from "../search/budget";
import type { Axis, Comparison } from "./affine";

type Condition = Formula<Comparison>;

const TWO = Value.of(2);

function comparisonsOf(formula: Condition, into: Comparison[] = []): Comparison[] {
  if (typeof formula === "boolean") return into;
  if (formula.op === "atom") into.push(formula.atom);
  else if (formula.op === "not") comparisonsOf(formula.arg, into);
  else for (const arg of formula.args) comparisonsOf(arg, into);
  return into;
}

/** `formula` where `axis` has `value`. */
function assuming(formula: Condition, axis: Axis, value: Value): Condition {
  if (typeof formula === "boolean") return formula;
  if (formula.op === "not") return negation(assuming(formula.arg, axis, value));
  if (formula.op !== "atom") {
    return (formula.op === "and" ? conjunction : disjunction)(formula.args.map((arg) => assuming(arg, axis, value)));
  }
  const { atom } = formula;
  return atom.axis === axis ? relationHolds(atom.relation, atom.sign * value.compare(atom.at)) : formula;
}

/** Each of `points`, and a value in each interval that they bound. */
function samplesAround(points: Value[]): Value[] {
  const sorted = points.sort((a, b) => a.compare(b)).filter((point, i) => i === 0 || !point.equals(points[i - 1]));
  const above = (point: Value, i: number) => sorted[i + 1]?.plus(point).dividedBy(TWO) ?? point.plus(Value.ONE);
  return [sorted[0].minus(Value.ONE), ...sorted.flatMap((point, i) => [point, above(point, i)])];
}

/**
 * False only if no values of the unknowns make `formula` true. Different axes are taken to be independent, so `x < y
 * and y < z and z < x` passes. Exponential in the number of axes.
 */
export function maySatisfy(formula: Condition, budget: Budget): boolean {
  const open = [formula];
  for (let next = open.pop(); next !== undefined; next = open.pop()) {
    if (next === true) return true;
    if (next === false) continue;
    const comparisons = comparisonsOf(next);
    const { axis } = comparisons[0];
    for (const value of samplesAround(comparisons.filter((each) => each.axis === axis).map(({ at }) => at))) {
      budget.spend(20 * comparisons.length);
      open.push(assuming(next, axis, value));
    }
  }
  return false;
}
