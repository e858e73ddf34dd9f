/** A spreadsheet with an event and its time in each row. */
import { toIdentifiers } from "../../expression/identifiers";
import type { Constant } from "../../model/constants";
import { ColumnBuilder } from "../../numbers/column";
import type { Diagnostic } from "../../util/diagnostic";
import type { Source } from "../../util/source";
import { indexByName, printable, quoted, suggestion } from "../../util/text";
import { looksLikeNumber } from "../common/number";
import { WHOLE_FILE } from "../common/problems";
import { SheetNumbers } from "./numbers";
import { filledCells, type Row, Sheet } from "./sheet";

const EVENT = /^#?\s*(?:event|variable|state|node|name)s?(?:[-_ ]?(?:id|name))?$/i;
const TIME = /^(?:(?:scheduled|planned)[-_ ]?)?(?:time|minute)s?\b/i;

interface Layout {
  readonly event: number;
  readonly time: number;
  readonly rows: readonly Row[];
  readonly width: number;
  /** The headings of the other columns. */
  readonly unused: readonly string[];
}

const isComment = ({ cells }: Row) => cells[0].startsWith("#");
const hasNumber = ({ cells }: Row) => cells.slice(1).some(looksLikeNumber);

/** The columns under a header that names them; or else the only two, under any header or none. */
function layoutOf(sheet: Sheet): Layout {
  const { rows, problems } = sheet;
  const under = (heading: RegExp, { cells }: Row) => cells.findIndex((cell) => heading.test(cell));
  const at = rows.findIndex((row) => under(EVENT, row) >= 0 && under(TIME, row) >= 0);
  if (at >= 0) {
    const [event, time] = [under(EVENT, rows[at]), under(TIME, rows[at])];
    const unused = rows[at].cells.filter((cell, column) => cell && column !== event && column !== time);
    return { event, time, rows: rows.slice(at + 1).filter((row) => !isComment(row)), unused, width: rows[at].width };
  }
  const stated = rows.filter((row) => !isComment(row));
  const wide = stated.find(({ cells }) => cells.length > 2);
  if (wide) {
    const hint = sheet.splitHint ?? 'head them "event" and "time"';
    problems.fail(sheet.place(wide, 2), "HEADER", "there are more columns than the event and its time", hint);
  }
  const isHeader = stated.length > 0 && !hasNumber(stated[0]) && !/\d/.test(filledCells(stated[0])[1] ?? "0");
  return { event: 0, time: 1, rows: stated.slice(isHeader ? 1 : 0), unused: [], width: 2 };
}

/** An event is found by its name, or by the identifier that a reader makes of that: `dep A` is `dep_A`, and `7` is `x7`. */
export function readTimes(
  source: Source,
  events: readonly string[],
  round?: number,
): { readonly times: Map<number, Constant>; readonly notes: Diagnostic[] } {
  const sheet = new Sheet(source);
  const { problems } = sheet;
  const { event, time, rows, unused, width } = layoutOf(sheet);
  if (rows.length === 0) problems.fail(WHOLE_FILE, "EMPTY", "the timetable holds no times");
  const [byName, byIdentifier] = [indexByName(events), indexByName(toIdentifiers(events))];
  const numbers = new SheetNumbers(sheet, () => rows.map(({ cells }) => cells[time] ?? ""), round);
  const column = new ColumnBuilder(rows.length);
  for (const row of rows) numbers.push(row, time, column, () => "this event has no time");
  const values = column.build();
  const times = new Map<number, Constant>();
  for (const [i, row] of rows.entries()) {
    const name = (row.cells[event] ?? "").normalize("NFC").replace(/\s+/g, " ");
    const position = name === "" ? undefined : (byName.get(name) ?? byIdentifier.get(toIdentifiers([name])[0]));
    const refuse = (cell: number, code: string, message: string, hint?: string) =>
      problems.error(sheet.place(row, cell), code, message, hint);
    if (row.cells.length > width)
      refuse(width, "ROW_LENGTH", "this row has more cells than the header", sheet.splitHint);
    else if (position === undefined) {
      refuse(event, "UNKNOWN_NAME", `the model has no event ${quoted(name)}`, suggestion(name, events, "events"));
    } else if (times.has(position)) refuse(event, "DUPLICATE_NAME", `the event ${quoted(name)} is listed twice`);
    else if (!values.at(i).isFinite) refuse(time, "VALUE", "a time must be finite", "leave out an event that is free");
    else times.set(position, { value: values.at(i) });
  }
  problems.stopIfFailed();
  const noteOn = (heading: string): Diagnostic => ({
    severity: "note",
    code: "UNKNOWN_COLUMN",
    message: `the column ${quoted(heading)} of ${printable(source.name)} is not used`,
  });
  return { times, notes: unused.map(noteOn) };
}
