/** A matrix in LaTeX: `bmatrix` and its kin, `array`, `tabular` and `\bordermatrix`. */
import { isNumbering } from "../common/number";
import { refuse } from "../common/problems";
import { type Cell, type Cells, ELIDED, type InFile, overwritten } from "./cells";
import { isName } from "./printed";

/** The start of the rows, after any layout of the columns. */
export const LATEX_OPENING =
  /\\begin\{(?:[a-zA-Z]*[mM]atrix\*?\}(?:\[[lcr]\])?|(?:array|tabular)\}(?:\[\w\])?\s*\{(?:[^{}]|\{[^{}]*\})*\})|\\(?:k?border|p)?matrix\s*\{/;
const SPACING =
  /(?<!\\)\\[,;:! ]|\\(?:q?quad|displaystyle|hline|(?:top|mid|bottom)rule)\b|\\[hv]?phantom\{[^{}]*\}|[~$]/g;
/** What may stand around the matrix: delimiters, environments and a name such as `A_0 =`. */
const SURROUNDINGS =
  /\\(?:begin|end)\{\w+\*?\}(?:\[[!\w]+\])?|\\(?:label|caption|tag)\{[^{}]*\}|\\(?:left|right|[bB]igg?[lr]?)\b|\\centering|\\\\|\\?[()[\]]|[.,;]/g;
const SEPARATOR = /&|\\\\(?:\[-?[\d.]+\w\w\])?|\\cr\b/g;
const FONT = /\\(?:math(?:bf|rm|it|sf|tt)|text(?:bf|rm|it)?|boldsymbol|bm|mbox|num|underline|boxed)\s*\{([^{}]*)\}/g;

const COMMANDS: readonly (readonly [RegExp, string])[] = [
  [FONT, "$1"],
  [FONT, "$1"],
  [/\\[tdc]?frac\s*(?:\{([^{}]*)\}|(\d))\s*(?:\{([^{}]*)\}|(\d))/g, "($1$2)/($3$4)"],
  [/\\(?:(?:var)?epsilon|eps|bot)\b|^\\cdot$/g, "ε"],
  [/\\infty\b/g, "∞"],
  [/\\top\b/g, "⊤"],
  [/\\oplus\b/g, "⊕"],
  [/\\otimes\b/g, "⊗"],
  [/\\(?:cdot|times)\b/g, "*"],
  [/(?<=\d)\{,\}(?=\d{1,2}\b|\d{4})|(?<=\b0)\{,\}/g, "."],
  [/\\(?=[A-Za-z_])|[{}]/g, ""],
  [/^-\s+/, "-"],
];

function plainCell(typed: string, at: number, inFile: InFile): Cell {
  const start = at + Math.max(typed.search(/\S/), 0);
  if (/\\[cvdlh]?dots/.test(typed)) refuse(inFile(start), "MATRIX_TEXT", ELIDED[0], "write out every entry");
  return {
    text: COMMANDS.reduce((text, [command, plain]) => text.replace(command, plain), typed.trim()).trim(),
    at: start,
  };
}

/** Where the rows that start at `start` end. */
function endOfRows(text: string, opening: string, start: number): number {
  if (opening.startsWith("\\begin")) return text.indexOf("\\end{", start);
  for (let [at, open] = [start, 1]; at < text.length; at++) {
    if (text[at] === "{") open++;
    else if (text[at] === "}" && --open === 0) return at;
  }
  return -1;
}

/** A factor or a transposition beside the matrix would change it. */
function checkSurroundings(text: string, start: number, end: number, inFile: InFile): void {
  const before = overwritten(text.slice(0, start), /^[^=]*=/);
  const rest = overwritten(before + " ".repeat(end - start) + text.slice(end).replace(/^\}/, " "), SURROUNDINGS);
  const stray = rest.search(/\S/);
  if (stray >= 0)
    refuse(inFile(stray), "MATRIX_TEXT", "something else stands beside the matrix", "keep only the matrix");
}

function rowsBetween(text: string, start: number, end: number, inFile: InFile): Cell[][] {
  const rows: Cell[][] = [[]];
  let at = start;
  for (const { 0: separator, index } of `${text.slice(start, end)}\\\\`.matchAll(SEPARATOR)) {
    rows[rows.length - 1].push(plainCell(text.slice(at, start + index), at, inFile));
    at = start + index + separator.length;
    if (separator !== "&") rows.push([]);
  }
  return rows.filter((row) => row.length > 1 || row[0]?.text);
}

/** Labels stand in the first row and column if the corner is empty or, in a `tabular`, if it is a word. */
function withLabels(rows: Cell[][], isTabular: boolean): Cells {
  const [[corner, ...header], ...below] = rows;
  // pandas gives the name of the index a row of its own.
  const body = isTabular && below[0]?.slice(1).every(({ text }) => text === "") ? below.slice(1) : below;
  if (body.length === 0 || !(corner.text === "" || (isTabular && isName(corner.text)))) return { rows };
  const margin = body.map(([label]) => label);
  const names = (labels: Cell[]) => (isNumbering(labels.map(({ text }) => text)) ? undefined : labels);
  const hasWords = header.every(({ text }) => isName(text));
  const isAlike = header.every(({ text }, i) => text === margin[i]?.text);
  const isBorder =
    corner.text === ""
      ? hasWords || isAlike || !names(header)
      : isAlike || body.length < below.length || (hasWords && margin.every(({ text }) => isName(text)));
  if (isBorder) return { rows: body.map((row) => row.slice(1)), rowNames: names(margin), columnNames: names(header) };
  return hasWords ? { rows: body, columnNames: rows[0] } : { rows };
}

export function splitLatex(typed: string, inFile: InFile): Cells | undefined {
  if (!typed.includes("&") && !typed.includes("\\")) return undefined;
  const text = overwritten(overwritten(typed, /(?<!\\)%.*/g), SPACING);
  const [opening, second] = text.matchAll(new RegExp(LATEX_OPENING, "g"));
  if (!opening && !/^[^#&\n]*&/m.test(text)) return undefined;
  if (second) refuse(inFile(second.index), "MATRIX_TEXT", "a second matrix stands here", "keep only one");
  const start = opening ? opening.index + opening[0].length : 0;
  const end = opening ? endOfRows(text, opening[0], start) : text.length;
  if (end < 0) refuse(inFile(opening.index), "MATRIX_TEXT", "this matrix is not closed");
  checkSurroundings(text, opening?.index ?? 0, end, inFile);
  const rows = rowsBetween(text, start, end, inFile);
  return rows.length === 0 ? { rows } : withLabels(rows, opening?.[0].includes("tabular") ?? false);
}
