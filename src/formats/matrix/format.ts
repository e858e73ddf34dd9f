import { isNumbering, looksLikeNumber } from "../common/number";
import { systemOf } from "../common/table";
import { type Confidence, type Format, NO, POSSIBLE, SURE } from "../format";
import type { Head } from "../head";
import { LATEX_OPENING } from "./latex";
import { CONSTRUCTOR, ELEMENT_TYPE } from "./literals";
import { CAPTION, R_INDEX } from "./printed";
import { R_MATRIX } from "./r";
import { tableInText } from "./read";
import { IMPORT, PROMPT, RESULT_MARK } from "./session";
import { SIZE_LINE, TYPE_LINE } from "./text";

/** An assignment, a bracket, or rows in one line such as `2 5; 3 3`. */
const OPENING =
  /^(?:[A-Za-z_][\w.]*\s*(?::?=|<-)|[[⎡⎛]|\(+\s*[-\d[({]|\{\s*\{|\(\*|\{\s*-?[\d.I][^:]*\}$|(?:MatrixForm|Transpose)\[|(?:t\()?(?:[rc]bind\(|c\(\s*-?[\d.I])|t\(matrix\(|(?:np\.)?transpose\(|![ \d-]+[\d.I])/;
const ROWS_IN_LINE = /^[^\s;:]+ [^;]+;/;
/** Its `#` would pass for a comment. */
const SCILAB_MAX_PLUS = /^\s*#\(\[/;
const LATEX_ROW = /^[^&\n]+&.*\\\\ *$/m;
/** The most fields on a line of OpenFst's. */
const WIDEST_ARC = 5;

/** Whether it has the marks of some language's matrices. */
function hasNotation({ text, first, lines }: Head): boolean {
  const openings = [OPENING, PROMPT, RESULT_MARK, IMPORT, R_MATRIX, CONSTRUCTOR, ELEMENT_TYPE];
  if (openings.some((opening) => first.search(opening) === 0)) return true;
  if (lines.length === 1 && ROWS_IN_LINE.test(first)) return true;
  if ([SCILAB_MAX_PLUS, LATEX_OPENING, LATEX_ROW, CAPTION, TYPE_LINE].some((mark) => mark.test(text))) return true;
  // A spreadsheet could have these in its title or labels.
  const isSheet = /[;\t]|,,/.test(text);
  return !isSheet && (R_INDEX.test(text) || /[:\]] *$/.test(SIZE_LINE.exec(text)?.[0] ?? ""));
}

/** Whether it has a header of numbers, or one that goes on in another block, as pandas prints them. */
function isPandasTable({ text, rows: [header, ...below] }: Head): boolean {
  if (header.at(-1) === "\\" && below.length > 0) return true;
  // The index may have a name, on a line of its own.
  const rows = below[0]?.length === 1 && !looksLikeNumber(below[0][0]) ? below.slice(1) : below;
  const labels = rows.map(([label]) => label);
  if (rows.length < 2 || text.startsWith("\t") || !header.every((word) => /^\d+$/.test(word))) return false;
  if (labels.every((label) => /^[A-Za-z]/.test(label))) return isNumbering(header) && !text.includes("\t");
  const isIndex = (isNumbering(header) && isNumbering(labels)) || header.every((word, i) => word === labels[i]);
  return isIndex && rows.every((row) => row.length === header.length + 1);
}

/** A square of bare numbers is always a matrix. */
export function fitOfBareNumbers(head: Head): Confidence {
  const { rows, width } = head;
  if (width < 2) return rows.length > 1 && !head.text.includes(",") ? POSSIBLE : NO;
  const isRegular = rows.every((row) => row.length === width);
  if ((isRegular && rows.length === width) || rows[0].length > WIDEST_ARC) return SURE;
  return isRegular || head.isNearlySquare ? POSSIBLE : NO;
}

/** Rows of numbers under headings, or after names, with only spaces between them. */
function hasLabels({ text, lines, rows }: Head): boolean {
  const last = rows[rows.length - 1];
  const isValue = (word: string) => looksLikeNumber(word) || /^(?:nan?|\.\.\.)$/i.test(word);
  const hasKeys = lines.slice(-2).some((line) => /:(?:\s|$)/.test(line));
  return (
    !/[;\t|]|,(?!\d)|\D,|,[\d.]+,/.test(text) &&
    !hasKeys &&
    rows.length > 1 &&
    last.length > 1 &&
    isValue(last[last.length - 1])
  );
}

function detect(head: Head): Confidence {
  if (/^sep=/i.test(head.first)) return NO;
  if (hasNotation(head)) return SURE;
  if (head.lines.length === 0) return NO;
  if (isPandasTable(head)) return SURE;
  // Between tabs, a cell may be empty or have a decimal comma, as in a spreadsheet.
  if (head.isNumeric) return head.lines.some((line) => line.includes("\t")) ? NO : fitOfBareNumbers(head);
  const startsAsArc = head.rows.every(([word]) => /^\d+$/.test(word)) && !head.isNearlySquare;
  return hasLabels(head) && !startsAsArc ? POSSIBLE : NO;
}

export const MATRIX = {
  title: "a matrix",
  detect,
  read: (source, options) => systemOf(tableInText(source, options)),
} satisfies Format;
