/** The entries of a large matrix as text. The digits of whole numbers go straight into bytes, with no string for each. */
import type { Column } from "../numbers/column";
import { Value } from "../numbers/value";
import { decodeUtf8, encodeUtf8 } from "../util/utf8";

export interface Entries {
  readonly height: number;
  readonly width: number;
  /** Row after row. */
  readonly entries: Column;
}

const [SPACE, MINUS, ZERO] = [32, 45, 48];
const LARGEST_SMALL = 2 ** 31 - 1;
const LONGEST_SMALL = 11;
/** ε and ⊤ take up to this many bytes in UTF-8. */
const BYTES_PER_CHARACTER = 3;

function lengthOf(whole: number): number {
  let length = whole < 0 ? 2 : 1;
  for (let limit = 10, size = Math.abs(whole); size >= limit; limit *= 10) length++;
  return length;
}

export class MatrixText {
  #bytes = new Uint8Array();
  readonly #infinite: readonly string[];

  constructor(
    readonly matrix: Entries,
    /** It must spell a whole number by its digits, and all else in ASCII, but for ε and ⊤. */
    readonly speller: (value: Value) => string,
  ) {
    this.#infinite = [Value.EPSILON, Value.TOP].map(speller);
  }

  /** By column: the length of its longest entry. */
  widths(): Int32Array {
    const { height, width } = this.matrix;
    const widths = new Int32Array(width);
    for (let row = 0; row < height; row++) this.#widen(widths, row * width);
    return widths;
  }

  /** One row, each entry padded on the left to its column's width. `separator` is ASCII. */
  row(row: number, separator: string, widths?: Int32Array): string {
    const { width, entries } = this.matrix;
    const cells = entries.mantissa.subarray(row * width, (row + 1) * width);
    const room = width * (LONGEST_SMALL + separator.length) + (widths?.reduce((sum, each) => sum + each, 0) ?? 0);
    const start = entries.denominator === 1n ? putBackwards(cells, separator, widths, this.#room(room), room) : -1;
    if (start >= 0) return decodeUtf8(this.#bytes, start, room);
    let at = 0;
    for (let column = 0, cell = row * width; column < width; column++, cell++) {
      const text = this.#unlessSmall(cell);
      const length = text === undefined ? lengthOf(entries.mantissa[cell]) : text.length;
      const padding = widths ? widths[column] - length : 0;
      const bytes = this.#room(at + separator.length + padding + BYTES_PER_CHARACTER * length);
      for (let i = 0; column > 0 && i < separator.length; i++) bytes[at++] = separator.charCodeAt(i);
      for (let i = 0; i < padding; i++) bytes[at++] = SPACE;
      at = text === undefined ? putDigits(bytes, at, entries.mantissa[cell] | 0, length) : putText(bytes, at, text);
    }
    return decodeUtf8(this.#bytes, 0, at);
  }

  #widen(widths: Int32Array, first: number): void {
    for (let column = 0; column < widths.length; column++) {
      const length =
        this.#unlessSmall(first + column)?.length ?? lengthOf(this.matrix.entries.mantissa[first + column]);
      if (length > widths[column]) widths[column] = length;
    }
  }

  /** The text of an entry; undefined for a whole number of 32 bits. */
  #unlessSmall(cell: number): string | undefined {
    const { entries } = this.matrix;
    const number = entries.mantissa[cell];
    if (Math.abs(number) <= LARGEST_SMALL && entries.places[cell] === 0) return undefined;
    return Math.abs(number) === Infinity ? this.#infinite[Number(number > 0)] : this.speller(entries.at(cell));
  }

  #room(length: number): Uint8Array {
    if (length <= this.#bytes.length) return this.#bytes;
    const larger = new Uint8Array(2 * length);
    larger.set(this.#bytes);
    this.#bytes = larger;
    return larger;
  }
}

/** A whole row from its end, which needs no lengths. Gives where it starts; −1 unless all are whole numbers of 32 bits. */
function putBackwards(
  cells: Float64Array,
  separator: string,
  widths: Int32Array | undefined,
  bytes: Uint8Array,
  end: number,
): number {
  let at = end;
  for (let column = cells.length - 1; column >= 0; column--) {
    const whole = cells[column] | 0;
    if (whole !== cells[column] || whole < -LARGEST_SMALL) return -1;
    const first = widths ? at - widths[column] : at;
    let rest = whole < 0 ? -whole : whole;
    do {
      const tens = (rest / 10) | 0;
      bytes[--at] = ZERO + rest - tens * 10;
      rest = tens;
    } while (rest > 0);
    if (whole < 0) bytes[--at] = MINUS;
    while (at > first) bytes[--at] = SPACE;
    for (let i = column > 0 ? separator.length : 0; i > 0; ) bytes[--at] = separator.charCodeAt(--i);
  }
  return at;
}

function putDigits(bytes: Uint8Array, start: number, whole: number, length: number): number {
  const first = whole < 0 ? start + 1 : start;
  bytes[start] = MINUS;
  for (let at = start + length - 1, rest = Math.abs(whole) | 0; at >= first; at--, rest = (rest / 10) | 0) {
    bytes[at] = ZERO + (rest % 10);
  }
  return start + length;
}

const ENCODED = new Map(["ε", "⊤"].map((sign) => [sign, encodeUtf8(sign)]));

function putText(bytes: Uint8Array, start: number, text: string): number {
  const encoded = ENCODED.get(text);
  const length = encoded?.length ?? text.length;
  for (let i = 0; i < length; i++) bytes[start + i] = encoded ? encoded[i] : text.charCodeAt(i);
  return start + length;
}
