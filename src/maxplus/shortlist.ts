/**
 * A long run of a dense system mostly settles: the shape of x, up to a shift in time, stays near a reference c. Let
 * the slack of an arc be how far its sum falls short of its row's maximum at c, and the drift of x the spread of
 * x − c. An arc whose slack is at least the drift cannot beat the arc that leads its row at c, and is left out.
 */

import { largestMagnitude } from "../numbers/column";
import { gather, gatherDoubles, positionsWhere } from "../util/lists";
import type { Product } from "./domain";
import { type DoubleMatrix, sparseProduct } from "./sparse";

/** Up to this size, sums of a few whole numbers are exact. */
const SAFE = 2 ** 50;
/** Full products before the first review. Drawing up a list costs about as much, and each wait is twice the last. */
const FIRST_WAIT = 32;
/** Without a list, the drift is measured in only this many products before a review. */
const WATCHED = 256;
/** A list is faster than the full product if it holds at most one entry in this many. */
const SHARE = 20;

const isSafe = (values: Float64Array) => !values.includes(Infinity) && largestMagnitude(values) <= SAFE;

/** Infinity if the two differ in where they are ε, or are too far apart for exact sums. */
function driftOf(x: readonly number[], reference: Float64Array): number {
  let most = -Infinity;
  let least = Infinity;
  for (let column = 0; column < reference.length; column++) {
    // ε − ε is NaN, which changes neither.
    const difference = x[column] - reference[column];
    if (difference > most) most = difference;
    if (difference < least) least = difference;
  }
  return Math.abs(most) <= 4 * SAFE && Math.abs(least) <= 4 * SAFE ? most - least : Infinity;
}

/** The arc that leads each row at `reference`, and those with less slack than `margin`; undefined if too many. */
function shortlist(matrix: DoubleMatrix, full: Product<number>, reference: Float64Array, margin: number) {
  const { rows, columns, from, to, weight } = matrix;
  const best = Array.from({ length: rows }, () => -Infinity);
  full(Array.from(reference), best);
  const isLed = new Uint8Array(rows);
  const kept = positionsWhere(from.length, (arc) => {
    const slack = best[to[arc]] - (weight[arc] + reference[from[arc]]);
    if (slack !== 0 || isLed[to[arc]]) return slack < margin;
    isLed[to[arc]] = 1;
    return true;
  });
  if (kept.length * SHARE > rows * columns) return undefined;
  const weights = gatherDoubles(weight, kept);
  return sparseProduct({ rows, columns, from: gather(from, kept), to: gather(to, kept), weight: weights });
}

/**
 * The same product as `full`, for whole numbers, which it calls only while no short list of arcs will do. The sums
 * along a short list are always safe integers.
 */
export function withShortlist(matrix: DoubleMatrix, full: Product<number>): Product<number> {
  const reference = new Float64Array(matrix.columns).fill(Number.NaN);
  let short: Product<number> | undefined;
  let margin = -1;
  /** The largest drift that was measured in a full product since the last review. */
  let widest = Infinity;
  let wait = FIRST_WAIT;
  let left = wait;

  /** Draws up a list for the drifts that were met. Where that fails, `x` becomes the reference. */
  function review(x: readonly number[]): void {
    const isExact = widest <= SAFE && isSafe(reference) && isSafe(matrix.weight);
    short = isExact ? shortlist(matrix, full, reference, widest) : undefined;
    margin = widest;
    if (!short) reference.set(x.slice(0, matrix.columns));
    widest = 0;
    wait *= 2;
    left = wait;
  }

  return (x, into) => {
    if (short || left <= WATCHED) {
      const drift = driftOf(x, reference);
      if (short && drift <= margin) return short(x, into);
      if (drift > widest) widest = drift;
    }
    full(x, into);
    if (--left === 0) review(x);
  };
}
