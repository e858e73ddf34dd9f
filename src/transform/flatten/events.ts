/** The events of a job, without what adds nothing: waits that another implies, and events that equal another. */

import type { Expr } from "../../expression/ast";
import { endOf, isEnd, type Precedence, startOf, type Task, type TaskEvent, taskOf } from "../../model/plant";

/** The search for an implied wait looks at so many events. What it misses is redundant, and not wrong. */
const MOST_VISITED = 200;

const isZero = (expr: Expr) => expr.op === "value" && expr.value.isFinite && expr.value.sign === 0;

/** Whether `task` has a `ready` that says more than "not before 0". */
export const hasReady = ({ ready }: Task): boolean =>
  ready !== undefined && !(ready.op === "value" && ready.value.sign <= 0);

export class Events {
  /** The events that equal no earlier one, each after its causes. */
  readonly distinct: TaskEvent[] = [];
  /** By distinct event: the distinct events that it waits for. */
  readonly causes: (readonly TaskEvent[])[] = [];
  /** By event: the distinct one that it equals. */
  readonly same: TaskEvent[] = [];
  /** By distinct event: its position in `distinct`. */
  readonly #rank: number[] = [];

  constructor(readonly precedence: Precedence) {
    const { tasks, waits, order } = precedence;
    for (const task of order) {
      const within = waits[task].filter((wait) => "event" in wait).map(({ event }) => event);
      const causes = this.latest(within);
      const isCopy = causes.length === 1 && within.length === waits[task].length && !hasReady(tasks[task]);
      this.#add(startOf(task), causes, isCopy);
      this.#add(endOf(task), [this.same[startOf(task)]], isZero(tasks[task].time));
    }
  }

  /** Distinct events with the same maximum as `events`: no time is negative, so a cause of another can go. */
  latest(events: readonly TaskEvent[]): TaskEvent[] {
    const distinct = events.map((event) => this.same[event]);
    if (distinct.length < 2) return distinct;
    const kept = new Set(distinct);
    const earliest = [...kept].reduce((least, event) => Math.min(least, this.#rank[event]), Infinity);
    const visited = new Set(kept);
    for (const event of visited) {
      for (const cause of this.causes[event]) {
        kept.delete(cause);
        if (this.#rank[cause] > earliest && visited.size < MOST_VISITED) visited.add(cause);
      }
    }
    return [...kept];
  }

  /** The tasks after whose end no other has to start. The job is done when they are. */
  lastTasks(): number[] {
    const { waits, order } = this.precedence;
    const awaited = new Set<number>();
    for (const list of waits) {
      for (const wait of list) if ("event" in wait && isEnd(wait.event)) awaited.add(taskOf(wait.event));
    }
    return order.filter((task) => !awaited.has(task));
  }

  #add(event: TaskEvent, causes: readonly TaskEvent[], isCopy: boolean): void {
    this.same[event] = isCopy ? causes[0] : event;
    if (isCopy) return;
    this.causes[event] = causes;
    this.#rank[event] = this.distinct.push(event) - 1;
  }
}
