/** The spreadsheet of a run's inputs: a header that names the columns, and then a row for each step. */

import { type Column, ColumnBuilder } from "../../numbers/column";
import type { Diagnostic, Place } from "../../util/diagnostic";
import { withoutIndices } from "../../util/names";
import type { Source } from "../../util/source";
import { listed, quoted, suggestion } from "../../util/text";
import { isTotal } from "../common/margins";
import { loosely, noteTitles } from "../common/table";
import { SheetNumbers } from "./numbers";
import { type Row, Sheet } from "./sheet";

/** These columns hold names. They are keywords, so no input can be called that. */
const NAME_COLUMNS = ["letter", "mode", "choice"];
const MOST_TITLE_ROWS = 30;

export interface InputTable {
  readonly rows: number;
  /** The input columns that the file has, under the names in `wanted`. */
  readonly numbers: ReadonlyMap<string, Column>;
  /** Likewise `letter`, `mode` and `choice`. An empty cell is `""`. */
  readonly names: ReadonlyMap<string, readonly string[]>;
  /** Notes on what was passed over. */
  readonly diagnostics: readonly Diagnostic[];
  /** Where the cell of a column is in a row, counted from 0. */
  placeOf(column: string, row: number): Place;
}

/** The wanted names that a heading can mean: itself, or else those that match it loosely. */
function meanings(heading: string, wanted: readonly string[]): readonly string[] {
  if (wanted.includes(heading)) return [heading];
  const plain = loosely(withoutIndices(heading));
  return wanted.filter((name) => loosely(name) === loosely(heading) || loosely(name) === plain);
}

/** The position of the header: the earliest of the first rows that names the most wanted columns. */
function findHeader({ rows, problems }: Sheet, wanted: readonly string[]): number {
  const scores = rows
    .slice(0, MOST_TITLE_ROWS)
    .map(({ cells }) => cells.filter((cell) => meanings(cell, wanted).length > 0).length);
  const best = Math.max(0, ...scores);
  if (best > 0) return scores.indexOf(best);
  const message = rows.length === 0 ? "the file is empty" : "no row names any column that the model can use";
  const place = rows.length === 0 ? undefined : { line: rows[0].line, column: 1 };
  return problems.fail(place, "HEADER", message, `begin with a header; the columns are ${listed(wanted)}`);
}

/** Wanted name → the position of its column. */
function matchColumns(sheet: Sheet, header: Row, wanted: readonly string[]): Map<string, number> {
  const columns = new Map<string, number>();
  const present = new Set(header.cells.flatMap((heading) => meanings(heading, wanted)));
  const absent = wanted.filter((name) => !present.has(name));
  for (const [column, heading] of header.cells.entries()) {
    const [name, other] = meanings(heading, wanted);
    const place = () => sheet.place(header, column);
    if (other !== undefined) {
      sheet.problems.error(place(), "HEADER", `${quoted(heading)} could be ${quoted(name)} or ${quoted(other)}`);
    } else if (name === undefined) {
      const what = heading ? `the column ${quoted(heading)}` : `column ${column + 1}, which has no heading,`;
      const hint = absent.length > 0 ? suggestion(heading, absent, "other columns that the model can use") : undefined;
      sheet.problems.note(place(), "UNKNOWN_COLUMN", `${what} is not used`, hint);
    } else if (columns.has(name)) {
      sheet.problems.error(place(), "HEADER", `there are two columns for ${quoted(name)}`);
    } else {
      columns.set(name, column);
    }
  }
  return columns;
}

function checkRows(sheet: Sheet, header: Row, body: readonly Row[], columns: ReadonlyMap<string, number>): void {
  const width = header.cells.length;
  for (const row of body) {
    if (row.cells.length <= width) continue;
    const message = `this row has ${row.cells.length} cells, but the header has ${width}`;
    sheet.problems.error(sheet.place(row, width), "ROW_LENGTH", message, sheet.splitHint);
  }
  const [last, used] = [body.at(-1), new Set(columns.values())];
  const total =
    last?.cells.findIndex(
      (cell, column) => !used.has(column) && (isTotal(cell) || /^(?:sum|average|mean):?$/i.test(cell)),
    ) ?? -1;
  if (last && total >= 0) {
    sheet.problems.error(sheet.place(last, total), "TOTAL", "this row looks like a total, and not a step", "delete it");
  }
}

