import type { Budget } from "../budget/budget";
import { combineTerms, type Term } from "../expression/term";
import { Value } from "../numbers/value";
import type { Formula } from "../solver/smt/formulas";
import type { Solver } from "../solver/smt/solver";
import type { Sym } from "../solver/smt/symbols";
import { range } from "../util/lists";
import { Equalities, KIND } from "./equalities";
import { type Fact, Guesser } from "./guess";
import { factFormula, holdsAt, Invariant, valueAt } from "./invariant";
import { LinearBounds } from "./linear-bounds";

/** What holds in one location after every step. */
export interface LocationInvariant {
  readonly equalities: Equalities;
  readonly facts: readonly Fact[];
}

/** What may be guessed beside equalities and bounds on differences. */
export interface Repertoire {
  /** Without sums, the guesses are differences of two values, which the solver decides many times faster. */
  readonly withSums: boolean;
  /** Terms that may equal a cell, or each other. */
  readonly definitions?: readonly Term[];
}

/** The equations between `definitions`, and between them and cells, that hold at `cells`. */
function equationsAt(cells: readonly Value[], definitions: readonly Term[]): Fact[] {
  const values = definitions.map((term) => valueAt(term, cells));
  return definitions.flatMap((term, i) => {
    const equalCells = range(cells.length).filter((cell) => cell > 0 && cells[cell].equals(values[i]));
    const equalTerms = definitions.filter((_, j) => j < i && values[j].equals(values[i]));
    const less = (arg: Term) => combineTerms("sum", [term, { op: "scale", factor: Value.of(-1), arg }]);
    return [
      ...equalCells.map((cell): Fact => ({ cell, relation: "==", term })),
      ...equalTerms.map((other): Fact => ({ cell: 0, relation: "==", term: less(other) })),
    ];
  });
}

/** What samples suggest of one location: equalities, linear equations, and the bounds that have been claimed. */
export class Guesses {
  readonly #invariant: Invariant;
  readonly bounds: LinearBounds;
  /** Linear equations of any coefficients, and those of the definitions. */
  #equations: readonly Fact[];

  constructor(
    samples: readonly (readonly Value[])[],
    terms: readonly Term[],
    { withSums, definitions = [] }: Repertoire,
    budget: Budget,
  ) {
    const invariant = new Invariant(Equalities.none(samples[0].length), {}, budget);
    for (const cells of samples) invariant.add(cells);
    const { leader, kinds } = invariant.equalities;
    const free = range(leader.length).filter(
      (cell) => cell > 0 && leader[cell] === cell && kinds[cell] === KIND.finite,
    );
    const rough = samples.map((cells) => ({ cells, rough: Float64Array.from(cells, (value) => value.toNumber()) }));
    const sums = withSums && samples.length > 2 * free.length ? new Guesser(rough, free, 0, budget).sums(free) : [];
    this.#invariant = invariant;
    budget.spend(20 * definitions.length * samples.length);
    this.#equations = [...sums, ...equationsAt(samples[0], definitions)].filter((fact) =>
      samples.every((cells) => holdsAt(fact, cells)),
    );
    this.bounds = new LinearBounds(free, terms, withSums, samples[0], budget);
    for (const cells of samples) this.bounds.add(cells, false);
  }

  get claim(): LocationInvariant {
    return { equalities: this.#invariant.equalities, facts: [...this.#equations, ...this.bounds.facts] };
  }

  add(cells: readonly Value[], counts: boolean): void {
    this.#invariant.add(cells);
    this.#equations = this.#equations.filter((fact) => holdsAt(fact, cells));
    this.bounds.add(cells, counts);
  }

  formula(cells: readonly Sym[], solver: Solver): Formula {
    const facts = this.claim.facts.map((fact) => factFormula(fact, cells, solver));
    return solver.all([this.#invariant.formula(cells, solver), ...facts]);
  }
}
