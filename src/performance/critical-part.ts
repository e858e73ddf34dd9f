import type { Budget } from "../budget/budget";
import { Scheduler } from "../budget/scheduler";
import { criticalArcsOf } from "../graph/cycles/ratios";
import { Constants } from "../model/constants";
import type { Matrix, Model, Smpl } from "../model/model";
import type { Column } from "../numbers/column";
import { gather, lowerBound } from "../util/lists";

/** With fewer arcs, there is nothing to gain. */
const LEAST_ARCS = 50_000;

const allFinite = (values: Column) => !values.hasEpsilon && !values.hasTop;

/** The `A` of x(k) = A ⊗ x(k−1) from a finite start, if that is all of `model` and its output is its state. */
function onlyMatrix(model: Smpl): Matrix | undefined {
  const { modes, initial, inputs, choices, switching, rewards, controller } = model;
  if (model.plant || model.timetabling) return undefined;
  if (modes.length !== 1 || initial.length !== 1 || inputs.length + choices.length > 0) return undefined;
  const [[{ update, output }], [start]] = [modes, initial];
  if (switching || rewards || controller || output.form !== "state" || update.form !== "matrices") return undefined;
  const startsFinite = "state" in start && start.modes.length === 1 && allFinite(start.state.values);
  return startsFinite && update.terms.length === 1 && !update.A0 ? update.terms[0].A : undefined;
}

/**
 * Of a large system that is one matrix, just the critical circuits: they have the same worst case and bottleneck, and
 * are usually a handful of variables. Any other model is given back as it is.
 */
export function criticalPart(model: Model, budget: Budget, leastArcs = LEAST_ARCS): Model {
  const A = model.kind === "smpl" ? onlyMatrix(model) : undefined;
  if (model.kind !== "smpl" || !A || A.from.length < leastArcs) return model;
  if (A.lag?.includes(0) || !allFinite(A.weight.values)) return model;
  const graph = { nodes: model.states.length, from: A.from, to: A.to, weight: A.weight.values, transit: A.lag };
  const arcs = new Scheduler(budget).attempt(Infinity, (share) => criticalArcsOf(graph, share))?.sort();
  if (!arcs || arcs.length * 2 > A.from.length) return model;
  const kept = Int32Array.from(new Set(gather(A.from, arcs))).sort();
  const [from, to] = [A.from, A.to].map((ends) => arcs.map((arc) => lowerBound(kept, ends[arc], 0, kept.length)));
  const label = A.label && Array.from(arcs, (arc) => A.label?.[arc] ?? "");
  const part = { from, to, weight: A.weight.select(arcs), lag: A.lag && gather(A.lag, arcs), label };
  const states = Array.from(kept, (variable) => model.states[variable]);
  return {
    kind: "smpl",
    parameters: model.parameters,
    alphabet: model.alphabet,
    states,
    outputs: states,
    inputs: [],
    choices: [],
    initial: [{ modes: [0], state: Constants.filled(states.length, 0) }],
    modes: [{ ...model.modes[0], update: { form: "matrices", terms: [{ A: part }] } }],
  };
}
