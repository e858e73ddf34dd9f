/**
 * Whether the worst cycle time is convex in a parameter. It is where no condition compares numbers, so that the runs
 * stay the same, and each time is made by maxima and sums from what is affine in the parameter: every event time is
 * then convex, and so are their maximum over the words and its limit per step.
 */

import type { Expr } from "../../expression/ast";
import { printExpression } from "../../expression/print";
import { evaluateConstant } from "../../expression/term";
import { comparesNumbers } from "../../machine/classify";
import { compile } from "../../machine/compile";
import type { Constant, Constants } from "../../model/constants";
import { isSystem, type Matrix, type Model, type Output, type System, type Update } from "../../model/model";
import { cited } from "../../model/places";
import { isBetween, startSetOf } from "../../model/sets";
import type { Value } from "../../numbers/value";

/** From the narrowest to the widest. `TIME` is a maximum of variables plus convex amounts. */
const [FIXED, AFFINE, CONVEX, TIME, OTHER] = [0, 1, 2, 3, 4];

const formulasOf = (constants?: Constants): Iterable<Expr> => constants?.formulas.values() ?? [];
const formulaOf = (constant?: Constant): Expr[] => (constant?.formula ? [constant.formula] : []);

class Shapes {
  readonly #shapes = new Map<string, number>();
  readonly #values = new Map<string, Value>();

  constructor(model: Model, swept: string) {
    for (const { name, value, formula } of model.parameters) {
      this.#shapes.set(name, name === swept ? AFFINE : formula ? this.of(formula) : FIXED);
      this.#values.set(name, value);
    }
    for (const [i, input] of (isSystem(model) ? model.inputs : []).entries()) {
      if (!input.default || (model as System).controller?.sets.includes(i)) continue;
      this.#shapes.set(input.name, Math.max(input.default.formula ? this.of(input.default.formula) : FIXED, CONVEX));
    }
  }

  of(expr: Expr): number {
    switch (expr.op) {
      case "value":
        return FIXED;
      case "neg":
        return this.#scaled(expr.arg, -1);
      case "mul":
      case "div": {
        const [factor, arg] = this.of(expr.right) === FIXED ? [expr.right, expr.left] : [expr.left, expr.right];
        if (factor === expr.left && (expr.op === "div" || this.of(factor) !== FIXED)) return OTHER;
        return this.#scaled(arg, evaluateConstant(factor, this.#values).sign);
      }
      case "max":
      case "min":
      case "sum": {
        const parts = expr.args.map((arg) => this.of(arg));
        const widest = parts.reduce((a, b) => Math.max(a, b), FIXED);
        if (widest === FIXED) return FIXED;
        if (expr.op === "sum") return parts.filter((part) => part === TIME).length > 1 ? OTHER : widest;
        return expr.op === "max" ? Math.max(widest, CONVEX) : OTHER;
      }
      default:
        return this.#shapes.get(expr.name) ?? TIME;
    }
  }

  #scaled(arg: Expr, sign: number): number {
    const shape = this.of(arg);
    return shape <= AFFINE || (shape === CONVEX && sign >= 0) ? shape : OTHER;
  }
}

function* dynamicsOf(part: Update | Output): Generator<Expr> {
  if (part.form === "equations") yield* part.equations;
  if (part.form !== "matrices") return;
  const matrices: (Matrix | undefined)[] = [...part.terms.flatMap(Object.values), "A0" in part ? part.A0 : undefined];
  for (const matrix of matrices) yield* formulasOf(matrix?.weight);
}

function* timesOf(model: Model): Generator<Expr> {
  if (model.kind === "mpa")
    for (const each of [model.initial, model.final, model.transitions.weight]) yield* formulasOf(each);
  if (!isSystem(model)) return;
  for (const part of new Set(model.modes.flatMap(({ update, output }) => [update, output]))) yield* dynamicsOf(part);
  for (const start of model.initial) yield* formulasOf(startSetOf(start).fixed);
  for (const input of model.inputs) yield* formulaOf(input.default);
  for (const { set } of model.controller?.type === "feedback" ? model.controller.rules : []) yield* set;
  for (const { reset } of model.kind === "maha" ? model.edges : []) {
    for (const value of reset.values()) yield isBetween(value) ? value.high : value;
  }
}

/** A clause that says what may keep the worst cycle time from being convex and piecewise affine in `parameter`, on which no lag or size depends. */
export function whyNotConvex(model: Model, parameter: string): string | undefined {
  if (comparesNumbers(compile(model))) return "a condition compares numbers";
  const parts = isSystem(model) ? model.modes.flatMap(({ update, output }) => [update, output]) : [];
  if (parts.some((part) => part.form === "matrices" && part.terms.length > 1)) return "the model takes a minimum";
  const shapes = new Shapes(model, parameter);
  const ranges = (isSystem(model) ? model.inputs : []).flatMap(({ range = [] }) => range.flatMap(formulaOf));
  if ([...formulasOf(model.rewards), ...ranges].some((expr) => shapes.of(expr) !== FIXED)) {
    return "a reward or the range of an input depends on it";
  }
  for (const expr of timesOf(model)) {
    if (shapes.of(expr) === OTHER) return `${cited(printExpression(expr))} is not linear`;
  }
  return undefined;
}
