/** A matrix that is written as the transpose of another, as a column often is: `[1 2 3]'`. */
import { refuse } from "../common/problems";
import { blanked, type Cells, type InFile } from "./cells";

/** The mark of MATLAB and Julia, of NumPy, and of LaTeX and books, after the last bracket. */
const MARK =
  /(?<=[\])}])(?:\.?'|\.T|ᵀ|\^\{?(?:T|\\top|\\intercal|\\math[a-z]{2}\{T\})\}?)(?=[\s;.,$]*(?:\\\]\s*|\\end\{\w+\*?\}\s*)?(?:[%#].*\s*)?$)/;
/** R's `t(…)` and `cbind(…)`, and the functions of MATLAB, NumPy and Mathematica. */
const CALL = /^(\s*(?:t|(?:np\.)?transpose)\(|\s*Transpose\[)([\s\S]*)[)\]]([\s;]*)$/;
const COLUMNS = /^(\s*)cbind\(/;
/** The end of LaTeX's rows, outside a comment. */
const LATEX_END = /(?:^|\n)[^%\n]*\\end\{\w+\*?\}(?:\s*\\right[)\]])?$/;
/** So much of the end of a text can hold the mark. */
const TAIL = 400;

/** Whether the brackets of `text` make one group, so that a mark after them applies to all of it. */
function isOneGroup(text: string): boolean {
  let depth = 0;
  for (const { 0: bracket, index } of text.matchAll(/[()[\]]/g)) {
    depth += "([".includes(bracket) ? 1 : -1;
    if (depth <= 0) return depth === 0 && text.slice(index + 1).trim() === "";
  }
  return false;
}

/** The text of the matrix whose transpose `text` is; undefined if it is none. */
export function withoutTransposition(text: string): string | undefined {
  if (COLUMNS.test(text)) return text.replace(COLUMNS, "$1rbind(");
  const [, name, argument, end] = CALL.exec(text) ?? [];
  if (name) return isOneGroup(argument) || /^\s*\{/.test(argument) ? `${blanked(name)}${argument} ${end}` : undefined;
  const tail = Math.max(text.length - TAIL, 0);
  const mark = MARK.exec(text.slice(tail));
  if (!mark) return undefined;
  const before = text.slice(0, tail + mark.index);
  const isWhole = LATEX_END.test(before.slice(tail)) || (/^\s*[\w.]*[[(]/.test(before) && isOneGroup(before));
  return isWhole ? before + blanked(mark[0]) + text.slice(before.length + mark[0].length) : undefined;
}

export function transposed({ rows, rowNames, columnNames, titles }: Cells, inFile: InFile): Cells {
  const odd = rows.find((row) => row.length !== rows[0].length);
  if (odd) refuse(inFile(odd[0]?.at ?? 0), "MATRIX_TEXT", "this row is not as long as the first");
  const columns = rows[0]?.map((_, j) => rows.map((row) => row[j])) ?? [];
  return { rows: columns, rowNames: columnNames, columnNames: rowNames, titles };
}
