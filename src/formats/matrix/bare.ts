/** A wide rectangle of nothing but numbers, as a program saves it, read in one pass over its bytes. */
import { Column, ColumnBuilder, SAFE_DIGITS } from "../../numbers/column";
import { decodeUtf8 } from "../../util/utf8";
import type { Grid } from "../common/table";

const [NEWLINE, SPACE, TAB, COMMA, MINUS, ZERO] = [10, 32, 9, 44, 45, 48];
/** Far wider than any list of arcs, and than a row of decimal commas that could be taken for another. */
const LEAST_WIDTH = 32;
const SPELT_OUT = new Map(
  Object.entries({ "-inf": -Infinity, "-Inf": -Infinity, eps: -Infinity, inf: Infinity, Inf: Infinity }),
);

class Cells {
  count = 0;
  /** Whole and infinite numbers; NaN for the others, which are in `#others`. */
  readonly #wholes: Float64Array;
  readonly #others = new ColumnBuilder();

  constructor(
    readonly bytes: Uint8Array,
    readonly separator: number,
  ) {
    this.#wholes = new Float64Array((bytes.length >> 1) + 1);
  }

  /** Adds the cells from `start` up to `end`; false if one is no number. */
  addLine(start: number, end: number): boolean {
    const { bytes, separator } = this;
    const wholes = this.#wholes;
    let count = this.count;
    for (let at = start; at < end; at++) {
      if (bytes[at] === SPACE) continue;
      const first = at;
      const sign = bytes[at] === MINUS ? 1 : 0;
      let whole = 0;
      for (at += sign; at < end && (bytes[at] ^ ZERO) <= 9; at++) whole = whole * 10 + (bytes[at] ^ ZERO);
      if ((at === end || bytes[at] === separator) && at > first + sign && at - first <= SAFE_DIGITS) {
        wholes[count++] = sign ? 0 - whole : whole;
        continue;
      }
      while (at < end && bytes[at] !== separator) at++;
      const text = decodeUtf8(bytes, first, at);
      const infinite = SPELT_OUT.get(text);
      if (infinite === undefined && !this.#others.pushLiteral(text)) return false;
      wholes[count++] = infinite ?? Number.NaN;
    }
    this.count = count;
    return true;
  }

  build(): Column {
    const wholes = this.#wholes.subarray(0, this.count);
    if (this.#others.length === 0) return Column.ofScaled(wholes, 1n);
    const [all, others] = [new ColumnBuilder(wholes.length), this.#others.build()];
    for (let i = 0, other = 0; i < wholes.length; i++) {
      if (Number.isNaN(wholes[i])) all.pushFrom(others, other++);
      else all.pushDecimal(wholes[i]);
    }
    return all.build();
  }
}

/** Undefined for any other file, and for one with a fault, which the general readers then name. */
export function bareGrid(bytes: Uint8Array): Grid | undefined {
  const firstLine = bytes.subarray(0, Math.max(bytes.indexOf(NEWLINE), 0));
  const cells = new Cells(bytes, [TAB, COMMA].find((each) => firstLine.includes(each)) ?? SPACE);
  let [width, height] = [0, 0];
  for (let start = 0; start < bytes.length; ) {
    const found = bytes.indexOf(NEWLINE, start);
    const end = found < 0 ? bytes.length : found;
    if (!cells.addLine(start, end)) return undefined;
    start = end + 1;
    if (cells.count === width * height) continue;
    width ||= cells.count;
    if (width < LEAST_WIDTH || cells.count !== width * ++height) return undefined;
  }
  const values = cells.build();
  // A first row that counts the columns may be a header.
  const counts = values.mantissa.subarray(0, width).every((cell, i, [first]) => cell === first + i);
  return counts ? undefined : { height, width, values, diagnostics: [] };
}
