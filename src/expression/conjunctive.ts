import type { Budget } from "../budget/budget";
import type { Domain } from "../maxplus/domain";
import { Value } from "../numbers/value";
import { LimitError, UserError } from "../util/errors";
import { grouped, LIMITS } from "../util/limits";

/** The maximum of variables plus weights, as variable → weight. No weight is ε, and an empty one is ε. */
export type MaxTerm = ReadonlyMap<number, Value>;

/**
 * The minimum of `terms`, of which none is at or above another everywhere; with no terms it is ⊤. This reduced form
 * is unique up to the order of its terms (Gunawardena, 1994, "Min-max functions").
 */
export interface Conjunctive {
  readonly terms: readonly MaxTerm[];
}

/** A finite constant may be added to a form, but is not one. */
export type Form = Conjunctive | Value;

export class NotMaxMinPlus extends UserError {
  /** `reason` completes "it …". */
  constructor(readonly reason: string) {
    super(`the expression is not max-min-plus: it ${reason}`);
  }
}

const BOTTOM: Conjunctive = { terms: [new Map()] };
const TOP: Conjunctive = { terms: [] };

/** The form of the variable that the caller numbers `index`. */
export const variableForm = (index: number): Conjunctive => ({ terms: [new Map([[index, Value.ZERO]])] });

/** The terms of `form`. Throws `NotMaxMinPlus` for a finite constant. */
export function termsOfForm(form: Form): readonly MaxTerm[] {
  if (form instanceof Value) throw new NotMaxMinPlus(`has the constant ${form} on its own, added to no variable`);
  return form.terms;
}

function asConstant(form: Form): Value | undefined {
  if (form instanceof Value) return form;
  return form.terms.length === 0 ? Value.TOP : form.terms[0].size === 0 ? Value.EPSILON : undefined;
}

function isAtMost(a: MaxTerm, b: MaxTerm): boolean {
  if (a.size > b.size) return false;
  for (const [variable, weight] of a) if (weight.compare(b.get(variable) ?? Value.EPSILON) > 0) return false;
  return true;
}

function joined(a: MaxTerm, b: MaxTerm): MaxTerm {
  const term = new Map(a);
  for (const [variable, weight] of b) term.set(variable, weight.max(term.get(variable) ?? Value.EPSILON));
  return term;
}

/**
 * Reduced conjunctive forms as a domain: evaluate a function on `variableForm`s to get its form. An operation
 * throws `NotMaxMinPlus` if its result has none, and a `LimitError` past the limit on terms.
 */
export function conjunctiveForms(budget: Budget): Domain<Form> {
  const reduced = (candidates: Iterable<MaxTerm>): Conjunctive => {
    let terms: MaxTerm[] = [];
    for (const term of candidates) {
      budget.spend((terms.length + 1) * (term.size + 1));
      if (terms.some((other) => isAtMost(other, term))) continue;
      terms = terms.filter((other) => !isAtMost(term, other));
      if (terms.push(term) <= LIMITS.conjunctiveTerms) continue;
      throw new LimitError(`the conjunctive form is past the limit of ${grouped(LIMITS.conjunctiveTerms)} terms`);
    }
    return { terms };
  };
  function* distributed(left: readonly MaxTerm[], right: readonly MaxTerm[]) {
    for (const a of left) for (const b of right) yield joined(a, b);
  }
  const constant = (value: Value): Form => (value.isFinite ? value : value.isEpsilon ? BOTTOM : TOP);
  const lattice = (op: "max" | "min", combine: (a: readonly MaxTerm[], b: readonly MaxTerm[]) => Iterable<MaxTerm>) => {
    return (a: Form, b: Form): Form => {
      const [left, right] = [asConstant(a), asConstant(b)];
      return left && right ? constant(left[op](right)) : reduced(combine(termsOfForm(a), termsOfForm(b)));
    };
  };
  const shifted = (form: Form, by: Value): Form => {
    if (by.isEpsilon) return BOTTOM;
    const terms = termsOfForm(form).map((term) => new Map([...term].map(([variable, w]) => [variable, w.plus(by)])));
    budget.spend(terms.reduce((sum, term) => sum + term.size, 0));
    return by.isTop ? reduced(terms) : { terms };
  };
  return {
    constant,
    max: lattice("max", distributed),
    min: lattice("min", (a, b) => [...a, ...b]),
    plus(a, b) {
      const [left, right] = [asConstant(a), asConstant(b)];
      if (left && right) return constant(left.plus(right));
      if (!left && !right) throw new NotMaxMinPlus("adds two variables");
      return left ? shifted(b, left) : shifted(a, right as Value);
    },
    times: (factor) => (form) => {
      const value = asConstant(form);
      if (!value) throw new NotMaxMinPlus(factor.sign < 0 ? "subtracts a variable" : "scales a variable");
      return constant(value.times(factor));
    },
    isEpsilon: (form) => form === BOTTOM,
    equals(a, b) {
      if (a instanceof Value || b instanceof Value) return a instanceof Value && b instanceof Value && a.equals(b);
      const within = (x: Conjunctive, y: Conjunctive) => y.terms.every((t) => x.terms.some((s) => isAtMost(s, t)));
      return within(a, b) && within(b, a);
    },
  };
}
