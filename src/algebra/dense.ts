import { BLOCK_BYTES, KERNEL } from "#generated/kernel";
import { largestMagnitude } from "./column";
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
type Exports = Record<LaneName, Routine> & { readonly memory: { buffer: ArrayBuffer; grow(pages: number): number } };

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

/** Where a matrix lies in the kernel's memory, in one lane type, with room for a vector and a result. */
interface Layout {
  readonly matrix: number;
  readonly x: number;
  readonly out: number;
  readonly end: number;
}

const roundUp = (count: number, unit: number) => Math.ceil(count / unit) * unit;

let compiled: object | null | undefined;

/** Dense products on WebAssembly SIMD, each in the narrowest lanes that hold its numbers. */
export class DenseKernel {
  readonly #exports: Exports;
  #views = this.#viewsOf(new ArrayBuffer(0));
  #used = 0;
  #promised = 0;

  private constructor(exports: Exports) {
    this.#exports = exports;
  }

  /** Undefined on a machine without WebAssembly SIMD. */
  static create(): DenseKernel | undefined {
    if (typeof WebAssembly === "undefined") return undefined;
    if (compiled === undefined) {
      const bytes = Buffer.from(KERNEL, "base64");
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
    this.#promised += (2 + 4 + 8) * roundUp(rows, BLOCK_BYTES) * (columns + 2);
    if (this.#promised > MOST_BYTES) return undefined;
    const largest = whole && !weight.includes(Infinity) ? largestMagnitude(weight) : Infinity;
    const layouts: Partial<Record<LaneName, Layout>> = {};
    return (x, into) => {
      let latest = -Infinity;
      let earliest = Infinity;
      for (let column = 0; column < columns; column++) {
        const entry = x[column];
        if (entry > latest) latest = entry;
        if (entry < earliest && entry !== -Infinity) earliest = entry;
      }
      if (latest === -Infinity) return;
      const needed = Math.max(largest, (latest - earliest) / 2);
      const lane = needed < LANES.i16.reach ? "i16" : needed < LANES.i32.reach ? "i32" : "f64";
      layouts[lane] ??= this.#layOut(matrix, lane);
      this.#multiply(matrix, lane, layouts[lane], lane === "f64" ? 0 : latest, x, into);
    };
  }

  #multiply(matrix: DoubleMatrix, lane: LaneName, layout: Layout, shift: number, x: readonly number[], into: number[]) {
    const { rows, columns } = matrix;
    const { reach, View } = LANES[lane];
    const [view, bytes] = [this.#views[lane], View.BYTES_PER_ELEMENT];
    const [epsilon, finite] = [-4 * reach, -3 * reach];
    for (let column = 0, at = layout.x / bytes; column < columns; column++, at++) {
      const entry = x[column];
      view[at] = entry === -Infinity ? epsilon : entry - shift;
    }
    this.#exports[lane](layout.matrix, layout.x, layout.x + columns * bytes, layout.out, layout.end);
    for (let row = 0, at = layout.out / bytes; row < rows; row++, at++) {
      const result = view[at];
      if (result > finite && result + shift > into[row]) into[row] = result + shift;
    }
  }

  #layOut({ rows, columns, from, to, weight }: DoubleMatrix, lane: LaneName): Layout {
    const { reach, View } = LANES[lane];
    const bytes = View.BYTES_PER_ELEMENT;
    const columnBytes = roundUp(rows * bytes, BLOCK_BYTES);
    const matrix = this.#used;
    const x = matrix + columnBytes * columns;
    const out = x + roundUp(columns * bytes, BLOCK_BYTES);
    this.#used = out + columnBytes;
    const { memory } = this.#exports;
    if (this.#used > memory.buffer.byteLength) {
      memory.grow(Math.ceil((this.#used - memory.buffer.byteLength) / PAGE_BYTES));
      this.#views = this.#viewsOf(memory.buffer);
    }
    const cells = this.#views[lane].subarray(matrix / bytes, x / bytes).fill(-4 * reach);
    const height = BLOCK_BYTES / bytes;
    for (let arc = 0; arc < from.length; arc++) {
      const inBlock = to[arc] & (height - 1);
      const cell = (to[arc] - inBlock) * columns + from[arc] * height + inBlock;
      if (weight[arc] > cells[cell]) cells[cell] = weight[arc];
    }
    return { matrix, x, out, end: this.#used };
  }

  #viewsOf(buffer: ArrayBuffer) {
    return { i16: new Int16Array(buffer), i32: new Int32Array(buffer), f64: new Float64Array(buffer) };
  }
}
