import { IN_CSV, spell } from "../numbers/spelling";
import { Value } from "../numbers/value";
import { printable } from "../util/text";

/** Users' text as a cell. What a spreadsheet would take for a formula gets an apostrophe before it. */
export function csvText(text: string): string {
  const safe = printable(/^\s*[=+\-@]/.test(text) ? `'${text}` : text);
  return /[",;]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** One line. A string is text; a number, BigInt or `Value` is a number. */
export const csvRow = (cells: readonly (string | number | bigint | Value)[]): string =>
  `${cells
    .map((cell) => (typeof cell === "string" ? csvText(cell) : cell instanceof Value ? spell(cell, IN_CSV) : `${cell}`))
    .join(",")}\n`;
