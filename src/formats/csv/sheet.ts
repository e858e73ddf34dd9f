import { CsvError, parse } from "csv-parse/browser/esm/sync";
import type { Place } from "../../util/diagnostic";
import { grouped, LIMITS } from "../../util/limits";
import type { Source } from "../../util/source";
import { Problems, WHOLE_FILE } from "../common/problems";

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
  return commas === 0 && lines.length > 0 && /^(?:[-+−.\dε]\S*|eps)\s+(?:[-+−.\dε]|eps)/.test(lines[lines.length - 1])
    ? " "
    : ",";
}

/** A row that is not empty. */
export interface Row {
  /** Where it starts, counted from 1. */
  readonly line: number;
  /** Without the spaces around them, and without the empty ones at the row's end. */
  readonly cells: readonly string[];
  /** The number of cells, with those empty ones. */
  readonly width: number;
}

export const filledCells = ({ cells }: Row): string[] => cells.filter((cell) => cell !== "");

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** A CSV file as spreadsheets save it, with commas, semicolons or tabs. */
export class Sheet {
  readonly problems: Problems;
  readonly separator: string;
  readonly rows: Row[] = [];
  /** Those that have only separators. */
  readonly emptyRows: Row[] = [];
  #lines: string[] | undefined;

  constructor(
    readonly source: Source,
    separator?: string,
  ) {
    this.problems = new Problems(source);
    const stated = SEPARATOR_LINE.exec(source.text);
    this.separator = stated?.[1] ?? separator ?? separatorOf(source.text);
    const text = source.text.slice(stated?.[0].length);
    if (countOf("\n", text) + countOf(this.separator, text) > LIMITS.sheetCells) {
      this.problems.fail(
        WHOLE_FILE,
        "LIMIT",
        `the spreadsheet is past the limit of ${grouped(LIMITS.sheetCells)} cells`,
      );
    }
    let line = stated ? 2 : 1;
    for (const record of this.#records(text)) {
      const cells = (this.separator === " " ? record.filter((cell) => cell !== "") : record).map((cell) => cell.trim());
      const width = cells.length;
      while (cells.at(-1) === "") cells.pop();
      if (cells.length === 0 && width > 1) this.emptyRows.push({ line, cells, width });
      else if (cells.length > 0 && !this.#isMarkdown(cells)) this.rows.push({ line, cells, width });
      line += record.reduce((lines, cell) => lines + countOf("\n", cell), 1);
    }
  }

  /** A likely cause of a row that is too long. */
  get splitHint(): string | undefined {
    return this.separator === "," ? "a decimal comma needs semicolons between the cells" : undefined;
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

  /** A fence, or the line below the header of a table. */
  #isMarkdown(cells: readonly string[]): boolean {
    return (
      cells[0].startsWith("```") ||
      (this.separator === "|" && cells.every((cell) => /^(?::?--+:?|:-:?|-:)?$/.test(cell)))
    );
  }

  /** Only quotes need the parser, which builds an exception for each row that is not as long as the first. */
  *#records(text: string): Iterable<string[]> {
    const delimiter = this.separator;
    if (!text.includes('"')) {
      for (const line of text.split("\n")) yield line.split(delimiter);
      return;
    }
    try {
      const layout = { delimiter, record_delimiter: "\n", trim: delimiter !== " " };
      yield* parse(text, { ...layout, relax_column_count: true, relax_quotes: true });
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      const isOpen = error.code === "CSV_QUOTE_NOT_CLOSED";
      const line = Number(error.lines) + countOf("\n", this.source.text.slice(0, -text.length));
      const place = isOpen ? { offset: this.source.text.lastIndexOf('"') } : { line: line || 1, column: 1 };
      this.problems.fail(
        place,
        "QUOTE",
        isOpen ? "a quoted cell is not closed" : "a cell goes on after its closing quote",
      );
    }
  }
}
