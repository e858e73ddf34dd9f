/** One step read backwards: the longest paths into its results, continued to the cells before it. */

import type { Budget } from "../../budget/budget";
import { lcm, type Value } from "../../numbers/value";
import { inOrder, type Wire } from "../circuit";
import { type Gate, gatesOf, type Interval } from "./gates";
import type { Cube } from "./graph";
import { type Shape, Unscaled } from "./transfer";

/** The difference max(x + `high`) − max(x + `low`), for a vector x. The weights are scaled to whole numbers. */
export interface Difference {
  readonly high: Float64Array;
  readonly low: Float64Array;
}

/** The weights of one step, and those of a difference, stay below this, so every sum is exact. */
export const LARGEST_WEIGHT = 2 ** 50;

interface Arc {
  readonly to: number;
  readonly high: number;
  readonly low: number;
}

interface Vertex {
  /** Its cell, with the number 0 last; or −1. */
  readonly cell: number;
  /** Whether nothing bounds it from above, as with a time from outside. Its arcs are then lower bounds. */
  readonly isSource: boolean;
  readonly arcs: readonly Arc[];
}

export class Pullback {
  /** Each before those that it reads. */
  readonly #vertices: readonly Vertex[];
  readonly #results: readonly (Arc | undefined)[];
  readonly #work: number;
  #total = 0;

  /** Of `cube`, it uses just the literals that keep an input after a cell or a constant. */
  constructor(
    readonly shape: Shape,
    results: readonly Wire[],
    cube: Cube,
    rangeOf: (open: number) => Interval,
  ) {
    const waits = cube.filter(({ below, above }) => above.node?.op === "open" && (below.node?.op ?? "cell") === "cell");
    const wires = [...results, ...waits.flatMap(({ below, above }) => [below, above])];
    const gates = gatesOf(
      wires.flatMap(({ node }) => node ?? []),
      rangeOf,
    );
    const gateOf = ({ node }: Pick<Wire, "node">) => gates.get(node) as Gate;
    const argsOf = ({ node, op, args }: Gate): Gate["args"] => {
      if (node?.op !== "open") return op === "max" ? args : [];
      const after = (gate: Gate, low: Value) => ({ gate, low, high: low });
      const own = waits.filter(({ above }) => above.node === node);
      return [
        after(gateOf({}), rangeOf(node.index).low),
        ...own.map(({ below, above }) => after(gateOf(below), below.offset.minus(above.offset))),
      ];
    };
    const order = inOrder(wires.map(gateOf), (gate) => argsOf(gate).map((arg) => arg.gate)).reverse();
    const index = new Map(order.map((gate, i) => [gate, i]));
    const arcTo = (gate: Gate, { low, high }: Interval): Arc => ({
      to: index.get(gate) as number,
      high: this.#scaled(high),
      low: this.#scaled(low),
    });
    this.#vertices = order.map((gate) => {
      const { node } = gate;
      const cell = node ? (node.op === "cell" ? node.index : -1) : shape.width;
      const arcs = argsOf(gate).map((arg) => arcTo(arg.gate, arg));
      return { cell, isSource: node?.op === "open" || (cell < 0 && arcs.length === 0), arcs };
    });
    this.#results = results.map((wire) =>
      wire.offset.isEpsilon ? undefined : arcTo(gateOf(wire), { low: wire.offset, high: wire.offset }),
    );
    this.#work = 60 + this.#vertices.reduce((sum, { arcs }) => sum + 2 + arcs.length, results.length);
    if (this.#total > LARGEST_WEIGHT) throw new Unscaled();
  }

  /**
   * `after` is a difference of the results. It is at most the largest of `floor`, of `closed`, which the paths from
   * sources give, and of `before`, a difference of the cells. A start has no cells, so there all paths are closed.
   */
  apply(
    after: Difference,
    floor: number,
    budget: Budget,
    isStart: boolean,
  ): { readonly before: Difference; readonly closed: number } {
    budget.spend(this.#work);
    const [vertices, results] = [this.#vertices, this.#results];
    const [high, low] = [noPaths(vertices.length), noPaths(vertices.length)];
    const follow = (arc: Arc, most: number, least: number) => {
      if (most + arc.high > high[arc.to]) high[arc.to] = most + arc.high;
      if (least + arc.low > low[arc.to]) low[arc.to] = least + arc.low;
    };
    for (let i = 0; i < results.length; i++) {
      const arc = results[i];
      if (arc) follow(arc, after.high[i], after.low[i]);
    }
    const before = { high: noPaths(this.shape.width + 1), low: noPaths(this.shape.width + 1) };
    let closed = -Infinity;
    for (let at = 0; at < vertices.length; at++) {
      const { cell, isSource, arcs } = vertices[at];
      // Where both ends wait for one event, that event's own time cancels.
      const through = high[at] === -Infinity ? -Infinity : high[at] === Infinity ? Infinity : high[at] - low[at];
      if (isSource || (isStart && cell >= 0)) closed = Math.max(closed, through);
      const most = isSource || through <= floor ? -Infinity : high[at];
      for (const arc of arcs) follow(arc, most, low[at]);
      if (cell >= 0) [before.high[cell], before.low[cell]] = [most, low[at]];
    }
    return { before, closed };
  }

  #scaled(value: Value): number {
    const { scale } = this.shape;
    if (!value.isFinite) return value.toNumber();
    if (scale % value.den !== 0n) throw new Unscaled(lcm(scale, value.den));
    const weight = Number(value.scaled(scale));
    this.#total += Math.abs(weight);
    return weight;
  }
}

/** Takes `shift` from all weights, which leaves the difference as it is. */
export function normalize({ high, low }: Difference, shift: number): void {
  for (const weights of [high, low]) {
    for (let cell = 0; cell < weights.length; cell++) {
      weights[cell] -= shift;
      if (weights[cell] > -Infinity && !(Math.abs(weights[cell]) <= LARGEST_WEIGHT)) throw new Unscaled();
    }
  }
}

const noPaths = (length: number) => new Float64Array(length).fill(-Infinity);
