/**
 * What one step makes of a zone. A zone bounds each cell minus each *reference* cell. With every cell a reference it
 * is a difference-bound matrix. With one, it is a vector of longest paths from that cell, and a step is one round of
 * Bellman and Ford.
 *
 * A bound is a double: the value, scaled to a whole number, times 4, less 1 if it is strict. ∞ is no bound.
 */

import type { Budget } from "../../budget/budget";
import { lcm, Value } from "../../numbers/value";
import { inOrder, type Wire } from "../circuit";
import { type Gate, gatesOf, type Interval } from "./gates";
import type { Cube } from "./graph";

/** The cells are those of a monitor and last the number 0. The bound of `cell` − `references[i]` is at `cell` · count + i. */
export interface Shape {
  readonly width: number;
  readonly references: readonly number[];
  readonly scale: bigint;
}

/** A number that `Shape.scale` does not make whole; or, without a `scale` that would, one that is too large. */
export class Unscaled extends Error {
  constructor(readonly scale?: bigint) {
    super("a number does not fit a zone");
  }
}

/** Bounds are loosened to stay within this, and the weights of a step add up to no more, so every sum is exact. */
const LARGEST = 2 ** 50;
const NO_ORIGIN = -1;
/** The bound of a time that has not come. */
export const SILENT = -Infinity;
const SILENCE: Gate = { op: "max", args: [] };

export interface Relaxation {
  /** A time from outside may be later than its range allows. */
  readonly isUncapped?: boolean;
  /** No gate waits for an open input. */
  readonly isMuted?: boolean;
}

const rounded = (bound: number) =>
  bound > LARGEST
    ? Infinity
    : bound < -LARGEST
      ? bound === SILENT
        ? SILENT
        : -LARGEST
      : bound % 4 === 0
        ? bound
        : 4 * Math.ceil(bound / 4) - 1;

export function decoded(bound: number, scale: bigint): { readonly value: Value; readonly isStrict: boolean } {
  return { value: Value.of(Math.ceil(bound / 4) + 0, scale), isStrict: bound % 4 !== 0 };
}

/** The gates that are rows, or columns, each after its arguments. */
interface Axis {
  readonly index: ReadonlyMap<Gate, number>;
  /** By gate: its cell, or −1. */
  readonly cell: Int32Array;
  readonly isMax: Uint8Array;
  /** The arguments of gate g are `offset[g]` up to `offset[g + 1]`. */
  readonly offset: Int32Array;
  readonly arg: Int32Array;
  /** For a row the most that an argument is delayed, and for a column minus the least. */
  readonly weight: Float64Array;
}

/** `below` − `above` ≤ `bound`, with `below` as a column and `above` as a row. */
interface Constraint {
  readonly below: number;
  readonly above: number;
  readonly bound: number;
  /** Whether it reads a gate that the step computes. */
  readonly isLate: boolean;
}

export interface Outcome {
  /** For each row of `wires` and each column, in that order. */
  readonly bounds: Float64Array;
  /** For each bound: the position in the zone before of the one that it comes from, or −1. */
  readonly origins: Int32Array;
  /** Likewise, for the bound that let the last literal hold. */
  readonly cause: number;
}

let matrix = new Float64Array(0);
let origin = new Int32Array(0);

export class Transfer {
  readonly #rows: Axis;
  readonly #columns: Axis;
  readonly #constraints: Constraint[] = [];
  /** By wire: its row or column, or −1 if it is not finite; and its offset. */
  readonly #ends: readonly (readonly [index: Int32Array, offset: Float64Array])[];
  readonly #reference: Int32Array;
  readonly #diagonal: Int32Array;
  #total = 0;

