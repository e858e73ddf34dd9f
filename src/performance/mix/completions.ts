/** Bounds on a prefix from one back that stands for all orders of the letters that are left. */

import { range } from "../../util/lists";
import type { Bounding, Gap, SearchContext } from "./branch";
import { partsOf } from "./relaxation";

/** The most doubles in a table. */
const TABLE_ENTRIES = 2 ** 25;
const PRICE_ROUNDS = 400;
/** Prices are multiples of one over this, so that sums of them are exact. */
const PRICE_STEPS = 64;

export abstract class Completions implements Bounding {
  readonly usesBothEnds = false;
  readonly work: number;

  constructor(readonly context: SearchContext) {
    this.work = context.relaxation.joinWork + context.counts.length;
  }

  /** A bound on the cost of `front` and then any order of the letters that are `left`. */
  abstract cost(front: Float64Array, left: ArrayLike<number>): number;

  bound({ left, fronts }: Gap): void {
    const { letters, count } = fronts;
    for (let i = 0; i < count; i++) {
      const letter = letters[i];
      left[letter]--;
      fronts.costs[letter] = this.cost(fronts.vectors[letter], left);
      left[letter]++;
    }
  }
}

/**
 * For each part of the mix, the entrywise extreme of the backs of its orders, by dynamic programming. The maximum
 * commutes with max-plus products, so for the largest makespan this bound is attained.
 */
export class Table extends Completions {
  readonly #strides: number[] = [];
  readonly #backs: Float64Array;

  static fits({ counts, relaxation }: SearchContext, maxStates: number): boolean {
    const parts = counts.reduce((product, count) => product * (count + 1), 1);
    return parts <= maxStates && parts * Math.max(1, relaxation.final.length) <= TABLE_ENTRIES;
  }

  constructor(context: SearchContext) {
    super(context);
    let stride = context.relaxation.final.length;
    for (const count of context.counts) {
      this.#strides.push(stride);
      stride *= count + 1;
    }
    this.#backs = new Float64Array(stride);
  }

  *fill(): Generator<number, void> {
    const { counts, relaxation } = this.context;
    const [left, back] = [new Int32Array(counts.length), relaxation.vector()];
    this.#backs.set(relaxation.final);
    for (let at = back.length; at < this.#backs.length; ) {
      let products = 0;
      for (; products < 1000 && at < this.#backs.length; at += back.length) {
        let carry = 0;
        for (; left[carry] === counts[carry]; carry++) left[carry] = 0;
        left[carry]++;
        products += this.#fillPart(at, left, back);
      }
      yield products * relaxation.work;
    }
  }

  #fillPart(at: number, left: Int32Array, back: Float64Array): number {
    const backs = this.#backs;
    const { sign } = this.context.incumbent;
    let products = 0;
    for (let letter = 0; letter < left.length; letter++) {
      if (left[letter] === 0) continue;
      this.context.relaxation.backward[letter].apply(backs, back, at - this.#strides[letter]);
      if (products++ === 0) for (let i = 0; i < back.length; i++) backs[at + i] = back[i];
      else for (let i = 0; i < back.length; i++) if (sign * back[i] > sign * backs[at + i]) backs[at + i] = back[i];
    }
    return products;
  }

  cost(front: Float64Array, left: ArrayLike<number>): number {
    let at = 0;
    for (let letter = 0; letter < left.length; letter++) at += left[letter] * this.#strides[letter];
    return -this.context.incumbent.sign * this.context.relaxation.join(front, this.#backs, at);
  }
}

/**
 * A Lagrangian bound on the largest figure: any letters may follow, but each pays a price, and the prices of those
 * that are left are given back.
 */
export class Prices extends Completions {
  #prices: readonly number[] = [];
  /** By number of letters. */
  #backs: readonly Float64Array[] = [];

  /** Lowers the bound by subgradient steps, and tells the incumbent. */
  *tune(): Generator<number, void> {
    const { counts, relaxation, incumbent } = this.context;
    let prices = relaxation.forward.map(({ rows }) =>
      rows.reduce((most, row, i) => Math.max(most, row.get(i) ?? 0), 0),
    );
    let best = { cost: -Infinity, prices: this.#prices, backs: this.#backs };
    for (let round = 0, pace = 1; round < PRICE_ROUNDS; round++, pace *= 0.985) {
      yield* this.#set(prices);
      const cost = this.cost(relaxation.initial, counts);
      if (cost > best.cost) best = { cost, prices: this.#prices, backs: this.#backs };
      incumbent.prove(cost);
      if (!Number.isFinite(cost)) break;
      const excess = yield* this.#excess();
      const norm = excess.reduce((sum, each) => sum + each * each, 0);
      if (norm === 0) break;
      const gap = Math.min(incumbent.limit - best.cost, Math.abs(best.cost) / 4) + 1;
      prices = prices.map((price, letter) => price + (pace * gap * excess[letter]) / norm);
    }
    [this.#prices, this.#backs] = [best.prices, best.backs];
  }

  cost(front: Float64Array, left: ArrayLike<number>): number {
    const { relaxation } = this.context;
    let [size, refund] = [0, 0];
    for (let letter = 0; letter < left.length; letter++) {
      size += left[letter];
      refund += left[letter] * this.#prices[letter];
    }
    if (!relaxation.isCyclic) return -Math.floor(relaxation.join(front, this.#backs[size]) + refund);
    return -relaxation.join(
      front.map((time) => time + refund),
      this.#backs[size],
    );
  }

  *#set(prices: readonly number[]): Generator<number, void> {
    const { relaxation, length } = this.context;
    const steps = relaxation.isCyclic ? 1 : PRICE_STEPS;
    const rounded = prices.map((price) => Math.round(price * steps) / steps);
    const [backs, back] = [[relaxation.final], relaxation.vector()];
    for (let size = 0; size < length; size++) {
      const most = relaxation.vector().fill(-Infinity);
      for (const [letter, matrix] of relaxation.backward.entries()) {
        matrix.apply(backs[size], back);
        for (let i = 0; i < back.length; i++) most[i] = Math.max(most[i], back[i] - rounded[letter]);
      }
      backs.push(most);
      yield 2 * prices.length * relaxation.work;
    }
    [this.#prices, this.#backs] = [rounded, backs];
  }

  /** By letter: how many more the word that attains the bound has than the mix. */
  *#excess(): Generator<number, number[]> {
    const { relaxation, counts, length } = this.context;
    const excess = counts.map((count) => -count);
    const [front, next] = [relaxation.initial.slice(), relaxation.vector()];
    for (let size = length - 1; size >= 0; size--) {
      let [best, most] = [0, -Infinity];
      for (const [letter, matrix] of relaxation.forward.entries()) {
        matrix.apply(front, next);
        const figure = relaxation.join(next, this.#backs[size]) - this.#prices[letter];
        if (figure > most) [best, most] = [letter, figure];
      }
      excess[best]++;
      relaxation.forward[best].apply(front, next);
      front.set(next);
      yield counts.length * (relaxation.work + relaxation.joinWork);
    }
    return excess;
  }
}

/** A bound on the time of a repetition: a circuit stays in one strongly connected part, and there takes one arc per letter. */
export function heaviestPart(steps: SearchContext["relaxation"]["forward"], counts: readonly number[]): number {
  const part = partsOf(steps.map(({ rows }) => rows));
  const sums = range(part.length).map((own) =>
    steps.reduce((sum, { rows }, letter) => {
      const weights = rows.flatMap((row, cell) => (part[cell] === own ? [...row.values()] : []));
      return sum + counts[letter] * Math.max(...weights);
    }, 0),
  );
  return Math.max(...sums);
}
