/** The rows and columns of a table that are no part of its matrix: totals, means and remarks. */

import { ColumnBuilder } from "../../numbers/column";
import { range, total } from "../../util/lists";
import { quoted } from "../../util/text";
import { looksLikeNumber, pushNumber } from "./number";
import { type Label, loosely, type Table } from "./table";

const TOTAL =
  /^(?:(?:grand|row|col|column|sub)[ _.-]?)?(?:total[es]?|totaal|totaux|gesamt(?:summe|ergebnis)?|summe)(?: \(.*\)| général)? ?:?$/i;
/** A variable could well be called so. */
const SUMMARY = /^(?:(?:row|col|column)[ _.]?)?(?:sums?|som|suma|somme|somma|all|σ|∑|average|avg|mean|max|min) ?:?$/i;
/** Figures in a sheet are often rounded. */
const TOLERANCE = 0.01;
const LONGEST_NUMBER = 40;

export const isTotal = (label: string): boolean => TOTAL.test(label);
export const isSummary = (label: string): boolean => isTotal(label) || SUMMARY.test(label);

/** NaN for what is no number. */
function approximately(cell: string): number {
  const value = new ColumnBuilder(1);
  const isShort = cell.length < LONGEST_NUMBER && !/e[-+]?\d{3}/i.test(cell);
  return isShort && pushNumber(cell.replace(",", "."), value) ? value.build().at(0).toNumber() : Number.NaN;
}

/** Each with the names that it can go by. A spreadsheet's pivot table calls any of them a total. */
const AGGREGATES: readonly (readonly [RegExp, (parts: readonly number[]) => number])[] = [
  [/s[uo]m|all|σ|∑/i, total],
  [/av|mean|all/i, (parts) => total(parts) / parts.length],
  [/max|all/i, (parts) => parts.reduce((a, b) => Math.max(a, b), -Infinity)],
  [/min|all/i, (parts) => parts.reduce((a, b) => Math.min(a, b), Infinity)],
];

/** The rows, or the columns, of a table. */
class Axis {
  /** Those whose names do not suggest a summary. */
  readonly ordinary: number[];

  constructor(
    readonly noun: string,
    readonly size: number,
    readonly names: readonly Label[] | undefined,
    readonly cell: (along: number, across: number) => string,
  ) {
    this.ordinary = range(size).filter((i) => !isSummary(names?.[i]?.text ?? ""));
  }

  /** Whether line `i` sums up the ordinary ones; undefined if it has no finite number to show that. */
  sumsUp(i: number, other: Axis): boolean | undefined {
    const checks = other.ordinary
      .map((j) => [approximately(this.cell(i, j)), this.ordinary.map((k) => approximately(this.cell(k, j)))] as const)
      .filter(([stated, parts]) => Number.isFinite(stated) && !parts.some(Number.isNaN))
      .map(([stated, parts]) => [stated, parts.filter(Number.isFinite)] as const);
    if (checks.length === 0) return undefined;
    const isNear = (a: number, b: number) => Math.abs(a - b) <= TOLERANCE * Math.abs(a);
    const { text } = (this.names as readonly Label[])[i];
    return AGGREGATES.filter(([names]) => isTotal(text) || names.test(text)).some(([, aggregate]) =>
      checks.every(([stated, parts]) => isNear(stated, aggregate(parts))),
    );
  }

  find(name: string): number {
    return this.names?.findIndex(({ text }) => loosely(text) === loosely(name)) ?? -1;
  }
}

/** Whether line `i` of `axis` is a summary, and not a variable that has such a name. */
function isMargin(axis: Axis, i: number, other: Axis, { problems }: Table): boolean {
  const { text, place } = (axis.names as readonly Label[])[i];
  const namesake = other.find(text);
  if (namesake < 0) return isTotal(text) || axis.sumsUp(i, other) !== false;
  const signs = [axis.sumsUp(i, other), other.sumsUp(namesake, axis)];
  if (!isTotal(text)) return axis.ordinary.length > 1 && signs.every(Boolean);
  if (signs.includes(true) || !signs.includes(false)) return true;
  const message = `${quoted(text)} is ambiguous: it is named like a total, but its figures do not add up`;
  return problems.fail(place, "TOTAL", message, "delete its row and column; or, if it is a variable, rename it");
}

/** A column without a number, under a heading that names no row. */
const isRemark = (columns: Axis, j: number, rows: Axis): boolean =>
  columns.size > rows.ordinary.length &&
  rows.names !== undefined &&
  rows.ordinary.every((i) => !looksLikeNumber(columns.cell(j, i))) &&
  rows.ordinary.every((i) => ![j, -1].includes(columns.find((rows.names as readonly Label[])[i].text)));

/** `table` without its margins, each of which gets a note. */
export function withoutMargins(table: Table): Table {
  const { problems, widths, rowNames, columnNames } = table;
  if (!rowNames && !columnNames) return table;
  const width = widths.reduce((most, each) => Math.max(most, each), columnNames?.length ?? 0);
  // In a square, the names on one side serve for both.
  const shared = width === widths.length ? (rowNames ?? columnNames) : undefined;
  const rows = new Axis("row", widths.length, rowNames ?? shared, (i, j) => table.text(i, j));
  const columns = new Axis("column", width, columnNames ?? shared, (j, i) => table.text(i, j));
  const kept = (axis: Axis, other: Axis) =>
    range(axis.size).filter((i) => {
      const label = axis.names?.[i];
      if (!label || axis.ordinary.length === 0) return true;
      const summary = isSummary(label.text) && isMargin(axis, i, other, table);
      if (!summary && !(axis === columns && isRemark(axis, i, other))) return true;
      const message = `the ${axis.noun} ${quoted(label.text)} is left out: it ${summary ? "sums up the others" : "holds no numbers"}`;
      problems.note(label.place, summary ? "TOTAL" : "UNKNOWN_COLUMN", message);
      return false;
    });
  const [down, across] = [kept(rows, columns), kept(columns, rows)];
  if (down.length === rows.size && across.length === width) return table;
  const column = (j: number) => across[j] ?? width;
  return {
    ...table,
    widths: down.map((i) => across.filter((j) => j < widths[i]).length),
    rowNames: rowNames && down.map((i) => rowNames[i]),
    columnNames: columnNames && across.flatMap((j) => columnNames[j] ?? []),
    text: (i, j) => table.text(down[i], column(j)),
    place: (i, j) => table.place(down[i], column(j)),
    push: (i, j, into) => table.push(down[i], column(j), into),
  };
}
