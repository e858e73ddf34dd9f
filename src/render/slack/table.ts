import type { SlackArc, SlackReport } from "../../api/slack";
import { spell } from "../../numbers/spelling";
import type { Value } from "../../numbers/value";
import { grouped } from "../../util/limits";
import type { Write } from "../../util/write";
import { numberText } from "../analysis/text";
import type { Style } from "../style";
import { renderFacts, type TableColumn, writeTable } from "../table";
import { rowTexts } from "./data";

type Arc = SlackArc<Value>;

const MOST_ARCS = 40;
const MOST_EVENTS = 20;

/** An arc whose cut is enough comes before one that has the slack ε, and among equals the one that gains most. */
function byTightness(a: Arc, b: Arc): number {
  const rank = ({ slack }: Arc) => (slack.isFinite ? 0 : slack.isEpsilon ? 1 : 2);
  const gain = a.without && b.without ? a.without.compare(b.without) : Number(!a.without) - Number(!b.without);
  return rank(a) - rank(b) || a.slack.compare(b.slack) || gain;
}

export const tightestFirst = (arcs: readonly Arc[]): Arc[] => arcs.toSorted(byTightness);

function writeArcs(arcs: readonly Arc[], write: Write, style: Style): void {
  const shown = tightestFirst(arcs).slice(0, MOST_ARCS);
  const number = (title: string, key: "weight" | "buffer" | "slack" | "without") =>
    ({ title, align: "right", cell: (arc: Arc) => arc[key] && spell(arc[key]) }) as const;
  const text = (title: string, key: "from" | "to" | "label" | "mode" | "letter") => ({
    title,
    cell: (arc: Arc) => arc[key],
  });
  const all: (TableColumn & { cell(arc: Arc): string | undefined })[] = [
    text("from", "from"),
    text("to", "to"),
    text("name", "label"),
    text("mode", "mode"),
    text("letter", "letter"),
    number("time", "weight"),
    { title: "steps", align: "right", cell: ({ lag }) => `${lag}` },
    number("buffer", "buffer"),
    number("slack", "slack"),
    number("without", "without"),
  ];
  const columns = all.filter(({ cell }) => shown.some(cell));
  write("\n");
  writeTable(
    columns,
    shown.map((arc) => columns.map(({ cell }) => cell(arc) ?? "")),
    write,
    style,
  );
  if (arcs.length > shown.length)
    write(`… and ${grouped(arcs.length - shown.length)} more arcs; the result as CSV lists them all\n`);
}

function writeRecovery({ slack: { states }, recovery }: SlackReport, write: Write, style: Style): void {
  if (!recovery) return;
  write(`\n${style.strong("Recovery times")}: the largest delay of a column's event that never delays the row's\n`);
  if (states.length > MOST_EVENTS) {
    write(
      `${grouped(states.length)} events are too many for a table; the result as SVG draws them, and as CSV lists them\n`,
    );
    return;
  }
  const texts = recovery.values.map((value) => (value ? spell(value) : ""));
  const columns = [{ title: "" }, ...states.map((title): TableColumn => ({ title, align: "right" }))];
  writeTable(
    columns,
    states.map((name, row) => [name, ...rowTexts(recovery, row, texts)]),
    write,
    style,
  );
}

export function writeSlackTable(report: SlackReport, write: Write, style: Style): void {
  const { cycleTime, period, margin, marginPerArc, arcs } = report.slack;
  const figures = { "cycle time": cycleTime, period, margin, "margin per arc": marginPerArc };
  write(
    renderFacts(
      Object.entries(figures).map(([label, value]) => [label, numberText(value)]),
      style,
    ),
  );
  if (arcs.length > 0) writeArcs(arcs, write, style);
  writeRecovery(report, write, style);
  if (margin.sign < 0) write(`\n${style.bad("fails")}: the cycle time is above the period\n`);
}
