/** Dense max-plus matrices with exact entries, ε and ⊤ among them. */
import type { Arcs } from "../graph/arcs";
import type { Meter } from "../graph/cycles/network";
import { Column, ColumnBuilder } from "../numbers/column";
import { lcm, Value } from "../numbers/value";
import { LimitError } from "../util/errors";
import { grouped, LIMITS } from "../util/limits";
import { IntList } from "../util/lists";
import { type Arithmetic, BlockAlgebra, wholeBlock } from "./blocks";
import { DenseKernel } from "./dense";

export interface Matrix {
  readonly height: number;
  readonly width: number;
  /** Row after row. */
  readonly entries: Column;
}

/** The number of entries of a matrix of this shape. Throws a `LimitError` if they are too many. */
export function cellCount(height: number, width: number): number {
  if (height * width <= LIMITS.entries) return height * width;
  const shape = `${grouped(height)} × ${grouped(width)}`;
  throw new LimitError(`a matrix of ${shape} is past the limit of ${grouped(LIMITS.entries)} entries`);
}

export function identity(size: number): Matrix {
  const entries = new Float64Array(cellCount(size, size)).fill(-Infinity);
  for (let i = 0; i < size; i++) entries[i * (size + 1)] = 0;
  return { height: size, width: size, entries: new Column(entries) };
}

export const matrixOfRows = (rows: readonly (readonly Value[])[]): Matrix => ({
  height: rows.length,
  width: rows[0]?.length ?? 0,
  entries: Column.of(rows.flat()),
});

/** Entry (i, j) is the heaviest of the arcs from j to i. Their lags play no part. */
export function matrixOfArcs(size: number, { from, to, weight }: Arcs): Matrix {
  const heaviest = new Int32Array(cellCount(size, size)).fill(-1);
  for (let arc = 0; arc < from.length; arc++) {
    const cell = to[arc] * size + from[arc];
    if (heaviest[cell] < 0 || weight.at(arc).compare(weight.at(heaviest[cell])) > 0) heaviest[cell] = arc;
  }
  const entries = new ColumnBuilder(heaviest.length);
  for (const arc of heaviest) {
    if (arc < 0) entries.pushDecimal(-Infinity);
    else entries.pushFrom(weight, arc);
  }
  return { height: size, width: size, entries: entries.build() };
}

/** An arc from j to i for each entry (i, j) but ε. */
export function arcsOf({ width, entries }: Matrix): Arcs {
  const present = new IntList();
  for (let cell = 0; cell < entries.length; cell++) if (!entries.isEpsilon(cell)) present.push(cell);
  const cells = present.view();
  return {
    from: cells.map((cell) => cell % width),
    to: cells.map((cell) => cell / width),
    weight: entries.select(cells),
  };
}

export function transposed({ height, width, entries }: Matrix): Matrix {
  const cells = new Int32Array(entries.length).map((_, cell) => (cell % height) * width + Math.floor(cell / height));
  return { height: width, width: height, entries: entries.select(cells) };
}

/** Each entry's opposite. This swaps the max-plus algebra with the min-plus one. */
export const negated = (a: Matrix): Matrix => ({ ...a, entries: a.entries.negated() });

export const diagonalOf = ({ height, entries }: Matrix): Value[] =>
  Array.from({ length: height }, (_, i) => entries.at(i * (height + 1)));

/** The entries of some columns as whole doubles at one scale; undefined unless `growth` times the largest is exact. */
function inDoubles(columns: readonly Column[], growth: number): { scale: bigint; values: Float64Array[] } | undefined {
  const scale = columns.reduce((common, { denominator }) => lcm(common, denominator), 1n);
  const scaled = columns.map((column) => column.scaled(scale));
  if (scaled.some(({ bound }) => bound * growth > Number.MAX_SAFE_INTEGER)) return undefined;
  return { scale, values: scaled.map(({ values }) => values) };
}

const ENTRYWISE = {
  max: Math.max,
  min: Math.min,
  plus: (a: number, b: number) => (a === -Infinity || b === -Infinity ? -Infinity : a + b),
};

/** `op` of each entry of `a` with that of `b`, which has the same shape or is a scalar. */
export function entrywise(op: keyof typeof ENTRYWISE, a: Matrix, b: Matrix | Value): Matrix {
  const [other, step] = b instanceof Value ? [Column.of([b]), 0] : [b.entries, 1];
  const doubles = inDoubles([a.entries, other], 2);
  if (!doubles)
    return { ...a, entries: Column.of(a.entries.toArray().map((entry, i) => entry[op](other.at(i * step)))) };
  const [[left, right], apply] = [doubles.values, ENTRYWISE[op]];
  const result = new Float64Array(left.length);
  for (let i = 0; i < result.length; i++) result[i] = apply(left[i], right[i * step]);
  return { ...a, entries: Column.ofScaled(result, doubles.scale) };
}

