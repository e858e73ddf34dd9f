import { commonDenominator, Value } from "./value";

/** Decimals of up to this many digits are exact in a double. */
export const SAFE_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: SAFE_DIGITS + 1 }, (_, places) => Number(`1e${places}`));

/** Values as whole multiples of 1/scale, in doubles, with ε and ⊤ as the infinities. */
export interface Scaled {
  /** Never to be written: it may be the column's own storage. */
  readonly values: Float64Array;
  /** The largest finite magnitude. The doubles are exact if it is at most `Number.MAX_SAFE_INTEGER`. */
  readonly bound: number;
}

/**
 * A list of exact values at nine bytes each. Entry i is `mantissa[i]` / 10^`places[i]`; where that cannot hold
 * it (1/3, or more than 15 digits), the mantissa is NaN and the entry is in `rest`.
 */
export class Column {
  #denominator: bigint | undefined;

  constructor(
    readonly mantissa: Float64Array,
    readonly places: Uint8Array = new Uint8Array(mantissa.length),
    readonly rest: ReadonlyMap<number, Value> = new Map(),
  ) {}

  static of(values: Iterable<Value>): Column {
    const builder = new ColumnBuilder();
    for (const value of values) builder.push(value);
    return builder.build();
  }

  /** `length` times one whole or infinite number. */
  static filled(length: number, whole: number): Column {
    return new Column(new Float64Array(length).fill(whole));
  }

  /** The inverse of `scaled`, for safe integers and infinities. It may keep `values`. */
  static ofScaled(values: Float64Array, scale: bigint): Column {
    const places = POWERS_OF_TEN.findIndex((power) => BigInt(power) === scale);
    if (places < 0) return Column.of(Array.from(values, (value) => Value.of(value, scale)));
    const column = new Column(values, places > 0 ? new Uint8Array(values.length).fill(places) : undefined);
    column.#denominator = scale;
    return column;
  }

  get length(): number {
    return this.mantissa.length;
  }

  at(i: number): Value {
    const mantissa = this.mantissa[i];
    return Number.isNaN(mantissa) ? (this.rest.get(i) as Value) : Value.of(mantissa, POWERS_OF_TEN[this.places[i]]);
  }

  isEpsilon(i: number): boolean {
    return this.mantissa[i] === -Infinity;
  }

  isTop(i: number): boolean {
    return this.mantissa[i] === Infinity;
  }

  get hasEpsilon(): boolean {
    return this.mantissa.includes(-Infinity);
  }

  get hasTop(): boolean {
    return this.mantissa.includes(Infinity);
  }

  toArray(): Value[] {
    return Array.from(this.mantissa, (_, i) => this.at(i));
  }

  /** Swaps ε and ⊤. */
  negated(): Column {
    const rest = new Map(Array.from(this.rest, ([i, value]) => [i, value.negated()]));
    const mantissa = this.mantissa.map((entry) => 0 - entry);
    return new Column(mantissa, this.places, rest);
  }

  /** The entries at `indices`, in that order. */
  select(indices: ArrayLike<number>): Column {
    const builder = new ColumnBuilder(indices.length);
    for (let i = 0; i < indices.length; i++) builder.pushFrom(this, indices[i]);
    return builder.build();
  }

  /** A scale that makes every finite entry whole. */
  get denominator(): bigint {
    if (this.#denominator === undefined) {
      const { places } = this;
      let most = 0;
      for (let i = 0; i < places.length; i++) if (places[i] > most) most = places[i];
      this.#denominator = commonDenominator(this.rest.values(), 10n ** BigInt(most));
    }
    return this.#denominator;
  }

  /** The entries times `scale`: whole where it is a multiple of `denominator`, and rounded otherwise. */
  scaled(scale: bigint): Scaled {
    const { mantissa, places } = this;
    let values = mantissa;
    if (scale !== 1n || this.denominator !== 1n || this.rest.size > 0) {
      const factors = POWERS_OF_TEN.map((power) => Value.of(scale, power));
      const up = factors.map((factor) => Value.of(factor.num).toNumber());
      const down = factors.map((factor) => Number(factor.den));
      values = new Float64Array(mantissa.length);
      for (let i = 0; i < values.length; i++) {
        const product = (mantissa[i] * up[places[i]]) / down[places[i]];
        const overflowed = !Number.isFinite(product) && Number.isFinite(mantissa[i]);
        values[i] = overflowed ? Math.sign(product) * Number.MAX_VALUE : product;
      }
      for (const [i, value] of this.rest) values[i] = value.times(factors[0]).toNumber();
    }
    return { values, bound: largestMagnitude(values) };
  }
}

