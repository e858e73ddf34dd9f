import { CsvError, parse } from "csv-parse/sync";
import type { Place } from "../../base/diagnostic";
import type { Source } from "../../base/source";
import { Findings } from "../findings";

const SAMPLE_LINES = 50;
/** Excel's way to state the separator, on the first line. */
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*(?:\n|$)/i;

/** The separator that most of the first lines have. A tab or semicolon beats a comma, which may be a decimal one. */
function separatorOf(text: string): string {
  const lines = text
    .split("\n", SAMPLE_LINES)
    .map((line) => line.replace(/"[^"]*"/g, "q").trim())
    .filter((line) => line !== "");
  const having = (pattern: RegExp) => lines.filter((line) => pattern.test(line)).length;
  const commas = having(/,/);
  const others = { ";": having(/;/), "\t": having(/(?<![,;\t])\t+(?![,;\t])/), "|": having(/\|/) };
  const [best, count] = Object.entries(others).reduce((a, b) => (b[1] > a[1] ? b : a));
  if (count > 0 && (count >= commas || 2 * count > lines.length)) return best;
  // Numbers with spaces between them, as NumPy's savetxt writes.
  return commas === 0 && lines.length > 0 && /^[-+−.\d]\S*\s+[-+−.\d]/.test(lines[lines.length - 1]) ? " " : ",";
}

/** A row that is not empty. */
export interface Row {
  /** Where it starts, counted from 1. */
  readonly line: number;
  /** Without the spaces around them, and without the empty ones at the row's end. */
  readonly cells: readonly string[];
}

const countOf = (character: string, text: string) => (text.includes(character) ? text.split(character).length - 1 : 0);

/** A CSV file as spreadsheets save it, with commas, semicolons or tabs. */
export class Sheet {
  readonly findings: Findings;
  readonly separator: string;
  readonly rows: Row[] = [];
  #lines: string[] | undefined;

  constructor(
    readonly source: Source,
    separator?: string,
  ) {
    this.findings = new Findings(source);
    const stated = SEPARATOR_LINE.exec(source.text);
    this.separator = stated?.[1] ?? separator ?? separatorOf(source.text);
    let line = stated ? 2 : 1;
    for (const record of this.#records(stated ? `\n${source.text.slice(stated[0].length)}` : source.text).slice(
      line - 1,
    )) {
      const trimmed = record.map((cell) => cell.trim());
      const cells = this.separator === " " ? trimmed.filter((cell) => cell !== "") : trimmed;
      while (cells.at(-1) === "") cells.pop();
      if (cells.length > 0) this.rows.push({ line, cells });
      line += record.reduce((lines, cell) => lines + countOf("\n", cell), 1);
    }
  }

  /** Where a cell starts. */
  place({ line, cells }: Row, column: number): Place {
    this.#lines ??= this.source.text.split("\n");
    const text = this.#lines[line - 1] ?? "";
    let at = 0;
    for (let i = 0; i < column; i++) {
      const past = Math.max(text.indexOf(cells[i] ?? "", at), at) + (cells[i]?.length ?? 0);
      at = text.indexOf(this.separator, past) + 1 || text.length;
    }
    return { line, column: Math.max(text.indexOf(cells[column] ?? "", at), at) + 1 };
  }

  #records(text: string): string[][] {
    try {
      const layout = { delimiter: this.separator, record_delimiter: "\n", ltrim: this.separator !== " " };
      return parse(text, { ...layout, relax_column_count: true, relax_quotes: true });
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      const place = { offset: Math.max(this.source.text.lastIndexOf('"'), 0) };
      return this.findings.fail("QUOTE", "a quoted cell is not closed", place, "the file may be cut off");
    }
  }
}
