/** A spreadsheet with an arc in each row: from, to, time and, optionally, tokens. */
import { toIdentifiers } from "../../expression/identifiers";
import { Constants } from "../../model/constants";
import { type Column, ColumnBuilder } from "../../numbers/column";
import type { Place } from "../../util/diagnostic";
import { grouped, LIMITS } from "../../util/limits";
import { positionsWhere } from "../../util/lists";
import { indexByName, quoted } from "../../util/text";
import { refuseDeadlock } from "../common/event-graph";
import { isSummary } from "../common/margins";
import { isNumbering, looksLikeNumber } from "../common/number";
import { type Problems, WHOLE_FILE } from "../common/problems";
import { loosely, noteTitles } from "../common/table";
import { plainSystem } from "../plain-system";
import type { Loaded } from "../reader";
import type { ArcHeader, Role } from "./headings";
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
  readonly hasTokenColumn: boolean;
  readonly names?: readonly string[];
  /** Where an arc's cell is, or else its row. */
  placeOf(arc: number, role: Role): Place;
}

type Columns = Readonly<Record<"from" | "to" | "time", number> & Partial<Record<Role, number>>>;

const WHOLE_NUMBER = /^\+?(\d+)(?:[.,]0{1,2}|\.0{4,}|\.)?$/;

/** The surest column for each role. Two that are as sure are refused, but for names. */
function columnsUnder(sheet: Sheet, { row, headings }: ArcHeader, body: readonly Row[]): Columns {
  const { problems } = sheet;
  const cellsIn = (column: number) => body.map(({ cells }) => cells[column] ?? "");
  const isNumeric = (column: number) => cellsIn(column).some(looksLikeNumber) || !cellsIn(column).some(Boolean);
  const columns: Partial<Record<Role, number>> = {};
  for (const role of ["from", "to", "time", "tokens", "name"] as const) {
    // A column of text under `trains` names them, and does not count them.
    const [best, next] = headings.filter(
      (each) => each.role === role && (role !== "tokens" || each.rank < 2 || isNumeric(each.column)),
    );
    columns[role] = best?.column;
    if (!next || next.rank > best.rank || role === "name") continue;
    const message = `both ${quoted(row.cells[best.column])} and ${quoted(row.cells[next.column])} could be the column ${quoted(role)}`;
    problems.fail(
      sheet.place(row, next.column),
      "HEADER",
      message,
      `head the one that is meant with just ${quoted(role)}`,
    );
  }
  const others = [...row.cells.keys()].filter(
    (column) => !Object.values(columns).includes(column) && cellsIn(column).some(Boolean),
  );
  const figures = others.filter(
    (column) => isNumeric(column) && !/^$|(?:\b|_)(?:id|no|nr|index)\.?$|^#|^unnamed/i.test(row.cells[column]),
  );
  if (columns.time === undefined) {
    if (figures.length !== 1)
      problems.fail(sheet.place(row, 0), "HEADER", "no column gives the times of the arcs", 'head it "time"');
    columns.time = figures.pop() as number;
    problems.note(
      sheet.place(row, columns.time),
      "HEADER",
      `the column ${quoted(row.cells[columns.time])} is read as the time`,
    );
  }
  for (const column of others.filter(
    (each) => each !== columns.time && (row.cells[each] || !isNumbering(cellsIn(each))),
  )) {
    const [place, message] = [sheet.place(row, column), `the column ${quoted(row.cells[column])} is not used`];
    const mayBeTokens =
      columns.tokens === undefined && figures.includes(column) && cellsIn(column).every((cell) => /^\d*$/.test(cell));
    if (mayBeTokens) problems.warn(place, "UNKNOWN_COLUMN", message, 'if it holds the tokens, head it "tokens"');
    else problems.note(place, "UNKNOWN_COLUMN", message);
  }
  return columns as Columns;
}

/** Leaves out totals and remarks, which have neither a `to` nor, in the case of a remark, anything else. */
function arcRows(sheet: Sheet, body: readonly Row[], columns: Columns, width: number): Row[] {
  const last = body.findLastIndex((row) => filledCells(row).length > 1);
  return body.filter((row, i) => {
    const [from = "", to = ""] = [row.cells[columns.from], row.cells[columns.to]];
    const total =
      from === "" || to === "" || (from === to && i === last && isSummary(from))
        ? row.cells.find(isSummary)
        : undefined;
    const remark = i > last && from !== "" && !/\s/.test(from) ? undefined : i > last ? filledCells(row)[0] : undefined;
    const unused =
      total ?? remark ?? (row.cells[0].startsWith("#") && filledCells(row).length === 1 ? row.cells[0] : undefined);
    if (unused !== undefined) {
      sheet.problems.note(sheet.place(row, 0), total ? "TOTAL" : "TITLE", `the row ${quoted(unused)} is left out`);
    } else if (row.cells.length > width) {
      const message = `this row has ${row.cells.length} cells, but there are ${width} columns`;
      sheet.problems.error(sheet.place(row, width), "ROW_LENGTH", message, sheet.splitHint);
    }
    return unused === undefined;
  });
}

