/** A model's formulas in SMT-LIB, as they are written: a parameter stays a name. */

import type { Condition, Expr, Reference, Subject } from "../expression/ast";
import { type Constant, exprOf } from "../model/constants";
import type { Model } from "../model/model";
import { application, realText } from "../solver/smt/smtlib";
import type { Script } from "./script";
import { all, any, combined, compared, constant, finite, not, number } from "./terms";

/** What the names in a formula stand for, other than the parameters. */
export interface Scope {
  value(reference: Reference): string;
  among(subject: Subject, names: readonly string[]): string;
  /** That some variable is finite after the step. */
  alive(): string;
}

export class Formulas {
  readonly #parameters = new Map<string, string>();
  /** That each parameter on which the shape of the equations rests has its value. */
  readonly pinned: string[] = [];

  /** Defines the parameters of `model`, under the names that `nameOf` gives. */
  constructor(script: Script, model: Model, nameOf: (name: string) => string) {
    for (const { name, value, formula, countsSteps } of model.parameters) {
      const time = formula ? this.expression(formula) : constant(value);
      const real = formula ? application("mp.real", time) : value.isFinite ? realText(value) : undefined;
      const symbol =
        value.isFinite && real
          ? number(script.define(nameOf(name), "Real", real))
          : script.define(nameOf(name), "Time", time);
      this.#parameters.set(name, symbol);
      if (countsSteps || !value.isFinite) this.pinned.push(compared(symbol, "==", constant(value)));
    }
  }

  readonly constant = (given: Constant): string => this.expression(exprOf(given));

  expression(expr: Expr, scope?: Pick<Scope, "value">): string {
    const inner = (part: Expr) => this.expression(part, scope);
    if ("name" in expr) {
      const text = (expr.op === "name" ? this.#parameters.get(expr.name) : undefined) ?? scope?.value(expr);
      if (text === undefined) throw new Error(`a constant reads ${expr.name}`);
      return text;
    }
    if ("args" in expr) return combined(expr.op, expr.args.map(inner));
    if (expr.op === "value") return constant(expr.value);
    if (expr.op === "neg") return application("mp.neg", inner(expr.arg));
    return application(expr.op === "mul" ? "mp.times" : "mp.div", inner(expr.left), inner(expr.right));
  }

  condition(condition: Condition, scope: Scope): string {
    switch (condition.op) {
      case "bool":
        return String(condition.value);
      case "not":
        return not(this.condition(condition.arg, scope));
      case "compare":
        return compared(
          this.expression(condition.left, scope),
          condition.relation,
          this.expression(condition.right, scope),
        );
      case "finite":
        return finite(this.expression(condition.arg, scope));
      case "alive":
        return scope.alive();
      case "among":
        return scope.among(condition.subject, condition.names);
      default:
        return (condition.op === "and" ? all : any)(condition.args.map((arg) => this.condition(arg, scope)));
    }
  }
}
