/** A spreadsheet holds a matrix, or a list of arcs. */
import type { Source } from "../../util/source";
import { looksLikeNumber } from "../common/number";
import { systemOf } from "../common/table";
import type { Reader } from "../reader";
import { type ArcSheet, readArcSheet } from "./arcs";
import { findArcHeader } from "./headings";
import { tableInSheet } from "./matrix";
import { systemOfArcs } from "./network";
import { Sheet } from "./sheet";

/** Rows such as `cut weld 5`: two names and then one or two numbers, where some arc ends at the start of another. */
export function areNamedArcs(rows: readonly (readonly string[])[]): boolean {
  const isArc = ([from, to, ...rest]: readonly string[]) =>
    (rest.length === 1 || rest.length === 2) &&
    rest.every(looksLikeNumber) &&
    [from, to].every((end) => end && !looksLikeNumber(end));
  if (!rows.every(isArc)) return false;
  const starts = new Set(rows.map(([from]) => from));
  return rows.some(([, to]) => starts.has(to));
}

/** Cells may also be parted by spaces alone. */
export function sheetOf(source: Source): Sheet {
  const sheet = new Sheet(source);
  const last = sheet.rows.at(-1);
  return last?.width === 1 && last.cells[0].includes(" ") && sheet.rows.every(({ width }) => width === 1)
    ? new Sheet(source, " ")
    : sheet;
}

/** The arcs of a spreadsheet, with or without a header, as they are stated. */
export function statedArcs(source: Source, round?: number): ArcSheet {
  const sheet = sheetOf(source);
  return readArcSheet(sheet, findArcHeader(sheet), round);
}

export const readArcs: Reader = (source, options) => systemOfArcs(statedArcs(source, options.round), options);

export const readCsv: Reader = (source, options) => {
  const { round } = options;
  const sheet = sheetOf(source);
  const header = findArcHeader(sheet);
  if (header || areNamedArcs(sheet.rows.map(({ cells }) => cells)))
    return systemOfArcs(readArcSheet(sheet, header, round), options);
  return systemOf(tableInSheet(sheet, round, true));
};
