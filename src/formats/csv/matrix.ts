/** One square matrix `A` in a spreadsheet, with or without names in the first row and column. */

import { toIdentifiers } from "../../expression/identifiers";
import { Constants } from "../../model/constants";
import { ColumnBuilder } from "../../numbers/column";
import { IntList } from "../../util/lists";
import { counted, indexByName, listed, quoted } from "../../util/text";
import { looksLikeNumber, MATLAB_SCALE } from "../common/number";
import { WHOLE_FILE } from "../common/problems";
import { numberedNames, plainSystem } from "../plain-system";
import type { Reader } from "../reader";
import { SheetNumbers } from "./numbers";
import { loosely, type Row, Sheet } from "./sheet";

interface Layout {
  readonly body: readonly Row[];
  /** The position in a row of its first number. */
  readonly first: number;
  readonly header?: Row;
  readonly columnNames?: readonly string[];
  readonly rowNames?: readonly string[];
}

const PASTED = "if it is text from MATLAB or NumPy, add --from matrix";

const isName = (cell = "") => cell !== "" && !looksLikeNumber(cell);
const filled = ({ cells }: Row) => cells.filter((cell) => cell !== "");

/** Whether `cells` are 0, 1, … or 1, 2, …, as pandas and spreadsheets number rows and columns. */
const isNumbering = (cells: readonly string[]) =>
  [0, 1].some((first) => cells.every((cell, i) => cell === `${first + i}`));

/** The rows from the first with numbers, apart from a title that is text and then a number, such as a year. */
function fromFirstNumbers({ rows, problems }: Sheet): readonly Row[] {
  const width = rows.at(-1)?.cells.length ?? 0;
  const isTitle = (row: Row) => isName(filled(row)[0]) && row.cells.length < width;
  const start = rows.findIndex((row) => row.cells.some(looksLikeNumber) && !isTitle(row));
  return start >= 0
    ? rows.slice(start)
    : problems.fail(WHOLE_FILE, "EMPTY", "the file holds no matrix of numbers", PASTED);
}

/** Whether the first row and the column at `margin` count the others, with no number in the corner. */
function isNumbered([header, ...body]: readonly Row[], margin: number): boolean {
  const columns = header.cells.slice(margin + 1);
  const isAlike = (row: Row, i: number) => row.cells[margin] === columns[i];
  const isSquare = body.length > 0 && columns.length === body.length;
  return isSquare && !looksLikeNumber(header.cells[margin]) && isNumbering(columns) && body.every(isAlike);
}

