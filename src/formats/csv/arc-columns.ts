/** Which column of a list of arcs holds what. */
import { quoted } from "../../util/text";
import { isNumbering, looksLikeNumber } from "../common/number";
import { type ArcHeader, type Role, UNSURE } from "./headings";
import type { Row, Sheet } from "./sheet";

export type Columns = Readonly<Record<"from" | "to" | "time", number> & Partial<Record<Role, number>>>;

/** The heading of a column whose numbers only identify the rows. */
const IDENTIFIER = /^$|(?:\b|_)(?:id|no|nr|index)\.?$|^#|^unnamed/i;

class ColumnChoice {
  readonly chosen: Partial<Record<Role, number>> = {};

  constructor(
    readonly sheet: Sheet,
    readonly header: ArcHeader,
    readonly body: readonly Row[],
  ) {}

  /** The surest column for `role`. Two that are as sure are refused, unless they only name the arc. */
  choose(role: Role): void {
    // A column of text under `trains` names them, and does not count them.
    const fits = (column: number, rank: number) => role !== "tokens" || rank < 2 || this.#isNumeric(column);
    const [best, next] = this.header.headings.filter((each) => each.role === role && fits(each.column, each.rank));
    if (!best) return;
    if (next?.rank === best.rank && role !== "name") {
      const message = `both ${this.#title(best.column)} and ${this.#title(next.column)} could be the column "${role}"`;
      this.sheet.problems.fail(this.#place(next.column), "HEADER", message, `head the right one with just "${role}"`);
    }
    if (role === "tokens" && !this.#cells(best.column).some(Boolean)) {
      this.sheet.problems.note(
        this.#place(best.column),
        "EMPTY_COLUMN",
        `the column ${this.#title(best.column)} is empty`,
      );
    }
    // Such as `transit time`, which counts tokens only beside another time.
    if (role === "tokens" && best.rank >= UNSURE)
      this.#guess(this.chosen.time === undefined ? "time" : role, best.column);
    else this.chosen[role] = best.column;
  }

  /** Without a heading that says so, the time is in the one other column of numbers. */
  requireTime(): void {
    if (this.chosen.time !== undefined) return;
    const [only, another] = this.#unused().filter((column) => this.#holdsFigures(column));
    if (only === undefined || another !== undefined) {
      this.sheet.problems.fail(this.#place(0), "HEADER", "no column gives the times of the arcs", 'head it "time"');
    }
    this.#guess("time", only);
  }

  reportUnused(): void {
    const { problems } = this.sheet;
    for (const column of this.#unused()) {
      const cells = this.#cells(column);
      if (this.header.row.cells[column] === "" && isNumbering(cells)) continue;
      const [place, message] = [this.#place(column), `the column ${this.#title(column)} is not used`];
      const isWhole = this.#holdsFigures(column) && cells.every((cell) => /^\d*$/.test(cell));
      if (!isWhole || this.chosen.tokens !== undefined) problems.note(place, "UNKNOWN_COLUMN", message);
      else problems.warn(place, "UNKNOWN_COLUMN", message, 'if it holds the tokens, head it "tokens"');
    }
  }

  #guess(role: Role, column: number): void {
    this.chosen[role] = column;
    this.sheet.problems.note(this.#place(column), "HEADER", `the column ${this.#title(column)} is read as the ${role}`);
  }

  #unused(): number[] {
    const used = Object.values(this.chosen);
    return [...this.header.row.cells.keys()].filter((each) => !used.includes(each) && this.#cells(each).some(Boolean));
  }

  #cells(column: number): string[] {
    return this.body.map(({ cells }) => cells[column] ?? "");
  }

  #isNumeric(column: number): boolean {
    const cells = this.#cells(column);
    return cells.some(looksLikeNumber) || !cells.some(Boolean);
  }

  #holdsFigures(column: number): boolean {
    return this.#isNumeric(column) && !IDENTIFIER.test(this.header.row.cells[column]);
  }

  #title(column: number): string {
    return quoted(this.header.row.cells[column]);
  }

  #place(column: number) {
    return this.sheet.place(this.header.row, column);
  }
}

export function columnsUnder(sheet: Sheet, header: ArcHeader, body: readonly Row[]): Columns {
  const choice = new ColumnChoice(sheet, header, body);
  for (const role of ["from", "to", "time", "tokens", "name"] as const) choice.choose(role);
  choice.requireTime();
  choice.reportUnused();
  return choice.chosen as Columns;
}
