/** What each task of a job waits for: the tasks in its `after`, and for claim n of a resource the release of n − c. */

import { findCircuit, graphOf, groupBy, stronglyConnected } from "../../graph/graph";
import {
  endOf,
  isEnd,
  type Precedence,
  type Resource,
  startOf,
  type Task,
  type TaskEvent,
  taskOf,
  type Wait,
} from "../../model/plant";
import { UserError } from "../../util/errors";
import { cached, IntList } from "../../util/lists";
import { quoted } from "../../util/text";

const MOST_SHOWN = 12;

/** A resource, and the variables that hold the releases of its latest claims, the very latest first. */
export interface Queue extends Resource {
  /** Fewer than the capacity only if each job claims it just so often. The rest are then these with lags. */
  readonly variables: readonly number[];
}

/** Tasks that wait for each other in a circle. `tasks` is the job, and `task` the first of them. */
export class Deadlock extends UserError {
  constructor(
    readonly tasks: readonly Task[],
    readonly task: number,
    message: string,
  ) {
    super(message, "drop a hold, change the order of the tasks, or raise the capacity");
  }
}

/** Resource → the task behind each of its claims, in order. */
export function claimsOf(tasks: readonly Task[]): Map<number, number[]> {
  const claims = new Map<number, number[]>();
  for (const [task, { on }] of tasks.entries()) {
    for (const resource of on) cached(claims, resource, (): number[] => []).push(task);
  }
  return claims;
}

function releasesOf(tasks: readonly Task[]): TaskEvent[][] {
  const starts = tasks.map((): TaskEvent[] => []);
  for (const [task, { after }] of tasks.entries()) {
    for (const earlier of after) if (tasks[earlier].hold) starts[earlier].push(startOf(task));
  }
  return starts.map((events, task) => (events.length > 0 ? events : [endOf(task)]));
}

/** `circuit` lists tasks, each of which waits for the next. */
function deadlockOf(circuit: number[], { tasks, waits }: Omit<Precedence, "order">, queues: readonly Queue[]) {
  const first = circuit.indexOf(circuit.reduce((a, b) => Math.min(a, b)));
  const ring = [...circuit.slice(first), ...circuit.slice(0, first + 1)];
  const name = (task: number) => quoted(tasks[task].name);
  const reasons = ring.slice(1, MOST_SHOWN + 1).map((cause, i) => {
    const wait = waits[ring[i]].find((each) => "event" in each && taskOf(each.event) === cause);
    const { event, resource } = wait as Extract<Wait, { event: TaskEvent }>;
    if (resource === undefined) return `${name(ring[i])} comes after ${name(cause)}`;
    const needs = `${name(ring[i])} needs ${quoted(queues[resource].name)}`;
    if (cause === ring[i] && isEnd(event))
      return `${needs} more often than its capacity of ${queues[resource].capacity}`;
    if (isEnd(event)) return `${needs} after ${name(cause)} has used it`;
    const holder = tasks[cause].after.find((task) => tasks[task].hold && tasks[task].on.includes(resource)) as number;
    return `${needs}, which ${name(holder)} holds until ${name(cause)} starts`;
  });
  const rest = circuit.length > MOST_SHOWN ? "; …" : "";
  return new Deadlock(tasks, ring[0], `a deadlock: ${reasons.join("; ")}${rest}`);
}

/** Linear in the tasks, their claims and what these wait for. Throws a `Deadlock`. */
export function precedenceOf(tasks: readonly Task[], queues: readonly Queue[]): Precedence {
  const releases = releasesOf(tasks);
  const waits = tasks.map(({ after }) => after.map((earlier): Wait => ({ event: endOf(earlier) })));
  for (const [resource, claims] of claimsOf(tasks)) {
    const { capacity, variables } = queues[resource];
    for (const [claim, task] of claims.entries()) {
      const back = capacity - claim - 1;
      if (back < 0) {
        for (const event of releases[claims[claim - capacity]]) waits[task].push({ event, resource });
      } else {
        const lag = Math.floor(back / variables.length) + 1;
        waits[task].push({ variable: variables[back % variables.length], lag, resource, back });
      }
    }
  }
  const [causes, effects] = [new IntList(), new IntList()];
  for (const [task, list] of waits.entries()) {
    for (const wait of list) {
      if (!("event" in wait)) continue;
      causes.push(taskOf(wait.event));
      effects.push(task);
    }
  }
  const [from, to] = [causes.view(), effects.view()];
  if (from.every((cause, arc) => cause < to[arc])) return { tasks, waits, releases, order: [...tasks.keys()] };
  const circuit = findCircuit(graphOf(tasks.length, to, from));
  if (circuit) throw deadlockOf(circuit, { tasks, waits, releases }, queues);
  const { component, count } = stronglyConnected(graphOf(tasks.length, from, to));
  return { tasks, waits, releases, order: Array.from(groupBy(component, count).order) };
}
