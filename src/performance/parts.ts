/**
 * The strongly connected parts of a max-plus linear system. A path stays in one for all but a bounded number of its
 * steps, or moves on through a few. So under random letters the output grows as fast as the fastest part on its own.
 */

import type { Budget } from "../budget/budget";
import { graphOf, stronglyConnected } from "../graph/graph";
import { FINITE } from "../semantics/support";
import { cached, IntList, range } from "../util/lists";
import { Effects } from "./effects";
import { nodesBefore } from "./paths";
import type { Problem } from "./problem";
import type { Timing } from "./timing/timing";

export interface Part {
  /** 1 for each cell that is not in it. */
  readonly outside: Uint8Array;
  /** Whether its finite cells can reach an output from every control state. If not, it only bounds the mean above. */
  readonly isAlwaysShown: boolean;
}

/** The parts that have a circuit and can reach an output. `timing` is linear and exact, and follows supports. */
export function partsOf(problem: Problem, { graph, control, outputs }: Timing, budget: Budget): Part[] {
  const { width } = problem.system;
  const effects = new Effects(problem, budget);
  const lasting = [...control.states.keys()].filter((state) => control.lasting[state]);
  const isThere = (state: number, cell: number) => control.states[state].config?.state[cell] === FINITE;
  const [from, to] = [new IntList(), new IntList()];
  for (const edge of control.edges.filter((each) => control.lasting[each.from])) {
    budget.spend(width);
    for (const cell of range(width).filter((each) => isThere(edge.from, each))) {
      for (const target of effects.of(edge, cell).gains.keys()) {
        budget.spend();
        from.push(cell);
        to.push(target);
      }
    }
  }
  const { component } = stronglyConnected(graphOf(width, from.view(), to.view()));
  const members = new Map<number, Set<number>>();
  for (const [arc, cell] of from.view().entries()) {
    if (component[cell] === component[to.items[arc]]) cached(members, component[cell], () => new Set()).add(cell);
  }
  const seen = nodesBefore(graph, outputs);
  return [...members.values()].flatMap((cells) => {
    budget.spend(width + lasting.length * cells.size);
    const shown = lasting.flatMap((state) =>
      [...cells].filter((cell) => isThere(state, cell)).map((cell) => seen[graph.layout.cell(state, cell)]),
    );
    const outside = Uint8Array.from(range(width), (cell) => (cells.has(cell) ? 0 : 1));
    return shown.includes(1) ? [{ outside, isAlwaysShown: !shown.includes(0) }] : [];
  });
}
