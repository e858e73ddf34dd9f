import { BLOCK_BYTES, KERNEL } from "#generated/kernel";
import type { Meter } from "../graph/cycles/network";
import { largestMagnitude } from "../numbers/column";
import type { Block } from "./blocks";
import type { Product } from "./domain";
import type { DoubleMatrix } from "./sparse";

/**
 * Integer lanes hold ε as −4·`reach`, weights of magnitude below `reach`, and a vector shifted so that its finite
 * entries lie in (−2·`reach`, 0]. No sum overflows, and one is finite exactly if it is above −3·`reach`.
 */
const LANES = {
  i16: { View: Int16Array, reach: 2 ** 12 },
  i32: { View: Int32Array, reach: 2 ** 28 },
  f64: { View: Float64Array, reach: Infinity },
} as const;

type LaneName = keyof typeof LANES;
type Routine = (matrix: number, x: number, xEnd: number, out: number, outEnd: number) => void;
type Conversion = (doubles: number, end: number, lanes: number, shift: number, least: number) => void;
type Exports = Record<LaneName, Routine> &
  Record<`${LaneName}${"Encode" | "Decode"}`, Conversion> &
  Record<"latest" | "earliest", (doubles: number, end: number) => number> & {
    readonly memory: { buffer: ArrayBuffer; grow(pages: number): number };
  };

/** Node's types leave WebAssembly out. It is absent under `--jitless`. */
declare const WebAssembly:
  | {
      validate(bytes: Uint8Array): boolean;
      Module: new (bytes: Uint8Array) => object;
      Instance: new (module: object) => { exports: Exports };
    }
  | undefined;

const PAGE_BYTES = 2 ** 16;
const MOST_BYTES = 2 ** 30;
const STEPS_PER_UNIT = 256;
const DOUBLE_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** A stretch of the kernel's memory, in bytes. */
interface Span {
  readonly start: number;
  readonly end: number;
}

const laneFor = (reach: number): LaneName =>
  reach < LANES.i16.reach ? "i16" : reach < LANES.i32.reach ? "i32" : "f64";

const roundUp = (count: number, unit: number) => Math.ceil(count / unit) * unit;

let compiled: object | null | undefined;

/** Dense products on WebAssembly SIMD, each in the narrowest lanes that hold its numbers. */
export class DenseKernel {
  readonly #exports: Exports;
  /** All of the memory. */
  #doubles = new Float64Array();
  #used = 0;
  #promised = 0;

  private constructor(exports: Exports) {
    this.#exports = exports;
  }

  /** Undefined on a machine without WebAssembly SIMD. */
  static create(): DenseKernel | undefined {
    if (typeof WebAssembly === "undefined") return undefined;
    if (compiled === undefined) {
      const bytes = Uint8Array.from(atob(KERNEL), (byte) => byte.charCodeAt(0));
      compiled = WebAssembly.validate(bytes) ? new WebAssembly.Module(bytes) : null;
    }
    try {
      return compiled ? new DenseKernel(new WebAssembly.Instance(compiled).exports) : undefined;
    } catch {
      // A limit on address space, as by `ulimit -v`, leaves no room for a WebAssembly memory.
      return undefined;
    }
  }

