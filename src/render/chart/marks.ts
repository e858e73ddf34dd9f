/** The rows of data behind the marks of a chart. They hold positions, and never a user's name. */
import { cached } from "../../util/lists";
import type { ChartData, Role } from "./data";

export const WIDTH = 640;
/** Beyond this many steps, the marks are small and carry no step numbers. */
export const MOST_NUMBERED_STEPS = 40;

/** Okabe and Ito's colours, which stay apart for the colour-blind. */
const PALETTE = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"];
const [START, OTHER] = ["#999999", "#333333"];
const DIGIT_WIDTH = 6;

export interface Event {
  readonly k: number;
  readonly lane: number;
  readonly role: Role;
  readonly time: number;
  /** A position in the legend. */
  readonly colour: number;
}

/** The entries of the legend, and the one for each kind of step. */
export function legendOf({ steps, legend }: ChartData) {
  const kinds = [...new Set(steps.map(({ kind }) => kind))].filter((kind) => kind >= 0).sort((a, b) => a - b);
  const entries = [
    { name: "initial", colour: START },
    ...kinds.slice(0, PALETTE.length).map((kind, i) => ({ name: legend.names[kind], colour: PALETTE[i] })),
    ...(kinds.length > PALETTE.length ? [{ name: `${kinds.length - PALETTE.length} more`, colour: OTHER }] : []),
  ];
  return { entries, entryOf: (kind: number) => Math.min(kinds.indexOf(kind), PALETTE.length) + 1 };
}

export const eventsOf = ({ steps, lanes }: ChartData, entryOf: (kind: number) => number): Event[] =>
  steps.flatMap(({ k, kind, times }) =>
    times.flatMap((time, lane) =>
      time !== undefined && Number.isFinite(time)
        ? { k, lane, role: lanes[lane].role, time, colour: entryOf(kind) }
        : [],
    ),
  );

/** Each finite due date on the lane of its output, and how far the output passed it. */
export const dueDatesOf = ({ steps }: ChartData) =>
  steps.flatMap(({ k, due }) =>
    due
      .filter(({ date, lateness }) => Number.isFinite(date + lateness))
      .map(({ lane, date, lateness }) => ({ k, lane, time: date, end: date + lateness, lateness })),
  );

/** The step numbers above the marks: one label for all steps at a time, and none where it would hit the last. */
export function stepNumbers(events: readonly Event[], pixelsPerUnit: number) {
  const byLane = new Map<number, Map<number, number[]>>();
  for (const { lane, time, k } of events) {
    cached(
      cached(byLane, lane, () => new Map<number, number[]>()),
      time,
      (): number[] => [],
    ).push(k);
  }
  return [...byLane].flatMap(([lane, byTime]) => {
    let taken = -Infinity;
    return [...byTime]
      .sort(([a], [b]) => a - b)
      .flatMap(([time, ks]) => {
        const isRange = ks.length > 2 && ks[ks.length - 1] - ks[0] === ks.length - 1;
        const text = isRange ? `${ks[0]}–${ks.at(-1)}` : ks.length > 3 ? `${ks[0]},${ks[1]},…` : ks.join(",");
        const [middle, half] = [time * pixelsPerUnit, (text.length * DIGIT_WIDTH) / 2 + 1];
        if (middle - half < taken) return [];
        taken = middle + half;
        return { lane, time, text };
      });
  });
}

/** Says how many values have no place on the axis. */
export function infinitiesOf({ steps }: ChartData): string[] {
  const times = steps.flatMap((step) => step.times);
  const counts = [["ε", -Infinity] as const, ["⊤", Infinity] as const].flatMap(([name, value]) => {
    const count = times.filter((time) => time === value).length;
    return count > 0 ? `${count} × ${name}` : [];
  });
  return counts.length > 0 ? [`not drawn: ${counts.join(", ")}`] : [];
}
