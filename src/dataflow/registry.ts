/** Which models are dataflow graphs. A model is known by its identity, so one that is derived from it is not. */
import type { Model } from "../model/model";
import type { Topology } from "./graph";
import type { DataflowSystem } from "./system";

const SOURCES = new WeakMap<Model, { readonly graphs: readonly Topology[]; readonly system?: DataflowSystem }>();

/** `graphs` are those of its scenarios, or else that of its `system`. */
export function register<M extends Model>(model: M, graphs: readonly Topology[], system?: DataflowSystem): M {
  SOURCES.set(model, { graphs, system });
  return model;
}

/** The graph behind `model`, unless it has scenarios. Reading its states or its modes builds its equations. */
export const dataflowOf = (model: Model): DataflowSystem | undefined => SOURCES.get(model)?.system;

export function channelNamesOf(model: Model): string[] | undefined {
  const graphs = SOURCES.get(model)?.graphs;
  return graphs && [...new Set(graphs.flatMap(({ channels }) => channels.map(({ name }) => name)))];
}
