/** A matrix in a spreadsheet, with or without names in the first row and column. */

import { option } from "../../util/errors";
import { quoted } from "../../util/text";
import { isSummary, isTotal, withoutMargins } from "../common/margins";
import { isNumbering, looksLikeNumber, MATLAB_SCALE } from "../common/number";
import { WHOLE_FILE } from "../common/problems";
import { checkDirection, type Label, loosely, noteTitles, type Table } from "../common/table";
import { SheetNumbers } from "./numbers";
import { filledCells, type Row, type Sheet } from "./sheet";

interface Layout {
  readonly body: readonly Row[];
  /** The position in a row of its first number. */
  readonly first: number;
  /** The position in a row of its name. */
  readonly nameColumn?: number;
  readonly header?: Row;
  /** The position in the header of its first name. */
  readonly firstName: number;
}

/** The heading of a column that numbers the rows. */
const INDEX = /^(?:#|i|id|index|n[or]\.?|row|node|state|from|to|unnamed.*)$/i;

const isName = (cell = "") => cell !== "" && !looksLikeNumber(cell);
const labelOf = (row: Row) => filledCells(row)[0];
const leftMargin = (rows: readonly Row[]) =>
  rows.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);

/** The position of the matrix's first row. That is the first with numbers, unless its cells were left empty. */
function startOfBody({ rows, problems }: Sheet): number {
  const last = rows.findLast((row) => row.cells.some(looksLikeNumber));
  const hint = `if it is text that a program printed, add ${option("from", "matrix")}`;
  if (!last) return problems.fail(WHOLE_FILE, "EMPTY", "the file holds no matrix of numbers", hint);
  // A title may be text and then a number, such as a year.
  const isTitle = (row: Row) => isName(labelOf(row)) && row.cells.length < last.cells.length;
  let start = rows.findIndex((row) => row.cells.some(looksLikeNumber) && !isTitle(row));
  const headings = (row: Row) => filledCells(row).map(loosely);
  const label = loosely(labelOf(rows[start]));
  const header = rows.slice(0, start).findIndex((row) => headings(row).length > 1 && headings(row).includes(label));
  if (header >= 0) {
    while (start > header + 1 && headings(rows[header]).includes(loosely(labelOf(rows[start - 1])))) start--;
    if (start === header + 1) return start;
  }
  // Without a header, only the shape shows that a short row belongs to the matrix.
  const margin = last.cells.findIndex(Boolean);
  const isShortRow = (row: Row) =>
    row.width === last.width && isName(row.cells[margin]) && !row.cells.slice(margin + 1).some(isName);
  const missing = isName(labelOf(last)) ? last.width - margin - 1 - (rows.length - start) : 0;
  const short = rows.slice(Math.max(start - missing, 0), start);
  return header < 0 && short.length === missing && short.every(isShortRow) ? start - missing : start;
}

/** Whether the first row and the column at `margin` count the others, with no number in the corner. */
function isNumbered([header, ...rows]: readonly Row[], margin: number): boolean {
  const columns = header.cells.slice(margin + 1).filter((cell) => !isSummary(cell));
  const labels = rows.map(({ cells }) => cells[margin] ?? "").filter((cell) => !isSummary(cell));
  if (labels.length === 0 || columns.length === 0 || looksLikeNumber(header.cells[margin])) return false;
  if (labels.length === columns.length && labels.every((label, i) => label === columns[i])) {
    return isNumbering(columns) || columns.length > 1;
  }
  const isBlank = header.cells[margin] === "";
  return (
    isNumbering(columns) &&
    (isNumbering(labels) ? isBlank || labels.length === columns.length : isBlank && labels.every(isName))
  );
}

