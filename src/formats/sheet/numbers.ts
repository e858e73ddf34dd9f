import type { ColumnBuilder } from "../../algebra/column";
import { quoted } from "../../base/text";
import { pushNumber } from "../number";
import type { Row, Sheet } from "./sheet";

/** `1,234` or `1.234`: either a decimal, or a whole number with a thousands separator. */
const TWO_READINGS = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_COMMA = /^[-+−]?(?:\d*|[1-9]\d{0,2}(?:[.\s'’]\d{3})+),\d+(?:e[-+]?\d+)?$/i;
const WITH_POINT = /^[-+−]?(?:\d*|[1-9]\d{0,2}(?:[,\s'’]\d{3})+)\.\d+(?:e[-+]?\d+)?$/i;
const GROUPED = /^[-+−]?[1-9]\d{0,2}([,.\s'’])\d{3}(?:\1\d{3})*$/;

/** Whether a cell holds a value, in any of the spellings that are read. */
export const looksLikeNumber = (cell: string): boolean =>
  /^[-+−–]?(?:[.,]?\d[\d.,\s'’/]*(?:e[-+−]?\d+)?|\.?inf|infinity|∞)$|^(?:eps|top|[εϵ⊤.])$/i.test(cell);

/** Reads the numbers of a sheet, whose decimal mark may be a point or a comma. */
export class SheetNumbers {
  #marks: { readonly comma: boolean; readonly point: boolean } | undefined;

  /** `cells` gives all the cells that are to hold numbers. It is called only if one of them has two readings. */
  constructor(
    readonly sheet: Sheet,
    readonly cells: () => readonly string[],
    readonly round: number | undefined,
  ) {}

  /** Adds the cell's value to `into`, or else records an error. */
  push(row: Row, column: number, into: ColumnBuilder): void {
    const { sheet, round } = this;
    const cell = row.cells[column] ?? "";
    const refuse = (code: string, message: string, hint?: string) => {
      sheet.findings.error(code, message, sheet.place(row, column), hint);
      into.pushDecimal(0);
    };
    const plain = this.#plain(cell);
    if (cell === "") refuse("EMPTY_CELL", "an empty cell is ambiguous", "write 0, or -inf for ε");
    else if (plain === undefined) {
      const [whole, decimal] = [cell.replace(/[.,]/, ""), `${cell}0`];
      refuse(
        "AMBIGUOUS",
        `${quoted(cell)} is ambiguous: its mark may be a decimal or a thousands separator`,
        `write ${whole} or ${decimal}`,
      );
    } else if (
      !sheet.findings.within(
        () => sheet.place(row, column),
        () => pushNumber(plain, into, round),
      )
    ) {
      refuse("NUMBER", `${quoted(cell)} is not a number`, "write a decimal, a fraction such as 1/3, or -inf for ε");
    }
  }

  /** The cell with a decimal point and no thousands separators; undefined if the sheet does not show which it has. */
  #plain(cell: string): string | undefined {
    if (!/\d[.,\s'’]\d{3}|,/.test(cell)) return cell;
    if (TWO_READINGS.test(cell)) return this.#isDecimal(cell) ? cell.replace(",", ".") : undefined;
    if (WITH_COMMA.test(cell)) return cell.replace(/[.\s'’]/g, "").replace(",", ".");
    if (WITH_POINT.test(cell)) return cell.replace(/[,\s'’]/g, "");
    return GROUPED.test(cell) ? cell.replace(/[,.\s'’]/g, "") : cell;
  }

  /** Whether the other cells, or else the separator, show that the mark in this one is a decimal mark. */
  #isDecimal(cell: string): boolean {
    if (!this.#marks) {
      const clear = this.cells().filter((other) => !TWO_READINGS.test(other));
      this.#marks = {
        comma: clear.some((other) => WITH_COMMA.test(other)),
        point: clear.some((other) => WITH_POINT.test(other)),
      };
    }
    const { comma, point } = this.#marks;
    const hasComma = cell.includes(",");
    return comma || point ? comma !== point && comma === hasComma : hasComma === (this.sheet.separator === ";");
  }
}
