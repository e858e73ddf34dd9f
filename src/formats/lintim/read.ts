/** LinTim's periodic event-activity networks: the activities, with the events, the timetable and the period beside them. */

import { type Constant, Constants } from "../../model/constants";
import type { Timetable } from "../../model/model";
import { Column } from "../../numbers/column";
import type { Value } from "../../numbers/value";
import { withTimetable } from "../../transform/flatten/timetable";
import { option } from "../../util/errors";
import { grouped, LIMITS } from "../../util/limits";
import type { Source } from "../../util/source";
import { counted, indexByName, listed, printable, quoted } from "../../util/text";
import { Problems, refuse, WHOLE_FILE } from "../common/problems";
import { periodOf, timetableFor, tokensThatFit } from "../common/timetable";
import { plainSystem } from "../plain-system";
import type { Reader, ReadOptions } from "../reader";
import { besidePath, readConfig } from "./config";
import { type Line, Table } from "./table";

const ACTIVITY = ["index", "type", "first event", "second event", "lower bound", "upper bound"];
const TYPES = ["drive", "wait", "change", "headway", "turnaround", "sync"];
const [EVENTS, TIMETABLE] = ["Events-periodic.giv", "Timetable-periodic.tim"];

/** The first of `paths` that is there, as seen from the activities. */
function firstOf({ source }: Problems, paths: readonly string[], { openFile }: ReadOptions): Source | undefined {
  for (const path of paths) {
    const found = openFile?.(besidePath(source.name, path));
    if (found) return found;
  }
  return undefined;
}

/** The indices in the first field of each line, with what `read` makes of the line. */
function byIndex<T>(source: Source, read: (line: Line) => T): Map<string, T> {
  const entries = new Map<string, T>();
  new Table(source).each((line) => {
    const index = line.index(0);
    if (entries.has(index)) refuse(line.place(0), "DUPLICATE_NAME", `the event ${index} is listed twice`);
    entries.set(index, read(line));
  });
  return entries;
}

function periodFor(problems: Problems, options: ReadOptions): Constant {
  if (options.period !== undefined) return periodOf(options.period);
  const config = firstOf(problems, ["Config.cnf", "../basis/Config.cnf", "basis/Config.cnf", "../Config.cnf"], options);
  const { period, missing = [] } = config && options.openFile ? readConfig(config, options.openFile) : {};
  const absent = missing.length > 0 ? `, and ${listed(missing.map(printable))} is not there` : "";
  if (period && absent) problems.warn(WHOLE_FILE, "INCLUDE", `the period is taken to be ${period}${absent}`);
  if (period) return { value: period };
  const cause = config
    ? `${printable(config.name)} sets no period_length${absent}`
    : "no Config.cnf is here or in ../basis";
  return problems.fail(WHOLE_FILE, "PERIOD", `the period is missing: ${cause}`, `give ${option("period", "T")}`);
}

/** The events' indices, and their timetable. Without a file of events, they are those that the activities name. */
function scheduleOf(table: Table, options: ReadOptions): { events: string[]; timetable: Timetable } {
  const { problems } = table;
  const [eventFile, own] = [EVENTS, TIMETABLE].map((name) => firstOf(problems, [name], options));
  const timeFile = options.timetable ?? own;
  if (!timeFile) {
    const message = `${TIMETABLE} is not beside this file, so the activities have no tokens`;
    return problems.fail(WHOLE_FILE, "TIMETABLE", message, `put it there, or give ${option("timetable", "FILE")}`);
  }
  const named = () =>
    [...new Set(table.lines.flatMap(({ fields }) => fields.slice(2, 4)))].filter((id) => /^\d+$/.test(id));
  const timeIn = (line: Line) => {
    line.expect(["event", "time"]);
    return { line, value: line.value(1, options.round) };
  };
  const stated = options.timetable ? undefined : byIndex(timeFile, timeIn);
  const events = eventFile
    ? [...byIndex(eventFile, () => true).keys()]
    : [...(stated?.keys() ?? named().sort((a, b) => Number(a) - Number(b)))];
  const positions = indexByName(events);
  const times = new Map<number, Constant>();
  for (const [event, { line, value }] of stated ?? []) {
    const position = positions.get(event);
    if (position !== undefined) times.set(position, { value });
    else new Problems(timeFile).fail(line.place(0), "UNKNOWN_NAME", `${EVENTS} has no event ${event}`);
  }
  const scheduled = { period: periodFor(problems, options), times };
  const given = timetableFor({ ...options, period: undefined }, events, [], scheduled);
  problems.diagnostics.push(...(given?.notes ?? []));
  return { events, timetable: given?.timetable ?? scheduled };
}

