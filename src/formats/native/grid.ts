/** Finds the rows and cells of a matrix or vector, in whichever way it was written. */

import { refuse } from "../common/problems";
import { type MatrixText, splitMatrixText } from "../matrix/text";
import { wrongShape } from "./shapes";
import { type Node, PLAIN } from "./syntax/document";

const rowsOfText = (node: Node): MatrixText => splitMatrixText(node.text, (at) => node.offsetOf(at));

/** The rows in the file's own characters from `start` to `end`, where line breaks are still to be seen. */
const rowsAsTyped = ({ document }: Node, start: number, end: number): MatrixText =>
  splitMatrixText(document.text.slice(start, end), (at) => start + at);

function rowsOfScalar(node: Node): MatrixText {
  if (node.isNull)
    refuse(node, "SHAPE", "the values are missing here", "for ε everywhere, write {arcs: []} or a map {}");
  // YAML joins the lines of any text but a `|` block. They were rows, unless something else separates rows.
  const { text, typed } = node;
  const wasFolded = typed.includes("\n") && !typed.includes("\\") && !text.trim().includes("\n");
  const linesMatter = /[%#]|\.\.\./.test(text) || !text.trim().slice(0, -1).includes(";");
  return wasFolded && linesMatter ? rowsAsTyped(node, node.start, node.end) : rowsOfText(node);
}

/** Whether a scalar holds several cells, like the `2 5` that YAML finds in `[2 5]`, and unlike `5 - 2`. */
function holdsSeveral(node: Node): boolean {
  if (node.style !== PLAIN || !/[\s;]/.test(node.text)) return false;
  const { rows } = splitMatrixText(node.text.replace(/\s[-−–]\s/g, " + "), (at) => node.offsetOf(at));
  return rows.length > 1 || rows[0]?.length > 1;
}

/** An item of a list of rows: a list, a text, or NumPy's `[2. 5.]`. */
function rowOf(item: Node): Node {
  if (item.isMap || item.isEmpty) wrongShape(item, "a row");
  const text = item.isList ? item.first : item;
  if (item.isList && !(text && item.length === 1 && holdsSeveral(text))) return item;
  const { rows } = rowsOfText(text as Node);
  return rows.length === 1 ? rows[0] : refuse(item, "SHAPE", "one row is needed here", "give each row its own item");
}

/** The rows of `[…]` with only scalars inside: one row, or MATLAB's `[2, 5; 3, 3]`. */
function rowsOfFlatList(list: Node): MatrixText {
  let [isPasted, end] = [false, list.start];
  const alone = list.length === 1;
  list.each((item) => {
    isPasted ||= item.text.includes(";") || ((alone || item.typed.includes("\n")) && holdsSeveral(item));
    end = item.end;
  });
  return isPasted ? rowsAsTyped(list, list.start + 1, end) : { rows: [list] };
}

/** The rows of a matrix that is not given by arcs, each a list of cells. They may differ in length. */
export function rowsOf(node: Node): MatrixText {
  if (node.isScalar) return rowsOfScalar(node);
  const isFlat = node.first && node.document.isFlatList(node.id);
  return isFlat && node.isBracketed ? rowsOfFlatList(node) : { rows: node.items.map(rowOf) };
}

/** The cells of a vector that is written as one row or one column. */
export function cellsOf(node: Node): Node[] {
  const isBlockList = node.isList && !node.isBracketed && node.first?.isScalar;
  const rows = isBlockList ? [node] : rowsOf(node).rows;
  if (rows.length === 1) return rows[0].items;
  if (rows.some((row) => row.length !== 1)) refuse(node, "SHAPE", "a vector is needed here, not a matrix");
  return rows.map((row) => row.first as Node);
}
