import type { Budget } from "../../budget/budget";
import type { Value } from "../../numbers/value";
import { Comparisons } from "./comparisons";
import { type Formula, Formulas, negation } from "./formulas";
import { type Solution, satisfy } from "./satisfy";
import { type Sym, Symbols, shiftSym, whenEpsilon } from "./symbols";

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
}
