import type { Arcs } from "../graph/arcs";
import type { Column } from "../numbers/column";
import { decimalPlaces, gcd, lcm, Value } from "../numbers/value";
import { DenseKernel } from "./dense";
import { EXACT, type Numbers, type Product } from "./domain";
import { withShortlist } from "./shortlist";
import { sparseProduct } from "./sparse";

/** The sum of two doubles up to this size is finite, so an infinity is always ε or ⊤. */
const LARGEST_FLOAT = 2 ** 1022;
const SMALLEST_FLOAT = 2 ** -1022;
/** The kernel is faster than the sparse product from this many entries on, if one in `DENSITY` is not ε. */
const LEAST_DENSE = 256;
const DENSITY = 12;

/** A result that the domain cannot hold. The caller repeats its step in the domain that `Doubles.after` gives. */
export class OutOfRange extends Error {
  /** `scale` is one at which the result would be whole, if that is all that is wrong. */
  constructor(readonly scale?: bigint) {
    super("a number is out of the range of its domain");
  }
}

/**
 * Numbers as doubles, with ε and ⊤ as the infinities. With a `scale` they are whole multiples of 1/scale, and every
 * operation is exact or throws `OutOfRange`. Without one they are floating point.
 */
export class Doubles implements Numbers<number> {
  readonly #limit: number;
  readonly #factor: number;
  /** Up to this size, a number has a decimal of at most 15 digits, which a double prints as it is. */
  readonly #mostDecimal: number;
  #kernel: DenseKernel | undefined;

  constructor(readonly scale?: bigint) {
    this.#limit = scale ? Number.MAX_SAFE_INTEGER : LARGEST_FLOAT;
    this.#factor = Number(scale ?? 1n);
    const places = scale && decimalPlaces(scale);
    this.#mostDecimal = typeof places === "number" ? (10 ** 15 / 10 ** places) * this.#factor : 0;
  }

  /** The exact domain in which to try again after `error`, if there is one. */
  after({ scale }: OutOfRange): Doubles | undefined {
    return scale && scale <= Number.MAX_SAFE_INTEGER ? new Doubles(scale) : undefined;
  }

  constant(value: Value): number {
    if (!value.isFinite) return value.toNumber();
    if (this.scale) {
      this.#require(value.den);
      return this.#finite(Number(value.scaled(this.scale)));
    }
    const nearest = value.toNumber();
    if (value.sign !== 0 && Math.abs(nearest) < SMALLEST_FLOAT) throw new OutOfRange();
    return this.#finite(nearest);
  }

  constants(column: Column): Float64Array {
    if (this.scale) this.#require(column.denominator);
    else for (const value of column.rest.values()) this.constant(value);
    const { values, bound } = column.scaled(this.scale ?? 1n);
    this.#finite(bound);
    return values;
  }

  /** The safe integer `count`. */
  whole(count: number): number {
    return this.#finite(count * this.#factor);
  }

  max(a: number, b: number): number {
    return Math.max(a, b);
  }

  min(a: number, b: number): number {
    return Math.min(a, b);
  }

  plus(a: number, b: number): number {
    const sum = a + b;
    if (Math.abs(sum) <= this.#limit) return sum;
    return Number.isNaN(sum) ? -Infinity : this.#checked(sum);
  }

  times(factor: Value): (a: number) => number {
    if (factor.sign === 0) return () => 0;
    const [num, den] = [Number(factor.num), Number(factor.den)];
    const { scale } = this;
    if (!scale) {
      const nearest = this.constant(factor);
      return (a) => (Number.isFinite(a) ? this.#finite(a * nearest) + 0 : a * nearest);
    }
    if (!Number.isSafeInteger(num) || !Number.isSafeInteger(den)) throw new OutOfRange();
    return (a) => {
      if (!Number.isFinite(a)) return a * num;
      if (a % den !== 0) throw new OutOfRange((scale * factor.den) / gcd(BigInt(a), factor.den));
      return this.#finite((a / den) * num) + 0;
    };
  }

  equals(a: number, b: number): boolean {
    return a === b;
  }

  compare(a: number, b: number): number {
    return a < b ? -1 : a > b ? 1 : 0;
  }

  isFinite(a: number): boolean {
    return Number.isFinite(a);
  }

  isEpsilon(a: number): boolean {
    return a === -Infinity;
  }

  toValue(a: number): Value {
    return this.scale || !Number.isFinite(a) ? Value.of(a, this.scale) : Value.nearest(a);
  }

  /** Each number as the double that prints as it, in full and without an exponent; as a `Value` if there is none. */
  toDecimals(values: readonly number[]): readonly (number | Value)[] {
    const factor = this.#factor;
    if (factor === 1) return values;
    const decimals: (number | Value)[] = values.slice();
    for (let i = 0; i < values.length; i++) {
      const size = Math.abs(values[i]);
      if (size === 0 || size === Infinity) continue;
      if (size < this.#mostDecimal && size / factor >= 1e-6) decimals[i] = values[i] / factor;
      else decimals[i] = this.toValue(values[i]);
    }
    return decimals;
  }

  product(arcs: Arcs, rows: number, columns: number): Product<number> {
    const matrix = { rows, columns, from: arcs.from, to: arcs.to, weight: this.constants(arcs.weight) };
    const dense = rows * columns >= LEAST_DENSE && arcs.from.length * DENSITY >= Math.max(rows, 32) * columns;
    if (dense) this.#kernel ??= DenseKernel.create();
    const full = (dense && this.#kernel?.product(matrix, this.scale !== undefined)) || sparseProduct(matrix);
    const limit = this.#limit;
    const checked: Product<number> = (x, into) => {
      full(x, into);
      // Rounding keeps the order of sums, so a maximum that is in range is exact even if a smaller sum was not.
      for (let row = 0; row < rows; row++) if (Math.abs(into[row]) > limit) this.#checked(into[row]);
    };
    return dense && this.scale ? withShortlist(matrix, checked) : checked;
  }

  #require(denominator: bigint): void {
    const scale = this.scale as bigint;
    if (scale % denominator !== 0n) throw new OutOfRange(lcm(scale, denominator));
  }

  #finite(a: number): number {
    if (Math.abs(a) <= this.#limit) return a;
    throw new OutOfRange();
  }

  #checked(a: number): number {
    return Number.isFinite(a) ? this.#finite(a) : a;
  }
}

export type Exactly = <Result>(compute: <T>(numbers: Numbers<T>) => Result) => Result;

/** `exactly` for a series of computations, each of which starts in the domain that sufficed for the one before. */
export function exactSeries(): Exactly {
  let numbers: Doubles | undefined = new Doubles(1n);
  return (compute) => {
    while (numbers) {
      try {
        return compute(numbers);
      } catch (error) {
        if (!(error instanceof OutOfRange)) throw error;
        numbers = numbers.after(error);
      }
    }
    return compute(EXACT);
  };
}

/** The result of `compute` in exact arithmetic: in scaled doubles if they can hold it, and else over again in fractions. */
export const exactly: Exactly = (compute) => exactSeries()(compute);
