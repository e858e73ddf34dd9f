/** Variables for `cut.start` and `cut.end`. A plant gets them only where a formula reads them. */

import { type Expr, literal } from "../../expression/ast";
import { temporalReferences } from "../../expression/temporal";
import { ExpressionError } from "../../expression/tokens";
import { referencesOf } from "../../expression/walk";
import { plantOf } from "../../model/jobs";
import type { Mode, Model, System } from "../../model/model";
import { endOf, eventName, type Job, type Plant, startOf } from "../../model/plant";
import { FormulaScope, vocabularyOf } from "../../model/requirements";
import { completeStart } from "../../model/sets";
import { Value } from "../../numbers/value";

const NEVER = literal(Value.EPSILON);

/** The time of each event of `job`, by the name under which a formula reads it. */
const timesByName = ({ tasks, times }: Job): [string, Expr][] =>
  tasks.flatMap(({ name }, task) =>
    [startOf(task), endOf(task)].map((event): [string, Expr] => [eventName(name, event), times[event]]),
  );

/** The names of all events of `plant`, but for those that are variables already. */
export function eventNames({ jobs, states }: Plant): string[] {
  const names = new Set([...new Set(jobs.values())].flatMap((job) => timesByName(job).map(([name]) => name)));
  for (const name of states) names.delete(name);
  return [...names];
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

/** `withTaskTimes` for what `texts`, formulas or expressions, read. A faulty one gets all, so that its fault shows. */
export function withTaskTimesIn<M extends Model>(model: M, texts: readonly string[]): M {
  const plant = plantOf(model);
  if (!plant || texts.length === 0) return model;
  const events = eventNames(plant);
  const scope = new FormulaScope({ ...vocabularyOf(model), variable: [...plant.states, ...events] });
  const readers = [
    (text: string) => temporalReferences(scope.formula(text)),
    (text: string) => referencesOf(scope.expression(text)),
  ];
  const namesIn = (text: string) => {
    for (const read of readers) {
      try {
        return read(text).map(({ name }) => name);
      } catch (error) {
        if (!(error instanceof ExpressionError)) throw error;
      }
    }
    return events;
  };
  return withTaskTimes(model, texts.flatMap(namesIn));
}
