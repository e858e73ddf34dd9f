import type { Condition, Expr } from "../expression/ast";
import { parseCondition, parseExpression } from "../expression/parse";
import { printCondition, printExpression } from "../expression/print";
import { ExpressionError } from "../expression/tokens";
import type { System } from "../model/model";
import { modePlace, placedConditions } from "../model/places";
import { UserError } from "../util/errors";
import { LIMITS } from "../util/limits";

function depthOf(node: Expr | Condition): number {
  if ("args" in node)
    return 1 + (node.args as (Expr | Condition)[]).reduce((most, arg) => Math.max(most, depthOf(arg)), 0);
  if ("left" in node) return 1 + Math.max(depthOf(node.left), depthOf(node.right));
  return "arg" in node ? 1 + depthOf(node.arg) : 1;
}

function check(node: Expr | Condition, readBack: () => unknown, place: () => string): void {
  // A node prints as at most two levels: a sign and a bracket.
  if (2 * depthOf(node) <= LIMITS.nesting) return;
  try {
    readBack();
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    throw new UserError(`in ${place()} of the result, ${error.message}`, "split the deepest expressions of the model");
  }
}

/** `system`, if a file can hold it. Putting one expression into another can pass the limit on nesting. */
export function checkedNesting<S extends System>(system: S): S {
  for (const [place, condition] of placedConditions(system)) {
    check(condition, () => parseCondition(printCondition(condition)), place);
  }
  for (const [mode, { update }] of system.modes.entries()) {
    const place = () => modePlace(system, mode);
    for (const expr of update.form === "equations" ? update.equations : []) {
      check(expr, () => parseExpression(printExpression(expr)), place);
    }
  }
  return system;
}
