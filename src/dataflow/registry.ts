/** Which models are dataflow graphs. A model is known by its identity, so one that is derived from it is not. */
import type { Model } from "../model/model";
import type { DataflowSystem } from "./system";

const SYSTEMS = new WeakMap<Model, DataflowSystem>();

export function register<M extends Model>(model: M, system: DataflowSystem): M {
  SYSTEMS.set(model, system);
  return model;
}

/** The graph behind `model`. Reading the states or the modes of such a model builds its equations. */
export const dataflowOf = (model: Model): DataflowSystem | undefined => SYSTEMS.get(model);
