/** Runs at full load, which fill the buffers of a line: one letter, each time as early and each duration as long as can be. */

import type { Budget } from "../../budget/budget";
import { Value } from "../../numbers/value";
import type { Problem } from "../problem";
import { RunBuilder, spanOf, type Walk } from "./run-builder";

/** Whether the last step has moved all finite cells alike. Most often the steps after it then do so too. */
function isSteady({ positions }: Walk): boolean {
  if (positions.length < 3) return false;
  const [before, after] = positions.slice(-2).map((position) => position.state().cells);
  const moves = after.flatMap((value, cell) => (value.isFinite ? value.minus(before[cell]) : []));
  return moves.every((move) => move.equals(moves[0]));
}

/** One run for each letter, until it is steady, has `length` steps, or the assumptions end it. */
export function* saturatedRuns({ monitor, tableau }: Problem, length: number, budget: Budget): Generator<Walk> {
  const builder = new RunBuilder(monitor, budget);
  const { starts, letters } = monitor.machine;
  const ranges = monitor.open.map((position) => monitor.rangeOf(position));
  for (const letter of letters.keys()) {
    let walk: Walk | undefined;
    const begins = tableau.edges(tableau.initial, budget).find(({ assumed }) => {
      walk = builder.start(
        0,
        assumed,
        starts[0].free.map(() => Value.ZERO),
      );
      return walk;
    });
    for (let edge = begins; walk && edge && walk.steps.length < length && !isSteady(walk); ) {
      const state = walk.positions[walk.steps.length].state();
      const wishes = ranges.map(({ low, high }) => (low.isFinite && high.isFinite ? high : spanOf(state)[0]));
      edge = tableau.edges(edge.to, budget).find(({ assumed }) => {
        const step = builder.step(state, letter, assumed, wishes, (ways) => ways);
        if (step) builder.extend(walk as Walk, step);
        return step;
      });
    }
    if (walk) yield walk;
  }
}
