/** What all of LinTim's files are: lines of fields between semicolons, with comments after `#`. */

import { ColumnBuilder } from "../../numbers/column";
import type { Value } from "../../numbers/value";
import type { Place } from "../../util/diagnostic";
import { LIMITS } from "../../util/limits";
import type { Source } from "../../util/source";
import { quoted } from "../../util/text";
import { pushNumber } from "../common/number";
import { Problems, refuse } from "../common/problems";

export class Line {
  /** Without spaces and quotes around them. */
  readonly fields: readonly string[];

  constructor(
    readonly text: string,
    readonly number: number,
  ) {
    this.fields = text.split(";").map((field) => field.trim().replace(/^"(.*)"$/, "$1"));
  }

  place(field: number): Place {
    const parts = this.text.split(";");
    const before = parts.slice(0, field).reduce((length, part) => length + part.length + 1, 0);
    return {
      line: this.number,
      column: Math.min(before + Math.max(parts[field]?.search(/\S/) ?? 0, 0), this.text.length) + 1,
    };
  }

  /** Refuses a line that lacks one of these fields. */
  expect(names: readonly string[]): void {
    if (this.fields.length >= names.length) return;
    const missing = this.fields.length;
    refuse(this.place(missing), "ROW_LENGTH", `the ${names[missing]} is missing`, `a line is ${names.join("; ")}`);
  }

  /** An index, without leading zeros. */
  index(field: number): string {
    const index = /^0*(\d+)$/.exec(this.fields[field])?.[1];
    return index ?? refuse(this.place(field), "WHOLE_NUMBER", `${quoted(this.fields[field])} is not an index`);
  }

  value(field: number, round?: number): Value {
    const column = new ColumnBuilder(1);
    const value = pushNumber(this.fields[field], column, round) ? column.build().at(0) : undefined;
    if (value?.isFinite) return value;
    return refuse(this.place(field), "NUMBER", `${quoted(this.fields[field])} is not a finite number`);
  }
}

export class Table {
  readonly problems: Problems;
  readonly lines: Line[] = [];

  constructor(readonly source: Source) {
    this.problems = new Problems(source);
    for (const [i, whole] of source.text.split("\n").entries()) {
      const [text] = whole.split("#", 1);
      if (/[^\s;]/.test(text) && this.lines.push(new Line(text, i + 1)) > LIMITS.sheetCells) {
        this.problems.failPast(LIMITS.sheetCells, "lines");
      }
    }
  }

  /** Calls `read` on each line but a header, and throws with all that is wrong. */
  each(read: (line: Line) => void): void {
    const hasHeader = /^\s*"?(?:activity|event|setting)\D*$/i.test(this.lines[0]?.text ?? "");
    for (const line of this.lines.slice(hasHeader ? 1 : 0)) {
      this.problems.within(
        () => line.place(0),
        () => this.problems.attempt(() => read(line)),
      );
    }
    this.problems.stopIfFailed();
  }
}
