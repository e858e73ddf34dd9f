/** One zone for each location, grown round by round until every step stays within them. */

import type { Budget } from "../../budget/budget";
import { combineTerms, constantTerm, type Term } from "../../expression/term";
import { KIND, kindOf } from "../../invariant/equalities";
import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";
import type { Wire } from "../circuit";
import type { Claim, Region } from "../proof";
import { ANYTHING } from "./gates";
import type { Cube, Edge, Location, LocationGraph } from "./graph";
import { decoded, type Outcome, type Relaxation, type Shape, Transfer } from "./transfer";

/** The edges along which a bound came about, from the last. */
export interface Trail {
  readonly edge: Edge;
  readonly before?: Trail;
  /** The position of the bound in the zone before that this one comes from; −1 if it begins at this edge. */
  readonly origin: number;
}

export interface Zone {
  readonly bounds: Float64Array;
  /** By bound, where trails are kept; and a shortest one into the location. */
  readonly trails: (Trail | undefined)[];
  readonly entry: Trail;
  changes: number;
}

export type Zones = Map<Location, Zone>;

/** A step that is possible from the zone `from`; from none, a start. */
export interface Arrival {
  readonly edge: Edge;
  readonly from?: Zone;
  readonly outcome: Outcome;
}

export interface Growth {
  /** How often a zone may change before each bound that still grows is dropped. */
  readonly patience: () => number;
  readonly keepsTrails?: boolean;
  /** Leaves out the locations where the goal is reached. It sees the steps into them, and may end all by giving true. */
  readonly atGoal?: (arrivals: readonly Arrival[], round: number, isWidened: boolean) => boolean;
}

const ZERO: Wire = { offset: Value.ZERO };
const NO_WIRES = [[], []] as const;

export const trailOf = ({ edge, from }: Arrival, origin: number): Trail => ({
  edge,
  before: from?.trails[origin] ?? from?.entry,
  origin,
});

export class ZoneAnalysis {
  /** Whether some bound was dropped for growing too long. */
  isWidened = false;
  readonly #transfers = [new Map<Edge, Transfer>(), new Map<Edge, Transfer>()];

  constructor(
    readonly graph: LocationGraph,
    readonly shape: Shape,
    readonly budget: Budget,
  ) {}

  /** Bounds on each of `wires[0]` minus each of `wires[1]` where `cube` holds, in a step from `zone` or in a start. */
  bounds(zone: Zone | undefined, cube: Cube, wires: readonly [readonly Wire[], readonly Wire[]] = NO_WIRES) {
    return this.transfer(!zone, cube, wires).apply(zone?.bounds, this.budget);
  }

  /** Those of `edges` that can be taken from `from`. With `isLast`, where they end is not worked out. */
  arrivals(from: Zone | undefined, edges: readonly Edge[], isLast = false): Arrival[] {
    return edges.flatMap((edge) => {
      const make = () => (isLast ? this.transfer(!from, edge.cube, NO_WIRES) : this.transferOf(edge));
      const transfer = cached(this.#transfers[Number(isLast)], edge, make);
      const outcome = transfer.apply(from?.bounds, this.budget);
      return outcome ? [{ edge, from, outcome }] : [];
    });
  }

  /** From a zone to the one after `edge`. */
  transferOf({ start, position, cube }: Edge, relaxation: Relaxation = {}): Transfer {
    const cells = [...position.state().cells, ZERO];
    return this.transfer(
      start !== undefined,
      cube,
      [cells, this.shape.references.map((cell) => cells[cell])],
      relaxation,
    );
  }

  /** The zones of all that can follow `seeds`, or else the starts. Undefined if `atGoal` ended it. */
  grow(growth: Growth, seeds?: readonly Arrival[]): Zones | undefined {
    const zones: Zones = new Map();
    const { atGoal } = growth;
    let changed: (Location | undefined)[] = [undefined];
    for (let round = 0; changed.length > 0; round++) {
      const from = (isLast: boolean) =>
        changed.flatMap((location) => {
          const edges = this.graph
            .edges(location)
            .filter(({ to }) => (atGoal !== undefined && to.node.isReached) === isLast);
          return this.arrivals(location && zones.get(location), edges, isLast);
        });
      if (atGoal?.(round === 0 && seeds ? [] : from(true), round, this.isWidened)) return undefined;
      const arrivals = round === 0 && seeds ? seeds : from(false);
      changed = this.#join(zones, arrivals, growth);
    }
    return zones;
  }

  /** The least zones that hold the ends of `arrivals`. */
  joined(arrivals: readonly Arrival[]): Zones {
    const zones: Zones = new Map();
    this.#join(zones, arrivals, { patience: () => Infinity, keepsTrails: true });
    return zones;
  }

  /** The zones as claims about the cells. */
  regions(zones: Zones): Region[] {
    const { width, references, scale } = this.shape;
    const termOf = (index: number): Term => (index === width ? constantTerm(Value.ZERO) : { op: "state", index });
    return Array.from(zones, ([{ control, node, infinite }, { bounds }]) => {
      const claims = Array.from(bounds).flatMap((bound, at): Claim[] => {
        const [cell, reference] = [Math.floor(at / references.length), references[at % references.length]];
        if (!Number.isFinite(bound) || cell === reference) return [];
        const { value, isStrict } = decoded(bound, scale);
        const right = combineTerms("sum", [termOf(reference), constantTerm(value)]);
        return [{ left: termOf(cell), relation: isStrict ? "<" : "<=", right }];
      });
      return { control, node, kinds: infinite.map((value) => (value ? kindOf(value) : KIND.finite)), claims };
    });
  }

  /** What `bounds` applies, for use on many zones. */
  transfer(
    isStart: boolean,
    cube: Cube,
    wires: readonly [readonly Wire[], readonly Wire[]],
    relaxation: Relaxation = {},
  ): Transfer {
    const { monitor } = this.graph.problem;
    const rangeOf = (open: number) => (isStart ? ANYTHING : monitor.rangeOf(monitor.open[open]));
    return new Transfer(this.shape, cube, wires, rangeOf, relaxation, this.budget);
  }

  /** Gives the locations whose zones have grown. All trails are drawn from the zones as they were before. */
  #join(zones: Zones, arrivals: readonly Arrival[], { patience, keepsTrails }: Growth): Location[] {
    const changed = new Set<Location>();
    const updates: (readonly [Zone, at: number, Trail])[] = [];
    for (const arrival of arrivals) {
      const { bounds, origins } = arrival.outcome;
      const location = arrival.edge.to;
      const isNew = !zones.has(location);
      const zone = cached(zones, location, (): Zone => {
        const trails = keepsTrails ? new Array<Trail | undefined>(bounds.length).fill(undefined) : [];
        return {
          bounds: new Float64Array(bounds.length).fill(-Infinity),
          trails,
          entry: trailOf(arrival, -1),
          changes: 0,
        };
      });
      const isDropped = zone.changes > patience();
      let isGrown = isNew;
      for (let at = 0; at < bounds.length; at++) {
        if (bounds[at] <= zone.bounds[at]) continue;
        isGrown = true;
        zone.bounds[at] = isDropped ? Infinity : bounds[at];
        this.isWidened ||= isDropped;
        if (keepsTrails) updates.push([zone, at, trailOf(arrival, origins[at])]);
      }
      if (isGrown) changed.add(location);
      this.budget.spend(10 + (bounds.length >> 2));
    }
    this.budget.spend(4 * updates.length);
    for (const [zone, at, trail] of updates) zone.trails[at] = trail;
    for (const location of changed) (zones.get(location) as Zone).changes++;
    return [...changed];
  }
}
