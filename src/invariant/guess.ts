/**
 * Guesses what holds of some vectors of cells besides equalities. It looks at them as doubles, which is safe because
 * nothing is believed until it is proved.
 */

import type { Budget } from "../budget/budget";
import { combineTerms, constantTerm, type Term } from "../expression/term";
import { Value } from "../numbers/value";
import { range } from "../util/lists";

/** `cell` equals `term`, or is at least `term`. The leaves of `term` are cells. */
export interface Fact {
  readonly cell: number;
  readonly relation: "==" | ">=";
  readonly term: Term;
}

/** `cell` is at least the cell `under` plus `gap`. */
export interface Dominance {
  readonly cell: number;
  readonly under: number;
  readonly gap: Value;
}

export interface Sample {
  readonly cells: readonly Value[];
  readonly rough: Float64Array;
}

/** A cell is at least the cell `under` plus `gap`, and is just that in the samples `tight`. */
interface Bound {
  readonly under: number;
  readonly gap: Value;
  readonly tight: readonly number[];
}

const ROUNDING = 1e-7;
/** A bound that late samples have had to loosen more often than this is taken to be no bound. */
const MOST_LOOSENINGS = 2;
const MOST_ARGUMENTS = 12;
const MOST_SUMMANDS = 6;
const LARGEST_DENOMINATOR = 120;

export const cellTerm = (cell: number): Term => (cell === 0 ? constantTerm(Value.ZERO) : { op: "state", index: cell });
export const shiftedTerm = (term: Term, by: Value): Term => combineTerms("sum", [term, constantTerm(by)]);

const factOf = ({ cell, under, gap }: Dominance): Fact => ({
  cell,
  relation: ">=",
  term: shiftedTerm(cellTerm(under), gap),
});

function nearestFraction(x: number): Value | undefined {
  const den = range(LARGEST_DENOMINATOR + 1).find((d) => d > 0 && Math.abs(x * d - Math.round(x * d)) < 1e-6);
  return den === undefined ? undefined : Value.of(Math.round(x * den), den);
}

export class Guesser {
  /** `leaders` are the cells worth looking at, 0 among them. The samples from `late` on test the earlier ones. */
  constructor(
    readonly samples: readonly Sample[],
    readonly leaders: readonly number[],
    readonly late: number,
    readonly budget: Budget,
  ) {}

