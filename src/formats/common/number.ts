import type { ColumnBuilder } from "../../numbers/column";
import { Value } from "../../numbers/value";
import { respelled } from "./spelling";

/** Adds a decimal, a time, an infinity or a fraction `p/q` to `into`, rounded to `round` places if given; else false. */
export function pushNumber(text: string, into: ColumnBuilder, round?: number): boolean {
  if (into.pushLiteral(text, round)) return true;
  const plain = respelled(text);
  if (plain !== text && into.pushLiteral(plain, round)) return true;
  const parts = plain.split("/", 3);
  const [dividend, divisor] = parts.map((part) => Value.parse(part.trim()));
  if (parts.length !== 2 || !dividend?.isFinite || !divisor?.isFinite || divisor.sign <= 0) return false;
  const value = dividend.dividedBy(divisor);
  into.push(round === undefined ? value : value.rounded(round));
  return true;
}

const isPlainNumber = (cell: string) =>
  /^[-+−–]?[.,]?\d(?:[\d.,\s'’/]|:\d)*(?:e[-+−]?\d+)?$/i.test(cell) || Value.parseInfinite(cell) !== undefined;

/** Whether a cell holds a value, in any of the spellings that are read. */
export const looksLikeNumber = (cell: string): boolean => isPlainNumber(cell) || isPlainNumber(respelled(cell));

/** Whether `cells` are 0, 1, … or 1, 2, …, as pandas and spreadsheets number rows and columns. */
export const isNumbering = (cells: readonly string[]): boolean =>
  [0, 1].some((first) => cells.every((cell, i) => cell === `${first + i}`));

/** The line `1.0e+03 *`, which MATLAB and Scilab print above a matrix that they have scaled and rounded to fit. */
export const MATLAB_SCALE = {
  pattern: /^[ \t]*(?:(?:\d\.0[eD][-+]\d+|10\^-?\d+)[ \t]*\*|Common scale factor is.*)[ \t]*$/m,
  message: "MATLAB has scaled and rounded this matrix for display",
  hint: "paste what mat2str(A) prints",
} as const;
