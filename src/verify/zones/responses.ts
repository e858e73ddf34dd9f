/**
 * Longest paths by their length. In a linear model a variable is the latest of its responses to the start and to the
 * input of each step. One zone for all of them would forget that a response is late against the last arrival, or
 * against an earlier one, but not both; which matters where arrivals come in bursts. So each age has a zone of its own.
 */

import type { Budget } from "../../budget/budget";
import { cached } from "../../util/lists";
import { inOrder, inputsOf, type Wire } from "../circuit";
import { isCoSafe } from "../logic/ltl";
import type { Search } from "../search/search";
import type { Cube, Edge, Location } from "./graph";
import { type Level, patienceOf, withZones } from "./levels";
import { SILENT, type Transfer } from "./transfer";
import { walksAlong } from "./witness";
import { type Arrival, trailOf, type Zone, type ZoneAnalysis, type Zones } from "./zones";

/** The references of `analysis` must be times from outside. */
export class Responses {
  readonly #isOutside: ReadonlySet<number>;
  readonly #transfers = [new Map<Edge, Transfer>(), new Map<Edge, Transfer>()];

  constructor(readonly analysis: ZoneAnalysis) {
    this.#isOutside = new Set(analysis.shape.references);
  }

  readonly isOutside = ({ node }: Wire): boolean =>
    !node || node.op === "open" || (node.op === "cell" && this.#isOutside.has(node.index));

  /** The literals that hold of each response. With `isGoal`, also one that holds of the latest. */
  kept(cube: Cube, isGoal = false): Cube {
    const latest = isGoal && cube.findLast(({ below, above }) => this.isOutside(below) && !this.isOutside(above));
    return cube.filter((each) => each === latest || (this.isOutside(each.below) && this.isOutside(each.above)));
  }

  /** Shows `see` zones that between them hold every response at every step. False if it stops them, or they are not linear. */
  forEach(see: (zones: Zones) => boolean): boolean {
    const { analysis } = this;
    const { graph, shape, budget } = analysis;
    const all = analysis.grow({ patience: patienceOf(analysis), atGoal: () => false }) as Zones;
    const wires = [...all.keys()].flatMap((location) =>
      graph
        .edges(location)
        .flatMap(({ position, cube }) => [...position.state().cells, ...cube.map(({ above }) => above)]),
    );
    if (!isLinear(wires)) return false;
    const count = shape.references.length;
    const silenced = ({ bounds, entry }: Zone): Zone => ({
      bounds: bounds.map((bound, at) => (this.#isOutside.has(Math.floor(at / count)) ? bound : SILENT)),
      trails: [],
      entry,
      changes: 0,
    });
    const silence: Zones = new Map(Array.from(all, ([location, zone]) => [location, silenced(zone)]));
    if (!see(silence)) return false;
    const starts = analysis.arrivals(
      undefined,
      graph.edges().filter(({ to }) => !to.node.isReached),
    );
    for (const first of [analysis.joined(starts), this.#after(silence, false)]) {
      const earlier: Zones[] = [];
      for (let zones = first; !earlier.some((old) => isWithin(zones, old)); zones = this.#after(zones, true)) {
        // Against the number 0, the response to the start would grow for ever.
        for (const { bounds } of earlier.length > count ? zones.values() : []) {
          for (let at = shape.references.indexOf(shape.width); at < bounds.length; at += count) {
            if (bounds[at] !== SILENT) bounds[at] = Infinity;
          }
        }
        if (!see(zones)) return false;
        budget.hold(earlier.push(zones));
        budget.spend(20 * earlier.length);
      }
    }
    return true;
  }

  #after(zones: Zones, isMuted: boolean): Zones {
    const { analysis } = this;
    const count = analysis.shape.references.length;
    const arrivalsFrom = ([location, from]: [Location, Zone]) =>
      analysis.graph.edges(location).flatMap((edge): Arrival[] => {
        if (edge.to.node.isReached) return [];
        const make = () => analysis.transferOf({ ...edge, cube: this.kept(edge.cube) }, { isMuted });
        const outcome = cached(this.#transfers[Number(isMuted)], edge, make).apply(from.bounds, analysis.budget);
        for (const [cell, { node }] of isMuted ? edge.position.state().cells.entries() : []) {
          if (node?.op === "open" && !this.#isOutside.has(cell))
            outcome?.bounds.fill(SILENT, cell * count, (cell + 1) * count);
        }
        return outcome ? [{ edge, from, outcome }] : [];
      });
    return analysis.joined([...zones].flatMap(arrivalsFrom));
  }
}

export const isLinear = (wires: readonly Wire[]): boolean =>
  inOrder(
    wires.flatMap(({ node }) => node ?? []),
    inputsOf,
  ).every(({ op }) => op !== "min");

const isWithin = (zones: Zones, others: Zones): boolean =>
  [...zones].every(([location, { bounds }]) => others.get(location)?.bounds.every((other, at) => bounds[at] <= other));

/** Whether `level` has times from outside as its references, and enough of them for the ages to matter. */
export const hasAges = ({ monitor }: Search["problem"], { references }: Level): boolean =>
  !monitor.machine.feedback && monitor.open.length > 0 && references.length > 2;

export function searchResponses(search: Search, level: Level, budget: Budget): true {
  const { monitor, goal } = search.problem;
  if (!isCoSafe(goal)) return true;
  withZones(search.problem, level, budget, (analysis) => {
    const responses = new Responses(analysis);
    const goalEdges = new Map<Location | undefined, Edge[]>();
    const toGoal = (location?: Location) =>
      cached(goalEdges, location, () =>
        analysis.graph
          .edges(location)
          .flatMap((edge) => (edge.to.node.isReached ? { ...edge, cube: responses.kept(edge.cube, true) } : [])),
      );
    const missesGoal = (zones: Zones) => {
      const [arrival] = [...zones].flatMap(([location, zone]) => analysis.arrivals(zone, toGoal(location), true));
      const walks = arrival ? walksAlong(trailOf(arrival, arrival.outcome.cause), monitor, analysis.shape, budget) : [];
      for (const walk of walks) if (search.offer(walk, "paths", budget, walk.positions)) break;
      return !arrival;
    };
    const isSafe = analysis.arrivals(undefined, toGoal(), true).length === 0 && responses.forEach(missesGoal);
    if (isSafe) search.proof = { method: "paths" };
  });
  return true;
}