  /** Bounds each of `wires[0]` minus each of `wires[1]`, where `cube` holds. */
  constructor(
    readonly shape: Shape,
    cube: Cube,
    wires: readonly [rows: readonly Wire[], columns: readonly Wire[]],
    rangeOf: (open: number) => Interval,
    { isUncapped, isMuted }: Relaxation,
    budget: Budget,
  ) {
    const all = [...wires.flat(), ...cube.flatMap(({ below, above }) => [below, above])];
    const gates = gatesOf(
      all.flatMap(({ node }) => node ?? []),
      (open) => narrowed(rangeOf(open), open, cube),
    );
    const gateOf = ({ node }: Wire) => gates.get(node) as Gate;
    const needed = (roots: readonly Wire[]) => inOrder(roots.map(gateOf), ({ args }) => args.map(({ gate }) => gate));
    const used = needed(all);
    const ranges = used.flatMap(({ node }) => {
      if (node?.op !== "open") return [];
      const [wire, { low, high }] = [{ node, offset: Value.ZERO }, rangeOf(node.index)];
      return [
        ...(low.isFinite ? [{ below: { offset: low }, above: wire, isStrict: false }] : []),
        ...(high.isFinite && !isUncapped ? [{ below: wire, above: { offset: high }, isStrict: false }] : []),
      ];
    });
    const literals = [...ranges, ...cube];
    const finite = wires.map((side) => side.filter(({ offset }) => offset.isFinite));
    const rows = needed([...finite[0], ...literals.map(({ above }) => above)]);
    this.#rows = this.#axis(isMuted ? [SILENCE, ...rows] : rows, ({ high }) => high);
    this.#columns = this.#axis(needed([...finite[1], ...literals.map(({ below }) => below)]), ({ low }) =>
      low.negated(),
    );
    for (const { below, above, isStrict } of literals) {
      this.#constraints.push({
        below: this.#columns.index.get(gateOf(below)) as number,
        above: this.#rows.index.get(gateOf(above)) as number,
        bound: this.#encoded(above.offset.minus(below.offset)) - Number(isStrict),
        isLate: gateOf(below).args.length + gateOf(above).args.length > 0,
      });
    }
    this.#ends = [this.#rows, this.#columns].map(({ index }, side) => [
      Int32Array.from(wires[side], (wire) => (wire.offset.isFinite ? (index.get(gateOf(wire)) as number) : -1)),
      Float64Array.from(wires[side], ({ offset }) => (offset.isFinite ? this.#encoded(offset) : 0)),
    ]);
    const places = new Map(shape.references.map((cell, i) => [cell, i]));
    this.#reference = this.#columns.cell.map((cell) => places.get(cell) ?? -1);
    this.#diagonal = Int32Array.from(this.#rows.index.keys(), (gate) => this.#columns.index.get(gate) ?? -1);
    budget.spend(300 + 60 * gates.size);
    if (this.#total > LARGEST) throw new Unscaled();
  }

  /** Undefined if the cube cannot hold anywhere in `zone`. A start has no zone. */
  apply(zone: Float64Array | undefined, budget: Budget): Outcome | undefined {
    const [height, width] = [this.#rows.cell.length, this.#columns.cell.length];
    const work = (height + this.#rows.arg.length) * width + this.#columns.arg.length * height;
    budget.spend(40 + ((work + height * width * this.#constraints.length) >> 2));
    if (matrix.length < height * width)
      [matrix, origin] = [new Float64Array(height * width), new Int32Array(height * width)];
    this.#load(zone);
    let cause = NO_ORIGIN;
    for (const isLate of [false, true]) {
      const constraints = this.#constraints.filter((constraint) => constraint.isLate === isLate);
      if (isLate && constraints.length === 0) break;
      for (const constraint of constraints) {
        if (constraint === this.#constraints.at(-1)) cause = origin[constraint.above * width + constraint.below];
        if (!this.#tighten(constraint)) return undefined;
      }
      this.#propagate();
    }
    const isBroken = ({ below, above, bound }: Constraint) => matrix[above * width + below] + bound < 0;
    if (this.#constraints.some(isBroken)) return undefined;
    const [[rows, ahead], [columns, behind]] = this.#ends;
    const bounds = new Float64Array(rows.length * columns.length).fill(-Infinity);
    const origins = new Int32Array(bounds.length);
    for (let i = 0, at = 0; i < rows.length; i++) {
      for (let j = 0; j < columns.length; j++, at++) {
        if (rows[i] < 0 || columns[j] < 0) continue;
        bounds[at] = rounded(matrix[rows[i] * width + columns[j]] + ahead[i] - behind[j]);
        origins[at] = origin[rows[i] * width + columns[j]];
      }
    }
    return { bounds, origins, cause };
  }

  #load(zone: Float64Array | undefined): void {
    const [cells, reference, count] = [this.#rows.cell, this.#reference, this.shape.references.length];
    const width = reference.length;
    matrix.fill(Infinity, 0, cells.length * width);
    origin.fill(NO_ORIGIN, 0, cells.length * width);
    if (this.#rows.index.has(SILENCE)) matrix.fill(SILENT, 0, width);
    for (let row = 0; row < cells.length; row++) {
      for (let column = 0; zone && cells[row] >= 0 && column < width; column++) {
        if (reference[column] < 0) continue;
        origin[row * width + column] = cells[row] * count + reference[column];
        matrix[row * width + column] = zone[cells[row] * count + reference[column]];
      }
      if (this.#diagonal[row] < 0) continue;
      matrix[row * width + this.#diagonal[row]] = 0;
      origin[row * width + this.#diagonal[row]] = NO_ORIGIN;
    }
  }

  /** False if the constraint closes a negative circuit. */
  #tighten({ below, above, bound }: Constraint): boolean {
    const [height, width] = [this.#rows.cell.length, this.#columns.cell.length];
    if (matrix[above * width + below] + bound < 0) return false;
    for (let row = 0; row < height; row++) {
      const [lead, source] = [matrix[row * width + below] + bound, origin[row * width + below]];
      for (let column = 0; lead < Infinity && column < width; column++) {
        const through = lead + matrix[above * width + column];
        if (!(through < matrix[row * width + column])) continue;
        matrix[row * width + column] = Math.min(rounded(through), matrix[row * width + column]);
        origin[row * width + column] = source === NO_ORIGIN ? origin[above * width + column] : source;
      }
    }
    return true;
  }

  /** max(a, b) − c is the larger of a − c and b − c, and c − max(a, b) the smaller of c − a and c − b; dually for min. */
  #propagate(): void {
    const [rows, columns, bounds, origins] = [this.#rows, this.#columns, matrix, origin];
    const [height, width] = [rows.cell.length, columns.cell.length];
    for (let row = 0; row < height; row++) {
      const [first, end, base] = [rows.offset[row], rows.offset[row + 1], row * width];
      const sign = rows.isMax[row] ? 1 : -1;
      for (let column = 0; column < width; column++) {
        let [best, from] = [Infinity, -1];
        for (let a = first; a < end; a++) {
          const at = rows.arg[a] * width + column;
          const bound = bounds[at] + rows.weight[a];
          if (from < 0 || sign * bound > sign * best) {
            best = bound;
            from = at;
          }
        }
        if (from >= 0 && best <= bounds[base + column]) {
          bounds[base + column] = best;
          origins[base + column] = origins[from];
        }
        from = -1;
        const against = columns.isMax[column] ? -1 : 1;
        for (let a = columns.offset[column]; a < columns.offset[column + 1]; a++) {
          const at = base + columns.arg[a];
          const bound = bounds[at] + columns.weight[a];
          if (from < 0 || against * bound > against * best) {
            best = bound;
            from = at;
          }
        }
        if (from >= 0 && best < bounds[base + column]) {
          bounds[base + column] = best;
          origins[base + column] = origins[from];
        }
      }
    }
  }

  #axis(gates: readonly Gate[], weightOf: (delay: Interval) => Value): Axis {
    const index = new Map(gates.map((gate, i) => [gate, i]));
    const args = gates.flatMap((gate) => gate.args);
    const offset = new Int32Array(gates.length + 1);
    for (const [i, gate] of gates.entries()) offset[i + 1] = offset[i] + gate.args.length;
    return {
      index,
      cell: Int32Array.from(gates, (gate) =>
        gate.node?.op === "cell" ? gate.node.index : gate.node || gate === SILENCE ? -1 : this.shape.width,
      ),
      isMax: Uint8Array.from(gates, ({ op }) => Number(op === "max")),
      offset,
      arg: Int32Array.from(
        args,
        ({ gate }) => (gate.node?.op === "open" ? index.get(SILENCE) : undefined) ?? (index.get(gate) as number),
      ),
      weight: Float64Array.from(args, (delay) => this.#encoded(weightOf(delay))),
    };
  }

  #encoded(value: Value): number {
    const { scale } = this.shape;
    if (!value.isFinite) return Infinity;
    if (scale % value.den !== 0n) throw new Unscaled(lcm(scale, value.den));
    const bound = 4 * Number(value.scaled(scale));
    this.#total += Math.abs(bound);
    return bound;
  }
}

/** The range of an open input, cut by the literals that compare it with a constant. */
function narrowed(range: Interval, open: number, cube: Cube): Interval {
  const isIt = ({ node }: Wire) => node?.op === "open" && node.index === open;
  let { low, high } = range;
  for (const { below, above } of cube) {
    if (isIt(below) && !above.node) high = high.min(above.offset.minus(below.offset));
    if (isIt(above) && !below.node) low = low.max(below.offset.minus(above.offset));
  }
  return { low, high };
}