interface Activity {
  readonly from: number;
  readonly to: number;
  readonly time: Value;
  readonly tokens: number;
  readonly label: string;
}

function activitiesOf(
  table: Table,
  events: readonly string[],
  { period, times }: Timetable,
  round?: number,
): Activity[] {
  const positions = indexByName(events);
  const [activities, labels] = [[] as Activity[], new Set<string>()];
  let syncs = 0;
  table.each((line) => {
    line.expect(ACTIVITY);
    const [label, type] = [line.index(0), line.fields[1].toLowerCase()];
    if (labels.size === labels.add(label).size)
      refuse(line.place(0), "DUPLICATE_NAME", `the activity ${label} is listed twice`);
    if (!TYPES.includes(type)) {
      refuse(
        line.place(1),
        "UNSUPPORTED",
        `unknown type of activity ${quoted(type)}`,
        `the types are ${listed(TYPES)}`,
      );
    }
    if (type === "sync") return void syncs++;
    const [first, second] = [2, 3].map((field) => {
      const event = positions.get(line.index(field));
      if (event !== undefined && times.has(event)) return event;
      const message = event === undefined ? "there is no event" : "the timetable has no time for the event";
      return refuse(line.place(field), "UNKNOWN_NAME", `${message} ${line.index(field)}`);
    });
    const add = (from: number, to: number, time: Value) => {
      const [start, end] = [from, to].map((event) => (times.get(event) as Constant).value);
      const tokens = tokensThatFit(time, start, end, period.value);
      if (tokens > LIMITS.lag)
        refuse(line.place(4), "LIMIT", `this is past the limit of ${grouped(LIMITS.lag)} tokens`);
      activities.push({ from, to, time, tokens, label });
    };
    add(first, second, line.value(4, round));
    if (type === "headway") add(second, first, period.value.minus(line.value(5, round)));
  });
  if (syncs > 0) {
    const message = `${counted(syncs, "sync activity is", "sync activities are")} not used: no train waits for them`;
    table.problems.note(WHOLE_FILE, "SYNC", message);
  }
  return activities;
}

/** Event n becomes the variable xn. An arc gets the fewest tokens that fit, so no circuit without one gains time. */
export const readLintim: Reader = (source, options) => {
  const table = new Table(source);
  const { problems } = table;
  if (/(?:Events-periodic\.giv|\.tim)$/i.test(source.name)) {
    problems.fail(WHOLE_FILE, "SHAPE", "this is only a part of LinTim's network", "give Activities-periodic.giv");
  }
  if (table.lines.length === 0) problems.fail(WHOLE_FILE, "EMPTY", "the file holds no activities");
  const { events, timetable } = scheduleOf(table, options);
  const activities = activitiesOf(table, events, timetable, options.round);
  const [from, to, lag] = (["from", "to", "tokens"] as const).map((key) =>
    Int32Array.from(activities, (each) => each[key]),
  );
  const weight = new Constants(Column.of(activities.map(({ time }) => time)));
  const A = { from, to, lag, weight, label: activities.map(({ label }) => label) };
  const network = plainSystem(
    events.map((index) => `x${index}`),
    A,
  );
  return { model: withTimetable(network, timetable), diagnostics: problems.diagnostics, followsTimetable: true };
};
