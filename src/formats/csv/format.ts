import { looksLikeNumber } from "../common/number";
import { type Confidence, type Format, LIKELY, NO, POSSIBLE, SURE } from "../format";
import type { Head } from "../head";
import { fitOfBareNumbers } from "../matrix/format";
import { namesArcs } from "./headings";
import { areNamedArcs, readArcs, readCsv } from "./read";

/** A YAML or JSON document has a key or a brace near its start. */
const NATIVE = /^(?:\{|---|%YAML)|:(?:\s|$)/;
const SEPARATOR = /[,;\t|]/;

/** Whether it lists arcs under a header, or between names, with only white space between the cells. */
function listsArcs({ text, rows }: Head): boolean {
  const last = rows.at(-1) ?? [];
  if (last.length < 3 || !last.some(looksLikeNumber)) return false;
  const headers = text.split("\n", 10).map((line) => line.match(/[^\s#]+/g) ?? []);
  return headers.some((words) => Math.abs(words.length - last.length) <= 1 && namesArcs(words)) || areNamedArcs(rows);
}

/** Whether the tabs make a square, whatever cells are empty. */
function isSquareOfTabs({ text }: Head): boolean {
  const lines = text.split("\n").filter((line) => line !== "");
  return lines.length > 1 && lines.every((line) => line.split("\t").length === lines.length);
}

function detectSheet(head: Head): Confidence {
  const { lines } = head;
  if (/^"?sep=/i.test(head.first)) return SURE;
  // A table with an empty corner.
  if (/^\t\S.*\n\S+( \S+)*\t/.test(head.text)) return SURE;
  if (listsArcs(head)) return LIKELY;
  if (!lines.some((line) => SEPARATOR.test(line))) return NO;
  // Between spaces, a comma is no separator.
  if (head.isNumeric && head.width > 1) {
    const fit = lines.some((line) => line.includes("\t")) ? fitOfBareNumbers(head) : NO;
    return fit !== SURE && isSquareOfTabs(head) ? LIKELY : fit;
  }
  if (head.rows.every(([word]) => /^\d+$/.test(word)) && !head.isNearlySquare && !/[,;|]/.test(head.first)) return NO;
  const isRow = (line: string) =>
    !NATIVE.test(line) && !/[[\]{}]/.test(line) && line.split(SEPARATOR).some((cell) => looksLikeNumber(cell.trim()));
  const hasKeys = lines.slice(0, 3).some((line) => NATIVE.test(line));
  return !hasKeys || (lines.length > 2 && lines.slice(-2).every((line) => SEPARATOR.test(line) && isRow(line)))
    ? POSSIBLE
    : NO;
}

/** Bare numbers `from to time [tokens]` also fit other formats. */
function detectArcs({ rows, isNumeric }: Head): Confidence {
  if (!isNumeric) return NO;
  const width = rows[rows.length - 1].length;
  // The first line may count the nodes and arcs.
  const arcs = rows[0].length <= 2 && rows.length > 2 ? rows.slice(1) : rows;
  const isArc = (row: readonly string[]) => row.length === width && /^\d+ \d+$/.test(`${row[0]} ${row[1]}`);
  return (width === 3 || width === 4) && arcs.every(isArc) ? POSSIBLE : NO;
}

export const CSV = {
  title: "a spreadsheet",
  endings: /\.[ct]sv$/i,
  detect: detectSheet,
  read: readCsv,
} satisfies Format;

export const ARCS = { title: "an edge list", detect: detectArcs, read: readArcs } satisfies Format;
