/** The way back from a system's modes to the tasks that they were written as. */

import { isSystem, type Mode, type Model } from "./model";
import type { Job, Plant } from "./plant";

/** The job that `mode` runs, unless its dynamics have been replaced since they were flattened. */
export const jobOf = ({ jobs }: Plant, { update }: Mode): Job | undefined =>
  update.form === "equations" ? jobs.get(update.equations) : undefined;

/** The resources and tasks of `model`, if it was written so and still has the variables and equations that they gave. */
export function plantOf(model: Model): Plant | undefined {
  if (!isSystem(model)) return undefined;
  const { plant } = model;
  return plant && plant.states === model.states && model.modes.every((mode) => jobOf(plant, mode)) ? plant : undefined;
}

/** The first variables of `model`, as its file calls them: all of them, but for those that flattening generated. */
export function declaredNames(model: Model): readonly string[] {
  const plant = plantOf(model);
  const timetabling = isSystem(model) ? model.timetabling : undefined;
  if (!plant) return timetabling?.states === model.states ? timetabling.declared : model.states;
  return plant.states.slice(0, plant.declared).map((name, i) => plant.resources[i]?.name ?? name);
}