/** `row` if it can name `size` columns, without the # that NumPy puts before a header. MATLAB's `A =` cannot. */
function headerIn(row: Row, size: number): Row | undefined {
  const { cells } = row;
  const named = cells[0] === "#" && cells.length > size ? cells.slice(1) : cells;
  const header = { ...row, cells: named.map((cell, i) => (i === 0 ? cell.replace(/^#\s+/, "") : cell)) };
  const isTitle = cells[cells.length - 1].endsWith("=") || (cells[0] === "#" && cells.length <= size);
  return !isTitle && filledCells(header).length >= Math.min(2, size) ? header : undefined;
}

/** Leaves out remarks below the matrix, and a total below rows that have no names. */
function withoutFooter(sheet: Sheet, rows: readonly Row[], above: readonly Row[]): readonly Row[] {
  const headings = new Set(above.flatMap(filledCells).map(loosely));
  const isRemark = (row: Row) =>
    filledCells(row).length === 1 && isName(labelOf(row)) && !headings.has(loosely(labelOf(row)));
  const hasNames = isName(labelOf(rows[0]));
  const isComplete = (count: number) => !hasNames || count >= filledCells(rows[0]).length - 1;
  let count = rows.length;
  for (; count > 1; count--) {
    const row = rows[count - 1];
    const total = !hasNames && rows[0].cells[0] !== "" && isTotal(labelOf(row)) && !headings.has(loosely(labelOf(row)));
    if (!total && !(isRemark(row) && isComplete(count - 1))) break;
    sheet.problems.note(sheet.place(row, 0), total ? "TOTAL" : "TITLE", `the row ${quoted(labelOf(row))} is left out`);
  }
  return rows.slice(0, count);
}

/** The position of the rows' names, if they stand after the numbers. */
function lastNames(body: readonly Row[], { cells: headings }: Row): number | undefined {
  const last = headings.length;
  const names = new Set(headings.filter(isName));
  return body.every(({ cells }) => cells.length === last + 1 && names.has(cells[last])) ? last : undefined;
}

function layoutOf(sheet: Sheet): Layout {
  const start = startOfBody(sheet);
  const above = sheet.rows.slice(0, start);
  const numeric = withoutFooter(sheet, sheet.rows.slice(start), above);
  const margin = leftMargin(numeric);
  const numbered = isNumbered(numeric, margin);
  const body = numbered ? numeric.slice(1) : numeric;
  if (numbered) above.push(numeric[0]);
  const header = above.length > 0 ? headerIn(above[above.length - 1], body.length) : undefined;
  noteTitles(sheet.problems, above.length - (header ? 1 : 0), "matrix");
  const labels = body.map(({ cells }) => cells[margin] ?? "");
  const hasRowNames = numbered || labels.every(isName);
  // R leaves out the corner, so that the header is one cell shorter than the rows.
  const widest = body.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const corner = header?.cells[margin];
  const isShort =
    corner && [margin + body.length, widest - 1].includes(header.cells.length) && widest > header.cells.length;
  const hasIndex =
    isNumbering(labels) && (corner === "" || isShort || (INDEX.test(corner ?? "") && widest - margin > body.length));
  const first = margin + (hasRowNames || hasIndex ? 1 : 0);
  const isCornerless = first > margin && corner && (isShort || header.cells.length === margin + body.length);
  const nameColumn = hasRowNames ? first - 1 : header && lastNames(body, header);
  return { body, first, nameColumn, header, firstName: isCornerless && !numbered ? margin : first };
}

/** Where a whole row or first column is empty, the rest is no square. That cause is named, and not the shape. */
function checkEmptyLines(sheet: Sheet, { body, first, header, nameColumn }: Layout, width: number): void {
  const fail = (row: Row, column: number, which: string) =>
    sheet.problems.fail(
      sheet.place(row, column),
      "EMPTY_CELL",
      `an empty cell is ambiguous: ${which}`,
      "write 0, or -inf for ε",
    );
  if (nameColumn !== undefined) return;
  const empty = sheet.emptyRows.filter((row) => row.line > (header?.line ?? 0) && row.width >= first + width);
  if (width > body.length && empty.length >= width - body.length) fail(empty[0], first, "this whole row is empty");
  if (!header && width < body.length && first === body.length - width) fail(body[0], 0, "this whole column is empty");
}

function hintOnWidth(sheet: Sheet, { body, first, header }: Layout, width: number, needed: number): string | undefined {
  const isRegular = body.every(({ cells }) => cells.length - first === width);
  if (isRegular && !header && needed === width + 1 && isNumbering(body[0].cells.slice(first))) {
    return "if the first row only numbers the columns, delete it";
  }
  if (isRegular && (width === 3 || width === 4))
    return "if each row is an arc, head the columns from, to, time and tokens";
  return width > needed
    ? sheet.splitHint
    : isRegular
      ? undefined
      : "an empty cell is ambiguous: write 0, or -inf for ε";
}

/** With `isSquare`, the number of rows tells how many empty cells at the end of a row belong to the matrix. */
export function tableInSheet(sheet: Sheet, round: number | undefined, isSquare: boolean): Table {
  const { problems, source } = sheet;
  const offset = source.text.search(MATLAB_SCALE.pattern);
  if (offset >= 0) problems.fail(offset, "SCALED", MATLAB_SCALE.message, MATLAB_SCALE.hint);
  const layout = layoutOf(sheet);
  const { body, first, nameColumn, header, firstName } = layout;
  const hasRowNames = nameColumn !== undefined;
  const filled = ({ cells }: Row) => (hasRowNames && nameColumn > first ? nameColumn : cells.length) - first;
  const label = (row: Row, column: number): Label => ({
    text: row.cells[column] ?? "",
    get place() {
      return sheet.place(row, column);
    },
  });
  if (header && first > 0) checkDirection(problems, label(header, first - 1));
  const named = (labels?: Label[]) => (labels && !isNumbering(labels.map(({ text }) => text)) ? labels : undefined);
  const [rowNames, columnNames] = [
    hasRowNames ? body.map((row) => label(row, nameColumn)) : undefined,
    header?.cells.slice(firstName).map((_, i) => label(header, firstName + i)),
  ];
  const widest = body.reduce((most, row) => Math.max(most, filled(row)), 0);
  const needed = columnNames?.length ?? (isSquare ? body.length : widest);
  if (isSquare) checkEmptyLines(sheet, layout, Math.max(widest, columnNames?.length ?? 0));
  const numbers = new SheetNumbers(sheet, () => body.flatMap(({ cells }) => cells.slice(first)), round);
  const nameOf = (names: Label[] | undefined, i: number) => (names?.[i] ? quoted(names[i].text) : i + 1);
  const isAlike = rowNames?.every(({ text }, i) => text === columnNames?.[i]?.text);
  return withoutMargins({
    problems,
    widths: body.map((row) =>
      Math.max(filled(row), row.width - first >= needed || (header && hasRowNames) ? needed : 0),
    ),
    rowNames: isAlike ? rowNames : named(rowNames),
    columnNames: isAlike || !hasRowNames ? columnNames : named(columnNames),
    text: (row, column) => body[row].cells[first + column] ?? "",
    place: (row, column) => sheet.place(body[row], first + column),
    push: (row, column, into) =>
      numbers.push(
        body[row],
        first + column,
        into,
        () => `row ${nameOf(rowNames, row)}, column ${nameOf(columnNames, column)}`,
      ),
    hintOnWidth: (width, size) => hintOnWidth(sheet, layout, width, size),
  });
}
