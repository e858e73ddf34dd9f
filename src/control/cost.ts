import type { Planning } from "../model/model";
import { Value } from "../numbers/value";

/** What the cost of a step depends on. */
export interface Outcome {
  /** Every input, the controlled ones included. */
  readonly inputs: readonly Value[];
  readonly output: readonly Value[];
  /** −1 if the model has no choices. */
  readonly choice: number;
}

export const lambdaOf = (planning: Planning): Value => planning.lambda?.value ?? Value.ZERO;

export const choiceCost = (planning: Planning, choice: number): Value => planning.cost.get(choice)?.value ?? Value.ZERO;

/** max(y − r, 0) for each output that has a due date, in the order of `planning.due`. */
export const latenessOf = (planning: Planning, { inputs, output }: Omit<Outcome, "choice">): Value[] =>
  [...planning.due].map(([y, r]) => output[y].minus(inputs[r]).max(Value.ZERO));

/** Σ max(y − r, 0) − λ · Σ u + cost(v) for one step. For `residuation` that is the lateness alone. */
export function stepCost(planning: Planning, outcome: Outcome): Value {
  const rewards = planning.sets.map((u) => outcome.inputs[u].times(lambdaOf(planning)).negated());
  const parts = [...latenessOf(planning, outcome), ...rewards];
  return parts.reduce((sum, part) => sum.plus(part), choiceCost(planning, outcome.choice));
}
