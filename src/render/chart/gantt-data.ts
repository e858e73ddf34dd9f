/** The rows and bars of a Gantt chart, from the `tasks` of a run's steps. */
import type { RunLayout, RunSummary, Step, Time } from "../../api/run/result";
import type { Value } from "../../numbers/value";
import { grouped, LIMITS } from "../../util/limits";
import { cached } from "../../util/lists";
import { counted } from "../../util/text";

export interface Bar {
  /** The step. */
  readonly k: number;
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly released: number;
  /** Bars of one row that overlap in time lie in different lanes. */
  lane: number;
  /** Its position on the critical path. */
  critical?: number;
}

export interface GanttRow {
  readonly name: string;
  /** Absent in the row of a task that is on no resource. */
  readonly capacity?: number;
  readonly utilisation?: number;
  readonly lanes: number;
  readonly bars: readonly Bar[];
}

export interface GanttData {
  readonly title?: string;
  readonly rows: readonly GanttRow[];
  /** The steps that are drawn, each with its letter if there is more than one. */
  readonly jobs: readonly { readonly k: number; readonly letter?: string }[];
  readonly remarks: readonly string[];
}

const numberOf = (time: Time) => (typeof time === "number" ? time : time.toNumber());

/** Puts each bar in the first lane that is free at its start, and gives the number of lanes. */
function assignLanes(bars: Bar[]): number {
  const freeAt = [-Infinity];
  for (const bar of bars.sort((a, b) => a.start - b.start || a.released - b.released)) {
    const free = freeAt.findIndex((time) => time <= bar.start);
    bar.lane = free < 0 ? freeAt.length : free;
    freeAt[bar.lane] = bar.released;
  }
  return freeAt.length;
}

/** Takes the steps of a run as they come, until a chart is full. */
export class GanttRecorder {
  readonly #onResource = new Map<string, Bar[]>();
  readonly #alone = new Map<string, Bar[]>();
  readonly #jobs: { k: number; letter?: string }[] = [];
  #bars = 0;
  #endless = 0;
  #lastStep = 0;

  constructor(readonly layout: Pick<RunLayout, "name" | "letters">) {}

  add({ k, letter, tasks = [] }: Step<Time>): void {
    this.#lastStep = k;
    if (k === 0 || this.#bars >= LIMITS.ganttBars) return;
    this.#jobs.push({ k, letter: this.layout.letters.length > 1 ? letter : undefined });
    for (const { name, on, ...times } of tasks) {
      const [start, end, released] = [times.start, times.end, times.released].map(numberOf);
      if (!Number.isFinite(start + released)) {
        this.#endless++;
        continue;
      }
      for (const row of on.length > 0 ? on : [name]) {
        cached(on.length > 0 ? this.#onResource : this.#alone, row, () => []).push({
          k,
          name,
          start,
          end,
          released,
          lane: 0,
        });
        this.#bars++;
      }
    }
    this.#bars += Number(tasks.length === 0);
  }

  data({ resources = [], criticalPath = [], status, blockedAt }: RunSummary<Value>): GanttData {
    const positions = new Map(criticalPath.map(({ k, task }, position) => [`${k} ${task}`, position]));
    const uses = new Map(resources.map((use) => [use.name, use]));
    const rowOf = (name: string, bars: Bar[], capacity?: number, utilisation?: number): GanttRow => {
      for (const bar of bars) bar.critical = positions.get(`${bar.k} ${bar.name}`);
      return { name, capacity, utilisation, lanes: assignLanes(bars), bars };
    };
    const rows = [...new Set([...uses.keys(), ...this.#onResource.keys()])].map((name) => {
      const use = uses.get(name);
      return rowOf(name, this.#onResource.get(name) ?? [], use?.capacity ?? 1, use?.utilisation.toNumber());
    });
    const delays = Array.from(this.#alone, ([name, bars]) => rowOf(name, bars));
    const drawn = this.#jobs.length;
    const remarks = [
      drawn < this.#lastStep && `only the first ${grouped(drawn)} of ${grouped(this.#lastStep)} steps are drawn`,
      this.#endless > 0 && `not drawn: ${counted(this.#endless, "task")} at ε or ⊤`,
      status === "blocked" && `blocked at step ${blockedAt}`,
    ];
    return {
      title: this.layout.name,
      rows: [...rows, ...delays],
      jobs: this.#jobs,
      remarks: remarks.filter((text) => text !== false),
    };
  }
}
