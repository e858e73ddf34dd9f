/** One square matrix `A` in a spreadsheet, with or without names in the first row and column. */
import { ColumnBuilder } from "../../algebra/column";
import { IntList } from "../../base/lists";
import { counted, indexByName, listed, quoted } from "../../base/text";
import { toIdentifiers } from "../../expression/identifiers";
import { Constants } from "../../model/constants";
import { numberedNames, plainSystem } from "../plain-system";
import type { Reader } from "../reader";
import { looksLikeNumber, SheetNumbers } from "./numbers";
import { type Row, Sheet } from "./sheet";

interface Layout {
  readonly body: readonly Row[];
  /** The position in a row of its first number. */
  readonly first: number;
  readonly columnNames?: readonly string[];
  readonly rowNames?: readonly string[];
}

const isName = (cell = "") => cell !== "" && !looksLikeNumber(cell);
const leadingBlanks = ({ cells }: Row) => cells.findIndex((cell) => cell !== "");

/** Whether `cells` are 0, 1, … or 1, 2, …, as pandas and spreadsheets number rows and columns. */
const isNumbering = (cells: readonly string[]) =>
  [0, 1].some((first) => cells.every((cell, i) => cell === `${first + i}`));

/** The rows from the first that has a number, and the one before it if that is as wide as a header would be. */
function withoutTitle({ rows, findings }: Sheet): readonly Row[] {
  const filled = (row: Row) => row.cells.filter((cell) => cell !== "").length;
  let start = rows.findIndex(
    ({ cells }) => looksLikeNumber(cells[cells.length - 1]) && cells.length >= widthOf(rows) - 1,
  );
  if (start < 0) start = rows.findIndex(({ cells }) => cells.some(looksLikeNumber));
  if (start < 0) findings.fail("EMPTY", "the file holds no numbers");
  if (start > 0 && filled(rows[start - 1]) >= Math.min(2, rows.length - start) && !isNumbered(rows, start)) start--;
  if (start > 0)
    findings.note("TITLE", `${counted(start, "row above the matrix is", "rows above the matrix are")} not used`);
  return rows.slice(start);
}

const widthOf = (rows: readonly Row[]) => rows[rows.length - 1].cells.length;

/** Whether the row at `at` is a header of numbers. It is, only if the rest could not be a square matrix with it. */
function isNumbered(rows: readonly Row[], at: number): boolean {
  const size = rows.length - at - 1;
  const { cells } = rows[at];
  const before = cells.slice(0, -size).filter((cell) => cell !== "");
  return (
    size > 0 && cells.length >= size && isNumbering(cells.slice(-size)) && before.length <= 1 && before.every(isName)
  );
}

function layoutOf(sheet: Sheet): Layout {
  const rows = withoutTitle(sheet);
  const margin = rows.reduce((least, row) => Math.min(least, leadingBlanks(row)), Infinity);
  const numbered =
    isNumbered(rows, 0) &&
    !(isName(rows[0].cells[margin]) && isName(rows[1].cells[margin]) && widthOf(rows) - margin > rows.length);
  const hasHeader = numbered || !rows[0].cells.some(looksLikeNumber);
  const body = hasHeader ? rows.slice(1) : rows;
  const firstCells = body.map(({ cells }) => cells[margin] ?? "");
  const indexed = hasHeader && isNumbering(firstCells) && widthOf(rows) - margin === body.length + 1;
  const hasRowNames = indexed || firstCells.every(isName);
  const first = margin + (hasRowNames ? 1 : 0);
  // R leaves out the corner, so that the header is one cell shorter than the rows.
  const cornerless = hasRowNames && rows[0].cells[margin] !== "" && rows[0].cells.length === margin + body.length;
  if (numbered) sheet.findings.note("HEADER", "the first row is read as the numbers of the columns");
  return {
    body,
    first,
    columnNames: hasHeader ? rows[0].cells.slice(cornerless ? margin : first) : undefined,
    rowNames: hasRowNames && !(indexed && !numbered) ? firstCells : undefined,
  };
}

function checkSquare(sheet: Sheet, { body, first, columnNames }: Layout): void {
  const size = body.length;
  const widths = new Set(body.map(({ cells }) => cells.length - first));
  const hint = sheet.separator === "," ? "a decimal comma needs semicolons between the cells" : undefined;
  if (widths.size === 1 && !widths.has(size)) {
    const shape = `${counted(size, "row")} and ${counted(body[0].cells.length - first, "column")}`;
    sheet.findings.fail("NOT_SQUARE", `the matrix must be square, but has ${shape}`, sheet.place(body[size - 1], 0));
  }
  for (const row of body) {
    const width = row.cells.length - first;
    if (width === size) continue;
    const message = `this row has ${counted(width, "value")}, but a matrix with ${counted(size, "row")} needs ${size}`;
    const place = sheet.place(row, first + Math.min(width, size));
    sheet.findings.error(
      "ROW_LENGTH",
      message,
      place,
      width > size ? hint : "an empty cell is ambiguous: write 0, or -inf for ε",
    );
  }
  if (columnNames && columnNames.length !== size) {
    const message = `the header has ${counted(columnNames.length, "name")} for ${counted(size, "column")}`;
    sheet.findings.error("HEADER", message, { line: body[0].line - 1, column: 1 });
  }
  sheet.findings.stopIfFailed();
}

/** The variable that each row computes: by its name, if both rows and columns have names. */
function rowOrder(sheet: Sheet, { body, first, columnNames, rowNames }: Layout): number[] {
  if (!columnNames || !rowNames) return body.map((_, row) => row);
  const [exact, loose] = [indexByName(columnNames), indexByName(columnNames.map((name) => name.toLowerCase()))];
  const seen = new Set<number>();
  const order = rowNames.map((name, row) => {
    const variable = exact.get(name) ?? loose.get(name.toLowerCase()) ?? -1;
    if (variable < 0 || seen.has(variable)) {
      const message = variable < 0 ? `no column is called ${quoted(name)}` : `two rows are called ${quoted(name)}`;
      sheet.findings.error(
        "NAMES",
        message,
        sheet.place(body[row], first - 1),
        `the columns are ${listed(columnNames)}`,
      );
    }
    seen.add(variable);
    return variable;
  });
  sheet.findings.stopIfFailed();
  return order;
}

/** As in a model file, the entry in row i and column j is the time from xj(k−1) to xi(k). */
export const readCsvMatrix: Reader = (source, { round }) => {
  const sheet = new Sheet(source);
  const layout = layoutOf(sheet);
  checkSquare(sheet, layout);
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
  sheet.findings.stopIfFailed();
  const names = layout.columnNames ?? layout.rowNames;
  const states = names ? toIdentifiers(names) : numberedNames("x", body.length);
  const A = { from: from.view(), to: to.view(), weight: new Constants(weight.build()) };
  return { model: plainSystem(states, A), diagnostics: sheet.findings.diagnostics };
};
