import type { Budget } from "../../budget/budget";
import type { Term } from "../../expression/term";
import type { Arcs } from "../../graph/arcs";
import { groupBy } from "../../graph/graph";
import { asLinear } from "../../machine/linear";
import type { Fn, ProgramFn } from "../../machine/machine";
import type { Column } from "../../numbers/column";
import { cached, gather, IntList, range } from "../../util/lists";

/** By position in one model: the position that both models agree on. */
export interface Places {
  readonly rows: Int32Array;
  readonly variables: Int32Array;
  readonly inputs: Int32Array;
}

/** Arcs by row and then by column, with the heaviest of parallel ones. A lag of 1 is spelled out. */
type Sorted = Required<Arcs>;

function sorted({ from, to, weight, lag }: Arcs, columns: Int32Array, rows: Int32Array): Sorted {
  const [sources, targets, lags] = [
    gather(columns, from),
    gather(rows, to),
    lag ?? new Int32Array(from.length).fill(1),
  ];
  const byLag = lag && Int32Array.from(lag.keys()).sort((a, b) => lag[a] - lag[b]);
  const { order } = groupBy(targets, rows.length, groupBy(sources, columns.length, byLag).order);
  const kept = new IntList(order.length);
  for (const arc of order) {
    const last = kept.items[kept.length - 1];
    const isParallel = sources[last] === sources[arc] && targets[last] === targets[arc] && lags[last] === lags[arc];
    if (!isParallel) kept.push(arc);
    else if (weight.at(arc).compare(weight.at(last)) > 0) kept.items[kept.length - 1] = arc;
  }
  const arcs = kept.view();
  return {
    from: gather(sources, arcs),
    to: gather(targets, arcs),
    lag: gather(lags, arcs),
    weight: weight.select(arcs),
  };
}

/** Whether entry `i` of `a` equals entry `j` of `b`. Most are settled without a fraction. */
export const sameEntry = (a: Column, i: number, b: Column, j: number): boolean =>
  (a.mantissa[i] === b.mantissa[j] && a.places[i] === b.places[j]) || a.at(i).equals(b.at(j));

const sameArcs = (a: Sorted, b: Sorted): boolean =>
  a.from.length === b.from.length &&
  a.from.every(
    (from, i) =>
      from === b.from[i] && a.to[i] === b.to[i] && a.lag[i] === b.lag[i] && sameEntry(a.weight, i, b.weight, i),
  );

function termKey(term: Term, places: Places): string {
  if (term.op === "constant") return term.value.toFraction();
  if (term.op === "input") return `u${places.inputs[term.index]}`;
  if ("index" in term) {
    return `${term.op}${places.variables[term.past?.variable ?? term.index]}@${term.past?.lag ?? 1}`;
  }
  if (term.op === "scale") return `${term.factor.toFraction()}*(${termKey(term.arg, places)})`;
  return `${term.op}(${term.args.map((arg) => termKey(arg, places)).sort()})`;
}

const firstWeights = ({ weight }: Sorted): string[] =>
  range(Math.min(weight.length, 8)).map((arc) => weight.at(arc).toFraction());

/** Numbers the functions of two models, so that those with the same matrices have the same number. */
export class FunctionNumbers {
  /** By the counts of their arcs, and their first weights. */
  readonly #known = new Map<string, { readonly matrices: readonly Sorted[]; readonly number: number }[]>();
  readonly #numbers = new Map<Places, Map<Fn, number>>();
  readonly #texts = new Map<string, number>();
  #count = 0;

  constructor(readonly budget: Budget) {}

  /** Linear in the arcs. Equations that are not linear share a number only if they are written alike. */
  numberOf(fn: Fn, places: Places): number {
    const numbers = cached(this.#numbers, places, () => new Map<Fn, number>());
    return cached(numbers, fn, () => this.#lookUp(fn, places));
  }

  #byText(terms: readonly Term[], places: Places): number {
    const text = terms
      .map((term, row) => `${places.rows[row]}=${termKey(term, places)}`)
      .sort()
      .join();
    this.budget.spend(text.length);
    return cached(this.#texts, text, () => this.#count++);
  }

  #lookUp(fn: Fn, places: Places): number {
    const { rows, variables, inputs } = places;
    const form = fn.kind === "matrices" ? fn : asLinear(fn);
    if (!form) return this.#byText((fn as ProgramFn).terms, places);
    const terms = form.terms.flatMap(({ state, input }) => [
      sorted(state, variables, rows),
      sorted(input, inputs, rows),
    ]);
    const matrices = [sorted(form.a0, rows, rows), ...terms];
    const sizes = matrices.map(({ from }) => from.length);
    const alike = cached(this.#known, `${form.rows};${sizes};${matrices.map(firstWeights)}`, () => []);
    this.budget.spend(alike.length + sizes.reduce((sum, size) => sum + 3 * size + (rows.length >> 2), 0));
    const found = alike.find((each) => each.matrices.every((matrix, i) => sameArcs(matrix, matrices[i])));
    if (!found) alike.push({ matrices, number: this.#count });
    return found?.number ?? this.#count++;
  }
}