  /** `whole` promises that every finite weight and entry is a safe integer. Undefined if the memory is full. */
  product(matrix: DoubleMatrix, whole: boolean): Product<number> | undefined {
    const { rows, columns, weight } = matrix;
    this.#promised += (2 + 4 + 8) * roundUp(rows, BLOCK_BYTES) * (columns + 4);
    if (this.#promised > MOST_BYTES) return undefined;
    const largest = whole && !weight.includes(Infinity) ? largestMagnitude(weight) : Infinity;
    const [vector, result] = [columns, rows].map((count) => this.#reserve(roundUp(count, 2) * DOUBLE_BYTES));
    const [first, firstResult] = [vector.start / DOUBLE_BYTES, result.start / DOUBLE_BYTES];
    this.#doubles.fill(-Infinity, first, vector.end / DOUBLE_BYTES);
    const { latest, earliest } = this.#exports;
    const inLanes = (lane: LaneName) => this.#inLanes(matrix, lane, vector, result);
    const ready: Partial<Record<LaneName, (shift: number) => void>> = {};
    return (x, into) => {
      this.#doubles.set(x.length === columns ? x : x.slice(0, columns), first);
      const shift = latest(vector.start, vector.end);
      if (shift === -Infinity) return;
      const needed = Math.max(largest, (shift - earliest(vector.start, vector.end)) / 2);
      const lane = laneFor(needed);
      ready[lane] ??= inLanes(lane);
      ready[lane](lane === "f64" ? 0 : shift);
      const doubles = this.#doubles;
      for (let row = 0; row < rows; row++) {
        if (doubles[firstResult + row] > into[row]) into[row] = doubles[firstResult + row];
      }
    };
  }

  /**
   * c ⊕= a ⊗ b, for safe integers and infinities; `c` may overlap the others. One strip of columns of `b` stays in the
   * cache while all rows of `a` pass by. False if the memory is too small.
   */
  addProduct(c: Block<Float64Array>, a: Block<Float64Array>, b: Block<Float64Array>, meter: Meter): boolean {
    const lane = laneFor(Math.max(reachOf(a), reachOf(b)));
    const { reach, View } = LANES[lane];
    const bytes = View.BYTES_PER_ELEMENT;
    const [lanes, depth, used] = [BLOCK_BYTES / bytes, a.width, this.#used];
    if (used + (a.height + lanes) * (depth * bytes + BLOCK_BYTES) > MOST_BYTES) return false;
    const sizes = [a.height * depth * bytes, depth * BLOCK_BYTES, a.height * BLOCK_BYTES];
    const spans = sizes.map((size) => this.#reserve(size));
    this.#used = used;
    const [rows, strip, out] = spans;
    const { memory, [lane]: multiply } = this.#exports;
    const [rowCells, stripCells, outCells] = spans.map(
      ({ start, end }) => new View(memory.buffer, start, (end - start) / bytes),
    );
    pack(a, 0, depth, rowCells, depth, -4 * reach);
    for (let first = 0; first < c.width; first += lanes) {
      meter.spend((a.height * depth * lanes) / STEPS_PER_UNIT);
      const count = Math.min(lanes, c.width - first);
      pack(b, first, count, stripCells, lanes, -4 * reach);
      multiplyRows(multiply, strip.start, rows, depth * bytes, out.start);
      unpack(outCells, lanes, -3 * reach, c, first, count);
    }
    return true;
  }

  /** Multiplies the doubles in `vector`, which fit the lanes once `shift` is taken off, and writes those of `result`. */
  #inLanes(matrix: DoubleMatrix, lane: LaneName, vector: Span, result: Span): (shift: number) => void {
    const { reach, View } = LANES[lane];
    const bytes = View.BYTES_PER_ELEMENT;
    const x = this.#reserve(matrix.columns * bytes);
    const out = this.#reserve(roundUp(matrix.rows * bytes, BLOCK_BYTES));
    const cells = this.#reserve((out.end - out.start) * matrix.columns);
    const exports = this.#exports;
    layOut(matrix, new View(exports.memory.buffer, cells.start, (cells.end - cells.start) / bytes).fill(-4 * reach));
    const [encode, multiply, decode] = [exports[`${lane}Encode`], exports[lane], exports[`${lane}Decode`]];
    return (shift) => {
      encode(vector.start, vector.end, x.start, shift, -4 * reach);
      multiply(cells.start, x.start, x.end, out.start, out.end);
      decode(result.start, result.end, out.start, shift, -3 * reach);
    };
  }

  /** A spare block follows each span, since a conversion moves whole vectors. */
  #reserve(bytes: number): Span {
    const { memory } = this.#exports;
    const start = this.#used;
    this.#used += roundUp(bytes, BLOCK_BYTES) + BLOCK_BYTES;
    if (this.#used > memory.buffer.byteLength) {
      memory.grow(Math.ceil((this.#used - memory.buffer.byteLength) / PAGE_BYTES));
      this.#doubles = new Float64Array(memory.buffer);
    }
    return { start, end: start + bytes };
  }
}

/** Writes the weights into `cells` block by block, and a block column by column. */
function layOut({ columns, from, to, weight }: DoubleMatrix, cells: LaneCells): void {
  const height = BLOCK_BYTES / cells.BYTES_PER_ELEMENT;
  for (let arc = 0; arc < from.length; arc++) {
    const inBlock = to[arc] & (height - 1);
    const cell = (to[arc] - inBlock) * columns + from[arc] * height + inBlock;
    if (weight[arc] > cells[cell]) cells[cell] = weight[arc];
  }
}

type LaneCells = Int16Array | Int32Array | Float64Array;

/** One strip times each of `rows`. This loop stands alone, since V8 would else compile its whole caller, and often. */
function multiplyRows(multiply: Routine, strip: number, { start, end }: Span, rowBytes: number, out: number): void {
  for (let x = start, y = out; x < end; x += rowBytes, y += BLOCK_BYTES)
    multiply(strip, x, x + rowBytes, y, y + BLOCK_BYTES);
}

/** The largest magnitude in `block`, ε aside. */
function reachOf({ cells, start, stride, height, width }: Block<Float64Array>): number {
  let reach = 0;
  for (let i = 0; i < height; i++) {
    for (let at = start + i * stride, end = at + width; at < end; at++) {
      if (Math.abs(cells[at]) > reach && cells[at] !== -Infinity) reach = Math.abs(cells[at]);
    }
  }
  return reach;
}

/** Copies `count` columns of `block`, from `first`, into rows that are `step` apart. */
function pack(
  block: Block<Float64Array>,
  first: number,
  count: number,
  into: LaneCells,
  step: number,
  epsilon: number,
) {
  const { cells, start, stride, height } = block;
  for (let i = 0; i < height; i++) {
    const from = start + i * stride + first;
    for (let j = 0; j < count; j++) into[i * step + j] = cells[from + j] === -Infinity ? epsilon : cells[from + j];
  }
}

/** The reverse of `pack`, by ⊕. What is not above `finite` is ε. */
function unpack(
  sums: LaneCells,
  step: number,
  finite: number,
  block: Block<Float64Array>,
  first: number,
  count: number,
) {
  const { cells, start, stride, height } = block;
  for (let i = 0; i < height; i++) {
    const to = start + i * stride + first;
    for (let j = 0; j < count; j++) {
      const sum = sums[i * step + j];
      if (sum > finite && sum > cells[to + j]) cells[to + j] = sum;
    }
  }
}
