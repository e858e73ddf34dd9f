import { type ColumnBuilder, SAFE_DIGITS } from "../../numbers/column";
import type { Place } from "../../util/diagnostic";
import { UserError } from "../../util/errors";
import { grouped, LIMITS } from "../../util/limits";
import type { Source } from "../../util/source";
import { quoted } from "../../util/text";
import { decodeUtf8 } from "../../util/utf8";
import { checkLineCount } from "./line-count";
import type { NameTable } from "./name-table";
import { Problems } from "./problems";

/** The kinds of byte. The first two make up words. */
const DIGIT = 0;
const LETTER = 1;
const SPACE = 2;
const MARK = 3;
const NEWLINE = 4;

const LINE_FEED = 10;
const BLANK = 32;
const ZERO = 48;
const MINUS = 45;
const POINT = 46;
/** Whole numbers of up to this many digits fit a 32-bit integer. */
const SHORT_DIGITS = 9;

/** A fault in one field of the current line. The scanner reports it, and goes on with the next line. */
export class LineError extends UserError {
  constructor(
    readonly diagnosticCode: string,
    readonly field: number,
    message: string,
    hint?: string,
  ) {
    super(message, hint);
  }
}

/** Splits a file into lines, and each line into fields, in one pass over its bytes and without making strings. */
export class LineScanner {
  readonly problems: Problems;
  readonly bytes: Uint8Array;
  /** The current line, counted from 1. */
  line = 0;
  /** Its number of fields, and how many of them are marks. */
  count = 0;
  marks = 0;
  /** Three entries a field: its start, its end, and its value if it is a short run of digits, else −1. */
  #fields = new Int32Array(3 * 16);
  #lineStart = 0;
  #next = 0;
  readonly #kinds = new Uint8Array(256).fill(LETTER);

  /** Fields end at white space, and each character of `marks` is a field of its own. */
  constructor(source: Source, marks = "") {
    this.problems = new Problems(source);
    checkLineCount(this.problems);
    this.bytes = source.bytes;
    this.#kinds.fill(DIGIT, ZERO, ZERO + 10);
    for (const space of " \t\v\f") this.#kinds[space.charCodeAt(0)] = SPACE;
    for (const mark of marks) this.#kinds[mark.charCodeAt(0)] = MARK;
    this.#kinds["\n".charCodeAt(0)] = NEWLINE;
  }

  /** Calls `read` at each line that is not blank. What it throws is reported, all at once, after the last line. */
  forEachLine(read: () => void): void {
    while (this.advance()) {
      try {
        read();
      } catch (error) {
        if (!(error instanceof LineError)) this.#stopAt(error);
        this.problems.error(this.place(error.field), error.diagnosticCode, error.message, error.hint);
      }
    }
    this.problems.stopIfFailed();
  }