export function equal(a: Matrix, b: Matrix): boolean {
  const [left, right] = inDoubles([a.entries, b.entries], 1)?.values ?? [];
  if (left) return left.every((entry, i) => entry === right[i]);
  return a.entries.toArray().every((entry, i) => entry.equals(b.entries.at(i)));
}

const FRACTIONS: Arithmetic<Value, Value[]> = {
  epsilon: Value.EPSILON,
  plus: (a, b) => a.plus(b),
  isAbove: (a, b) => a.compare(b) > 0,
  star: (a) => (a.sign > 0 ? Value.TOP : Value.ZERO),
  perUnit: 1,
};

/** A product of fewer steps does not repay laying it out for the kernel. */
const LEAST_FOR_KERNEL = 1024;

/** ε + ⊤ is NaN, which is above nothing. */
function wholeDoubles(meter: Meter): BlockAlgebra<number, Float64Array> {
  let kernel: DenseKernel | null | undefined;
  const numbers: Arithmetic<number, Float64Array> = {
    epsilon: -Infinity,
    plus: (a, b) => a + b,
    isAbove: (a, b) => a > b,
    star: (a) => (a > 0 ? Infinity : 0),
    perUnit: 16,
    addProduct(c, a, b) {
      if (c.height * c.width * a.width < LEAST_FOR_KERNEL) return false;
      if (kernel === undefined) kernel = DenseKernel.create() ?? null;
      return kernel?.addProduct(c, a, b, meter) ?? false;
    },
  };
  return new BlockAlgebra(numbers, meter);
}

/** a ⊗ b, where `a` is as wide as `b` is high. */
export function product(a: Matrix, b: Matrix, meter: Meter): Matrix {
  const { height } = a;
  const { width } = b;
  const multiply = <T, Cells extends Record<number, T>>(algebra: BlockAlgebra<T, Cells>, [c, left, right]: Cells[]) => {
    algebra.addProduct(
      wholeBlock(c, height, width),
      wholeBlock(left, height, a.width),
      wholeBlock(right, b.height, width),
    );
    return c;
  };
  const cells = cellCount(height, width);
  const doubles = inDoubles([a.entries, b.entries], 2);
  if (doubles) {
    const result = multiply(wholeDoubles(meter), [new Float64Array(cells).fill(-Infinity), ...doubles.values]);
    return { height, width, entries: Column.ofScaled(result, doubles.scale) };
  }
  const operands = [Array<Value>(cells).fill(Value.EPSILON), a.entries.toArray(), b.entries.toArray()];
  return { height, width, entries: Column.of(multiply(new BlockAlgebra(FRACTIONS, meter), operands)) };
}

/**
 * a⁺ = a ⊕ a² ⊕ …, or a* = I ⊕ a⁺: the heaviest paths, with ⊤ where they meet a positive circuit. O(n³).
 */
export function closure(kind: "plus" | "star", a: Matrix, meter: Meter): Matrix {
  const size = a.height;
  const close = <T, Cells extends Record<number, T>>(algebra: BlockAlgebra<T, Cells>, cells: Cells) => {
    algebra.close(wholeBlock(cells, size, size));
    const entries: Record<number, T> = cells;
    for (let i = 0; kind === "star" && i < size; i++)
      entries[i * (size + 1)] = algebra.numbers.star(cells[i * (size + 1)]);
    return cells;
  };
  // A finite entry is the weight of a path without repeats, and two of them are added.
  const doubles = inDoubles([a.entries], 2 * size);
  if (!doubles) return { ...a, entries: Column.of(close(new BlockAlgebra(FRACTIONS, meter), a.entries.toArray())) };
  return { ...a, entries: Column.ofScaled(close(wholeDoubles(meter), doubles.values[0].slice()), doubles.scale) };
}

/** The greatest x with a ⊗ x ≤ b. */
export const leftResidual = (a: Matrix, b: Matrix, meter: Meter): Matrix =>
  negated(product(transposed(a), negated(b), meter));

/** The greatest x with x ⊗ a ≤ b. */
export const rightResidual = (b: Matrix, a: Matrix, meter: Meter): Matrix =>
  negated(product(negated(b), transposed(a), meter));

/** By squaring. What all entries have in common is kept apart, so that they stay small unless they grow at different rates. */
export function power(a: Matrix, exponent: bigint, meter: Meter): Matrix {
  if (exponent === 0n) return identity(a.height);
  let [result, shift] = [a, Value.ZERO];
  for (const bit of exponent.toString(2).slice(1)) {
    const { entries } = result;
    const some = entries.mantissa.findIndex((entry) => Math.abs(entry) !== Infinity);
    if (some >= 0) {
      [result, shift] = [entrywise("plus", result, entries.at(some).negated()), shift.plus(entries.at(some))];
    }
    [result, shift] = [product(result, result, meter), shift.plus(shift)];
    if (bit === "1") result = product(result, a, meter);
  }
  return entrywise("plus", result, shift);
}
