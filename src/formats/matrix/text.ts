/** A matrix in text, in any of the notations that are read. Each step blanks what it has understood. */
import { MATLAB_SCALE } from "../common/number";
import { refuse } from "../common/problems";
import type { Label } from "../common/table";
import type { Node } from "../native/syntax/document";
import { splitBrackets } from "./brackets";
import { type Cell, ELIDED, type InFile, nodeOf, overwritten } from "./cells";
import { splitLatex } from "./latex";
import { withMathematicaValues, withScilabValues, withSquareBrackets } from "./literals";
import { splitPrinted } from "./printed";
import { splitR } from "./r";
import { IMPORT, withoutSession } from "./session";

/** The size that Julia, MATLAB and Scilab print above a matrix, and pandas below. */
export const SIZE_LINE = /^[ \t]*(?:\[?(\d+)[×x](\d+) [A-Za-z(].*|(\d+)-element .*|\[(\d+) rows x (\d+) columns\] *)$/m;
/** Comments, and then `A =`, `A <-` or `A :=`. */
const ASSIGNMENT = /^\s*(?:[%#](?!\().*\n\s*)*(?:[A-Za-z_][\w.]*\s*(?::?=|<-))?/;
/** Markdown's fences, comments after `//`, and the tall brackets of SymPy and others. */
const DECORATION = /^[ \t]*```.*|(?<!\S)\/\/(?!(?<=\d \/\/) \d).*|\/\/[A-Z]\w+Form\b(?!=)|[⎛-⎦│]/gm;
/** With these, R Markdown and reprex mark each line that R printed. */
const R_OUTPUT = /^(?:##|#>)/gm;

export interface MatrixText {
  /** Each is a list of cells. They may differ in length. */
  readonly rows: Node[];
  readonly rowNames?: readonly Label[];
  readonly columnNames?: readonly Label[];
  /** The lines above the matrix that are no part of it. */
  readonly titles?: number;
}

function withoutTrappings(typed: string, inFile: InFile): string {
  const isMarked = typed.includes("#") && !/^(?!##|#>|```)[ \t]*\S/m.test(typed);
  const session = overwritten(isMarked ? overwritten(typed, R_OUTPUT) : typed, DECORATION);
  const text = overwritten(withoutSession(session, inFile), new RegExp(IMPORT, "gm"));
  return overwritten(withMathematicaValues(withScilabValues(text)), ASSIGNMENT);
}

function checkComplete(text: string, inFile: InFile): void {
  const scale = text.search(MATLAB_SCALE.pattern);
  if (scale >= 0) refuse(inFile(scale), "MATRIX_TEXT", MATLAB_SCALE.message, MATLAB_SCALE.hint);
  const dots = text.search(/[…⋮⋱⋯](?<=^[^%#\n]*)/m);
  if (dots >= 0) refuse(inFile(dots), "MATRIX_TEXT", ...ELIDED);
}

function checkSize({ 0: line, index, ...groups }: RegExpExecArray, rows: readonly Node[], inFile: InFile): void {
  const [height, width = 1] = [1, 2, 3, 4, 5].flatMap((group) => (groups[group] ? Number(groups[group]) : []));
  if (rows.length === height && rows.some((row) => row.length === width)) return;
  const message = `this line announces ${height} × ${width} values, but ${rows.length} × ${rows[0]?.length ?? 0} are there`;
  refuse(inFile(index + line.search(/\S/)), "MATRIX_TEXT", message, "the print may be cut off");
}

/**
 * The rows of `typed`, and their labels. `inFile` gives the place in the file of an offset into it. With
 * `namesAreLabels`, no cell can be a parameter. What could be read in two ways is refused.
 */
export function splitMatrixText(typed: string, inFile: InFile, namesAreLabels = false): MatrixText {
  const sized = withoutTrappings(typed, inFile);
  const size = SIZE_LINE.exec(sized);
  const text = size ? overwritten(sized, SIZE_LINE) : sized;
  checkComplete(text, inFile);
  const cells = splitLatex(text, inFile) ?? splitR(text, inFile) ?? splitPrinted(text, inFile, namesAreLabels);
  const { items: rows } = cells
    ? nodeOf(cells.rows, text, inFile)
    : splitBrackets(withSquareBrackets(text, inFile), inFile);
  if (size) checkSize(size, rows, inFile);
  const labels = (names?: readonly Cell[]) => names?.map((name) => ({ text: name.text, place: inFile(name.at) }));
  return { rows, rowNames: labels(cells?.rowNames), columnNames: labels(cells?.columnNames), titles: cells?.titles };
}
