import type { SweepPiece, SweepPoint, SweepReport, SweepValue } from "../../api/sweep";
import { spell } from "../../numbers/spelling";
import { Value } from "../../numbers/value";
import { counted, listed, printable } from "../../util/text";
import type { Write } from "../../util/write";
import { csvRow } from "../csv";
import type { Style } from "../style";
import { type TableColumn, writeTable } from "../table";

/** A grid with more columns than this is shown a point to a row. */
const MOST_COLUMNS = 16;
const MOST_CRITICAL = 6;

const right = (title: string): TableColumn => ({ title, align: "right" });
export const partsOf = (value: SweepValue<Value>): readonly Value[] => (value instanceof Value ? [value] : value);
export const endsOf = ({ from, to, slope, offset }: SweepPiece<Value>): Value[] =>
  [from, to].map((x) => offset.plus(slope.times(x)));
const stretch = (low: Value, high: Value) => (low.equals(high) ? spell(low) : `${spell(low)} to ${spell(high)}`);
const boundsText = ({ lower, upper }: SweepPoint<Value>) => stretch(lower, upper);

function lineText({ slope, offset }: SweepPiece<Value>, name: string): string {
  if (slope.sign === 0) return spell(offset);
  const term = slope.equals(Value.ONE)
    ? name
    : slope.equals(Value.ONE.negated())
      ? `-${name}`
      : `${spell(slope)}*${name}`;
  return offset.sign === 0
    ? term
    : `${term} ${offset.sign < 0 ? `- ${spell(offset.negated())}` : `+ ${spell(offset)}`}`;
}

/** The points of a grid, by the value of its first parameter. */
export function rowsOf(points: readonly SweepPoint<Value>[]): SweepPoint<Value>[][] {
  const rows: SweepPoint<Value>[][] = [];
  for (const [i, point] of points.entries()) {
    if (i === 0 || !partsOf(point.value)[0].equals(partsOf(points[i - 1].value)[0])) rows.push([]);
    rows[rows.length - 1].push(point);
  }
  return rows;
}

function writePoints(points: readonly SweepPoint<Value>[], names: readonly string[], write: Write, style: Style): void {
  const grid = names.length > 1 ? rowsOf(points) : [];
  if (grid.length === 0 || grid[0].length > MOST_COLUMNS) {
    const rows = points.map((point) => [...partsOf(point.value).map((value) => spell(value)), boundsText(point)]);
    writeTable([...names, "cycle time"].map(right), rows, write, style);
    return;
  }
  const titles = [names.join(" \\ "), ...grid[0].map(({ value }) => spell(partsOf(value)[1]))];
  const cellsOf = (row: SweepPoint<Value>[]) => grid[0].map((_, i) => (row[i] ? boundsText(row[i]) : ""));
  writeTable(
    titles.map(right),
    grid.map((row) => [spell(partsOf(row[0].value)[0]), ...cellsOf(row)]),
    write,
    style,
  );
}

export function writeSweepTable({ sweep, otherwise }: SweepReport, write: Write, style: Style): void {
  const { parameters, pieces, points = [], limit, allowed = [], undecided, complete } = sweep;
  if (pieces) {
    const columns = [right(parameters[0]), right("cycle time"), { title: "formula" }, { title: "critical" }];
    const cellsOf = (piece: SweepPiece<Value>) => {
      const [first, last] = endsOf(piece);
      return [
        stretch(piece.from, piece.to),
        stretch(first, last),
        lineText(piece, parameters[0]),
        piece.critical.length > 0 ? listed(piece.critical, MOST_CRITICAL) : otherwise,
      ];
    };
    writeTable(columns, pieces.map(cellsOf), write, style);
  } else writePoints(points, parameters, write, style);
  if (!complete) write(`${style.caution("incomplete")}: the sweep stopped before the end of the range\n`);
  if (!limit) return;
  for (const [low, high] of allowed) {
    const parts = parameters.map((name, i) => `${printable(name)} = ${stretch(partsOf(low)[i], partsOf(high)[i])}`);
    write(`${style.good(`at most ${spell(limit)}`)} for ${parts.join(", ")}\n`);
  }
  if (undecided)
    write(`${style.caution("unknown")} at ${counted(undecided, "point")}, where the bounds are too far apart\n`);
  else if (complete && allowed.length === 0) write(`${style.bad("none")}: every cycle time is above ${spell(limit)}\n`);
}

export function writeSweepCsv({ sweep: { parameters, pieces, points = [] } }: SweepReport, write: Write): void {
  write(
    csvRow(
      pieces
        ? ["from", "to", "slope", "offset", "worst at from", "worst at to", "critical"]
        : [...parameters, "lower", "upper"],
    ),
  );
  for (const piece of pieces ?? []) {
    write(csvRow([piece.from, piece.to, piece.slope, piece.offset, ...endsOf(piece), piece.critical.join(" ")]));
  }
  for (const { value, lower, upper } of points) write(csvRow([...partsOf(value), lower, upper]));
}
