/** Reading for a calculator, which takes a matrix of any shape as well as a model. */
import type { Source } from "../util/source";
import { looksLikeNumber } from "./common/number";
import { type Grid, gridOf } from "./common/table";
import { findArcHeader } from "./csv/headings";
import { tableInSheet } from "./csv/matrix";
import { areNamedArcs, sheetOf } from "./csv/read";
import { bestFits, formatByName } from "./detect";
import { Head } from "./head";
import { bareGrid } from "./matrix/bare";
import { tableInText } from "./matrix/read";
import type { ReadOptions } from "./reader";
import { FORMAT_NAMES, type FormatName } from "./registry";
import { refuseForeign } from "./unsupported";

/** The notation of the matrix in `source`; undefined if it is a model of another kind. Bare numbers are a matrix. */
function notationOf(source: Source, head: Head, from?: FormatName): "matrix" | "csv" | undefined {
  if (!from && /^\[/.test(head.first)) return "matrix";
  const named = from ?? formatByName(source);
  const fits = named ? [named] : bestFits(head, FORMAT_NAMES);
  if (fits.includes("matrix")) return "matrix";
  if (fits.includes("csv")) return "csv";
  const isColumn = head.width === 1 && head.lines.length > 1 && head.lines.slice(1).every(looksLikeNumber);
  if (fits.length === 0 && isColumn && !head.isNumeric && !head.first.endsWith(":")) return "csv";
  const isRegular = head.rows.every((row) => row.length === head.width);
  return !named && head.isNumeric && isRegular ? "matrix" : undefined;
}

/** The matrix of any shape in `source`, or its single value; undefined if it holds arcs or a model instead. */
export function readGrid(source: Source, { round }: Pick<ReadOptions, "round">, from?: FormatName): Grid | undefined {
  const mayBeBare = round === undefined && (from === undefined || from === "matrix" || from === "csv");
  const bare = mayBeBare ? bareGrid(source.bytes) : undefined;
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
