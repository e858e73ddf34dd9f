import type { TopLevelSpec } from "vega-lite";
import { range } from "../../util/lists";
import { shortened } from "../../util/text";
import { xmlSafe } from "../xml";
import type { ChartData } from "./data";
import {
  dueDatesOf,
  type Event,
  eventsOf,
  infinitiesOf,
  legendOf,
  MOST_NUMBERED_STEPS,
  stepNumbers,
  WIDTH,
} from "./marks";
import { renderSpec, titleOf } from "./vega";

const LATE = "#b91c1c";
const LANE_HEIGHT = 34;
const LONGEST_NAME = 30;
const SHAPES = { input: "diamond", state: "circle", output: "square", "due date": "triangle-up" };

type DueDates = ReturnType<typeof dueDatesOf>;

const shown = (text: string) => xmlSafe(shortened(text, LONGEST_NAME));

/** An axis or legend looks up names in a parameter, so that none of them becomes part of an expression. */
const lookUp = (parameter: string) => ({ labelExpr: `${parameter}[datum.value]` });

const ringsAround = (events: readonly Event[], { from, lanes }: NonNullable<ChartData["ringed"]>) => ({
  data: { values: events.filter(({ k, lane }) => k >= from && lanes.includes(lane)) },
  mark: { type: "point", color: LATE, strokeWidth: 2, opacity: 1, size: 200 },
});

function timeline(data: ChartData, events: readonly Event[], dueDates: DueDates, colours: readonly string[]) {
  const isSparse = data.steps.length <= MOST_NUMBERED_STEPS + 1;
  const times = [...events, ...dueDates].map(({ time }) => time).sort((a, b) => a - b);
  const span = (times.at(-1) ?? 0) - times[0];
  const numbers = isSparse && data.axis === "time" ? stepNumbers(events, WIDTH / (span || 1)) : [];
  // Around a single time, Vega would print one tick with six decimals.
  const domain = span === 0 ? [times[0] - 1, times[0] + 1] : undefined;
  const roles = [...new Set(data.lanes.map(({ role }) => role)), ...(dueDates.length > 0 ? ["due date" as const] : [])];
  const size = isSparse ? 70 : 18;
  const shape = {
    field: "role",
    title: null,
    scale: { domain: roles, range: roles.map((role) => SHAPES[role]) },
    legend: roles.length > 1 ? { symbolFillColor: "#555555", symbolStrokeWidth: 0 } : null,
  };
  const color = {
    field: "colour",
    type: "nominal",
    title: data.legend.title,
    scale: { domain: range(colours.length), range: colours },
    legend: data.legend.names.length > 1 ? lookUp("kinds") : null,
  };
  const steps = { detail: { field: "k" }, order: { field: "lane" }, color };
  return {
    width: WIDTH,
    height: { step: LANE_HEIGHT },
    encoding: {
      x: {
        field: "time",
        type: "quantitative",
        title: data.axis,
        scale: { zero: false, nice: false, padding: 14, domain },
        axis: { grid: false, tickCount: data.axis === "step" ? Math.min(span || 1, 10) : 10 },
      },
      y: {
        field: "lane",
        type: "ordinal",
        title: null,
        scale: { domain: range(data.lanes.length) },
        axis: { ...lookUp("lanes"), grid: true, ticks: false, domain: false, labelPadding: 6, labelFontSize: 12 },
      },
    },
    layer: [
      {
        data: { values: isSparse ? events : [] },
        mark: { type: "line", strokeWidth: 1, opacity: 0.3 },
        encoding: steps,
      },
      {
        data: { values: dueDates.filter(({ lateness }) => lateness > 0) },
        mark: { type: "rule", color: LATE, strokeWidth: 3 },
        encoding: { x2: { field: "end" } },
      },
      {
        data: { values: dueDates.map((due) => ({ ...due, role: "due date" })) },
        mark: { type: "point", filled: true, color: "#333333", opacity: 1, size: size * 0.8, yOffset: 9 },
        encoding: { shape },
      },
      {
        data: { values: events },
        mark: { type: "point", filled: true, opacity: 0.9, size },
        encoding: { color, shape },
      },
      ...(data.ringed ? [ringsAround(events, data.ringed)] : []),
      {
        data: { values: numbers },
        mark: { type: "text", dy: -11, fontSize: 9, color: "#444444" },
        encoding: { text: { field: "text" } },
      },
    ],
  };
}

const latenessBars = (dueDates: DueDates) => ({
  width: WIDTH,
  height: 80,
  data: { values: dueDates },
  mark: { type: "bar", color: LATE, width: { band: 0.6 } },
  encoding: {
    x: {
      field: "k",
      type: "ordinal",
      title: "step",
      axis: { labelAngle: 0, labelOverlap: true, labelSeparation: 8, ticks: false },
    },
    y: { field: "lateness", aggregate: "sum", title: "lateness", axis: { tickCount: 3 } },
  },
});

function specOf(data: ChartData): TopLevelSpec {
  const { entries, entryOf } = legendOf(data);
  const dueDates = dueDatesOf(data);
  const remarks = [...data.remarks, ...infinitiesOf(data)];
  const colours = entries.map(({ colour }) => colour);
  const isLate = dueDates.some(({ lateness }) => lateness > 0);
  return {
    title: titleOf(data.title ?? (data.axis === "time" ? "Event times" : "States by step"), remarks),
    params: [
      { name: "lanes", value: data.lanes.map(({ name }) => shown(name)) },
      { name: "kinds", value: entries.map(({ name }) => shown(name)) },
    ],
    vconcat: [timeline(data, eventsOf(data, entryOf), dueDates, colours), ...(isLate ? [latenessBars(dueDates)] : [])],
  } as TopLevelSpec;
}

/** The event times of a run as SVG: a lane for each variable, a colour for each mode, and any lateness below. */
export const renderChart = (data: ChartData): Promise<string> => renderSpec(specOf(data));
