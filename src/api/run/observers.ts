/** What `simulate` finds out beside a run. */
import { latenessOf, stepCost } from "../../control/cost";
import type { Machine } from "../../machine/machine";
import type { Planning } from "../../model/model";
import { Value } from "../../numbers/value";
import { rangeFault } from "../../simulate/signals";
import type { Call } from "../call";
import type { RunObserver } from "./steps";

/** The lateness and the cost of each step under a controller that plans, and their sums. Such a run is exact. */
export function costObserver({ outputs }: Machine, planning: Planning): RunObserver {
  const names = Array.from(planning.due.keys(), (output) => outputs[output]);
  const totals = { lateness: Value.ZERO, cost: planning.type === "mpc" ? Value.ZERO : undefined };
  return {
    step({ k, inputs, output, choice }) {
      if (k === 0) return undefined;
      const step = { inputs: inputs as Value[], output: output as Value[], choice };
      const [lateness, cost] = [latenessOf(planning, step), totals.cost && stepCost(planning, step)];
      for (const late of lateness) totals.lateness = totals.lateness.plus(late);
      totals.cost = cost && totals.cost?.plus(cost);
      return { lateness: new Map(lateness.map((late, i) => [names[i], late])), cost };
    },
    summary: () => totals,
  };
}

/** A feedback controller is not bound by ranges. This warns once of each input that it sets outside its own. */
export function rangeObserver({ feedback, controlled, inputs }: Machine, call: Pick<Call, "warn">): RunObserver {
  const watched = new Set(controlled.filter((input) => !inputs[input].low.isEpsilon || !inputs[input].high.isTop));
  if (!feedback || watched.size === 0) return {};
  return {
    step(row) {
      for (const input of row.k > 0 ? watched : []) {
        const fault = rangeFault(inputs[input], row.numbers.toValue(row.inputs[input]), row.k);
        if (!fault) continue;
        call.warn(`${fault}, as the controller sets it`);
        watched.delete(input);
      }
      return undefined;
    },
  };
}
