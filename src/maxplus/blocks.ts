/** Products and closures of dense matrices, in place, over any kind of number. */
import type { Meter } from "../graph/cycles/network";

/** A rectangle within a matrix that is stored row after row. */
export interface Block<Cells> {
  readonly cells: Cells;
  /** The position of its first entry. */
  readonly start: number;
  /** From one row to the next. */
  readonly stride: number;
  readonly height: number;
  readonly width: number;
}

export const wholeBlock = <Cells>(cells: Cells, height: number, width: number): Block<Cells> => ({
  cells,
  start: 0,
  stride: width,
  height,
  width,
});

type Entries<T> = Record<number, T>;

export interface Arithmetic<T, Cells extends Entries<T>> {
  readonly epsilon: T;
  /** ⊗. Where ε meets ⊤, it may give anything that is above nothing. */
  plus(a: T, b: T): T;
  isAbove(a: T, b: T): boolean;
  /** ⊤ for a number above 0, and else 0. */
  star(a: T): T;
  /** How many of these operations are one unit of work. */
  readonly perUnit: number;
  /** A faster `addProduct`; false if it cannot take these blocks. */
  addProduct?(c: Block<Cells>, a: Block<Cells>, b: Block<Cells>): boolean;
}

/** Below this size, splitting a closure costs more than the faster product saves. */
const LEAST_SPLIT = 16;

export class BlockAlgebra<T, Cells extends Entries<T>> {
  constructor(
    readonly numbers: Arithmetic<T, Cells>,
    readonly meter: Meter,
  ) {}

  /** c ⊕= a ⊗ b. O(n³). */
  addProduct(c: Block<Cells>, a: Block<Cells>, b: Block<Cells>): void {
    if (this.numbers.addProduct?.(c, a, b)) return;
    for (let i = 0; i < c.height; i++) {
      for (let k = 0; k < a.width; k++) this.#addRow(c, i, a.cells[a.start + i * a.stride + k], b, k);
    }
  }

  /**
   * Replaces the square `a` by a⁺, with ⊤ wherever a path meets a positive circuit. Kleene's algorithm, by halves, so
   * that nearly all of its n³ steps are products.
   */
  close(a: Block<Cells>): void {
    const { height: size, stride } = a;
    if (size <= LEAST_SPLIT) {
      this.#closeByPivots(a);
      return;
    }
    const half = LEAST_SPLIT * Math.ceil(size / 2 / LEAST_SPLIT);
    const part = (row: number, column: number): Block<Cells> => ({
      ...a,
      start: a.start + half * (row * stride + column),
      height: row ? size - half : half,
      width: column ? size - half : half,
    });
    for (const [own, other] of [
      [0, 1],
      [1, 0],
    ]) {
      const [inside, out, back] = [part(own, own), part(own, other), part(other, own)];
      this.close(inside);
      this.addProduct(out, inside, out);
      this.addProduct(back, back, inside);
      this.addProduct(part(other, other), back, out);
    }
  }

  #closeByPivots(a: Block<Cells>): void {
    const { cells, start, stride, height } = a;
    for (let k = 0; k < height; k++) {
      const loops = this.numbers.star(cells[start + k * stride + k]);
      for (let i = 0; i < height; i++)
        this.#addRow(a, i, this.numbers.plus(cells[start + i * stride + k], loops), a, k);
    }
  }

  /** Row `i` of `c` ⊕= `factor` ⊗ row `k` of `b`. */
  #addRow(c: Block<Cells>, i: number, factor: T, b: Block<Cells>, k: number): void {
    const { numbers } = this;
    if (!numbers.isAbove(factor, numbers.epsilon)) return;
    this.meter.spend(c.width / numbers.perUnit);
    const [into, from]: Entries<T>[] = [c.cells, b.cells];
    const [first, source] = [c.start + i * c.stride, b.start + k * b.stride];
    for (let j = 0; j < c.width; j++) {
      const sum = numbers.plus(factor, from[source + j]);
      if (numbers.isAbove(sum, into[first + j])) into[first + j] = sum;
    }
  }
}
