/** How matrices get into `calc`. */
import { matrixOfModel } from "../../calc/model-matrix";
import type { Operand } from "../../calc/operations";
import { type Grid, positionAmong } from "../../formats/common/table";
import { readGrid } from "../../formats/grid";
import type { Matrix } from "../../maxplus/matrix";
import { ColumnBuilder } from "../../numbers/column";
import { located, SourceError } from "../../util/diagnostic";
import { OptionError } from "../../util/errors";
import { Source } from "../../util/source";
import { quoted } from "../../util/text";
import type { Numeric } from "../checks";
import { type Listener, LoadedModel, type ModelArgument, type Opened, open, type Reading, sourceOf } from "../model";
import type { ExactText } from "../result";

/** Rows of numbers; a flat list is a column. An earlier result does too. */
export type MatrixData =
  | readonly Numeric[]
  | readonly (readonly Numeric[])[]
  | { readonly rows: readonly (readonly Numeric[])[]; readonly fractions?: { readonly [key: string]: ExactText } };

/** An operand that has been read: a scalar or a matrix, or a model with a matrix for each mode. */
export type Read = { readonly operand: Operand; readonly isFile?: boolean } | { readonly opened: Opened };

/** Where rows and columns have the same names, each row goes to the place of its column, as in a model. */
function matrixOf({ height, width, values, rowNames, columnNames }: Grid): Matrix {
  const order = height === width && rowNames ? columnNames?.map(positionAmong(rowNames)) : undefined;
  if (!order || order.includes(-1) || new Set(order).size < height) return { height, width, entries: values };
  const cells = order.flatMap((row) => order.map((_, column) => row * width + column));
  return { height, width, entries: values.select(cells) };
}

/** A literal within an expression, whose faults are marked there. */
export function readLiteral(expression: Source, start: number, end: number, reading: Reading): Matrix {
  const alone = " ".repeat(start) + expression.text.slice(start, end);
  try {
    return matrixOf(readGrid(new Source(expression.name, alone), reading, "matrix") as Grid);
  } catch (error) {
    throw error instanceof SourceError ? new SourceError(expression, error.findings, "INVALID_OPTION") : error;
  }
}

/** A cell in any notation, such as `1/3`; undefined if it cannot be read. */
function gridOfCell(cell: string, reading: Reading): Grid | undefined {
  try {
    return readGrid(new Source("cell", `[${cell}]`), reading, "matrix");
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

function matrixOfData(name: string, data: readonly unknown[], reading: Reading): Matrix {
  const rows = data.map(
    (row): ArrayLike<unknown> => (Array.isArray(row) || ArrayBuffer.isView(row) ? (row as unknown[]) : [row]),
  );
  const width = rows[0]?.length ?? 0;
  if (width === 0 || rows.some((row) => row.length !== width)) {
    throw new OptionError(`the rows of ${quoted(name)} must all have the same length, of at least 1`);
  }
  const entries = new ColumnBuilder(rows.length * width);
  for (const row of rows) {
    for (let j = 0; j < width; j++) {
      const cell = row[j];
      if (Number.isSafeInteger(cell)) entries.pushDecimal(cell as number);
      else if (!entries.pushLiteral(String(cell), reading.round)) {
        const grid = typeof cell === "string" ? gridOfCell(cell, reading) : undefined;
        if (grid?.values.length !== 1)
          throw new OptionError(`${quoted(name)} has the entry ${quoted(String(cell))}, which is no number`);
        entries.pushFrom(grid.values, 0);
      }
    }
  }
  return { height: rows.length, width, entries: entries.build() };
}

/** The rows of an earlier result, exactly; undefined for anything else. */
function rowsOfResult(given: unknown): unknown[] | undefined {
  const { rows, fractions } = Object(given);
  return Array.isArray(rows) ? (fractions?.rows ?? rows) : undefined;
}

/** The scalar of an earlier result, exactly; undefined for anything else. */
function valueOfResult(given: unknown): string | undefined {
  const { value, fractions, kind } = Object(given);
  return value === undefined || kind !== undefined ? undefined : `${fractions?.value ?? value}`;
}

/** The data of a text that `calc` has written as JSON; else undefined. */
function parsedResult(source: Source): unknown {
  if (source.bytes[0] !== "{".charCodeAt(0) || !/^\{\s*"(?:rows|value)"/.test(source.text)) return undefined;
  try {
    return JSON.parse(source.text);
  } catch {
    return undefined;
  }
}

/** A text of one line is a scalar or a matrix as it would be typed in an expression; other content is a file's. */
export function readOperand(name: string, given: unknown, reading: Reading, listener: Listener): Read {
  if (typeof given === "number" || typeof given === "bigint") return readOperand(name, `${given}`, reading, listener);
  if (typeof given !== "string" && Object(given) !== given) {
    throw new OptionError(`${quoted(name)} must be a number, a list of rows, a text or a model, not ${String(given)}`);
  }
  const value = valueOfResult(given);
  if (value !== undefined) return readOperand(name, value, reading, listener);
  const rows = Array.isArray(given) ? given : rowsOfResult(given);
  if (rows) return { operand: matrixOfData(name, rows, reading) };
  const isTyped = typeof given === "string" && !/\n\s*\S|^\s*(?:<|\{\s*"?[a-z$])/i.test(given);
  const source = sourceOf(given as ModelArgument, name);
  const result = parsedResult(source);
  if (result) return readOperand(name, result, reading, listener);
  const isLoaded = given instanceof LoadedModel;
  const grid = isLoaded ? undefined : readGrid(source, reading, isTyped ? "matrix" : reading.from);
  if (!grid) return { opened: open(isLoaded ? given : source, reading, listener) };
  for (const message of located(source, grid.diagnostics)) listener.onWarning?.(message);
  const isScalar = isTyped && grid.values.length === 1 && !/[[{]|\bc\(/.test(given);
  return { operand: isScalar ? grid.values.at(0) : matrixOf(grid), isFile: !isTyped };
}

/** The scalar or matrix that `name`, or `name.part`, stands for. */
export function operandOf(read: Read, name: string, part?: string): Operand {
  if ("opened" in read) return matrixOfModel(read.opened.model, name, part);
  if (part === undefined) return read.operand;
  throw new OptionError(`${name} is no model, so it has no mode ${quoted(part)}`);
}
