import type { Budget } from "../budget/budget";
import { compile } from "../machine/compile";
import type { Machine } from "../machine/machine";
import { forEachEarlierValue } from "../machine/memory";
import { withoutCounters } from "../transform/counters/as-modes";

export interface CounterCells {
  /** The cells that hold a counter or an earlier value of one. */
  readonly cells: ReadonlySet<number>;
  /** The machine with its counters as modes. */
  readonly reduced: Machine;
}

export function counterCells(machine: Machine, budget: Budget): CounterCells {
  const found = withoutCounters(machine.model, budget);
  const cells = new Set(found?.counters.map((name) => machine.variables.indexOf(name)));
  forEachEarlierValue(machine.memory, (cell, _newer, variable) => cells.has(variable) && cells.add(cell));
  for (const [i, input] of machine.controlled.entries()) {
    if (found?.counters.includes(machine.inputs[input].name)) cells.add(machine.memory.width + i);
  }
  return { cells, reduced: found ? compile(found.system) : machine };
}
