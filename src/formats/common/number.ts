import type { ColumnBuilder } from "../../numbers/column";
import { Value } from "../../numbers/value";

/** Adds a decimal, an infinity or a fraction `p/q` to `into`, rounded to `round` places if given; else false. */
export function pushNumber(text: string, into: ColumnBuilder, round?: number): boolean {
  if (into.pushLiteral(text, round)) return true;
  const parts = text.split("/", 3);
  const [dividend, divisor] = parts.map((part) => Value.parse(part.trim()));
  if (parts.length !== 2 || !dividend?.isFinite || !divisor?.isFinite || divisor.sign <= 0) return false;
  const value = dividend.dividedBy(divisor);
  into.push(round === undefined ? value : value.rounded(round));
  return true;
}

/** Whether a cell holds a value, in any of the spellings that are read. */
export const looksLikeNumber = (cell: string): boolean =>
  /^[-+−–]?[.,]?\d[\d.,\s'’/]*(?:e[-+−]?\d+)?$/i.test(cell) || Value.parseInfinite(cell) !== undefined;

/** The line `1.0e+03 *`, which MATLAB prints above a matrix that it has scaled and rounded to fit. */
export const MATLAB_SCALE = {
  pattern: /^[ \t]*\d\.0e[-+]\d+[ \t]*\*[ \t]*$/m,
  message: "MATLAB has scaled and rounded this matrix for display",
  hint: "paste what mat2str(A) prints",
} as const;
