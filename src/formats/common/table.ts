/** A matrix as a reader finds it, from a spreadsheet or from text, and what is made of it. */

import { toIdentifiers } from "../../expression/identifiers";
import { Constants } from "../../model/constants";
import { type Column, ColumnBuilder } from "../../numbers/column";
import type { Diagnostic } from "../../util/diagnostic";
import { IntList } from "../../util/lists";
import { counted, indexByName, listed, quoted } from "../../util/text";
import { numberedNames, plainSystem } from "../plain-system";
import type { Loaded } from "../reader";
import { type Problems, WHOLE_FILE, type Where } from "./problems";

/** The name of a row or column. */
export interface Label {
  readonly text: string;
  readonly place: Where;
}

/** Rows of cells that are not read yet. */
export interface Table {
  readonly problems: Problems;
  /** The number of cells in each row. */
  readonly widths: readonly number[];
  readonly rowNames?: readonly Label[];
  readonly columnNames?: readonly Label[];
  /** Empty past the end of a row. */
  text(row: number, column: number): string;
  place(row: number, column: number): Where;
  /** Adds the cell's value to `into`; or else records an error, and adds 0. */
  push(row: number, column: number, into: ColumnBuilder): void;
  /** The likely cause, if rows have `width` cells where they need `needed`. */
  hintOnWidth(width: number, needed: number): string | undefined;
}

/** A matrix of any shape. */
export interface Grid {
  readonly height: number;
  readonly width: number;
  /** Row after row. */
  readonly values: Column;
  readonly rowNames?: readonly string[];
  readonly columnNames?: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** The same for headings that differ only in letter case, or in how an accent is encoded. */
export const loosely = (heading: string): string => heading.normalize("NFC").toLowerCase();

/** Finds a name among `names`: exactly, or else loosely; or gives −1. */
export function positionAmong(names: readonly string[]): (name: string) => number {
  const [exact, loose] = [indexByName(names), indexByName(names.map(loosely))];
  return (name) => exact.get(name) ?? loose.get(loosely(name)) ?? -1;
}

const textsOf = (labels: readonly Label[]) => labels.map(({ text }) => text);

/** Fails unless each row has `needed` cells, and the header as many names. `who` needs them. */
function checkWidths(table: Table, needed: number, who: string): void {
  const { problems, widths, columnNames } = table;
  for (const [row, width] of widths.entries()) {
    if (width === needed) continue;
    const message = `this row has ${counted(width, "value")}, but ${who} ${needed}`;
    problems.error(table.place(row, Math.min(width, needed)), "ROW_LENGTH", message, table.hintOnWidth(width, needed));
  }
  if (columnNames && columnNames.length !== needed) {
    const message = `the header has ${counted(columnNames.length, "name")} for ${counted(needed, "column")}`;
    problems.error(columnNames[0]?.place, "HEADER", message);
  }
  problems.stopIfFailed();
}

export function gridOf(table: Table): Grid {
  const { problems, widths, rowNames, columnNames } = table;
  const [height, width] = [widths.length, widths[0]];
  checkWidths(table, width, "the first has");
  const values = new ColumnBuilder(height * width);
  for (let row = 0; row < height; row++) for (let column = 0; column < width; column++) table.push(row, column, values);
  problems.stopIfFailed();
  return {
    height,
    width,
    values: values.build(),
    rowNames: rowNames && textsOf(rowNames),
    columnNames: columnNames && textsOf(columnNames),
    diagnostics: problems.diagnostics,
  };
}

function checkSquare(table: Table): void {
  const [size, width] = [table.widths.length, table.widths[0]];
  if (width !== size && table.widths.every((other) => other === width)) {
    const message = `the matrix must be square, but has ${counted(size, "row")} and ${counted(width, "column")}`;
    table.problems.fail(table.place(size - 1, 0), "NOT_SQUARE", message, table.hintOnWidth(width, size));
  }
  checkWidths(table, size, `a matrix with ${counted(size, "row")} needs`);
}

function checkDistinct({ problems, columnNames, rowNames }: Table): void {
  const seen = new Set<string>();
  for (const { text, place } of columnNames ?? rowNames ?? []) {
    if (seen.has(text))
      problems.fail(place, "NAMES", `two ${columnNames ? "columns" : "rows"} are called ${quoted(text)}`);
    seen.add(text);
  }
}

/** The variable that each row computes: by its name, if both rows and columns have names. */
function rowOrder({ problems, widths, columnNames, rowNames }: Table): number[] {
  if (!columnNames || !rowNames) return widths.map((_, row) => row);
  const names = textsOf(columnNames);
  const columnOf = positionAmong(names);
  const seen = new Set<number>();
  const order = rowNames.map(({ text, place }) => {
    const variable = columnOf(text);
    if (variable < 0 || seen.has(variable)) {
      const message = variable < 0 ? `no column is called ${quoted(text)}` : `two rows are called ${quoted(text)}`;
      problems.error(place, "NAMES", message, `the columns are ${listed(names)}`);
    }
    seen.add(variable);
    return variable;
  });
  problems.stopIfFailed();
  return order;
}

/** The system whose `A` is the table: the entry in row i and column j is the time from xj(k−1) to xi(k). */
export function systemOf(table: Table): Loaded {
  checkSquare(table);
  checkDistinct(table);
  const order = rowOrder(table);
  const [from, to, weight] = [new IntList(), new IntList(), new ColumnBuilder()];
  for (let row = 0; row < order.length; row++) {
    for (let column = 0; column < order.length; column++) {
      table.push(row, column, weight);
      if (weight.last === -Infinity) {
        weight.length--;
        continue;
      }
      from.push(column);
      to.push(order[row]);
    }
  }
  table.problems.stopIfFailed();
  const names = table.columnNames ?? table.rowNames;
  const states = names ? toIdentifiers(textsOf(names)) : numberedNames("x", order.length);
  const A = { from: from.view(), to: to.view(), weight: new Constants(weight.build()) };
  return { model: plainSystem(states, A), diagnostics: table.problems.diagnostics };
}

/** Warns if the heading of the rows' names says that arcs leave the rows. */
export function checkDirection(problems: Problems, corner: Label): void {
  if (!/^(?:from|source|origin|von|van)(?:\W+(?:to|target|destination|nach|naar))?\W*$/i.test(corner.text)) return;
  const message = "each cell is read as the time from its column to its row";
  problems.warn(corner.place, "DIRECTION", message, "if the rows are the causes, transpose it");
}

/** Notes the rows that stand above the `part` of a file that is read. */
export function noteTitles(problems: Problems, rows: number, part: string): void {
  if (rows > 0)
    problems.note(WHOLE_FILE, "TITLE", `${counted(rows, "row")} above the ${part} ${rows > 1 ? "are" : "is"} not used`);
}