/** The nodes in order of appearance, or of their numbers, and each arc's two. */
function nodesOf(sheet: Sheet, rows: readonly Row[], columns: Columns): Pick<ArcSheet, "nodes" | "from" | "to"> {
  const seen = new Map<string, string>();
  const nodeAt = (row: Row, end: "from" | "to") => {
    const cell = (row.cells[columns[end]] ?? "").normalize("NFC").replace(/\s+/g, " ");
    const node = /^(\d+)[.,]0$/.exec(cell)?.[1] ?? cell;
    const place = () => sheet.place(row, columns[end]);
    if (node === "")
      sheet.problems.error(place(), "EMPTY_CELL", `an empty cell stands for the arc's ${quoted(end)}`, "name the node");
    if (seen.has(`=${node}`)) return node;
    const twin = seen.get(`~${loosely(node)}`);
    if (twin)
      sheet.problems.warn(
        place(),
        "NAMES",
        `${quoted(twin)} and ${quoted(node)} are read as two nodes`,
        "if they are one, spell them alike",
      );
    seen.set(`=${node}`, node).set(`~${loosely(node)}`, node);
    return node;
  };
  const ends = rows.map((row) => [nodeAt(row, "from"), nodeAt(row, "to")]);
  const nodes = [...new Set(ends.flat())];
  if (nodes.every((node) => /^\d+$/.test(node))) nodes.sort((a, b) => Number(a) - Number(b));
  const index = indexByName(nodes);
  const [from, to] = [0, 1].map((end) => Int32Array.from(ends, (arc) => index.get(arc[end]) as number));
  return { nodes, from, to };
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

/** Without a `header`, the columns are from, to, time and tokens. */
export function readArcSheet(sheet: Sheet, header: ArcHeader | undefined, round?: number): ArcSheet {
  const { problems } = sheet;
  const body = header ? sheet.rows.slice(header.at + 1) : bareRows(sheet);
  noteTitles(problems, header?.at ?? 0, "header");
  if (body.length === 0) problems.fail(WHOLE_FILE, "EMPTY", "the file holds no arcs");
  const hasFourth = body.some(({ cells }) => cells.length > 3);
  const columns = header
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
  const nodes = nodesOf(sheet, rows, columns);
  const numbers = new SheetNumbers(sheet, () => rows.map(({ cells }) => cells[columns.time] ?? ""), round);
  const time = new ColumnBuilder(rows.length);
  for (const row of rows) numbers.push(row, columns.time, time, () => "this arc has no time");
  const tokens = Int32Array.from(rows, (row) => tokensIn(sheet, row, columns.tokens));
  problems.stopIfFailed();
  const { name }: Columns = columns;
  return {
    problems,
    ...nodes,
    time: time.build(),
    tokens,
    hasTokenColumn: columns.tokens !== undefined,
    names: name === undefined ? undefined : rows.map(({ cells }) => cells[name] ?? ""),
    placeOf: (arc, role) => sheet.place(rows[arc], (columns as Columns)[role] ?? 0),
  };
}

/** Each node is a variable, and an arc with n tokens reads x(k − n). Without a column of tokens, each arc has one. */
export function systemOfArcs(arcs: ArcSheet): Loaded {
  const { problems, nodes, from, to, tokens, names } = arcs;
  for (const arc of arcs.hasTokenColumn ? positionsWhere(tokens.length, (i) => tokens[i] === UNSTATED) : []) {
    problems.error(
      arcs.placeOf(arc, "tokens"),
      "EMPTY_CELL",
      "an empty cell is ambiguous: this arc may have no token, or one",
      "write 0 or 1",
    );
  }
  problems.stopIfFailed();
  const lag = tokens.map((count) => (count === UNSTATED ? 1 : count));
  const instant = positionsWhere(lag.length, (arc) => lag[arc] === 0);
  refuseDeadlock(
    problems,
    { size: nodes.length, from, to },
    instant,
    (node) => nodes[node],
    (i) => arcs.placeOf(instant[i], "from"),
  );
  const A = {
    from,
    to,
    weight: new Constants(arcs.time),
    ...(lag.some((count) => count !== 1) && { lag }),
    ...(names?.some(Boolean) && { label: names }),
  };
  return { model: plainSystem(toIdentifiers(nodes), A), diagnostics: problems.diagnostics };
}
