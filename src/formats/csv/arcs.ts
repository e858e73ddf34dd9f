/** A spreadsheet with an arc in each row: from, to, time and, optionally, tokens. */

import { type Column, ColumnBuilder } from "../../numbers/column";
import type { Place } from "../../util/diagnostic";
import { grouped, LIMITS } from "../../util/limits";
import { quoted } from "../../util/text";
import { isSummary, isTotal } from "../common/margins";
import { looksLikeNumber } from "../common/number";
import { type Problems, WHOLE_FILE } from "../common/problems";
import { noteTitles } from "../common/table";
import { type Columns, columnsUnder } from "./arc-columns";
import type { ArcHeader, Role } from "./headings";
import { NodeTable } from "./nodes";
import { SheetNumbers } from "./numbers";
import { filledCells, type Row, type Sheet } from "./sheet";

/** In place of the tokens of an arc that does not state them. */
export const UNSTATED = -1;

/** The arcs as the file states them. */
export interface ArcSheet {
  readonly problems: Problems;
  /** As they are typed. */
  readonly nodes: readonly string[];
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly time: Column;
  /** `UNSTATED` where the cell is empty, and everywhere if there is no such column. */
  readonly tokens: Int32Array;
  readonly names?: readonly string[];
  /** Where an arc's cell is, or else its row. */
  placeOf(arc: number, role: Role): Place;
}

const WHOLE_NUMBER = /^\+?(\d+)(?:[.,]0{1,2}|\.0{4,}|\.)?$/;

/** Leaves out a row of units, totals, comments, and remarks below the last arc. */
function arcRows(sheet: Sheet, body: readonly Row[], columns: Columns, width: number): Row[] {
  const last = body.findLastIndex((row) => filledCells(row).length > 1);
  return body.filter((row, i) => {
    const [from = "", to = ""] = [row.cells[columns.from], row.cells[columns.to]];
    const [first, second] = filledCells(row);
    const isArc = from !== "" && to !== "" && !(i === last && from === to && isTotal(from));
    const total = isArc ? undefined : row.cells.find(isSummary);
    // A single word may be an arc that was cut off.
    const isNote = second === undefined && (first.startsWith("#") || (i > last && first.includes(" ")));
    const isUnits = i === 0 && [from, to].every((end) => /^-?$|^[([]/.test(end)) && !row.cells.some(looksLikeNumber);
    const isRemark = isNote || isUnits;
    if (total || isRemark) {
      sheet.problems.note(
        sheet.place(row, 0),
        total ? "TOTAL" : "TITLE",
        `the row ${quoted(total ?? first)} is left out`,
      );
    } else if (row.cells.length > width) {
      const message = `this row has ${row.cells.length} cells, but there are ${width} columns`;
      sheet.problems.error(sheet.place(row, width), "ROW_LENGTH", message, sheet.splitHint);
    }
    return !total && !isRemark;
  });
}

function nodesOf(sheet: Sheet, rows: readonly Row[], columns: Columns): Pick<ArcSheet, "nodes" | "from" | "to"> {
  const table = new NodeTable(sheet.problems);
  const ends = rows.map((row) =>
    [columns.from, columns.to].map((column) => table.add(row.cells[column] ?? "", () => sheet.place(row, column))),
  );
  const order = table.order();
  const position = new Int32Array(order.length);
  for (const [i, node] of order.entries()) position[node] = i;
  const [from, to] = [0, 1].map((end) => Int32Array.from(ends, (arc) => position[arc[end]]));
  return { nodes: order.map((node) => table.names[node]), from, to };
}

function tokensIn(sheet: Sheet, row: Row, column: number | undefined): number {
  const cell = column === undefined ? "" : (row.cells[column] ?? "");
  if (cell === "") return UNSTATED;
  const tokens = Number(WHOLE_NUMBER.exec(cell)?.[1]);
  if (tokens <= LIMITS.lag) return tokens;
  const message = `the tokens must be a whole number from 0 to ${grouped(LIMITS.lag)}, not ${quoted(cell)}`;
  sheet.problems.error(sheet.place(row, column as number), "WHOLE_NUMBER", message);
  return 1;
}

/** The rows of an edge list, without comments and a first line that counts the nodes and arcs. */
function bareRows({ rows }: Sheet): Row[] {
  const bare = rows.filter(({ cells }) => !/^[#%]/.test(cells[0]));
  return bare[0]?.cells.length <= 2 && Number(bare[0].cells.at(-1)) === bare.length - 1 ? bare.slice(1) : bare;
}

/** Gephi and others mark the edges that lead both ways. */
function checkDirected(sheet: Sheet, rows: readonly Row[], { from, to }: Columns): void {
  const isMark = (cell: string, column: number) => column !== from && column !== to && /^undirected$/i.test(cell);
  const row = rows.find(({ cells }) => cells.some(isMark));
  if (!row) return;
  const [place, message] = [sheet.place(row, row.cells.findIndex(isMark)), "an undirected edge is read as one arc"];
  sheet.problems.warn(place, "DIRECTION", message, "add a row for the way back");
}

/** Without a `header`, the columns are from, to, time and tokens. */
export function readArcSheet(sheet: Sheet, header: ArcHeader | undefined, round?: number): ArcSheet {
  const { problems } = sheet;
  const body = header ? sheet.rows.slice(header.at + 1) : bareRows(sheet);
  noteTitles(problems, header?.at ?? 0, "header");
  if (body.length === 0) problems.fail(WHOLE_FILE, "EMPTY", "the file holds no arcs");
  const hasFourth = body.some(({ cells }) => cells.length > 3);
  const columns: Columns = header
    ? columnsUnder(sheet, header, body)
    : { from: 0, to: 1, time: 2, ...(hasFourth && { tokens: 3 }) };
  if (!header)
    problems.note(
      WHOLE_FILE,
      "HEADER",
      `there is no header, so the columns are read as ${Object.keys(columns).join(", ")}`,
    );
  const rows = arcRows(sheet, body, columns, header?.row.cells.length ?? 4);
  if (rows.length === 0) problems.fail(WHOLE_FILE, "EMPTY", "the file holds no arcs");
  problems.stopIfFailed();
  if (header) checkDirected(sheet, rows, columns);
  const nodes = nodesOf(sheet, rows, columns);
  const numbers = new SheetNumbers(sheet, () => rows.map(({ cells }) => cells[columns.time] ?? ""), round);
  const time = new ColumnBuilder(rows.length);
  for (const row of rows) numbers.push(row, columns.time, time, () => "this arc has no time");
  const tokens = Int32Array.from(rows, (row) => tokensIn(sheet, row, columns.tokens));
  problems.stopIfFailed();
  const { name } = columns;
  return {
    problems,
    ...nodes,
    time: time.build(),
    tokens,
    names: name === undefined ? undefined : rows.map(({ cells }) => cells[name] ?? ""),
    placeOf: (arc, role) => sheet.place(rows[arc], columns[role] ?? 0),
  };
}
