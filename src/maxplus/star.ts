import type { Arcs } from "../graph/arcs";
import { graphOf, groupBy, stronglyConnected } from "../graph/graph";
import { IntList } from "../util/lists";

/** The arcs of a square matrix in an order for computing its star times a vector, stage by stage. */
export interface StarPlan {
  readonly order: Int32Array;
  /** Stage s is the arcs `order[offset[s]]` up to `order[offset[s + 1]]`. */
  readonly offset: Int32Array;
  /** How many passes over its arcs each stage can need: 1 unless they form circuits. */
  readonly passes: Int32Array;
}

/** O(size + arcs). Without a positive circuit, following the plan gives the least solution of x = A ⊗ x ⊕ b. */
export function planStar(size: number, { from, to }: Arcs): StarPlan {
  const { component, count } = stronglyConnected(graphOf(size, from, to));
  const members = groupBy(component, count).offset;
  // A component takes the arcs into it first, and then those inside it.
  const stageOf = to.map((target, arc) => 2 * component[target] + (component[from[arc]] === component[target] ? 1 : 0));
  const stages = groupBy(stageOf, 2 * count);
  const [offset, passes] = [new IntList(), new IntList()];
  for (let stage = 0; stage < 2 * count; stage++) {
    if (stages.offset[stage] === stages.offset[stage + 1]) continue;
    const needed = stage % 2 ? Math.max(1, members[(stage + 1) / 2] - members[(stage - 1) / 2] - 1) : 1;
    if (needed === 1 && passes.items[passes.length - 1] === 1) continue;
    offset.push(stages.offset[stage]);
    passes.push(needed);
  }
  offset.push(from.length);
  return { order: stages.order, offset: offset.view(), passes: passes.view() };
}
