import { dataflowOf, register } from "../../dataflow/registry";
import type { DataflowSystem } from "../../dataflow/system";
import { NO_ARCS } from "../../graph/arcs";
import { Constants } from "../../model/constants";
import type { Model, Smpl } from "../../model/model";
import { plainSystem } from "../plain-system";

/** The model of `system`, whose equations are built when they are first read, and hold for this many `steps`. */
export function lazyModel(system: DataflowSystem, name: string | undefined, steps = Infinity): Smpl {
  let built: Smpl | undefined;
  const build = (): Smpl => {
    if (built) return built;
    const { states, A, start } = system.equations(steps);
    built = { ...plainSystem(states, A), initial: [{ modes: [0], state: start }] };
    return built;
  };
  const model = plainSystem([], { ...NO_ARCS, weight: Constants.filled(0, 0) }, name);
  for (const key of ["states", "outputs", "initial", "modes"] as const) {
    Object.defineProperty(model, key, { get: () => build()[key] });
  }
  return register(model, [system.graph], system);
}

/** `model`, or for a graph with long lags one that has the same first `steps` steps and less to remember. */
export function forSteps(model: Model, steps: number): Model {
  const system = dataflowOf(model);
  return system?.hasLongLags ? lazyModel(system, model.name, steps) : model;
}
