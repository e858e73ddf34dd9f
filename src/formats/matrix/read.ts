/** A file that holds one matrix as text, as pasted from a program or a book. */
import { Value } from "../../numbers/value";
import type { Source } from "../../util/source";
import { withoutMargins } from "../common/margins";
import { Problems, refuse } from "../common/problems";
import { checkDirection, noteTitles, type Table } from "../common/table";
import { Node, PLAIN } from "../native/syntax/document";
import { Values } from "../native/values";
import type { ReadOptions } from "../reader";
import { splitMatrixText } from "./text";

export function tableInText(source: Source, options: ReadOptions): Table {
  const problems = new Problems(source);
  const { rows, rowNames, columnNames, corner, titles } = problems.complete(() => {
    const matrix = splitMatrixText(source.text, (offset) => offset, true);
    return matrix.rows.length > 0 ? matrix : refuse(0, "EMPTY", "the file holds no matrix");
  });
  noteTitles(problems, titles ?? 0, "matrix");
  if (corner) checkDirection(problems, corner);
  const values = new Values(problems, options);
  const [{ document }, widths] = [rows[0], rows.map((row) => row.length)];
  const { text, styles, starts, ends } = document;
  const cell = (row: number, column: number) => new Node(document, rows[row].id + 1 + column);
  return withoutMargins({
    problems,
    widths,
    rowNames,
    columnNames,
    text: (row, column) => (column < widths[row] ? cell(row, column).text : ""),
    place: (row, column) => (column < widths[row] ? cell(row, column) : rows[row]),
    push(row, column, into) {
      const id = rows[row].id + 1 + column;
      // Most cells are plain numbers, which are read where they stand.
      if (styles[id] === PLAIN && into.pushShortDecimal(text, options.round, starts[id], ends[id])) return;
      into.push(problems.attempt(() => values.constant(cell(row, column)).value) ?? Value.ZERO);
    },
    hintOnWidth: (width, needed) => (width < needed ? "write eps where there is no arc" : undefined),
  });
}
