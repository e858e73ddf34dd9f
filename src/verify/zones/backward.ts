/**
 * A difference of two times that both depend on the word, such as the latency of a line that blocks. Zones must choose
 * the path to the earlier time before they know the word. This keeps all paths to both times, for each ending of a
 * word, and lengthens the ending with the largest bound until the paths have met: branch and bound, with zones as bounds.
 */

import type { Budget } from "../../budget/budget";
import { Heap } from "../../util/heap";
import { isCoSafe } from "../logic/ltl";
import type { Monitor } from "../monitor";
import type { Search } from "../search/search";
import type { Edge, Location } from "./graph";
import { type Level, levelsOf, withZones } from "./levels";
import { type Difference, LARGEST_WEIGHT, normalize } from "./pullback";
import { endsOfGoal, OF_ENDS, type Predecessor, type Reversed, reversed } from "./reversed";
import { walksAlong } from "./witness";
import type { Trail, Zone } from "./zones";

/** Past this many cells, the endings are too many before any paths meet. */
const MOST_CELLS = 64;
/** The work of keeping one ending, beyond that of its weights. */
const UPKEEP = 400;

/** The level to search with, if the model is small enough. */
export function backwardLevel(monitor: Monitor): Level | undefined {
  const full = levelsOf(monitor).find(({ method }) => method === "zones");
  return full && monitor.width <= MOST_CELLS ? { ...full, excludesGoal: false } : undefined;
}

/** The last steps of a run: `edge`, and then `rest`. */
interface Ending {
  readonly edge: Edge;
  readonly rest?: Ending;
  readonly length: number;
  /** Where it begins, and its value in terms of the cells there. */
  readonly from?: Location;
  readonly difference: Difference;
  /** The most that the zone there allows, and the position of the bound that says so. */
  readonly bound: number;
  readonly origin: number;
}

export interface Observer {
  /** Sees the steps that may raise `floor`, which is then raised. True ends the search. */
  atRecord(trail: Trail): boolean;
  /** No value is above this. */
  atBound?(bound: number): void;
}

/** The zones of `graph` must have all cells as references. Numbers are scaled as theirs. */
export class BackwardSearch {
  readonly #endings: (Ending | undefined)[] = [];
  readonly #heap = new Heap();
  /** By location and `low`: the largest `high` so far. */
  readonly #seen = new Map<string, Float64Array>();

  /** Values up to `floor` are of no interest. */
  constructor(
    readonly graph: Reversed,
    public floor: number,
    readonly observer: Observer,
  ) {}

  /** True once the difference of the ends is proved never to be above `floor`. */
  run(): boolean {
    const lengthens = (rest?: Ending) =>
      (this.graph.into.get(rest?.from) ?? []).every((step) => this.#lengthen(step, rest));
    if (!lengthens()) return false;
    for (let ceiling: number | undefined; this.#heap.size > 0; ) {
      const next = this.#heap.pop();
      const rest = this.#endings[next] as Ending;
      this.#endings[next] = undefined;
      if (rest.bound <= this.floor) break;
      // Bounds grow only where the paths miss something, such as a guard, and then they go on growing.
      ceiling ??= rest.bound;
      if (rest.bound > ceiling) return false;
      this.observer.atBound?.(rest.bound);
      if (!lengthens(rest)) return false;
    }
    this.observer.atBound?.(this.floor);
    return true;
  }

  /** Puts a step before `rest`. False if the search is to end. */
  #lengthen({ from, edge, pullback }: Predecessor, rest?: Ending): boolean {
    const { budget } = this.graph.analysis;
    const zone = from && this.graph.zones.get(from);
    const { before, closed } = pullback.apply(rest?.difference ?? OF_ENDS, this.floor, budget, !from);
    const record = Math.min(closed, rest?.bound ?? Infinity);
    if (Number.isNaN(record)) return false;
    if (record > this.floor) {
      budget.spend(UPKEEP + 10 * (rest?.length ?? 0));
      let trail: Trail = { edge, before: zone?.entry, origin: -1 };
      for (let at = rest; at; at = at.rest) trail = { edge: at.edge, before: trail, origin: at.origin };
      if (this.observer.atRecord(trail) || record === Infinity) return false;
      this.floor = record;
    }
    const kept = from && zone && this.#pruned(before, from, zone);
    if (!kept) return true;
    const length = (rest?.length ?? 0) + 1;
    // Among equal bounds the longest goes first, to get to a run; without a bound the shortest, to get one.
    const rank = kept.bound < Infinity ? kept.bound + length / (2 * length + 2) : 4 * LARGEST_WEIGHT - length;
    this.#heap.push(this.#endings.push({ edge, rest, length, from, difference: before, ...kept }) - 1, -rank);
    budget.hold(this.#endings.length);
    return true;
  }

  /** Drops the paths that cannot matter within `zone`, or that an earlier ending covers. Undefined if none is left. */
  #pruned({ high, low }: Difference, { id }: Location, { bounds }: Zone): Pick<Ending, "bound" | "origin"> | undefined {
    const count = low.length;
    const lead = (a: number, b: number) => Math.ceil(bounds[a * count + b] / 4);
    const reached = [...low.keys()].filter((cell) => low[cell] > -Infinity);
    this.graph.analysis.budget.spend(UPKEEP + 2 * count * reached.length);
    for (const a of reached) if (reached.some((b) => b !== a && low[a] + lead(a, b) <= low[b])) low[a] = -Infinity;
    const cells = reached.filter((cell) => low[cell] > -Infinity);
    normalize({ high, low }, cells.length > 0 ? low[cells[0]] : 0);
    const key = `${id};${cells};${cells.map((cell) => low[cell])}`;
    const seen = this.#seen.get(key);
    let [bound, origin] = [-Infinity, -1];
    for (let a = 0; a < count; a++) {
      if (high[a] === -Infinity) continue;
      let [least, against] = [Infinity, a];
      for (const b of cells) if (lead(a, b) - low[b] < least) [least, against] = [lead(a, b) - low[b], b];
      if (high[a] + least <= this.floor || (seen && high[a] <= seen[a])) high[a] = -Infinity;
      else if (high[a] + least > bound) [bound, origin] = [high[a] + least, a * count + against];
    }
    if (origin < 0) return undefined;
    this.#seen.set(key, seen?.map((old, a) => Math.max(old, high[a])) ?? high);
    return { bound, origin };
  }
}

/** The goal is missed if the last comparison of each step into it is false. */
export function searchBackwards(search: Search, level: Level, budget: Budget): true {
  const { monitor, goal } = search.problem;
  if (!isCoSafe(goal)) return true;
  withZones(search.problem, level, budget, (analysis) => {
    const atRecord = (trail: Trail) => {
      for (const walk of walksAlong(trail, monitor, analysis.shape, budget))
        if (search.offer(walk, "paths", budget, walk.positions)) break;
      return true;
    };
    const graph = reversed(analysis, endsOfGoal(analysis));
    if (graph && new BackwardSearch(graph, 0, { atRecord }).run()) search.proof = { method: "paths" };
  });
  return true;
}