  /** The result of `read` at the current line, without which reading cannot go on. */
  attempt<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      this.#stopAt(error);
    }
  }

  /** Moves to the next line that is not blank; false if there is none. */
  advance(): boolean {
    const bytes = this.bytes;
    const kinds = this.#kinds;
    const length = bytes.length;
    let at = this.#next;
    let used = 0;
    this.marks = 0;
    while (used === 0 && at < length) {
      this.line++;
      this.#lineStart = at;
      while (at < length) {
        const start = at;
        const kind = kinds[bytes[at++]];
        if (kind === SPACE) continue;
        if (kind === NEWLINE) break;
        let value = bytes[start] - ZERO;
        let letters = kind;
        if (kind === MARK) this.marks++;
        else {
          for (; at < length; at++) {
            const digit = bytes[at] - ZERO;
            if (digit >>> 0 > 9) break;
            value = (Math.imul(value, 10) + digit) | 0;
          }
          for (; at < length && kinds[bytes[at]] <= LETTER; at++) letters = LETTER;
        }
        if (used === this.#fields.length) this.#grow();
        const fields = this.#fields;
        fields[used++] = start;
        fields[used++] = at;
        fields[used++] = letters === DIGIT && at - start <= SHORT_DIGITS ? value : -1;
      }
    }
    this.#next = at;
    this.count = (used / 3) | 0;
    return used > 0;
  }

  /**
   * Reads on for as long as lines are the one `letter` and short runs of digits, each after one space, with a
   * value from `least` to `most` for each position. The values go into `rows` until that is full. Gives the lines read.
   */
  readPlainLines(letter: string, least: Int32Array, most: Int32Array, rows: Int32Array): number {
    const bytes = this.bytes;
    const first = letter.charCodeAt(0);
    const width = least.length;
    // Reading past the end would cost the optimised code, so the last lines are left.
    const last = bytes.length - (width + 1) * (SHORT_DIGITS + 2);
    let next = this.#next;
    let lines = 0;
    for (let used = 0; used + width <= rows.length && next < last && bytes[next] === first; lines++) {
      let at = next + 1;
      let field = 0;
      for (; field < width && bytes[at] === BLANK; field++) {
        const start = ++at;
        let value = 0;
        for (let code = bytes[at]; code >= ZERO && code <= ZERO + 9; code = bytes[++at]) {
          value = (Math.imul(value, 10) + code - ZERO) | 0;
        }
        if (at === start || at - start > SHORT_DIGITS || value < least[field] || value > most[field]) break;
        rows[used++] = value;
      }
      if (field < width || bytes[at] !== LINE_FEED) break;
      // Code after the loop would not yet have run when V8 optimises it, and would undo that on each call.
      next = this.#next = at + 1;
      this.line++;
    }
    return lines;
  }

  start(field: number): number {
    return this.#fields[3 * field];
  }

  end(field: number): number {
    return this.#fields[3 * field + 1];
  }

  /** The text from the start of one field to the end of the `last`. */
  text(field: number, last = field): string {
    return decodeUtf8(this.bytes, this.start(field), this.end(last));
  }

  /** The white space between a field and the next one, or the end of the line. */
  gapAfter(field: number): string {
    let end = this.end(field);
    while (this.#kinds[this.bytes[end]] === SPACE) end++;
    return decodeUtf8(this.bytes, this.end(field), end);
  }

  /** Whether there is such a field, and it is this ASCII `word`. */
  is(field: number, word: string): boolean {
    const start = this.start(field);
    if (field >= this.count || this.end(field) - start !== word.length) return false;
    for (let i = 0; i < word.length; i++) if (this.bytes[start + i] !== word.charCodeAt(i)) return false;
    return true;
  }

  startsWith(field: number, character: string): boolean {
    return this.bytes[this.start(field)] === character.charCodeAt(0);
  }

  /** Whether the file ends inside the current line. */
  get isCutOff(): boolean {
    return this.count > 0 && this.end(this.count - 1) === this.bytes.length;
  }

  name(field: number, table: NameTable): number {
    return table.intern(this.bytes, this.start(field), this.end(field));
  }

  /** The field's value if it is a short run of digits; else −1. */
  digits(field: number): number {
    return this.#fields[3 * field + 2];
  }

  /** The field as a whole number from `least` to `most`. `what` it stands for goes in the error. */
  whole(field: number, what: string, least: number, most: number): number {
    const value = this.digits(field);
    return value >= least && value <= most ? value : this.#longWhole(field, what, least, most);
  }

  /** Adds the field to `column` if it is a decimal or an infinity; else false. */
  pushNumber(field: number, column: ColumnBuilder, round?: number): boolean {
    const value = this.digits(field);
    if (value < 0) return this.#pushLongNumber(field, column, round);
    column.pushDecimal(value);
    return true;
  }

  /** Where a field starts; for one past the last, where the line ends. */
  place(field: number): Place {
    const offset = field < this.count ? this.start(field) : this.end(this.count - 1);
    return { line: this.line, column: decodeUtf8(this.bytes, this.#lineStart, offset).length + 1 };
  }

  /** The last line, for what is missing from the file. */
  get endPlace(): Place {
    return { line: Math.max(this.line, 1), column: 1 };
  }

  #stopAt(error: unknown): never {
    if (!(error instanceof UserError)) throw error;
    const [code, field] = error instanceof LineError ? [error.diagnosticCode, error.field] : ["LIMIT", 0];
    this.problems.fail(this.place(field), code, error.message, error.hint);
  }

  #longWhole(field: number, what: string, least: number, most: number): number {
    const text = this.text(field);
    const value = /^\+?\d+(?:\.0*)?$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    const range = `from ${grouped(least)} to ${grouped(most)}`;
    throw new LineError("WHOLE_NUMBER", field, `${what} must be a whole number ${range}, not ${quoted(text)}`);
  }

  /** A short decimal takes no string; `pushLiteral` reads whatever else there is. */
  #pushLongNumber(field: number, column: ColumnBuilder, round?: number): boolean {
    const { bytes } = this;
    const end = this.end(field);
    const negative = bytes[this.start(field)] === MINUS;
    const start = this.start(field) + (negative ? 1 : 0);
    let mantissa = end > start && end - start <= SAFE_DIGITS ? 0 : -1;
    let places = 0;
    for (let i = start; i < end && mantissa >= 0; i++) {
      if (bytes[i] === POINT && places === 0 && i + 1 < end) places = end - i - 1;
      else mantissa = this.#kinds[bytes[i]] === DIGIT ? mantissa * 10 + bytes[i] - ZERO : -1;
    }
    if (mantissa < 0 || places > (round ?? places)) {
      return !this.is(field, ".") && column.pushLiteral(this.text(field), round);
    }
    column.pushDecimal(negative ? -mantissa : mantissa, places);
    return true;
  }

  #grow(): void {
    if (this.#fields.length > 3 * LIMITS.entries) {
      this.problems.fail(this.endPlace, "LIMIT", `a line is past the limit of ${grouped(LIMITS.entries)} fields`);
    }
    const larger = new Int32Array(2 * this.#fields.length);
    larger.set(this.#fields);
    this.#fields = larger;
  }
}
