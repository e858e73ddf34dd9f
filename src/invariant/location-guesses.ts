import type { Budget } from "../budget/budget";
import type { Term } from "../expression/term";
import type { Value } from "../numbers/value";
import type { Formula } from "../solver/smt/formulas";
import type { Solver } from "../solver/smt/solver";
import type { Sym } from "../solver/smt/symbols";
import { range } from "../util/lists";
import { Equalities, KIND } from "./equalities";
import { type Fact, Guesser } from "./guess";
import { factFormula, holdsAt, Invariant } from "./invariant";
import { LinearBounds } from "./linear-bounds";

/** What holds in one location after every step. */
export interface LocationInvariant {
  readonly equalities: Equalities;
  readonly facts: readonly Fact[];
}

/** What samples suggest of one location: equalities, linear equations, and the bounds that have been claimed. */
export class Guesses {
  readonly #invariant: Invariant;
  readonly bounds: LinearBounds;
  /** Linear equations of any coefficients. */
  #sums: readonly Fact[];

  constructor(samples: readonly (readonly Value[])[], terms: readonly Term[], withSums: boolean, budget: Budget) {
    const invariant = new Invariant(Equalities.none(samples[0].length), {}, budget);
    for (const cells of samples) invariant.add(cells);
    const { leader, kinds } = invariant.equalities;
    const free = range(leader.length).filter(
      (cell) => cell > 0 && leader[cell] === cell && kinds[cell] === KIND.finite,
    );
    const rough = samples.map((cells) => ({ cells, rough: Float64Array.from(cells, (value) => value.toNumber()) }));
    const sums = withSums && samples.length > 2 * free.length ? new Guesser(rough, free, 0, budget).sums(free) : [];
    this.#invariant = invariant;
    this.#sums = sums.filter((fact) => samples.every((cells) => holdsAt(fact, cells)));
    this.bounds = new LinearBounds(free, terms, withSums, samples[0], budget);
    for (const cells of samples) this.bounds.add(cells, false);
  }

  get claim(): LocationInvariant {
    return { equalities: this.#invariant.equalities, facts: [...this.#sums, ...this.bounds.facts] };
  }

  add(cells: readonly Value[], counts: boolean): void {
    this.#invariant.add(cells);
    this.#sums = this.#sums.filter((fact) => holdsAt(fact, cells));
    this.bounds.add(cells, counts);
  }

  formula(cells: readonly Sym[], solver: Solver): Formula {
    const facts = this.claim.facts.map((fact) => factFormula(fact, cells, solver));
    return solver.all([this.#invariant.formula(cells, solver), ...facts]);
  }
}
