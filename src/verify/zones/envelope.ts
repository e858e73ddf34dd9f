/**
 * A bound on a difference in polynomial time, for lines too long for `BackwardSearch`. All endings of one length are
 * merged: the later time gets the longest of their paths, and the earlier time the shortest. With one letter and fixed
 * durations nothing is lost.
 */

import type { Budget } from "../../budget/budget";
import { isCoSafe } from "../logic/ltl";
import type { Search } from "../search/search";
import type { Location } from "./graph";
import { LOCATIONS_ONLY, withZones } from "./levels";
import { type Difference, normalize } from "./pullback";
import { endsOfGoal, OF_ENDS, type Reversed, reversed } from "./reversed";

/** The endings have up to this many steps for each cell. */
const STEPS_PER_CELL = 30;
/** Ever larger limits are tried this often, before the difference is taken to have none. */
const MOST_STRIDES = 4;

type Envelopes = Map<Location | undefined, Difference>;

/** Whether it is proved that the difference of the ends is never above `limit`, which is scaled. */
export function isWithinEnvelope({ analysis, into }: Reversed, limit: number): boolean {
  const { budget, shape } = analysis;
  let envelopes: Envelopes = new Map([[undefined, OF_ENDS]]);
  // Brent's way to find a repetition: compare with the envelopes at the last power of two.
  let earlier: Envelopes = new Map();
  for (let length = 1; length <= STEPS_PER_CELL * (shape.width + 1); length++) {
    const longer: Envelopes = new Map();
    for (const [to, difference] of envelopes) {
      for (const { from, pullback } of into.get(to) ?? []) {
        const { before, closed } = pullback.apply(difference, limit, budget, !from);
        if (!(closed <= limit)) return false;
        if (from && before.high.some((weight) => weight > -Infinity)) longer.set(from, merge(before, longer.get(from)));
      }
    }
    const [first] = longer.values();
    const shift = first?.low.find(Number.isFinite) ?? 0;
    for (const difference of longer.values()) normalize(difference, shift);
    if ([...longer].every(([location, difference]) => isCovered(difference, earlier.get(location)))) return true;
    if ((length & (length - 1)) === 0) earlier = longer;
    envelopes = longer;
  }
  return false;
}

/** It changes `target`. */
function merge(target: Difference, other?: Difference): Difference {
  for (let cell = 0; other && cell < target.high.length; cell++) {
    target.high[cell] = Math.max(target.high[cell], other.high[cell]);
    target.low[cell] = Math.min(target.low[cell], other.low[cell]);
  }
  return target;
}

const isCovered = ({ high, low }: Difference, by?: Difference): boolean =>
  by !== undefined && high.every((weight, cell) => weight <= by.high[cell] && low[cell] >= by.low[cell]);

/** Tells of ever smaller limits that are proved, down to `floor`. */
export function leastEnvelope(graph: Reversed, floor: number, atBound: (bound: number) => void): void {
  let [failed, proved] = [floor - 1, Infinity];
  const tryAt = (limit: number) => {
    if (!isWithinEnvelope(graph, limit)) failed = limit;
    else {
      proved = limit;
      atBound(limit);
    }
  };
  tryAt(floor);
  for (let stride = Math.abs(floor) + 1, tries = 0; proved === Infinity && tries < MOST_STRIDES; stride *= 4, tries++)
    tryAt(floor + stride);
  while (proved < Infinity && proved - failed > 1) tryAt(Math.floor((proved + failed) / 2));
}

export function searchEnvelope(search: Search, budget: Budget): true {
  if (!isCoSafe(search.problem.goal)) return true;
  withZones(search.problem, LOCATIONS_ONLY, budget, (analysis) => {
    const graph = reversed(analysis, endsOfGoal(analysis));
    if (graph && isWithinEnvelope(graph, 0)) search.proof = { method: "paths" };
  });
  return true;
}
