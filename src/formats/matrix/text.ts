/** A matrix in text, in any of the notations that are read. Each step blanks what it has understood. */
import { MATLAB_SCALE } from "../common/number";
import { refuse } from "../common/problems";
import type { Label } from "../common/table";
import type { Node } from "../native/syntax/document";
import { splitBrackets } from "./brackets";
import { type Cell, type Cells, ELIDED, type InFile, nodeOf, overwritten } from "./cells";
import { splitLatex } from "./latex";
import { withMathematicaValues, withScilabValues, withSquareBrackets } from "./literals";
import { splitPrinted, splitSeries } from "./printed";
import { splitR } from "./r";
import { IMPORT, withoutSession } from "./session";
import { transposed, withoutTransposition } from "./transposition";

/** The size that Julia, MATLAB and Scilab print above a matrix, and pandas below. */
export const SIZE_LINE = /^[ \t]*(?:\[?(\d+)[×x](\d+) [A-Za-z(].*|(\d+)-element .*|\[(\d+) rows x (\d+) columns\] *)$/m;
/** Comments, and then `A =`, `A <-` or `A :=`. */
const ASSIGNMENT = /^\s*(?:[%#](?!\().*\n\s*)*(?:[A-Za-z_][\w.]*\s*(?::?=|<-))?/;
/** Markdown's fences, comments after `//`, and the tall brackets of SymPy and others. */
const DECORATION = /^[ \t]*```.*|(?<!\S)\/\/(?!(?<=\d \/\/) \d).*|\/\/[A-Z]\w+Form\b(?!=)|[⎛-⎦│]/gm;
/** What Octave prints above a matrix of a special kind, and pandas below a series. */
export const TYPE_LINE = /^(?:(?:Diagonal|Permutation) Matrix|(?:Name: .*, )?dtype: (?:float|u?int)\d+) *$/m;
/** With these, R Markdown and reprex mark each line that R printed. */
const R_OUTPUT = /^(?:##|#>)/gm;

export interface MatrixText {
  /** Each is a list of cells. They may differ in length. */
  readonly rows: Node[];
  readonly rowNames?: readonly Label[];
  readonly columnNames?: readonly Label[];
  /** The heading of the rows' names. */
  readonly corner?: Label;
  /** The lines above the matrix that are no part of it. */
  readonly titles?: number;
}

function withoutTrappings(typed: string, inFile: InFile): string {
  const isMarked = typed.includes("#") && !/^(?!##|#>|```)[ \t]*\S/m.test(typed);
  const session = overwritten(isMarked ? overwritten(typed, R_OUTPUT) : typed, DECORATION);
  const text = overwritten(withoutSession(session, inFile), new RegExp(IMPORT, "gm"));
  return overwritten(withMathematicaValues(withScilabValues(text)), ASSIGNMENT);
}

const cellsOf = ({ items }: Node): Cells => ({
  rows: items.map((row) => row.items.map(({ text, start }) => ({ text, at: start }))),
});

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
  const whole = overwritten(size ? overwritten(sized, SIZE_LINE) : sized, TYPE_LINE);
  const turned = withoutTransposition(whole);
  const text = turned ?? whole;
  checkComplete(text, inFile);
  const bracketed = () => splitBrackets(withSquareBrackets(text, inFile), inFile);
  const found =
    sized.includes("dtype: ") && TYPE_LINE.test(sized)
      ? splitSeries(text, inFile)
      : (splitLatex(text, inFile) ?? splitR(text, inFile) ?? splitPrinted(text, inFile, namesAreLabels));
  const cells = turned === undefined ? found : transposed(found ?? cellsOf(bracketed()), inFile);
  const { items: rows } = cells ? nodeOf(cells.rows, text, inFile) : bracketed();
  if (size) checkSize(size, rows, inFile);
  const label = (name: Cell) => ({ text: name.text, place: inFile(name.at) });
  const { rowNames, columnNames, corner, titles }: Partial<Cells> = cells ?? {};
  return {
    rows,
    rowNames: rowNames?.map(label),
    columnNames: columnNames?.map(label),
    corner: corner && label(corner),
    titles,
  };
}
