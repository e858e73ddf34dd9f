/**
 * Lower bounds from the diagonals of the matrices. A cell that each letter takes to itself, such as a machine, gains
 * at least its *load*, the sum of those entries, in any order.
 */

import { range } from "../../util/lists";
import type { Bounding, Children, Gap } from "./branch";
import type { Relaxation } from "./relaxation";

/** The least and the second least, over the letters, of what a child has in a cell beyond its diagonal entry. */
class Slack {
  least = 0;
  second = 0;
  /** The letter of the least, if only one of it is left; else −1. */
  only = -1;

  find({ letters, count, left }: Gap, { vectors }: Children, entry: number, diagonal: Float64Array): void {
    let least = Infinity;
    let second = Infinity;
    let best = 0;
    for (let i = 0; i < count; i++) {
      const letter = letters[i];
      const slack = vectors[letter][entry] - diagonal[letter];
      if (slack < least) {
        second = least;
        least = slack;
        best = letter;
      } else if (slack < second) second = slack;
    }
    this.least = least;
    this.second = second;
    this.only = left[best] === 1 ? best : -1;
  }
}

/** The first and the last letter of a gap count with their whole matrices, and those between with their diagonals. */
export class Loads implements Bounding {
  readonly usesBothEnds = true;
  readonly work: number;
  /** The cells that have a load, and for each its diagonal entry by letter. */
  readonly cells: readonly number[];
  readonly #diagonals: readonly Float64Array[];
  readonly #head = new Slack();
  readonly #tail = new Slack();
  /** By letter: the back of the word that is just that letter. */
  readonly #lasts: readonly Float64Array[];

  constructor(readonly relaxation: Relaxation) {
    const { forward, backward, cells, final } = relaxation;
    this.cells = range(cells.length).filter((cell) => forward.every(({ rows }) => rows[cell].has(cell)));
    this.#diagonals = this.cells.map((cell) => Float64Array.from(forward, ({ rows }) => rows[cell].get(cell) ?? 0));
    this.#lasts = backward.map((matrix) => {
      const back = relaxation.vector();
      matrix.apply(final, back);
      return back;
    });
    this.work = 4 * final.length;
  }

  bound(gap: Gap): void {
    const { letters, count, left, fronts, backs } = gap;
    const head = this.#head;
    const tail = this.#tail;
    const stride = this.relaxation.cells.length;
    const size = this.relaxation.final.length;
    for (let i = 0; i < count; i++) fronts.costs[letters[i]] = backs.costs[letters[i]] = -Infinity;
    for (let own = 0; own < this.cells.length; own++) {
      const diagonal = this.#diagonals[own];
      let load = 0;
      for (let i = 0; i < count; i++) load += left[letters[i]] * diagonal[letters[i]];
      for (let entry = this.cells[own]; entry < size; entry += stride) {
        head.find(gap, fronts, entry, diagonal);
        tail.find(gap, backs, entry, diagonal);
        for (let i = 0; i < count; i++) {
          const letter = letters[i];
          const rest = load - diagonal[letter];
          const first = fronts.vectors[letter][entry] + rest + (letter === tail.only ? tail.second : tail.least);
          const last = backs.vectors[letter][entry] + rest + (letter === head.only ? head.second : head.least);
          if (first > fronts.costs[letter]) fronts.costs[letter] = first;
          if (last > backs.costs[letter]) backs.costs[letter] = last;
        }
      }
    }
  }

  /** A bound on the makespan of `front` and then any order of the letters that are `left`, which are at least one. */
  makespan(front: Float64Array, left: ArrayLike<number>): number {
    let most = -Infinity;
    for (const [own, cell] of this.cells.entries()) {
      const diagonal = this.#diagonals[own];
      let [load, tail] = [0, Infinity];
      for (let letter = 0; letter < left.length; letter++) {
        if (left[letter] === 0) continue;
        load += left[letter] * diagonal[letter];
        tail = Math.min(tail, this.#lasts[letter][cell] - diagonal[letter]);
      }
      most = Math.max(most, front[cell] + load + tail);
    }
    return most;
  }
}