/** `row` if it can name `size` columns, without the # that NumPy puts before a header. MATLAB's `A =` cannot. */
function headerIn({ line, cells }: Row, size: number): Row | undefined {
  const named = cells[0] === "#" && cells.length > size ? cells.slice(1) : cells;
  const header = { line, cells: named.map((cell, i) => (i === 0 ? cell.replace(/^#\s+/, "") : cell)) };
  const isTitle = cells[cells.length - 1].endsWith("=") || (cells[0] === "#" && cells.length <= size);
  return !isTitle && filled(header).length >= Math.min(2, size) ? header : undefined;
}

function layoutOf(sheet: Sheet): Layout {
  const numeric = fromFirstNumbers(sheet);
  const margin = numeric.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  const numbered = isNumbered(numeric, margin);
  const body = numbered ? numeric.slice(1) : numeric;
  const above = sheet.rows.slice(0, -body.length);
  const header = above.length > 0 ? headerIn(above[above.length - 1], body.length) : undefined;
  if (header) above.pop();
  if (above.length > 0) {
    sheet.problems.note(
      WHOLE_FILE,
      "TITLE",
      `${counted(above.length, "row above the matrix is", "rows above the matrix are")} not used`,
    );
  }
  const firstCells = body.map(({ cells }) => cells[margin] ?? "");
  const hasRowNames = numbered || firstCells.every(isName);
  const hasIndex = header?.cells[margin] === "" && isNumbering(firstCells);
  const first = margin + (hasRowNames || hasIndex ? 1 : 0);
  // R leaves out the corner, so that the header is one cell shorter than the rows.
  const cornerless = hasRowNames && header?.cells[margin] && header.cells.length === margin + body.length;
  const columnNames = header?.cells.slice(cornerless ? margin : first);
  return { body, first, header, columnNames, rowNames: hasRowNames ? firstCells : undefined };
}

/** Looks for signs that the table is meant in another way than it is read. */
function checkHeader(sheet: Sheet, { header, first, rowNames }: Layout): void {
  if (!header) return;
  const { problems } = sheet;
  if (!rowNames && /^from,to(?:,|$)/i.test(filled(header).join())) {
    const hint = "write it in a model file, as A: {arcs: [[from, to, value], …]}";
    problems.fail(sheet.place(header, 0), "ARC_LIST", "this is a list of arcs, and not a matrix", hint);
  }
  if (/^from\W+to$/i.test(header.cells[first - 1] ?? "")) {
    const message = "each cell is read as the time from its column to its row";
    problems.warn(sheet.place(header, first - 1), "DIRECTION", message, "if the rows are the causes, transpose it");
  }
}

function checkSquare(sheet: Sheet, { body, first, columnNames }: Layout): void {
  const size = body.length;
  const widths = new Set(body.map(({ cells }) => cells.length - first));
  if (widths.size === 1 && !widths.has(size)) {
    const [width] = widths;
    const shape = `${counted(size, "row")} and ${counted(width, "column")}`;
    const extra = size === width + 1 && !columnNames && isNumbering(body[0].cells.slice(first));
    const tooTall = extra ? "if the first row only numbers the columns, delete it" : undefined;
    const fix = width > size ? sheet.splitHint : tooTall;
    sheet.problems.fail(
      sheet.place(body[size - 1], 0),
      "NOT_SQUARE",
      `the matrix must be square, but has ${shape}`,
      fix,
    );
  }
  for (const row of body) {
    const width = row.cells.length - first;
    if (width === size) continue;
    const message = `this row has ${counted(width, "value")}, but a matrix with ${counted(size, "row")} needs ${size}`;
    const place = sheet.place(row, first + Math.min(width, size));
    sheet.problems.error(
      place,
      "ROW_LENGTH",
      message,
      width > size ? sheet.splitHint : "an empty cell is ambiguous: write 0, or -inf for ε",
    );
  }
  if (columnNames && columnNames.length !== size) {
    const message = `the header has ${counted(columnNames.length, "name")} for ${counted(size, "column")}`;
    sheet.problems.error({ line: body[0].line - 1, column: 1 }, "HEADER", message);
  }
  sheet.problems.stopIfFailed();
}

function checkDistinct(sheet: Sheet, { body, first, header, columnNames, rowNames }: Layout): void {
  const seen = new Set<string>();
  for (const [i, name] of (columnNames ?? rowNames ?? []).entries()) {
    if (seen.has(name)) {
      const place = header ? sheet.place(header, header.cells.lastIndexOf(name)) : sheet.place(body[i], first - 1);
      sheet.problems.fail(place, "NAMES", `two ${header ? "columns" : "rows"} are called ${quoted(name)}`);
    }
    seen.add(name);
  }
}

/** The variable that each row computes: by its name, if both rows and columns have names. */
function rowOrder(sheet: Sheet, { body, first, columnNames, rowNames }: Layout): number[] {
  if (!columnNames || !rowNames) return body.map((_, row) => row);
  const [exact, loose] = [indexByName(columnNames), indexByName(columnNames.map(loosely))];
  const seen = new Set<number>();
  const order = rowNames.map((name, row) => {
    const variable = exact.get(name) ?? loose.get(loosely(name)) ?? -1;
    if (variable < 0 || seen.has(variable)) {
      const message = variable < 0 ? `no column is called ${quoted(name)}` : `two rows are called ${quoted(name)}`;
      sheet.problems.error(
        sheet.place(body[row], first - 1),
        "NAMES",
        message,
        `the columns are ${listed(columnNames)}`,
      );
    }
    seen.add(variable);
    return variable;
  });
  sheet.problems.stopIfFailed();
  return order;
}

/** As in a model file, the entry in row i and column j is the time from xj(k−1) to xi(k). */
export const readCsvMatrix: Reader = (source, { round }) => {
  const sheet = new Sheet(source);
  const offset = source.text.search(MATLAB_SCALE.pattern);
  if (offset >= 0) sheet.problems.fail({ offset }, "SCALED", MATLAB_SCALE.message, MATLAB_SCALE.hint);
  const layout = layoutOf(sheet);
  checkHeader(sheet, layout);
  checkSquare(sheet, layout);
  checkDistinct(sheet, layout);
  const { body, first } = layout;
  const order = rowOrder(sheet, layout);
  const numbers = new SheetNumbers(sheet, () => body.flatMap(({ cells }) => cells.slice(first)), round);
  const [from, to, weight] = [new IntList(), new IntList(), new ColumnBuilder()];
  for (const [i, row] of body.entries()) {
    for (let column = 0; column < body.length; column++) {
      numbers.push(row, first + column, weight);
      if (weight.last === -Infinity) {
        weight.length--;
        continue;
      }
      from.push(column);
      to.push(order[i]);
    }
  }
  sheet.problems.stopIfFailed();
  const names = layout.columnNames ?? layout.rowNames;
  const states = names ? toIdentifiers(names) : numberedNames("x", body.length);
  const A = { from: from.view(), to: to.view(), weight: new Constants(weight.build()) };
  return { model: plainSystem(states, A), diagnostics: sheet.problems.diagnostics };
};
