import { printable } from "../util/text";
import type { Write } from "../util/write";
import type { Style } from "./style";
import { isPlain, widthOf } from "./width";

export interface TableColumn {
  readonly title: string;
  /** Numbers go to the right; the default is left. */
  readonly align?: "left" | "right";
  /** Texts that may come in any row, for which a long table makes room from the start. */
  readonly names?: readonly string[];
}

/** A table of up to this many rows and cells is short. */
const MOST_ROWS = 200;
const MOST_CELLS = 4000;

/**
 * A table that takes its rows one at a time. A short one is laid out at its end; a long one streams in the same
 * look, with room for its numbers to grow steadily until `expectedRows`, and columns that widen if they must.
 * Cells are plain text, and are escaped here.
 */
export class TableWriter {
  #held: string[][] | undefined = [];
  readonly #titles: string[];
  #widths: number[] = [];

  constructor(
    readonly columns: readonly TableColumn[],
    readonly write: Write,
    readonly style: Style,
    readonly expectedRows = 0,
  ) {
    this.#titles = columns.map(({ title }) => printable(title));
  }

  row(texts: readonly string[]): void {
    const cells = texts.map((text) => (isPlain(text) ? text : printable(text)));
    const held = this.#held;
    if (!held) {
      this.write(this.#line(cells));
    } else if (held.push(cells) > MOST_ROWS || held.length * cells.length > MOST_CELLS) {
      this.#begin(held, true);
    }
  }

  end(): void {
    if (this.#held) this.#begin(this.#held, false);
    this.write(this.#rule("└┴┘"));
  }

  /** Settles the widths, and writes the head and the rows so far. */
  #begin(rows: readonly string[][], isLong: boolean): void {
    const widest = (texts: readonly string[]) => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
    const digits = isLong ? Math.max(0, Math.ceil(Math.log10(this.expectedRows / rows.length))) : 0;
    this.#held = undefined;
    this.#widths = this.columns.map(({ align, names = [] }, i) =>
      Math.max(
        widest(rows.map((cells) => cells[i])) + (align === "right" ? digits : 0),
        widest([this.#titles[i], ...(isLong ? names.map(printable) : [])]),
      ),
    );
    this.write(this.#rule("┌┬┐") + this.#line(this.#titles, this.style.strong));
    if (rows.length > 0) this.write(this.#rule("├┼┤"));
    for (const cells of rows) this.write(this.#line(cells));
  }

  #line(cells: readonly string[], paint = (text: string) => text): string {
    let line = "│";
    for (let i = 0; i < cells.length; i++) {
      const width = widthOf(cells[i]);
      this.#widths[i] = Math.max(this.#widths[i], width);
      const space = " ".repeat(this.#widths[i] - width);
      line += ` ${paint(this.columns[i].align === "right" ? space + cells[i] : cells[i] + space)} │`;
    }
    return `${line}\n`;
  }

  #rule([left, middle, right]: string): string {
    return `${left}${this.#widths.map((width) => "─".repeat(width + 2)).join(middle)}${right}\n`;
  }
}

export function writeTable(
  columns: readonly TableColumn[],
  rows: Iterable<readonly string[]>,
  write: Write,
  style: Style,
): void {
  const table = new TableWriter(columns, write, style);
  for (const row of rows) table.row(row);
  table.end();
}

/** Labelled lines, with their texts in one column. */
export function renderFacts(facts: readonly (readonly [label: string, text: string])[], style: Style): string {
  const width = Math.max(...facts.map(([label]) => label.length));
  return facts.map(([label, text]) => `${style.strong(label.padEnd(width))}  ${printable(text)}\n`).join("");
}
