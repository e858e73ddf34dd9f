/** The times of tasks that read inputs. The equations of a plant are right only while no time is negative. */

import type { Expr } from "../expression/ast";
import { evaluateConstant } from "../expression/term";
import { referencesOf } from "../expression/walk";
import type { Value } from "../numbers/value";
import { cached } from "../util/lists";
import { jobOf, plantOf } from "./jobs";
import type { Model, System } from "./model";
import type { Job, Task } from "./plant";

/** The lowest and the highest value of each input. */
export type Ranges = ReadonlyMap<string, readonly [Value, Value]>;

/**
 * The least value of `time` that turns up by moving one input at a time to the other end of its range, from all at
 * their low ends and from all at their high ends. It is the minimum if `time` is monotone in each input.
 */
export function lowestTime(time: Expr, parameter: (name: string) => Value, ranges: Ranges): Value {
  const names = [...new Set(referencesOf(time).map(({ name }) => name))];
  const descend = (end: number) => {
    const values = new Map(names.map((name) => [name, ranges.get(name)?.[end] ?? parameter(name)]));
    let lowest = evaluateConstant(time, values);
    for (const name of names) {
      const range = ranges.get(name);
      if (!range) continue;
      const moved = evaluateConstant(time, values.set(name, range[1 - end]));
      if (moved.compare(lowest) < 0) lowest = moved;
      else values.set(name, range[end]);
    }
    return lowest;
  };
  return descend(0).min(descend(1));
}

export interface NegativeTime {
  readonly task: Task;
  /** The names of the modes that have the task. */
  readonly modes: readonly string[];
  /** The names of the inputs that its time reads. */
  readonly inputs: readonly string[];
}

/** The tasks of `model` whose time is negative for some inputs within `ranges`. */
export function negativeTimes(model: Model, ranges: Ranges): NegativeTime[] {
  const plant = ranges.size > 0 && plantOf(model);
  if (!plant) return [];
  const parameters = new Map(model.parameters.map(({ name, value }) => [name, value]));
  const modesByJob = new Map<Job, string[]>();
  for (const mode of (model as System).modes) {
    cached(modesByJob, jobOf(plant, mode) as Job, (): string[] => []).push(mode.name);
  }
  return [...modesByJob].flatMap(([{ tasks }, modes]) =>
    tasks.flatMap((task) => {
      const inputs = referencesOf(task.time).flatMap(({ name }) => (ranges.has(name) ? name : []));
      const lowest = inputs.length > 0 && lowestTime(task.time, (name) => parameters.get(name) as Value, ranges);
      return lowest && lowest.sign < 0 ? { task, modes, inputs } : [];
    }),
  );
}
