import { latenessOf, stepCost } from "../control/cost";
import type { Planning } from "../model/model";
import { Value } from "../numbers/value";
import type { Row } from "./script-stepper";

/** How a step fares against the due dates of a controller that plans. */
export interface Punctuality {
  /** In the order of `Planning.due`. */
  readonly lateness: readonly Value[];
  /** Only for `mpc`. */
  readonly cost?: Value;
}

/** Adds up the lateness and the cost of a planned run. */
export class Ledger {
  totalLateness = Value.ZERO;
  totalCost: Value | undefined;

  constructor(readonly planning: Planning) {
    if (planning.type === "mpc") this.totalCost = Value.ZERO;
  }

  /** Undefined for step 0, which has no due date. */
  enter({ k, inputs, output, choice, numbers }: Row): Punctuality | undefined {
    if (k === 0) return undefined;
    const exact = (values: readonly unknown[]) => values.map((value) => numbers.toValue(value));
    const step = { inputs: exact(inputs), output: exact(output), choice };
    const lateness = latenessOf(this.planning, step);
    for (const late of lateness) this.totalLateness = this.totalLateness.plus(late);
    if (!this.totalCost) return { lateness };
    const cost = stepCost(this.planning, step);
    this.totalCost = this.totalCost.plus(cost);
    return { lateness, cost };
  }
}
