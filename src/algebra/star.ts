import { IntList } from "../base/lists";
import { type Arcs, filterArcs } from "./arcs";
import { findCircuit, graphOf, groupBy, stronglyConnected } from "./graph";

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

/**
 * The nodes, in order, of a circuit whose weight is above 0, if there is one. Exact. Linear if there are no
 * circuits; else Bellman and Ford's method inside the strongly connected components.
 */
export function findPositiveCircuit(size: number, matrix: Arcs): number[] | undefined {
  const present = filterArcs(matrix, (arc) => !matrix.weight.isEpsilon(arc));
  const { component } = stronglyConnected(graphOf(size, present.from, present.to));
  const { from, to, weight } = filterArcs(
    present,
    (arc) => component[present.from[arc]] === component[present.to[arc]],
  );
  if (from.length === 0) return undefined;
  const scale = weight.denominator;
  const weights = weight.toArray().map((value) => (value.isTop ? undefined : value.scaled(scale)));
  // ⊤ outweighs all the other arcs together.
  const heaviest = weights.reduce((sum: bigint, w) => (w !== undefined && w < 0n ? sum - w : sum), 1n);
  const { offset, order } = graphOf(size, from, to);
  const height = new Array<bigint>(size).fill(0n);
  const parent = new Int32Array(size).fill(-1);
  const queued = new Uint8Array(size).fill(1);
  let queue = Array.from(height.keys());
  for (let raised = 0; queue.length > 0; ) {
    const later: number[] = [];
    for (const node of queue) {
      queued[node] = 0;
      for (let i = offset[node]; i < offset[node + 1]; i++) {
        const [target, reach] = [to[order[i]], height[node] + (weights[order[i]] ?? heaviest)];
        if (reach <= height[target]) continue;
        height[target] = reach;
        parent[target] = node;
        raised++;
        if (!queued[target]) later.push(target);
        queued[target] = 1;
      }
    }
    queue = later;
    if (raised < size) continue;
    raised = 0;
    const children = Int32Array.from(parent.keys()).filter((node) => parent[node] >= 0);
    const circuit = findCircuit(
      graphOf(
        size,
        children.map((node) => parent[node]),
        children,
      ),
    );
    if (circuit) return circuit;
  }
  return undefined;
}
