/** A max-plus automaton in whole doubles whose figure of each word bounds the model's from one side. */

import type { Budget } from "../../budget/budget";
import { graphOf, stronglyConnected } from "../../graph/graph";
import { ChainedMatrix, largestCycleMean, type SparseRows, transposed } from "../../maxplus/chained";
import { commonDenominator, Value } from "../../numbers/value";
import { range } from "../../util/lists";
import { largestMagnitude } from "../terms";
import { type Enclosures, type Form, isLinear } from "./enclosure";
import type { Orders, States } from "./orders";

/** 1 asks for the largest figure, and −1 for the smallest. */
export type Sign = 1 | -1;

/** Sums of up to this size are exact in doubles, with room for the fractions of prices. */
const LARGEST_SUM = Value.of(2 ** 42);
/** A repeated word is followed as a matrix, which is too slow with more cells than this. */
const MOST_CYCLIC_CELLS = 128;

/** `value` as a whole double, rounded up for the sign 1 and down for −1. */
export function outward(value: Value, sign: Sign): number {
  if (!value.isFinite) return sign > 0 && value.isTop ? Infinity : -Infinity;
  const whole = value.num / value.den;
  return Number(whole) + (!value.isInteger && value.sign === sign ? sign : 0);
}

/**
 * A *front* is what a prefix makes of `initial`, and a *back* what a suffix makes of `final`. For a repeated word they
 * are matrices, as one vector for each cell in a row.
 */
export class Relaxation {
  readonly forward: readonly ChainedMatrix[];
  readonly backward: readonly ChainedMatrix[];
  /** The operations of one product, and of one `join`. */
  readonly work: number;
  readonly joinWork: number;
  /** Whether the figure ε shows that a word is not accepted, and some may have it. */
  readonly mayDie: boolean;
  readonly #product: Float64Array;
  readonly #walks: Float64Array;

  constructor(
    /** Those of the enclosures that are kept. */
    readonly cells: readonly number[],
    steps: readonly SparseRows[],
    public initial: Float64Array,
    readonly final: Float64Array,
    /** A time of the model, times this, is a number here. */
    readonly scale: Value,
    readonly isCyclic: boolean,
    /** Whether it has the model's own dynamics, so that the two differ at most in the words that they accept. */
    readonly isTight: boolean,
    budget: Budget,
  ) {
    const chained = (rows: SparseRows) => {
      budget.spend(rows.reduce((sum, { size }) => sum + size + 1, 0));
      return new ChainedMatrix(rows);
    };
    const n = cells.length;
    this.forward = steps.map(chained);
    this.backward = steps.map((rows) => chained(transposed(rows)));
    this.work = (isCyclic ? n : 1) * this.forward.reduce((most, { work }) => Math.max(most, work), 1);
    this.joinWork = isCyclic ? 2 * n ** 3 : n;
    const lasts = (cell: number) =>
      initial[cell] + final[cell] > -Infinity && steps.every((rows) => rows[cell].has(cell));
    this.mayDie = isTight && !isCyclic && !range(n).some(lasts);
    this.#product = new Float64Array(isCyclic ? n * n : 0);
    this.#walks = new Float64Array(isCyclic ? n * (n + 1) : 0);
  }

  /** For a repeated word of a model that has no relaxation. With `Loads`, it bounds nothing. */
  static empty(letters: number, budget: Budget): Relaxation {
    const [steps, none] = [range(letters).map(() => []), new Float64Array()];
    return new Relaxation([], steps, none, none, Value.ONE, true, false, budget);
  }

  /** The makespans of just the words that `orders` allows: each cell has a copy for each of its states. */
  within({ initial, final, incoming }: Orders, budget: Budget): Relaxation {
    const n = this.cells.length;
    const steps = this.forward.map(({ rows }, letter) =>
      incoming.flatMap((arcs) => {
        const sources = arcs.filter((_, i) => i % 2 === 1 && arcs[i - 1] === letter);
        budget.spend(arcs.length + sources.length * this.work);
        return rows.map(
          (row) => new Map(sources.flatMap((from) => Array.from(row, ([j, weight]) => [from * n + j, weight]))),
        );
      }),
    );
    const spread = (vector: Float64Array, states: States) =>
      Float64Array.from(range(n * states.length), (i) => (states[Math.floor(i / n)] ? vector[i % n] : -Infinity));
    const [first, last] = [spread(this.initial, initial), spread(this.final, final)];
    return new Relaxation(
      incoming.flatMap(() => this.cells),
      steps,
      first,
      last,
      this.scale,
      false,
      this.isTight,
      budget,
    );
  }

  /** Makes `letter` part of the start. */
  startWith(letter: number): void {
    const front = this.vector();
    this.forward[letter].apply(this.initial, front);
    this.initial = front;
  }

  vector(): Float64Array {
    return new Float64Array(this.final.length);
  }

  /** The makespan, or the time of one repetition, of a prefix and then a suffix whose back is in `back` from `start` on. */
  join(front: Float64Array, back: Float64Array, start = 0): number {
    const n = this.cells.length;
    if (!this.isCyclic) return dot(front, 0, back, start, n);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) this.#product[i * n + j] = dot(front, j * n, back, start + i * n, n);
    }
    return largestCycleMean(this.#product, n, this.#walks);
  }

  /** Whether no word with this front or back is accepted. */
  isDead(vector: Float64Array): boolean {
    if (!this.mayDie) return false;
    for (let i = 0; i < vector.length; i++) if (vector[i] > -Infinity) return false;
    return true;
  }
}

