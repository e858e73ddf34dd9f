import { jsonString } from "../util/json";
import type { Condition, Expr, Temporal } from "./ast";
import { isCondition } from "./temporal";
import { isIdentifier } from "./tokens";

/** How tightly each form binds. */
const [SUM, PRODUCT, SIGN, ATOM] = [1, 2, 3, 4];

function bindingOf(expr: Expr): number {
  if (expr.op === "sum") return SUM;
  if (expr.op === "mul" || expr.op === "div") return PRODUCT;
  if (expr.op !== "value" || !expr.value.isFinite) return expr.op === "neg" ? SIGN : ATOM;
  return expr.value.toDecimal() === undefined ? PRODUCT : expr.value.sign < 0 ? SIGN : ATOM;
}

const operand = (expr: Expr, least: number): string =>
  bindingOf(expr) < least ? `(${printExpression(expr)})` : printExpression(expr);

function summand(expr: Expr, position: number): string {
  if (position === 0) return printExpression(expr);
  if (expr.op === "neg") return ` - ${operand(expr.arg, PRODUCT)}`;
  const negative = expr.op === "value" && expr.value.isFinite && expr.value.sign < 0;
  return negative ? ` - ${expr.value.negated()}` : ` + ${printExpression(expr)}`;
}

/** Text that parses to an expression with the same meaning, with no more brackets than that needs. */
export function printExpression(expr: Expr): string {
  switch (expr.op) {
    case "value":
      return expr.value.toString();
    case "name":
      return expr.name;
    case "primed":
      return `${expr.name}'`;
    case "lag":
      return `lag(${expr.name}, ${expr.lag})`;
    case "output": {
      const output = `output(${printName(expr.name)})`;
      return expr.lag === 0 ? output : `lag(${output}, ${expr.lag})`;
    }
    case "max":
    case "min":
      return `${expr.op}(${expr.args.map(printExpression).join(", ")})`;
    case "sum":
      return expr.args.map(summand).join("");
    case "neg":
      return `-${operand(expr.arg, ATOM)}`;
    case "mul":
    case "div":
      return `${operand(expr.left, PRODUCT)}${expr.op === "mul" ? "*" : "/"}${operand(expr.right, ATOM)}`;
  }
}

const printName = (name: string) => (isIdentifier(name) ? name : jsonString(name));

export function printCondition(condition: Condition): string {
  const inner = (part: Condition) =>
    part.op === "or" || (part.op === "and" && condition.op === "not")
      ? `(${printCondition(part)})`
      : printCondition(part);
  switch (condition.op) {
    case "bool":
      return String(condition.value);
    case "alive":
      return "alive";
    case "finite":
      return `finite(${printExpression(condition.arg)})`;
    case "compare":
      return `${printExpression(condition.left)} ${condition.relation} ${printExpression(condition.right)}`;
    case "among": {
      const names = condition.names.map(printName);
      return `${condition.subject} ${names.length === 1 ? `== ${names[0]}` : `in [${names.join(", ")}]`}`;
    }
    case "not": {
      const { arg } = condition;
      if (arg.op === "among" && arg.names.length === 1) return `${arg.subject} != ${printName(arg.names[0])}`;
      return arg.op === "compare" || arg.op === "among" ? `not (${printCondition(arg)})` : `not ${inner(arg)}`;
    }
    case "and":
      return condition.args.map(inner).join(" and ");
    case "or":
      return condition.args.map(printCondition).join(" or ");
  }
}

/** How tightly the operators of a formula bind. */
const LEVELS: Partial<Record<Temporal["op"], number>> = { implies: 1, until: 2, or: 3, and: 4 };
const UNARY = 5;

/** A plain condition under a unary operator is bracketed, so that `next (-x < 0)` is no difference of `next` and `x`. */
export function printTemporal(formula: Temporal): string {
  if (isCondition(formula)) return printCondition(formula);
  const inner = (part: Temporal, least: number) =>
    (LEVELS[part.op] ?? UNARY) < least ? `(${printTemporal(part)})` : printTemporal(part);
  const level = LEVELS[formula.op] ?? UNARY;
  if ("args" in formula) return formula.args.map((arg) => inner(arg, level)).join(` ${formula.op} `);
  if (formula.op === "until" || formula.op === "implies") {
    return `${inner(formula.left, level + 1)} ${formula.op === "until" ? "until" : "->"} ${inner(formula.right, level)}`;
  }
  const { arg } = formula as { arg: Temporal };
  return `${formula.op} ${isCondition(arg) ? `(${printCondition(arg)})` : inner(arg, UNARY)}`;
}
