/**
 * Conjunctive forms whose weights keep their parameters. A variable together with the formulas that are added to
 * it counts as a variable of its own, so a term is dropped only if it is redundant whatever the parameters are.
 */

import type { Budget } from "../../budget/budget";
import { type Expr, literal, maxOf, type Reference, sumOf } from "../../expression/ast";
import { conjunctiveForms, type Form, NotMaxMinPlus, termsOfForm, variableForm } from "../../expression/conjunctive";
import { printExpression } from "../../expression/print";
import { evaluateConstant } from "../../expression/term";
import { referencesOf } from "../../expression/walk";
import type { Domain } from "../../maxplus/domain";
import type { Constant } from "../../model/constants";
import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";

interface Entry {
  readonly reference: Reference;
  readonly added: readonly Expr[];
}

/** The maximum of references plus weights. */
export type WeightedTerm = readonly { readonly reference: Reference; readonly weight: Constant }[];

export class ParametricForms {
  readonly #forms: Domain<Form>;
  readonly #entries: Entry[] = [];
  readonly #numbers = new Map<string, number>();

  constructor(
    readonly parameters: ReadonlyMap<string, Value>,
    budget: Budget,
  ) {
    this.#forms = conjunctiveForms(budget);
  }

  /** The form of `expr`, with `known` giving those of references that are to be substituted. Throws `NotMaxMinPlus`. */
  formOf(expr: Expr, known: (reference: Reference) => Form | undefined = () => undefined): Form {
    const forms = this.#forms;
    if (this.#isConstant(expr)) {
      if (referencesOf(expr).length === 0) return forms.constant(evaluateConstant(expr, this.parameters));
      throw new NotMaxMinPlus(`has the constant ${printExpression(expr)} on its own, added to no variable`);
    }
    if ("name" in expr) return known(expr) ?? variableForm(this.#numberOf({ reference: expr, added: [] }));
    if (expr.op === "sum") {
      const isFormula = (arg: Expr) => this.#isConstant(arg) && referencesOf(arg).length > 0;
      const others = expr.args.filter((arg) => !isFormula(arg)).map((arg) => this.formOf(arg, known));
      return this.#withAdded(
        others.reduce((a, b) => forms.plus(a, b)),
        expr.args.filter(isFormula),
      );
    }
    if ("args" in expr) {
      const op = expr.op as "max" | "min";
      return expr.args.map((arg) => this.formOf(arg, known)).reduce((a, b) => forms[op](a, b));
    }
    if (!("left" in expr)) throw new NotMaxMinPlus("subtracts a variable");
    const isOne = (factor: Expr) => factor.op === "value" && factor.value.equals(Value.ONE);
    if (isOne(expr.right)) return this.formOf(expr.left, known);
    if (isOne(expr.left) && expr.op === "mul") return this.formOf(expr.right, known);
    throw new NotMaxMinPlus("scales a variable");
  }

  /** The terms whose minimum `form` is. Each has a reference once, in the order in which they first came. */
  termsOf(form: Form): WeightedTerm[] {
    return termsOfForm(form).map((term) => {
      const sums = new Map<string, { reference: Reference; parts: Expr[] }>();
      for (const [number, weight] of term) {
        const { reference, added } = this.#entries[number];
        cached(sums, printExpression(reference), () => ({ reference, parts: [] })).parts.push(
          sumOf([...added, literal(weight)]),
        );
      }
      return [...sums.values()].map(({ reference, parts }) => {
        const formula = maxOf(parts);
        const value = evaluateConstant(formula, this.parameters);
        return { reference, weight: formula.op === "value" ? { value } : { value, formula } };
      });
    });
  }

  #isConstant(expr: Expr): boolean {
    return referencesOf(expr).every(({ name }) => this.parameters.has(name));
  }

  #numberOf(entry: Entry): number {
    const key = [printExpression(entry.reference), ...entry.added.map(printExpression).sort()].join(";");
    return cached(this.#numbers, key, () => this.#entries.push(entry) - 1);
  }

  #withAdded(form: Form, formulas: readonly Expr[]): Form {
    if (formulas.length === 0) return form;
    const terms = termsOfForm(form);
    // A parameter may be ε, which would turn ⊤ into ε.
    if (terms.length === 0) throw new NotMaxMinPlus("adds a parameter to ⊤, and to no variable");
    const renumbered = (number: number) => {
      const { reference, added } = this.#entries[number];
      return this.#numberOf({ reference, added: [...added, ...formulas] });
    };
    return { terms: terms.map((term) => new Map([...term].map(([number, weight]) => [renumbered(number), weight]))) };
  }
}