function dot(a: Float64Array, first: number, b: Float64Array, second: number, length: number): number {
  let most = -Infinity;
  for (let i = 0; i < length; i++) {
    const sum = a[first + i] + b[second + i];
    if (sum > most) most = sum;
  }
  return most;
}

/** `cells` and what they read, by any letter and in any number of steps, as far as `passes` allows. */
function closure(cells: Iterable<number>, steps: readonly SparseRows[], passes = (_: number) => true): Set<number> {
  const found = new Set(cells);
  for (const cell of found) {
    if (passes(cell)) for (const rows of steps) for (const next of rows[cell].keys()) if (passes(next)) found.add(next);
  }
  return found;
}

/** The cells that are sure to read one of `sources` after some repetitions of any word of the mix. */
function surelyFed(sources: Iterable<number>, steps: readonly SparseRows[], length: number, budget: Budget) {
  const cells = range(steps[0].length);
  let fed = new Set(sources);
  for (let k = 0; k < length; k++) {
    const before = fed;
    budget.spend(cells.length * steps.length);
    fed = new Set(cells.filter((cell) => steps.every((rows) => [...rows[cell].keys()].some((j) => before.has(j)))));
    if (fed.size === before.size && [...fed].every((cell) => before.has(cell))) break;
  }
  return closure(fed, steps.map(transposed), (cell) => steps.every((rows) => rows[cell].has(cell)));
}

/** By cell: its strongly connected part in the sum of `steps`. */
export function partsOf(steps: readonly SparseRows[]): Int32Array {
  const arcs = steps.flatMap((rows) => rows.flatMap((row, i) => Array.from(row.keys(), (j) => [j, i])));
  const [from, to] = [0, 1].map((end) => Int32Array.from(arcs, (arc) => arc[end]));
  return stronglyConnected(graphOf(steps[0].length, from, to)).component;
}

/** The common denominator of `weights` if sums of `terms` of them then stay exact, and else as much as fits. */
function scaleFor(weights: readonly Value[], terms: number): Value {
  const fitting = LARGEST_SUM.dividedBy(largestMagnitude(weights).max(Value.ONE).times(Value.of(terms)));
  return Value.of(commonDenominator(weights)).min(fitting);
}

/** For words of `length` letters. Undefined if the dynamics have no linear bound on that side. */
export function relaxationOf(
  enclosures: Enclosures,
  { sign, length, isCyclic }: { sign: Sign; length: number; isCyclic: boolean },
  budget: Budget,
): Relaxation | undefined {
  const all = [enclosures.initial, enclosures.final, ...enclosures.steps.flat()];
  const side = sign > 0 ? "high" : "low";
  if (all.some((each) => !each[side])) return undefined;
  const weights = all.flatMap((each) => [...(each[side] as Form).values()]);
  budget.spend(4 * weights.length);
  const scale = scaleFor(weights, (length + 2) * (isCyclic ? MOST_CYCLIC_CELLS ** 2 : 1));
  const scaled = (form: Form = new Map()) =>
    new Map(Array.from(form, ([cell, weight]) => [cell, outward(weight.times(scale), sign)]));
  const [initial, final] = [scaled(enclosures.initial[side]), scaled(enclosures.final[side])];
  const steps = enclosures.steps.map((rows) => rows.map((row) => scaled(row[side])));
  const reversed = steps.map(transposed);
  const [fed, shown] =
    isCyclic && sign < 0
      ? [surelyFed(initial.keys(), steps, length, budget), surelyFed(final.keys(), reversed, length, budget)]
      : [closure(initial.keys(), reversed), closure(final.keys(), steps)];
  // Only arcs on circuits count in the long run.
  const part = isCyclic ? partsOf(steps) : undefined;
  const counts = (i: number, j: number) => !part || part[i] === part[j];
  const isOnCircuit = (i: number) => !part || steps.some((rows) => [...rows[i].keys()].some((j) => counts(i, j)));
  const cells = range(steps[0].length).filter((cell) => fed.has(cell) && shown.has(cell) && isOnCircuit(cell));
  const n = cells.length;
  if (isCyclic && n > MOST_CYCLIC_CELLS) return undefined;
  const place = new Map(cells.map((cell, i) => [cell, i]));
  const kept = (rows: SparseRows) =>
    cells.map((i) => {
      const arcs = [...rows[i]].filter(([j]) => place.has(j) && counts(i, j));
      return new Map(arcs.map(([j, weight]) => [place.get(j) as number, weight]));
    });
  const [first, last] = [initial, final].map((form) =>
    isCyclic
      ? Float64Array.from(range(n * n), (entry) => (entry % (n + 1) === 0 ? 0 : -Infinity))
      : Float64Array.from(cells, (cell) => form.get(cell) ?? -Infinity),
  );
  return new Relaxation(cells, steps.map(kept), first, last, scale, isCyclic, all.every(isLinear), budget);
}
