/** Recovery times: the least total buffer on any path from one event to another. */

import { minus, plus, type Whole } from "../../graph/distances";
import { graphOf, stronglyConnected } from "../../graph/graph";
import type { Timetable } from "../../model/model";
import { Value } from "../../numbers/value";
import { gather, positionsWhere, range } from "../../util/lists";
import type { Buffers } from "./buffers";
import type { EventNetwork, Unfolded } from "./network";

/** A square matrix that has few different entries. Row i and column j is `values[cells[i · size + j]]`. */
export interface SharedMatrix {
  readonly size: number;
  readonly values: readonly (Value | null)[];
  readonly cells: Int32Array;
}

const [NEVER, UNKNOWN] = [0, 1];
/** Whole numbers from 0 up to this are looked up in a list, which is several times faster than a map. */
const SMALL = 1 << 16;

/** Collects the matrix, column by column, from the searches of `buffers`. */
export class RecoveryTimes {
  readonly #size: number;
  readonly #cells: Int32Array;
  readonly #wholes: Whole[] = [Infinity, Infinity];
  readonly #positions = new Map<Whole, number>();
  readonly #smallPositions = new Int32Array(SMALL);
  /** By node: how much later than in the schedule of `buffers` it happens; undefined if the timetable does not say. */
  readonly #lateness: (Whole | undefined)[];
  readonly #relevant: Uint8Array;
  /** The nodes that lie on a circuit within one step. */
  readonly #waitForThemselves: Set<number>;

  constructor(
    network: EventNetwork,
    readonly graph: Unfolded,
    readonly buffers: Buffers,
    { times }: Timetable,
  ) {
    const { nodes, from, to, transit } = graph;
    const size = network.events.length;
    this.#size = size;
    this.#cells = new Int32Array(size * size).fill(NEVER);
    this.#relevant = network.relevant();
    const listed = range(nodes).map((node) => {
      const time = times.get(node % size);
      return time && minus(buffers.wholeOf(time.value), buffers.time[node]);
    });
    // An event that is not listed happens as early as the listed ones allow.
    const { distances } = buffers;
    distances.search(listed.flatMap((late, node) => (late === undefined ? [] : [[node, -late] as const])));
    this.#lateness = listed.map(
      (late, node) => late ?? (distances.to[node] === Infinity ? undefined : -distances.to[node]),
    );
    const instant = positionsWhere(transit.length, (arc) => transit[arc] === 0);
    const { component } = stronglyConnected(graphOf(nodes, gather(from, instant), gather(to, instant)));
    this.#waitForThemselves = new Set(
      gather(
        from,
        instant.filter((arc) => component[from[arc]] === component[to[arc]]),
      ),
    );
  }

  /** Takes in the search from `source` that `buffers` has just made, and may spoil it. */
  add(source: number): void {
    const size = this.#size;
    const event = source % size;
    for (let first = 0; first < this.graph.nodes; first += size) {
      for (let row = 0; row < size; row++) if (row !== event) this.#lower(source, first + row, row * size + event);
    }
    if (this.#waitForThemselves.has(source)) this.#searchLaterSteps(source);
    for (let node = event; node < this.graph.nodes; node += size) this.#lower(source, node, event * size + event);
  }

  #lower(source: number, node: number, cell: number): void {
    const distance = this.buffers.distances.to[node];
    const start = this.#lateness[source];
    const end = this.#lateness[node];
    if (distance === Infinity || this.#cells[cell] === UNKNOWN) return;
    if (node !== source && (start === undefined || end === undefined)) {
      this.#cells[cell] = UNKNOWN;
      return;
    }
    const total = node === source ? distance : plus(distance, minus(end as Whole, start as Whole));
    if (total >= this.#wholes[this.#cells[cell]]) return;
    const isSmall = typeof total === "number" && total >= 0 && total < SMALL;
    this.#cells[cell] = (isSmall ? this.#smallPositions[total] : this.#positions.get(total)) || this.#enter(total);
  }

  /** The position of a new value. */
  #enter(total: Whole): number {
    const position = this.#wholes.push(total) - 1;
    this.#positions.set(total, position);
    if (typeof total === "number" && total >= 0 && total < SMALL) this.#smallPositions[total] = position;
    return position;
  }

  /** Leaves only the paths from `source` that have a lag. */
  #searchLaterSteps(source: number): void {
    const { from, to, transit } = this.graph;
    const { distances, ofArc } = this.buffers;
    const lagged = positionsWhere(transit.length, (arc) => transit[arc] > 0 && distances.to[from[arc]] !== Infinity);
    const after = (arc: number) => (from[arc] === source ? ofArc[arc] : plus(distances.to[from[arc]], ofArc[arc]));
    distances.search(Array.from(lagged, (arc) => [to[arc], after(arc)] as const));
  }

  matrix(): SharedMatrix {
    const size = this.#size;
    const counts = new Uint8Array(size);
    for (const [node, isRelevant] of this.#relevant.entries()) counts[node % size] |= isRelevant;
    const cells = this.#cells;
    for (let row = 0; row < size; row++) if (!counts[row]) cells.fill(UNKNOWN, row * size, (row + 1) * size);
    const values = [Value.TOP, null, ...this.#wholes.slice(2).map((whole) => this.buffers.valueAt(whole))];
    return { size, values, cells };
  }
}
