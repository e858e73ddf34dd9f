/** What the searches for the worst and for the best order both know of a model. */

import type { Budget } from "../../budget/budget";
import { type Config, variablesOf } from "../../machine/config";
import { EXACT } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import type { Problem } from "../problem";
import type { ControlEdge } from "../timing/control";
import { foldedCopies } from "./copies";
import { type Enclosures, enclosuresOf } from "./enclosure";
import { type Orders, ordersOf } from "./orders";

export interface Summary {
  readonly enclosures: Enclosures;
  readonly orders?: Orders;
  /** By cell of the enclosures; what is left out is ε. */
  timesOf(config: Config): readonly (Value | undefined)[];
}

/** `edges` are by letter of the mix. A word that `isCyclic` may end anywhere. */
export function summaryOf(
  problem: Problem,
  edges: readonly ControlEdge[][],
  isCyclic: boolean,
  budget: Budget,
): Summary {
  const { system, timing } = problem;
  const enclosures = enclosuresOf(problem, edges, budget);
  const folded = system.machine.automaton && foldedCopies(enclosures, budget);
  const { initial, states } = timing.control;
  const control = folded?.control ?? {
    initial,
    edges,
    isFinal: states.map(({ mode }) => !enclosures.silent.has(mode)),
  };
  const timesOf = (config: Config) => {
    if (!folded) return [...variablesOf(config, system.width, EXACT), ...config.held, Value.ZERO];
    const times: Value[] = [];
    for (const [i, state] of config.support?.entries() ?? [])
      times[folded.cellOf.get(state) as number] = config.state[i];
    return times;
  };
  const orders = ordersOf({ ...control, isFinal: control.isFinal.map((own) => own || isCyclic) }, budget);
  return { enclosures: folded?.enclosures ?? enclosures, orders, timesOf };
}
