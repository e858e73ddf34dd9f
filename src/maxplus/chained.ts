/** Max-plus products in doubles, for a small matrix that is applied millions of times. */

import { range } from "../util/lists";

/** By row: column → weight. What is left out is ε. */
export type SparseRows = readonly ReadonlyMap<number, number>[];

/** How many of the rows before it a row may build on. */
const CANDIDATES = 6;

export function transposed(rows: SparseRows): SparseRows {
  const columns = rows.map(() => new Map<number, number>());
  for (const [i, row] of rows.entries()) for (const [j, weight] of row) columns[j].set(i, weight);
  return columns;
}

/** The most that can be added to `base` while it stays below `row`, and the entries of `row` that it then misses. */
function remainder(row: SparseRows[number], base: SparseRows[number]) {
  let lift = base.size > 0 ? Infinity : -Infinity;
  for (const [j, weight] of base) lift = Math.min(lift, (row.get(j) ?? -Infinity) - weight);
  return { lift, rest: [...row].filter(([j, weight]) => (base.get(j) ?? -Infinity) + lift < weight) };
}

/**
 * A square matrix in which a row is an earlier row plus a constant, and a few entries more. So the triangle that a
 * line of n machines fills takes O(n) operations, as its equations do.
 */
export class ChainedMatrix {
  /** The operations of one product. */
  readonly work: number;
  readonly #order: Int32Array;
  readonly #base: Int32Array;
  readonly #lift: Float64Array;
  readonly #end: Int32Array;
  readonly #column: Int32Array;
  readonly #weight: Float64Array;
  /** Whether each row is the one before it and one entry more. */
  readonly #isLine: boolean;

  constructor(readonly rows: SparseRows) {
    const order = range(rows.length).sort((a, b) => rows[a].size - rows[b].size);
    const plans = order.map((i, place) =>
      order
        .slice(Math.max(0, place - CANDIDATES), place)
        .map((base) => ({ base, ...remainder(rows[i], rows[base]) }))
        .reduce((a, b) => (b.rest.length < a.rest.length ? b : a), { base: -1, lift: 0, rest: [...rows[i]] }),
    );
    const entries = plans.flatMap(({ rest }) => rest);
    let end = 0;
    this.#order = Int32Array.from(order);
    this.#base = Int32Array.from(plans, ({ base }) => base);
    this.#lift = Float64Array.from(plans, ({ lift }) => lift);
    this.#end = Int32Array.from(plans, ({ rest }) => (end += rest.length));
    this.#column = Int32Array.from(entries, ([j]) => j);
    this.#weight = Float64Array.from(entries, ([, weight]) => weight);
    this.work = rows.length + entries.length;
    this.#isLine = plans.every(({ base, rest }, i) => rest.length === 1 && base === (order[i - 1] ?? -1));
  }

  /** Fills `into` with the products of this matrix and the vectors that stand in a row in `x`, from `start` on. */
  apply(x: Float64Array, into: Float64Array, start = 0): void {
    if (!this.#isLine || into.length > this.#order.length || !this.#applyLine(x, into, start))
      this.#applyRows(x, into, start);
  }

  /**
   * Takes maxima by arithmetic, since a processor cannot predict them as branches. That is exact for whole numbers
   * below 2^51, and fails with NaN if `x` has an ε.
   */
  #applyLine(x: Float64Array, into: Float64Array, start: number): boolean {
    const order = this.#order;
    const lift = this.#lift;
    const column = this.#column;
    const weight = this.#weight;
    let most = x[start + column[0]] + weight[0];
    into[order[0]] = most;
    for (let i = 1; i < order.length; i++) {
      const lifted = most + lift[i];
      const own = x[start + column[i]] + weight[i];
      most = (lifted + own + Math.abs(lifted - own)) * 0.5;
      into[order[i]] = most;
    }
    return !Number.isNaN(most);
  }

  #applyRows(x: Float64Array, into: Float64Array, start: number): void {
    const order = this.#order;
    const base = this.#base;
    const lift = this.#lift;
    const end = this.#end;
    const column = this.#column;
    const weight = this.#weight;
    for (let block = 0; block < into.length; block += order.length) {
      const from = start + block;
      for (let i = 0, entry = 0; i < order.length; i++) {
        let most = base[i] < 0 ? -Infinity : into[block + base[i]] + lift[i];
        for (const stop = end[i]; entry < stop; entry++) {
          const sum = x[from + column[entry]] + weight[entry];
          if (sum > most) most = sum;
        }
        into[block + order[i]] = most;
      }
    }
  }
}

/** The largest cycle mean of a dense `n` × `n` matrix, or ε, by Karp's method in O(n³). `walks` has room for n(n + 1). */
export function largestCycleMean(matrix: Float64Array, n: number, walks: Float64Array): number {
  walks.fill(0, 0, n);
  for (let k = 0; k < n; k++) {
    for (let i = 0; i < n; i++) {
      let most = -Infinity;
      for (let j = 0; j < n; j++) most = Math.max(most, walks[k * n + j] + matrix[i * n + j]);
      walks[(k + 1) * n + i] = most;
    }
  }
  let largest = -Infinity;
  for (let i = 0; i < n; i++) {
    if (walks[n * n + i] === -Infinity) continue;
    let least = Infinity;
    for (let k = 0; k < n; k++) least = Math.min(least, (walks[n * n + i] - walks[k * n + i]) / (n - k));
    largest = Math.max(largest, least);
  }
  return largest;
}