/** The largest magnitude among the finite `values`, or 0. */
export function largestMagnitude(values: ArrayLike<number>): number {
  let bound = 0;
  for (let i = 0; i < values.length; i++) {
    const magnitude = Math.abs(values[i]);
    if (magnitude > bound && magnitude !== Infinity) bound = magnitude;
  }
  return bound;
}

export class ColumnBuilder {
  length = 0;
  #mantissa: Float64Array;
  #places: Uint8Array;
  readonly #rest = new Map<number, Value>();

  constructor(capacity = 16) {
    this.#mantissa = new Float64Array(Math.max(capacity, 1));
    this.#places = new Uint8Array(this.#mantissa.length);
  }

  /** The mantissa of the entry added last, which shows whether it is ε or ⊤. */
  get last(): number {
    return this.#mantissa[this.length - 1];
  }

  /** Adds `mantissa` / 10^`places`, for a safe integer or an infinity and at most 15 places. */
  pushDecimal(mantissa: number, places = 0): void {
    if (this.length === this.#mantissa.length) this.#grow(1);
    this.#mantissa[this.length] = mantissa + 0; // −0 becomes 0
    this.#places[this.length++] = places;
  }

  pushWholes(wholes: Int32Array): void {
    if (this.length + wholes.length > this.#mantissa.length) this.#grow(wholes.length);
    this.#mantissa.set(wholes, this.length);
    this.#places.fill(0, this.length, this.length + wholes.length);
    this.length += wholes.length;
  }

  push(value: Value): void {
    if (!value.isFinite) {
      this.pushDecimal(value.toNumber());
      return;
    }
    const den = Number(value.den);
    const places = POWERS_OF_TEN.findIndex((power) => power >= den && power % den === 0);
    // Both factors are whole, so a product that looks safe is exact.
    const mantissa = places < 0 ? Number.NaN : Number(value.num) * (POWERS_OF_TEN[places] / den);
    if (Number.isSafeInteger(mantissa)) {
      this.pushDecimal(mantissa, places);
    } else {
      this.#rest.set(this.length, value);
      this.pushDecimal(Number.NaN);
    }
  }

  pushFrom(column: Column, i: number): void {
    if (Number.isNaN(column.mantissa[i])) this.#rest.set(this.length, column.at(i));
    this.pushDecimal(column.mantissa[i], column.places[i]);
  }

  pushAll(column: Column): void {
    if (this.length + column.length > this.#mantissa.length) this.#grow(column.length);
    this.#mantissa.set(column.mantissa, this.length);
    this.#places.set(column.places, this.length);
    for (const [i, value] of column.rest) this.#rest.set(this.length + i, value);
    this.length += column.length;
  }

  /**
   * Adds what `Value.parse` reads in `text`, rounded to `round` places if that is given; false, with nothing
   * added, if it reads nothing. Short decimals take no BigInt.
   */
  pushLiteral(text: string, round?: number): boolean {
    if (this.pushShortDecimal(text, round)) return true;
    const value = Value.parse(text);
    if (value) this.push(round === undefined ? value : value.rounded(round));
    return value !== undefined;
  }

  build(): Column {
    return new Column(this.#mantissa.subarray(0, this.length), this.#places.subarray(0, this.length), this.#rest);
  }

  /**
   * Adds `text`, or its part from `first` to `end`, if that is a plain decimal of up to 15 digits and `mostPlaces`
   * places; says whether it did.
   */
  pushShortDecimal(text: string, mostPlaces = SAFE_DIGITS, first = 0, end = text.length): boolean {
    const start = text.charCodeAt(first) === 45 ? first + 1 : first;
    let mantissa = 0;
    let point = -1;
    for (let i = start; i < end; i++) {
      const digit = text.charCodeAt(i) - 48;
      if (digit >= 0 && digit <= 9) mantissa = mantissa * 10 + digit;
      else if (digit === -2 && point < 0) point = i;
      else return false;
    }
    const digits = end - start - (point < 0 ? 0 : 1);
    const places = point < 0 ? 0 : end - point - 1;
    if (digits <= 0 || digits > SAFE_DIGITS || places > mostPlaces) return false;
    this.pushDecimal(start > first ? -mantissa : mantissa, places);
    return true;
  }

  #grow(count: number): void {
    const mantissa = new Float64Array(Math.max(2 * this.#mantissa.length, this.length + count));
    const places = new Uint8Array(mantissa.length);
    mantissa.set(this.#mantissa);
    places.set(this.#places);
    this.#mantissa = mantissa;
    this.#places = places;
  }
}
