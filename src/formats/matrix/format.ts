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
import { SIZE_LINE } from "./text";

/** An assignment, a bracket, or rows in one line such as `2 5; 3 3`. */
const OPENING =
  /^(?:[A-Za-z_][\w.]*\s*(?::?=|<-)|[[⎡⎛]|\(+\s*[-\d[({]|\{\s*\{|\(\*|(?:MatrixForm\[|rbind\()|![ \d-]+[\d.I])/;
const ROWS_IN_LINE = /^[^\s;:]+ [^;]+;/;
/** The most fields on a line of OpenFst's. */
const WIDEST_ARC = 5;

function hasNotation({ text, first, lines }: Head): boolean {
  const opens = (pattern: RegExp) => pattern.exec(first)?.index === 0;
  if ([OPENING, PROMPT, RESULT_MARK, IMPORT, R_MATRIX, CONSTRUCTOR, ELEMENT_TYPE].some(opens)) return true;
  if (/^\s*#\(\[/.test(text) || [LATEX_OPENING, CAPTION].some((mark) => mark.test(text))) return true;
  if (lines.some((line) => /^[^&]+&.*\\\\$/.test(line)) || (lines.length === 1 && ROWS_IN_LINE.test(first)))
    return true;
  return (
    !/[;\t]/.test(text) &&
    (R_INDEX.test(text) || (SIZE_LINE.test(text) && /^\S+ \S+.*:$|\]$/m.test(text) && !text.includes(",,")))
  );
}

/** Whether the first row and column count the others, as pandas prints a table without names. */
function isNumbered({ text, rows: [header, ...below] }: Head): boolean {
  if (header.at(-1) === "\\" && below.length > 0) return true;
  // The index may have a name, on a line of its own.
  const rows = below[0]?.length === 1 && !looksLikeNumber(below[0][0]) ? below.slice(1) : below;
  const isNamed = rows.length > 1 && !text.includes("\t") && rows.every(([label]) => /^[A-Za-z]/.test(label));
  if (isNamed && isNumbering(header)) return true;
  const isWider = rows.length > 1 && rows.every((row) => row.length === header.length + 1);
  const labels = rows.map(([label]) => label);
  return (
    isWider &&
    ((isNumbering(header) && isNumbering(labels)) ||
      header.every((word, i) => /^\d+$/.test(word) && word === labels[i]))
  );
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
    !/[;\t|]|,(?!\d)|\D,/.test(text) && !hasKeys && rows.length > 1 && last.length > 1 && isValue(last[last.length - 1])
  );
}

function detect(head: Head): Confidence {
  if (/^sep=/i.test(head.first)) return NO;
  if (hasNotation(head)) return SURE;
  if (head.lines.length === 0) return NO;
  if (isNumbered(head)) return SURE;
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
