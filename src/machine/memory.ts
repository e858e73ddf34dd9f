import type { Budget } from "../budget/budget";
import type { Expr } from "../expression/ast";
import { referencesOf } from "../expression/walk";
import type { Matrix, System } from "../model/model";
import { indexByName } from "../util/text";
import type { Machine, Memory } from "./machine";

/** The cells for variables that are read at lags up to `depth`. */
export function memoryFor(depth: Int32Array): Memory {
  const firstPast = new Float64Array(depth.length);
  let width = depth.length;
  for (let variable = 0; variable < depth.length; variable++) {
    firstPast[variable] = width;
    width += depth[variable] - 1;
  }
  return { width, depth, cell: (variable, lag) => (lag === 1 ? variable : firstPast[variable] + lag - 2) };
}

/** The cells that the dynamics of `system` read. */
export function memoryOf({ states, modes }: System): Memory {
  const depth = new Int32Array(states.length).fill(1);
  const matrices = new Set<Matrix | undefined>();
  const equations = new Set<Expr>();
  for (const { update } of modes) {
    if (update.form === "matrices") for (const { A } of update.terms) matrices.add(A);
    else for (const equation of update.equations) equations.add(equation);
  }
  for (const matrix of matrices) {
    if (!matrix?.lag) continue;
    const { from, lag, weight } = matrix;
    for (let arc = 0; arc < lag.length; arc++) {
      if (lag[arc] > depth[from[arc]] && !weight.values.isEpsilon(arc)) depth[from[arc]] = lag[arc];
    }
  }
  const index = equations.size > 0 ? indexByName(states) : undefined;
  for (const equation of equations) {
    for (const reference of referencesOf(equation)) {
      if (reference.op !== "lag") continue;
      const variable = index?.get(reference.name) as number;
      depth[variable] = Math.max(depth[variable], reference.lag);
    }
  }
  return memoryFor(depth);
}

/** Visits the cells after the variables, in order. In a step, each takes over what the cell `newer` held. */
export function forEachEarlierValue(
  memory: Memory,
  visit: (cell: number, newer: number, variable: number, lag: number) => void,
): void {
  const { width, depth } = memory;
  for (let variable = 0, cell = depth.length; cell < width; variable++) {
    for (let lag = 2; lag <= depth[variable]; lag++, cell++)
      visit(cell, lag === 2 ? variable : cell - 1, variable, lag);
  }
}

/** The name of each cell: the variables, and then `lag(x, 2)` and so on. */
export function cellNames({ variables, memory }: Machine, budget?: Budget): string[] {
  const names = [...variables];
  forEachEarlierValue(memory, (_cell, _newer, variable, lag) => {
    budget?.spend(4);
    names.push(`lag(${variables[variable]}, ${lag})`);
  });
  return names;
}
