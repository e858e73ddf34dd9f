/** Boolean combinations of flags and linear inequalities over the rationals, each stored once. */

import type { Budget } from "../../budget/budget";
import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";

/** Twice the number of a node, plus one for its negation. */
export type Formula = number;

export const ALWAYS: Formula = 0;
export const NEVER: Formula = 1;
export const negation = (formula: Formula): Formula => formula ^ 1;

/** Σ factor · real, by real. No factor is 0. */
export type Combination = ReadonlyMap<number, Value>;

/** A combination plus a finite constant. */
export interface Affine {
  readonly factors: Combination;
  readonly constant: Value;
}

/** `sum` ≤ `limit`, or < if `strict`. The first factor of `sum` is 1, and equal sums are the same object. */
export interface Inequality {
  readonly kind: "inequality";
  readonly sum: Combination;
  readonly limit: Value;
  readonly strict: boolean;
}

export type FormulaNode =
  { readonly kind: "and"; readonly args: readonly Formula[] } | { readonly kind: "flag" } | Inequality;

/** Adds `factor` times `part` to `sum`. */
export function addMultiple(sum: Map<number, Value>, part: Combination, factor: Value): void {
  for (const [real, value] of part) {
    const total = value.times(factor).plus(sum.get(real) ?? Value.ZERO);
    if (total.sign === 0) sum.delete(real);
    else sum.set(real, total);
  }
}

export class Formulas {
  readonly #nodes: FormulaNode[] = [{ kind: "and", args: [] }];
  readonly #known = new Map<string, Formula>();
  readonly #sums = new Map<string, Combination>();
  readonly #definitions: Formula[] = [];

  constructor(readonly budget: Budget) {}

  node(formula: Formula): FormulaNode {
    return this.#nodes[formula >> 1];
  }

  /** A new Boolean unknown. */
  flag(): Formula {
    return this.#add({ kind: "flag" });
  }

  /**
   * A new rational unknown. Its definition is assumed wherever it occurs, and so must leave it a value whatever
   * the older unknowns are.
   */
  real(define?: (real: number) => Formula): number {
    const real = this.#definitions.push(ALWAYS) - 1;
    if (define) this.#definitions[real] = define(real);
    return real;
  }

  definition(real: number): Formula {
    return this.#definitions[real];
  }

  all(parts: readonly Formula[]): Formula {
    this.budget.spend(12 + parts.length);
    if (parts.includes(NEVER)) return NEVER;
    const open = parts.filter((part) => part !== ALWAYS);
    if (open.length <= 1) return open[0] ?? ALWAYS;
    const args = open.sort((a, b) => a - b).filter((part, i) => part !== open[i - 1]);
    if (args.some((part, i) => negation(part) === args[i + 1])) return NEVER;
    this.budget.spend(60 + 12 * args.length);
    return args.length === 1 ? args[0] : cached(this.#known, args.join(), () => this.#add({ kind: "and", args }));
  }

  any(parts: readonly Formula[]): Formula {
    return negation(this.all(parts.map(negation)));
  }

  /** `a` ≤ `b`. */
  atMost(a: Affine, b: Affine): Formula {
    const difference = new Map(a.factors);
    addMultiple(difference, b.factors, Value.MINUS_ONE);
    const room = b.constant.minus(a.constant);
    if (difference.size === 0) return room.sign >= 0 ? ALWAYS : NEVER;
    this.budget.spend(120 * difference.size);
    const entries = [...difference].sort(([x], [y]) => x - y);
    const lead = entries[0][1];
    const scaled = entries.map(([real, factor]) => [real, factor.dividedBy(lead)] as const);
    const key = scaled.map(([real, factor]) => `${factor.toFraction()}*${real}`).join("+");
    const sum = cached(this.#sums, key, () => new Map(scaled));
    // Dividing by a negative number turns ≤ into ≥, which is the negation of <.
    const [limit, strict] = [room.dividedBy(lead), lead.sign < 0];
    const atom = cached(this.#known, `${key}${strict ? "<" : "≤"}${limit.toFraction()}`, () =>
      this.#add({ kind: "inequality", sum, limit, strict }),
    );
    return strict ? negation(atom) : atom;
  }

  #add(node: FormulaNode): Formula {
    return 2 * (this.#nodes.push(node) - 1);
  }
}
