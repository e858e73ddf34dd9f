/** Reading for a calculator, which takes a matrix of any shape as well as a model. */
import { ColumnBuilder } from "../numbers/column";
import type { Source } from "../util/source";
import { decodeUtf8 } from "../util/utf8";
import { type Grid, gridOf } from "./common/table";
import { findArcHeader } from "./csv/headings";
import { tableInSheet } from "./csv/matrix";
import { areNamedArcs, sheetOf } from "./csv/read";
import { bestFits, formatByName } from "./detect";
import { Head } from "./head";
import { tableInText } from "./matrix/read";
import type { ReadOptions } from "./reader";
import { FORMAT_NAMES, type FormatName } from "./registry";
import { refuseForeign } from "./unsupported";

const [NEWLINE, SPACE, TAB, COMMA, MINUS, ZERO] = [..."\n \t,-0"].map((character) => character.charCodeAt(0));
/** Far wider than any list of arcs, and than any row with decimal commas that could be taken for another. */
const LEAST_BARE_WIDTH = 32;
const SHORT_DIGITS = 15;

/** The end of the cell at `start`, which is added to `cells`; −1 if it is no number. */
function pushCell(bytes: Uint8Array, start: number, separator: number, cells: ColumnBuilder): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let [end, whole] = [first, 0];
  for (let digit = bytes[end] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++end] - ZERO) whole = whole * 10 + digit;
  const digits = end;
  while (end < bytes.length && bytes[end] !== separator && bytes[end] !== NEWLINE) end++;
  if (end === digits && end > first && end - first <= SHORT_DIGITS) cells.pushDecimal(first > start ? -whole : whole);
  else if (!cells.pushLiteral(decodeUtf8(bytes, start, end))) return -1;
  return end;
}

/** A wide rectangle of nothing but numbers, as a program saves it, in one pass over the bytes. Else undefined. */
function bareGrid({ bytes }: Source): Grid | undefined {
  const firstLine = bytes.subarray(0, Math.max(bytes.indexOf(NEWLINE), 0));
  const separator = [TAB, COMMA].find((each) => firstLine.includes(each)) ?? SPACE;
  const cells = new ColumnBuilder(bytes.length >> 2);
  let [width, height] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    for (; at < bytes.length && bytes[at] !== NEWLINE; ) {
      if (bytes[at] !== SPACE) at = pushCell(bytes, at, separator, cells);
      if (at < 0) return undefined;
      if (bytes[at] !== NEWLINE) at++;
    }
    if (cells.length === width * height) continue;
    width ||= cells.length;
    if (width < LEAST_BARE_WIDTH || cells.length !== width * ++height) return undefined;
  }
  const values = cells.build();
  // A first row that counts the columns may be a header.
  const counts = values.mantissa.subarray(0, width).every((cell, i, [first]) => cell === first + i);
  return counts ? undefined : { height, width, values, diagnostics: [] };
}

/** The notation of the matrix in `source`; undefined if it is a model of another kind. Bare numbers are a matrix. */
function notationOf(source: Source, head: Head, from?: FormatName): "matrix" | "csv" | undefined {
  if (!from && /^\[/.test(head.first)) return "matrix";
  const named = from ?? formatByName(source);
  const fits = named ? [named] : bestFits(head, FORMAT_NAMES);
  if (fits.includes("matrix")) return "matrix";
  if (fits.includes("csv")) return "csv";
  const isRegular = head.rows.every((row) => row.length === head.width);
  return !named && head.isNumeric && isRegular ? "matrix" : undefined;
}

/** The matrix of any shape in `source`, or its single value; undefined if it holds arcs or a model instead. */
export function readGrid(source: Source, { round }: Pick<ReadOptions, "round">, from?: FormatName): Grid | undefined {
  const mayBeBare = round === undefined && (from === undefined || from === "matrix" || from === "csv");
  const bare = mayBeBare ? bareGrid(source) : undefined;
  if (bare) return bare;
  const head = new Head(source);
  const notation = notationOf(source, head, from);
  if (!notation) return undefined;
  refuseForeign(head);
  if (notation === "matrix") return gridOf(tableInText(source, { round }));
  const sheet = sheetOf(source);
  if (findArcHeader(sheet) || areNamedArcs(sheet.rows.map(({ cells }) => cells))) return undefined;
  return gridOf(tableInSheet(sheet, round, false));
}