  /** Those of `cells` that are the maximum, or the minimum, of others plus constants. */
  extrema(cells: readonly number[]): Fact[] {
    return cells
      .filter((cell) => cell > 0)
      .flatMap((cell) => this.#extremum(cell, 1) ?? this.#extremum(cell, -1) ?? []);
  }

  /** Of `candidates`, the strongest for each two cells that every sample bears out. */
  dominances(candidates: readonly Dominance[]): Fact[] {
    const strongest = new Map<string, Dominance>();
    for (const candidate of candidates) {
      const { cell, under, gap } = candidate;
      const least = gap.toNumber() - ROUNDING;
      const refuter = this.samples.findIndex(({ rough }) => rough[cell] < rough[under] + least);
      this.budget.spend(10 + (refuter < 0 ? this.samples.length : refuter));
      if (refuter >= 0) continue;
      const key = `${cell};${under}`;
      if (gap.compare(strongest.get(key)?.gap ?? Value.EPSILON) > 0) strongest.set(key, candidate);
    }
    return Array.from(strongest.values(), factOf);
  }

  /** Bounds on the differences between cells, without those that two others imply. */
  bounds(): Fact[] {
    const gaps = new Map(
      this.leaders.map((cell) => [cell, new Map(this.#bounds(cell, 1).map(({ under, gap }) => [under, gap]))]),
    );
    return [...gaps].flatMap(([cell, own]) => {
      this.budget.spend(5 * own.size ** 2);
      const implied = (under: number, gap: Value) =>
        [...own].some(([via, first]) => (gaps.get(via)?.get(under)?.plus(first).compare(gap) ?? -1) >= 0);
      return [...own]
        .filter(([under, gap]) => !implied(under, gap))
        .map(([under, gap]) => factOf({ cell, under, gap }));
    });
  }

  /** Those of `cells` that are a constant plus multiples of a few earlier ones, by Gaussian elimination. Karr (1976). */
  sums(cells: readonly number[]): Fact[] {
    const { samples } = this;
    const finite = this.leaders.filter(
      (cell) => cell > 0 && samples.every(({ rough }) => Number.isFinite(rough[cell])),
    );
    const basis: { pivot: number; column: number[]; factors: number[] }[] = [];
    return finite.flatMap((cell, position) => {
      this.budget.spend((samples.length * (8 + basis.length)) >> 3);
      const column = samples.map(({ rough }) => rough[cell] - samples[0].rough[cell]);
      const size = column.reduce((most, x) => Math.max(most, Math.abs(x)), 1);
      const factors = finite.map((_, i): number => (i === position ? 1 : 0));
      for (const earlier of basis) {
        const ratio = column[earlier.pivot] / earlier.column[earlier.pivot];
        for (let i = 0; i < column.length; i++) column[i] -= ratio * earlier.column[i];
        for (let i = 0; i < factors.length; i++) factors[i] -= ratio * earlier.factors[i];
      }
      const pivot = column.reduce((best, x, i) => (Math.abs(x) > Math.abs(column[best]) ? i : best), 0);
      if (Math.abs(column[pivot]) <= 1e-11 * size) {
        return (cells.includes(cell) && this.#sum(cell, finite, factors.slice(0, position))) || [];
      }
      basis.push({ pivot, column, factors });
      return [];
    });
  }

  /** That `cell` plus these multiples of `cells` is constant, if they are few and plain. */
  #sum(cell: number, cells: readonly number[], factors: readonly number[]): Fact | undefined {
    const first = this.samples[0].cells;
    const parts: Term[] = [];
    let constant = first[cell];
    for (const [i, rough] of factors.entries()) {
      const factor = nearestFraction(-rough);
      if (!factor) return undefined;
      if (factor.sign === 0) continue;
      parts.push({ op: "scale", factor, arg: cellTerm(cells[i]) });
      constant = constant.minus(first[cells[i]].times(factor));
    }
    if (parts.length > MOST_SUMMANDS) return undefined;
    return { cell, relation: "==", term: combineTerms("sum", [...parts, constantTerm(constant)]) };
  }

  /** Greedily, the bounds from below (`sign` 1) or above (−1) of which one is tight in each sample. */
  #extremum(cell: number, sign: number): Fact | undefined {
    const bounds = this.#bounds(cell, sign);
    const parts: Term[] = [];
    const open = this.samples.map(({ rough }) => sign * rough[cell] !== -Infinity);
    while (open.includes(true)) {
      const gains = bounds.map(({ tight }) => tight.reduce((count, i) => count + Number(open[i]), 0));
      this.budget.spend(open.length + 5 * bounds.length);
      const best = gains.indexOf(Math.max(1, ...gains));
      if (best < 0 || parts.length >= MOST_ARGUMENTS) return undefined;
      parts.push(shiftedTerm(cellTerm(bounds[best].under), bounds[best].gap));
      for (const i of bounds[best].tight) open[i] = false;
    }
    return parts.length < 2 ? undefined : { cell, relation: "==", term: combineTerms(sign > 0 ? "max" : "min", parts) };
  }

  #bounds(cell: number, sign: number): Bound[] {
    this.budget.spend((20 + (this.samples.length >> 1)) * this.leaders.length);
    return this.leaders.flatMap((under) => (under === cell ? [] : (this.#bound(cell, under, sign) ?? [])));
  }

  #bound(cell: number, under: number, sign: number): Bound | undefined {
    const { samples } = this;
    let [least, loosenings] = [Infinity, 0];
    let tight: number[] = [];
    for (let i = 0; i < samples.length; i++) {
      const gap = sign * (samples[i].rough[cell] - samples[i].rough[under]);
      if (gap === Infinity || !(gap < least + ROUNDING)) continue;
      if (gap > least - ROUNDING) tight.push(i);
      else if (gap === -Infinity || (i >= this.late && least < Infinity && ++loosenings > MOST_LOOSENINGS))
        return undefined;
      else [least, tight] = [gap, [i]];
    }
    if (tight.length === 0) return undefined;
    const { cells } = samples[tight[0]];
    return { under, gap: cells[cell].minus(cells[under]), tight };
  }
}