/** With one column, an empty cell looks like an empty row, unless it is written `""` as Python does. */
function checkGaps({ source, problems }: Sheet, header: Row, body: readonly Row[]): void {
  const lines = source.text.split("\n");
  const empty = lines.findIndex((text, i) => i >= header.line && text.trim() === '""');
  if (empty >= 0) {
    problems.error({ line: empty + 1, column: 1 }, "EMPTY_CELL", "an empty cell is ambiguous", "fill it or delete it");
    return;
  }
  const gaps = body.filter((row, i) => row.line > (body[i - 1] ?? header).line + 1);
  if (gaps.length === 0 || gaps.length === body.length) return;
  problems.note({ line: gaps[0].line - 1, column: 1 }, "EMPTY_ROW", "an empty row is passed over, and is not a step");
}

/** With one column there is no separator, so a comma in a number is a decimal one. */
function sheetOf(source: Source, wanted: readonly string[]): Sheet {
  const sheet = new Sheet(source);
  const at = findHeader(sheet, wanted);
  const isSplit = (row: Row) => row.cells.length === 2 && row.cells.every((cell) => /^[-−]?\d+$/.test(cell));
  const single = sheet.separator === "," && sheet.rows[at].cells.length === 1;
  return single && sheet.rows.slice(at + 1).some(isSplit) ? new Sheet(source, ";") : sheet;
}

/** Undoes the apostrophe that keeps a spreadsheet from taking a name for a formula. */
const nameIn = (cell = "") => cell.replace(/^'(?=\s*[=+\-@])/, "");

/** What is wrong with a cell of the column `letter`, `mode` or `choice`, if anything is. */
export type NameCheck = (column: string, cell: string) => { message: string; hint: string } | undefined;

/** Reads those of the `wanted` columns that the file has, or throws a `SourceError`. */
export function readInputTable(
  source: Source,
  wanted: readonly string[],
  round?: number,
  check?: NameCheck,
): InputTable {
  const sheet = sheetOf(source, wanted);
  const { problems, rows } = sheet;
  const at = findHeader(sheet, wanted);
  const [header, body] = [rows[at], rows.slice(at + 1)];
  noteTitles(problems, at, "header");
  const columns = matchColumns(sheet, header, wanted);
  checkRows(sheet, header, body, columns);
  if (header.cells.length === 1) checkGaps(sheet, header, body);
  problems.stopIfFailed();

  const numeric = [...columns].filter(([name]) => !NAME_COLUMNS.includes(name));
  const cells = () => body.flatMap((row) => numeric.map(([, column]) => row.cells[column] ?? ""));
  const reader = new SheetNumbers(sheet, cells, round);
  const builders = numeric.map(() => new ColumnBuilder(body.length));
  const textual = [...columns].filter(([name]) => NAME_COLUMNS.includes(name));
  for (const row of body) {
    for (const [name, column] of textual) {
      const fault = check?.(name, nameIn(row.cells[column]));
      if (fault) problems.error(sheet.place(row, column), "UNKNOWN_NAME", fault.message, fault.hint);
    }
    for (let i = 0; i < numeric.length; i++) reader.push(row, numeric[i][1], builders[i]);
  }
  problems.stopIfFailed();

  return {
    rows: body.length,
    numbers: new Map(numeric.map(([name], i) => [name, builders[i].build()])),
    names: new Map(textual.map(([name, column]) => [name, body.map((row) => nameIn(row.cells[column]))])),
    diagnostics: problems.diagnostics,
    placeOf: (name, row) => sheet.place(body[row], columns.get(name) as number),
  };
}
