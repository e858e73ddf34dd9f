import type { BufferPoint, BuffersReport } from "../api/buffers";
import { spell } from "../numbers/spelling";
import type { Value } from "../numbers/value";
import { listed } from "../util/text";
import type { Write } from "../util/write";
import { csvRow } from "./csv";
import type { Style } from "./style";
import { renderFacts, type TableColumn, writeTable } from "./table";

/** With more channels than this, a row names only those that change. */
const MOST_COLUMNS = 8;

type Point = BufferPoint<Value>;

const settings = (point: Point, earlier?: Point): string[] =>
  [...point.channels].flatMap(([name, capacity]) =>
    earlier?.channels.get(name) === capacity ? [] : `${name}=${capacity}`,
  );

export function writeBuffersTable({ buffers, channels, atMost }: BuffersReport, write: Write, style: Style): void {
  const { points, complete } = buffers;
  const right = (title: string): TableColumn => ({ title, align: "right" });
  const isWide = channels.length > MOST_COLUMNS;
  const columns = [right("size"), right("period"), ...(isWide ? [{ title: "changes" }] : channels.map(right))];
  const rest = (point: Point, i: number) =>
    isWide
      ? [i === 0 ? "" : listed(settings(point, points[i - 1]), MOST_COLUMNS)]
      : [...point.channels.values()].map(String);
  const rows = points.map((point, i) => [`${point.size}`, spell(point.period), ...rest(point, i)]);
  if (points.length > 0) writeTable(columns, rows, write, style);
  if (points.length > 0 && isWide) {
    write(renderFacts([[`at size ${points[0].size}`, listed(settings(points[0]), Infinity)]], style));
  }
  if (!complete) write(`${style.caution("incomplete")}: the search stopped before the ${atMost ? "" : "last "}point\n`);
  else if (atMost && points.length === 0) write(`${style.bad("none")}: every period is above ${spell(atMost)}\n`);
}

/** A spreadsheet would take the fraction 9/2 for a date, so its parts get a cell each. */
export function writeBuffersCsv({ buffers, channels }: BuffersReport, write: Write): void {
  write(csvRow(["size", "period", "numerator", "denominator", ...channels]));
  for (const point of buffers.points) {
    write(csvRow([point.size, point.period, point.period.num, point.period.den, ...point.channels.values()]));
  }
}
