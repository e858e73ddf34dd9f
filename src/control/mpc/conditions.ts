import { OPPOSITE, type Relation, relationHolds } from "../../expression/ast";
import type { Frame, Term } from "../../expression/term";
import type { Evaluator } from "../../machine/evaluate";
import type { Move, Test } from "../../machine/machine";
import type { Affine } from "../../solver/lp/affine";
import type { Attempt } from "../attempt";
import { kindOf, type Piecewise, partsOf } from "./piecewise";
import type { Programme, Switch } from "./programme";

/** A condition on the variables of a programme, without negations. A Boolean stands only at the top. */
export type Formula =
  | boolean
  | { readonly op: "and" | "or"; readonly args: readonly Formula[] }
  | { readonly op: "below"; readonly sum: Affine; readonly strict: boolean };

function joined(op: "and" | "or", parts: readonly Formula[]): Formula {
  const neutral = op === "and";
  if (parts.includes(!neutral)) return !neutral;
  const args = parts.filter((part) => part !== neutral);
  return args.length === 0 ? neutral : args.length === 1 ? args[0] : { op, args };
}

/** a ≤ b, or a < b, for finite quantities: each part of `a` is below some part of `b`. */
function below(a: Piecewise, b: Piecewise, strict: boolean): Formula {
  const negative = (sum: Affine): Formula =>
    sum.isConstant ? relationHolds(strict ? "<" : "<=", sum.constant.sign) : { op: "below", sum, strict };
  const covered = (low: Affine) =>
    joined(
      "or",
      partsOf(b).map((high) => negative(low.minus(high))),
    );
  return joined("and", partsOf(a).map(covered));
}

function comparison(a: Piecewise, relation: Relation, b: Piecewise): Formula {
  if (!kindOf(a).isFinite || !kindOf(b).isFinite) return relationHolds(relation, kindOf(a).compare(kindOf(b)));
  if (relation === "==") return joined("and", [below(a, b, false), below(b, a, false)]);
  if (relation === "!=") return joined("or", [below(a, b, true), below(b, a, true)]);
  return relation[0] === "<" ? below(a, b, relation === "<") : below(b, a, relation === ">");
}

/** The formula for `test` having the truth value `wanted`. */
function formulaOf(test: Test, wanted: boolean, evaluator: Evaluator<Piecewise>, frame: Frame<Piecewise>): Formula {
  const quantity = (term: Term) => evaluator.term(term)(frame);
  switch (test.op) {
    case "bool":
      return test.value === wanted;
    case "alive":
      return frame.next.some((value) => kindOf(value).isFinite) === wanted;
    case "finite":
      return kindOf(quantity(test.arg)).isFinite === wanted;
    case "compare":
      return comparison(quantity(test.left), wanted ? test.relation : OPPOSITE[test.relation], quantity(test.right));
    case "not":
      return formulaOf(test.arg, !wanted, evaluator, frame);
    default: {
      const args = test.args.map((arg) => formulaOf(arg, wanted, evaluator, frame));
      return joined((test.op === "and") === wanted ? "and" : "or", args);
    }
  }
}

/** The formula for `move` being enabled, where `tried` gives what each move of the same step would do. */
export function enabling(
  move: Move,
  evaluator: Evaluator<Piecewise>,
  tried: (move: Move) => Attempt<Piecewise>,
): Formula {
  const tests = (each: Move, wanted: boolean) => [
    formulaOf(each.admissible, wanted, evaluator, tried(each).before),
    formulaOf(each.guard, wanted, evaluator, tried(each).before),
    formulaOf(each.invariant, wanted, evaluator, tried(each).after),
  ];
  return joined("and", [...tests(move, true), ...move.unless.map((other) => joined("or", tests(other, false)))]);
}

/** Makes `formula`, which is not `false`, hold while `when` is on. */
export function impose(programme: Programme, formula: Formula, when: Switch): void {
  if (typeof formula === "boolean") return;
  if (formula.op === "below") {
    programme.require(formula.sum, when, formula.strict);
    return;
  }
  const branches = formula.op === "or" ? programme.choose(formula.args.length, when) : undefined;
  for (const [i, arg] of formula.args.entries()) impose(programme, arg, branches?.[i] ?? when);
}
