import type { Budget } from "../../budget/budget";
import { Value } from "../../numbers/value";
import { Comparisons } from "./comparisons";
import { type Formula, Formulas, negation } from "./formulas";
import { type Solution, satisfy } from "./satisfy";
import { scriptOf } from "./smtlib";
import { type Sym, Symbols, sameSym, shiftSym, whenEpsilon, whenTop } from "./symbols";
import type { Supremum } from "./theory";

/** A value, and the formula under which it is taken. */
export type Case = readonly [when: Formula, value: Sym];

/** `solution` attains the supremum if any does, and else is just some solution. */
export interface Optimum extends Supremum {
  readonly solution: Solution;
}

const realOf = ({ core }: Sym) => (core as { real: number }).real;

/** An exact decision procedure for conditions on max-min-plus-scaling expressions, over the rationals with ε and ⊤. */
export class Solver {
  readonly symbols: Symbols;
  readonly #formulas: Formulas;
  readonly #comparisons: Comparisons;
  readonly #impossible = new Set<Formula>();

  constructor(readonly budget: Budget) {
    this.#formulas = new Formulas(budget);
    this.symbols = new Symbols(this.#formulas);
    this.#comparisons = new Comparisons(this.#formulas);
  }

  readonly all = (parts: readonly Formula[]): Formula => this.#formulas.all(parts);
  readonly any = (parts: readonly Formula[]): Formula => this.#formulas.any(parts);
  readonly not = negation;
  readonly atMost = (a: Sym, b: Sym): Formula => this.#comparisons.atMost(a, b);
  readonly equal = (a: Sym, b: Sym): Formula => this.#comparisons.equal(a, b);
  readonly finite = (a: Sym): Formula => this.#comparisons.finite(a);
  readonly epsilon = whenEpsilon;
  readonly shift = (a: Sym, by: Value): Sym => shiftSym(a, by);

  /** Values of the unknowns for which all of `goals` hold; undefined if there are none. */
  solve(goals: readonly Formula[]): Solution | undefined {
    const goal = this.all(goals);
    if (this.#impossible.has(goal)) return undefined;
    const solution = satisfy(this.#formulas, goal);
    if (!solution) this.#impossible.add(goal);
    return solution;
  }

  /** `count` formulas of which just one holds: that of the first of the `flags` that is raised, or else the last. */
  oneOf(count: number): { readonly flags: readonly Formula[]; readonly taken: readonly Formula[] } {
    const flags = Array.from({ length: Math.max(count - 1, 0) }, () => this.#formulas.flag());
    let none = this.all([]);
    const taken = flags.map((flag) => {
      const first = this.all([none, flag]);
      none = this.all([none, negation(flag)]);
      return first;
    });
    return { flags, taken: count > 0 ? [...taken, none] : [] };
  }

  /** The value of the case that holds, and any where none does. No two of the cases may hold together. */
  cases(cases: readonly Case[]): Sym {
    const [[, first]] = cases;
    return cases.every(([, value]) => sameSym(value, first)) ? first : this.named(cases);
  }

  /** `cases` as one unknown, which keeps the expressions that are built on it small. */
  named(cases: readonly Case[]): Sym {
    const { all, any, not, equal, finite } = this;
    const when = (test: (value: Sym) => Formula) => any(cases.map(([taken, value]) => all([taken, test(value)])));
    return this.symbols.defined({ epsilon: when(whenEpsilon), top: when(whenTop) }, (own) =>
      all(cases.map(([taken, value]) => any([not(taken), not(finite(value)), equal(own, value)]))),
    );
  }

  /** How large `a` − `b` can be where `goals` hold and both are finite; undefined if that is nowhere. */
  maximize(goals: readonly Formula[], a: Sym, b: Sym = { offset: Value.ZERO }): Optimum | undefined {
    const [high, low] = [this.symbols.unknown(), this.symbols.unknown()];
    const tied = [...goals, this.finite(a), this.finite(b), this.atMost(high, a), this.atMost(b, low)];
    const reaches = (value: Value) => this.atMost(shiftSym(low, value), high);
    const exceeds = (value: Value) => negation(this.atMost(high, shiftSym(low, value)));
    let best: Optimum | undefined;
    for (let solution = this.solve(tied); solution; ) {
      best = { ...solution.supremum(realOf(high), realOf(low)), solution };
      if (best.value.isTop) return best;
      solution = this.solve([...tied, best.isAttained ? exceeds(best.value) : reaches(best.value)]);
    }
    return best?.isAttained ? { ...best, solution: this.solve([...tied, reaches(best.value)]) as Solution } : best;
  }

  /** What `solve` is asked, as an SMT-LIB script. */
  script(goals: readonly Formula[]): string {
    return scriptOf(this.#formulas, this.all(goals));
  }
}
