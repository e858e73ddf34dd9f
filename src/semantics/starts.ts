/** Single states of a set of starts, found and checked exactly. */

import type { Budget } from "../budget/budget";
import type { Machine, Start } from "../machine/machine";
import { compileTest } from "../machine/test";
import { EXACT } from "../maxplus/domain";
import { Column } from "../numbers/column";
import type { Value } from "../numbers/value";
import { Solver } from "../solver/smt/solver";
import { solvedValue } from "../solver/smt/symbols";
import { SymbolicStepper } from "./symbolic";

export const satisfiesWhere = ({ where }: Start, state: readonly Value[]): boolean =>
  compileTest(where, EXACT)({ state, next: [], input: [] });

/** A state of `start`, with 0 for each free variable if that is one. Undefined if the set is empty. */
export function someState(machine: Machine, start: Start, budget: Budget): Value[] | undefined {
  const zeros = start.state.toArray();
  if (satisfiesWhere(start, zeros)) return zeros;
  const solver = new Solver(budget);
  const { variables, when } = new SymbolicStepper(machine, solver).anyState(start);
  const solution = solver.solve([when]);
  return solution && variables.map((variable) => solvedValue(variable, solution));
}

/** `start` with these values, by variable, in place of what it has or leaves free. */
export const narrowed = (start: Start, values: ReadonlyMap<number, Value>): Start => ({
  ...start,
  state: values.size === 0 ? start.state : Column.of(start.state.toArray().map((own, i) => values.get(i) ?? own)),
  free: start.free.filter((variable) => !values.has(variable)),
});
