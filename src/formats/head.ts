import type { Source } from "../util/source";
import { decodeUtf8 } from "../util/utf8";
import { looksLikeNumber } from "./common/number";

const HEAD_BYTES = 65536;
const COMMENT = /^(?:```|#|\/\/|%(?:[\s%]|$)|c(?:\s(?!\s*[:=])|$))/;

/** The start of a file, from which its format is told. */
export class Head {
  readonly text: string;
  readonly isWhole: boolean;
  /** Trimmed, and without blank ones and comments. */
  readonly lines: readonly string[];
  #rows: string[][] | undefined;
  #isNumeric: boolean | undefined;

  constructor(readonly source: Source) {
    const text = decodeUtf8(source.bytes, 0, Math.min(source.bytes.length, HEAD_BYTES));
    this.isWhole = source.bytes.length <= HEAD_BYTES;
    const end = this.isWhole ? text.length : Math.max(text.lastIndexOf("\n"), 0) || text.lastIndexOf(" ");
    this.text = text.slice(0, end);
    this.lines = this.text
      .split("\n")
      .map((line) => line.trim())
      .filter((line) => line !== "" && !COMMENT.test(line));
  }

  get first(): string {
    return this.lines[0] ?? "";
  }

  /** The words of each line. */
  get rows(): readonly (readonly string[])[] {
    this.#rows ??= this.lines.map((line) => line.split(/\s+/));
    return this.#rows;
  }

  /** The most words on a line. */
  get width(): number {
    return this.rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  }

  /** Whether every word is a number, or stands in the place of one. */
  get isNumeric(): boolean {
    const isCell = (word: string) => /^(?:\d+|e|nan?|-)$/i.test(word) || looksLikeNumber(word);
    this.#isNumeric ??= this.lines.length > 0 && this.rows.every((row) => row.every(isCell));
    return this.#isNumeric;
  }

  /** Whether the words make a square, but for one row or for one cell in some rows. */
  get isNearlySquare(): boolean {
    const { rows, width } = this;
    return rows.length > 1 && Math.abs(width - rows.length) <= 1 && rows.every((row) => row.length >= width - 1);
  }
}
