import type { ColumnBuilder } from "../../numbers/column";
import { quoted } from "../../util/text";
import { pushNumber } from "../common/number";
import type { Row, Sheet } from "./sheet";

/** `1,234` or `1.234`: either a decimal, or a whole number with a thousands separator. */
const TWO_READINGS = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_COMMA = /^[-+−]?(?:\d*|[1-9]\d{0,2}(?:[.\s'’]\d{3})+),\d+(?:e[-+]?\d+)?$/i;
const WITH_POINT = /^[-+−]?(?:\d*|[1-9]\d{0,2}(?:[,\s'’]\d{3})+)\.\d+(?:e[-+]?\d+)?$/i;
const GROUPED = /^[-+−]?[1-9]\d{0,2}([,.\s'’])\d{3}(?:\1\d{3})*$/;

type Role = "decimal" | "thousands";

/** Reads the numbers of a sheet, whose decimal mark may be a point or a comma. */
export class SheetNumbers {
  #roles: Map<string, Role> | undefined;

  /** `cells` gives all the cells that are to hold numbers. It is called only if one of them has two readings. */
  constructor(
    readonly sheet: Sheet,
    readonly cells: () => readonly string[],
    readonly round: number | undefined,
  ) {}

  /** Adds the cell's value to `into`; or else records an error, and adds 0. `nameOf` says which cell it is. */
  push(row: Row, column: number, into: ColumnBuilder, nameOf?: () => string): void {
    const { problems } = this.sheet;
    const cell = row.cells[column] ?? "";
    const plain = this.#plain(cell);
    const place = () => this.sheet.place(row, column);
    if (plain && problems.within(place, () => pushNumber(plain, into, this.round))) return;
    into.pushDecimal(0);
    if (plain === undefined) {
      const message = `${quoted(cell)} is ambiguous: its mark may be a decimal or a thousands separator`;
      problems.error(place(), "AMBIGUOUS", message, `write ${cell.replace(/[.,]/, "")} or ${cell}0`);
    } else if (cell === "") {
      problems.error(
        place(),
        "EMPTY_CELL",
        `an empty cell is ambiguous${nameOf ? `: ${nameOf()}` : ""}`,
        "write 0, or -inf for ε",
      );
    } else {
      const hint = "write a decimal, a fraction such as 1/3, a time such as 1:30, or -inf for ε";
      problems.error(place(), "NUMBER", `${quoted(cell)} is not a number`, hint);
    }
  }

  /** The cell with a decimal point and no thousands separators; undefined if the sheet does not show which it has. */
  #plain(cell: string): string | undefined {
    if (!/\d[.,\s'’]\d{3}|,/.test(cell)) return cell;
    if (cell.includes(":")) return cell.replace(",", ".");
    if (TWO_READINGS.test(cell)) {
      const role = this.#roleOf(cell.includes(",") ? "," : ".");
      return role && cell.replace(/[.,]/, role === "decimal" ? "." : "");
    }
    if (WITH_COMMA.test(cell)) return cell.replace(/[.\s'’]/g, "").replace(",", ".");
    if (WITH_POINT.test(cell)) return cell.replace(/[,\s'’]/g, "");
    return GROUPED.test(cell) ? cell.replace(/[,.\s'’]/g, "") : cell;
  }

  /** What the mark in a cell with two readings is, if the other cells, or else the separator, show it. */
  #roleOf(mark: string): Role | undefined {
    if (!this.#roles) {
      const clear = this.cells().filter((other) => !TWO_READINGS.test(other));
      const [comma, point] = [WITH_COMMA, WITH_POINT].map((form) => clear.filter((other) => form.test(other)));
      this.#roles = new Map();
      if (comma.length > 0 && point.length > 0) return undefined;
      const [decimal, other] = comma.length > 0 || (point.length === 0 && this.sheet.separator === ";") ? ",." : ".,";
      this.#roles.set(decimal, "decimal");
      if ([...comma, ...point].some((cell) => cell.includes(other))) this.#roles.set(other, "thousands");
    }
    return this.#roles.get(mark);
  }
}
