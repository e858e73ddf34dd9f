import type { ColumnBuilder } from "../algebra/column";
import { Value } from "../algebra/value";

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
