/** The syntax of TU Eindhoven's `.mpm` files. */
import { type Column, ColumnBuilder } from "../../numbers/column";
import type { Place } from "../../util/diagnostic";
import { LIMITS } from "../../util/limits";
import { counted, quoted } from "../../util/text";
import { pushNumber } from "../common/number";
import type { Problems } from "../common/problems";

const SPACE = /(?:[\s,]+|\/\/.*|\/\*[\s\S]*?\*\/)/y;
const TOKEN = /[[\]():=]|[^\s,[\]():=/]+(?:\s*\/\s*\d+)?|\/\*?|$/y;
const NAME = /^[\p{L}_][\p{L}\p{N}_.-]*$/u;
const MOST_MATRICES = 10_000;

export interface Table {
  readonly name: string;
  readonly labels: readonly string[];
  readonly rows: number;
  readonly columns: number;
  /** Row by row. */
  readonly entries: Column;
  readonly place: Place;
}

export interface MpmFile {
  readonly name: string;
  readonly matrices: ReadonlyMap<string, Table>;
  /** The names of its vector and event sequences. */
  readonly sequences: readonly string[];
}

class Parser {
  readonly #text: string;
  #token = "";
  #at = 0;
  #count = 0;

  constructor(
    readonly problems: Problems,
    readonly round: number | undefined,
  ) {
    this.#text = problems.source.text;
    this.#next();
  }

  file(): MpmFile {
    for (const word of ["max-plus", "model"]) this.#expect(word, 'the file must begin with "max-plus model NAME:"');
    const name = this.#name();
    this.#expect(":");
    const matrices = new Map<string, Table>();
    const sequences: string[] = [];
    if (this.#take("matrices")) {
      while (!this.#atSectionEnd()) {
        const table = this.#table();
        if (matrices.has(table.name))
          this.problems.fail(table.place, "DUPLICATE", `there are two matrices ${table.name}`);
        if (matrices.size === MOST_MATRICES) this.problems.failPast(MOST_MATRICES, "matrices", table.place);
        matrices.set(table.name, table);
      }
    }
    if (this.#takeHeading("vector")) while (!this.#atSectionEnd()) sequences.push(this.#table().name);
    if (this.#takeHeading("event")) while (!this.#atSectionEnd()) sequences.push(this.#eventSequence());
    if (this.#token !== "") this.#fail('"matrices", "vector sequences" or "event sequences", in this order,');
    return { name, matrices, sequences };
  }

  #table(): Table {
    const place = { offset: this.#at };
    const name = this.#name();
    const labels: string[] = [];
    if (this.#take("(")) while (!this.#take(")")) labels.push(this.#name());
    this.#expect("=");
    this.#expect("[");
    const entries = new ColumnBuilder();
    let [rows, columns] = [0, 0];
    for (; !this.#take("]"); rows++) {
      const [offset, length] = [this.#at, this.#row(entries)];
      if (rows === 0) columns = length;
      if (length === columns) continue;
      this.problems.fail(
        { offset },
        "ROW_LENGTH",
        `this row has ${counted(length, "entry", "entries")}, but the first has ${columns}`,
      );
    }
    return { name, labels, rows, columns, entries: entries.build(), place };
  }

  #eventSequence(): string {
    const name = this.#name();
    this.#expect("=");
    this.#row(new ColumnBuilder());
    return name;
  }

  /** Adds a row in brackets to `entries`, and gives its length. */
  #row(entries: ColumnBuilder): number {
    const before = entries.length;
    const place = () => ({ offset: this.#at });
    const push = () => this.#token !== "." && pushNumber(this.#token, entries, this.round);
    this.#expect("[");
    for (; !this.#take("]"); this.#next()) if (!this.problems.within(place, push)) this.#fail('a number, -inf or "]"');
    return entries.length - before;
  }

  #atSectionEnd(): boolean {
    return this.#token === "" || this.#seesHeading("vector") || this.#seesHeading("event");
  }

  #seesHeading(word: string): boolean {
    return this.#token === word && /^\s+sequences\b/.test(this.#text.slice(this.#at + word.length));
  }

  #takeHeading(word: string): boolean {
    return this.#seesHeading(word) && this.#take(word) && this.#take("sequences");
  }

  #name(): string {
    const name = this.#token;
    if (!NAME.test(name)) this.#fail("a name");
    this.#next();
    return name;
  }

  #take(token: string): boolean {
    if (this.#token !== token) return false;
    this.#next();
    return true;
  }

  #expect(token: string, hint?: string): void {
    if (!this.#take(token)) this.#fail(quoted(token), hint);
  }

  #fail(needed: string, hint?: string): never {
    const cutOff = this.#token === "";
    const found = cutOff
      ? "the file ends"
      : this.#token === "/*"
        ? "a comment is not closed"
        : `found ${quoted(this.#token)}`;
    const offset = cutOff ? this.#text.trimEnd().length : this.#at;
    return this.problems.fail(
      { offset },
      "SYNTAX",
      `${found} where ${needed} is needed`,
      hint ?? (cutOff ? "it may be cut off" : undefined),
    );
  }

  /** Commas are optional everywhere, so they count as space. */
  #next(): void {
    this.#at += this.#token.length;
    for (SPACE.lastIndex = this.#at; SPACE.test(this.#text); ) this.#at = SPACE.lastIndex;
    if (this.#count++ > LIMITS.sheetCells) {
      this.problems.failPast(LIMITS.sheetCells, "numbers, names and brackets", { offset: this.#at });
    }
    TOKEN.lastIndex = this.#at;
    this.#token = (TOKEN.exec(this.#text) as RegExpExecArray)[0];
  }
}

export const parseMpm = (problems: Problems, round: number | undefined): MpmFile => new Parser(problems, round).file();
