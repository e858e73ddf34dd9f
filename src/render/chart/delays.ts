import type { RunLayout, RunSummary, Step, Time } from "../../api/run/result";
import type { Value } from "../../numbers/value";
import { grouped } from "../../util/limits";
import { range } from "../../util/lists";
import { renderHeatMap } from "./heat-map";

const MOST_STEPS = 400;

/** Collects the chart of a delay as it spreads: from the step before the first delay, and in bounded memory. */
export class DelayRecorder {
  #steps: { k: number; delays: number[] }[] = [];
  #hasBegun = false;
  #last = 0;

  constructor(readonly layout: RunLayout) {}

  add({ k, delays }: Step<Time>): void {
    this.#last = k;
    if (!delays || this.#steps.length === MOST_STEPS) return;
    const numbers = delays.map((delay) => (typeof delay === "number" ? delay : delay.toNumber()));
    this.#hasBegun ||= numbers.some((delay) => delay !== 0);
    if (this.#hasBegun) this.#steps.push({ k, delays: numbers });
    else this.#steps = [{ k, delays: numbers }];
  }

  /** Only the events that are ever delayed get a row, in the order in which the delay reaches them. */
  render({ settledAt }: RunSummary<Value>): Promise<string> {
    const { states, name } = this.layout;
    const steps = this.#steps.filter(({ k }) => k <= Math.max(settledAt ?? Infinity, this.#steps[0].k));
    const firstHit = states.map((_, event) => steps.findIndex(({ delays }) => delays[event] !== 0));
    const hit = range(states.length).filter((event) => firstHit[event] >= 0);
    const rows = hit.sort((a, b) => firstHit[a] - firstHit[b]);
    const drawnTo = steps.at(-1)?.k ?? 0;
    return renderHeatMap({
      title: name ?? "Delays",
      remarks: [
        `${grouped(hit.length)} of ${grouped(states.length)} events delayed`,
        settledAt === undefined
          ? `not settled by step ${grouped(this.#last)}`
          : `settled at step ${grouped(settledAt)}`,
        drawnTo < (settledAt ?? this.#last) && hit.length > 0 ? `drawn up to step ${grouped(drawnTo)}` : [],
      ].flat(),
      legend: "delay",
      rows: { title: "event", names: rows.map((event) => states[event]) },
      columns: { title: "step", names: steps.map(({ k }) => `${k}`) },
      at: (row, column) => steps[column].delays[rows[row]] || Number.NaN,
      worst: "largest",
    });
  }
}
