/**
 * Lower bounds from the diagonals of the matrices. A cell that each letter takes to itself, such as a machine, gains
 * at least its *load*, the sum of those entries, in any order.
 */

import { positionsWhere, range } from "../../util/lists";
import type { Bounding, Children, Gap } from "./branch";
import type { Relaxation } from "./relaxation";

/**
 * The first and the last letter of a gap count with their whole matrices, and those between with their diagonals. Each
 * child that is ruled out at one end raises the bounds at the other.
 */
export class Loads implements Bounding {
  readonly usesBothEnds = true;
  readonly work: number;
  /** The places in a vector of the cells that have a load. All that follows is by position in this list. */
  readonly entries: Int32Array;
  /** By letter. */
  readonly #diagonals: readonly Float64Array[];
  /** The loads of the letters in `#counted`. */
  readonly #loads: Float64Array;
  readonly #counted: Int32Array;
  /** The least and the second least that a child at one end has beyond its diagonal, and the letter of the least. */
  readonly #least: Float64Array;
  readonly #second: Float64Array;
  readonly #leader: Int32Array;
  /** By letter: the back of the word that is just that letter. */
  readonly #lasts: readonly Float64Array[];

  constructor({ forward, backward, cells, final }: Relaxation) {
    const n = cells.length;
    const hasLoad = range(n).map((cell) => forward.every(({ rows }) => rows[cell].has(cell)));
    this.entries = positionsWhere(final.length, (entry) => hasLoad[entry % n]);
    const { length } = this.entries;
    this.#diagonals = forward.map(({ rows }) =>
      Float64Array.from(this.entries, (entry) => rows[entry % n].get(entry % n) ?? 0),
    );
    [this.#loads, this.#least, this.#second] = range(3).map(() => new Float64Array(length));
    this.#leader = new Int32Array(length);
    this.#counted = new Int32Array(forward.length);
    this.#lasts = backward.map((matrix) => {
      const back = new Float64Array(final.length);
      matrix.apply(final, back);
      return back;
    });
    this.work = 3 * length;
  }

  bound({ left, fronts, backs, grown }: Gap, limit: number): void {
    this.#count(left);
    let side = grown;
    let other = grown === fronts ? backs : fronts;
    for (let pass = 0; ; pass++) {
      this.#findSlack(other);
      const dropped = this.#prune(side, left, limit);
      if (side.count === 0 || (pass > 0 && dropped === 0)) return;
      const last = side;
      side = other;
      other = last;
    }
  }

  /** A bound on the makespan of `front` and then any order of the letters that are `left`, which are at least one. */
  makespan(front: Float64Array, left: readonly number[]): number {
    this.#count(Int32Array.from(left));
    return this.entries.reduce((most, cell, i) => {
      const slack = (letter: number) => this.#lasts[letter][cell] - this.#diagonals[letter][i];
      const tail = left.reduce(
        (least, count, letter) => (count > 0 ? Math.min(least, slack(letter)) : least),
        Infinity,
      );
      return Math.max(most, front[cell] + this.#loads[i] + tail);
    }, -Infinity);
  }

  #count(left: Int32Array): void {
    const loads = this.#loads;
    const counted = this.#counted;
    for (let letter = 0; letter < left.length; letter++) {
      const more = left[letter] - counted[letter];
      if (more === 0) continue;
      counted[letter] = left[letter];
      const diagonal = this.#diagonals[letter];
      for (let i = 0; i < loads.length; i++) loads[i] += more * diagonal[i];
    }
  }

  #findSlack({ letters, count, vectors }: Children): void {
    const { entries } = this;
    const least = this.#least;
    const second = this.#second;
    const leader = this.#leader;
    for (let i = 0; i < entries.length; i++) least[i] = second[i] = Infinity;
    for (let child = 0; child < count; child++) {
      const letter = letters[child];
      const vector = vectors[letter];
      const diagonal = this.#diagonals[letter];
      for (let i = 0; i < entries.length; i++) {
        const slack = vector[entries[i]] - diagonal[i];
        if (slack >= second[i]) continue;
        if (slack < least[i]) {
          second[i] = least[i];
          least[i] = slack;
          leader[i] = letter;
        } else second[i] = slack;
      }
    }
  }

  /** Bounds the children of `side` by the slack of the other end, and gives the number that reach `limit`. */
  #prune(side: Children, left: Int32Array, limit: number): number {
    const { entries } = this;
    const { letters, count, vectors, costs } = side;
    const loads = this.#loads;
    const least = this.#least;
    const second = this.#second;
    const leader = this.#leader;
    let kept = 0;
    for (let child = 0; child < count; child++) {
      const letter = letters[child];
      const vector = vectors[letter];
      const diagonal = this.#diagonals[letter];
      // The only copy of a letter cannot be at both ends.
      const only = left[letter] === 1 ? letter : -1;
      let cost = -Infinity;
      for (let i = 0; i < entries.length && cost < limit; i++) {
        const sum = vector[entries[i]] - diagonal[i] + loads[i] + (leader[i] === only ? second[i] : least[i]);
        if (sum > cost) cost = sum;
      }
      costs[letter] = cost;
      if (cost < limit) letters[kept++] = letter;
    }
    side.count = kept;
    return count - kept;
  }
}
