/** Variables for `cut.start` and `cut.end`. A plant gets them only where a formula reads them. */

import { type Expr, literal } from "../../expression/ast";
import { type Constant, Constants } from "../../model/constants";
import { plantOf } from "../../model/jobs";
import type { Initial, Mode, Model, System } from "../../model/model";
import { endOf, eventName, type Job, type Plant, startOf as startEvent } from "../../model/plant";
import { startOf, startSetOf } from "../../model/sets";
import { Value } from "../../numbers/value";
import { range } from "../../util/lists";

const [ZERO, NEVER]: [Constant, Expr] = [{ value: Value.ZERO }, literal(Value.EPSILON)];

/** The time of each event of `job`, by the name under which a formula reads it. */
const timesByName = ({ tasks, times }: Job): [string, Expr][] =>
  tasks.flatMap(({ name }, task) =>
    [startEvent(task), endOf(task)].map((event): [string, Expr] => [eventName(name, event), times[event]]),
  );

/** The names of all events of `plant`, but for those that are variables already. */
export function eventNames({ jobs, states }: Plant): string[] {
  const names = new Set([...new Set(jobs.values())].flatMap((job) => timesByName(job).map(([name]) => name)));
  for (const name of states) names.delete(name);
  return [...names];
}

/**
 * `start`, which gives the first variables of `plant`, for all of them. A resource that it leaves out is free at 0,
 * all places of a resource start alike, and the other generated variables start at 0.
 */
export function completeStart(start: Initial, { resources, states, earlier }: Plant): Initial {
  const { fixed, free, where } = startSetOf(start);
  const isFree = new Set(free);
  const sources = range(states.length).map((i) => (i < fixed.length ? i : (earlier.get(i) ?? -1)));
  const entries = sources.map((i) => (i < 0 || (i < resources.length && fixed.isAbsent(i)) ? ZERO : fixed.at(i)));
  const open = range(states.length).filter((i) => isFree.has(sources[i]));
  return startOf(start.modes, { fixed: Constants.of(entries), free: open, where });
}

/** `model` with a variable for each of `names` that is an event of one of its tasks. It is ε in a job without that. */
export function withTaskTimes<M extends Model>(model: M, names: Iterable<string>): M {
  const old = plantOf(model);
  const wanted = new Set(names);
  const added = old && wanted.size > 0 ? eventNames(old).filter((name) => wanted.has(name)) : [];
  if (!old || added.length === 0) return model;
  const system = model as System;
  const longer = new Map<readonly Expr[], readonly Expr[]>();
  const jobs = new Map<readonly Expr[], Job>();
  for (const [equations, job] of old.jobs) {
    const times = new Map(timesByName(job));
    const all = [...equations, ...added.map((name) => times.get(name) ?? NEVER)];
    longer.set(equations, all);
    jobs.set(all, job);
  }
  const plant = { ...old, states: [...old.states, ...added], jobs };
  const modes = system.modes.map((mode: Mode) => {
    const equations = mode.update.form === "equations" && longer.get(mode.update.equations);
    return { ...mode, update: { form: "equations", equations } };
  });
  const initial = system.initial.map((start) => completeStart(start, plant));
  return { ...model, states: plant.states, modes, initial, plant };
}
