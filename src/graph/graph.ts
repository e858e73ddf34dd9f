import { gather } from "../util/lists";

/** Items sorted into groups: those of group g are `order[offset[g]]` up to, but without, `order[offset[g + 1]]`. */
export interface Groups {
  readonly offset: Int32Array;
  readonly order: Int32Array;
}

/**
 * Sorts the positions of `keys` by their key, in O(keys + count). Within a group they keep their order, or that
 * of `within`, so that calls chain into a radix sort.
 */
export function groupBy(keys: Int32Array, count: number, within?: Int32Array): Groups {
  const offset = offsetsOf(within ? gather(keys, within) : keys, count);
  const free = offset.slice(0, count);
  const order = new Int32Array(offset[count]);
  const groups = { offset, order };
  for (let i = 0; i < order.length; i++) {
    const item = within ? within[i] : i;
    order[free[keys[item]]++] = item;
  }
  return groups;
}

/** By group, and one more: how many of `keys` are smaller. */
function offsetsOf(keys: Int32Array, count: number): Int32Array {
  const offset = new Int32Array(count + 1);
  for (let i = 0; i < keys.length; i++) offset[keys[i] + 1]++;
  return accumulated(offset);
}

function accumulated(counts: Int32Array): Int32Array {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
  return counts;
}

/** A directed graph: the arcs out of node v are `offset[v]` up to `offset[v + 1]`, and arc a ends in `target[a]`. */
export interface Graph {
  readonly offset: Int32Array;
  readonly target: Int32Array;
}

/** The graph of the arcs `from[i]` → `to[i]`; its arc a is the given arc `order[a]`. */
export function graphOf(nodes: number, from: Int32Array, to: Int32Array): Graph & Groups {
  const offset = offsetsOf(from, nodes);
  const free = offset.slice(0, nodes);
  const [order, target] = [new Int32Array(from.length), new Int32Array(from.length)];
  const graph = { offset, order, target };
  for (let arc = 0; arc < from.length; arc++) {
    const place = free[from[arc]]++;
    order[place] = arc;
    target[place] = to[arc];
  }
  return graph;
}

/** A graph as the two ends of each arc. */
export interface ArcEnds {
  readonly nodes: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
}

/** Just `arcs`, in their order, and the nodes that they touch, under new numbers. */
export function partOf(graph: ArcEnds, arcs: Int32Array): ArcEnds {
  const place = new Int32Array(graph.nodes);
  let nodes = 0;
  const [from, to] = [graph.from, graph.to].map((ends) =>
    arcs.map((arc) => {
      place[ends[arc]] ||= ++nodes;
      return place[ends[arc]] - 1;
    }),
  );
  return { nodes, from, to };
}

/** 1 for each node that a path from `starts` reaches. */
export function reachable(graph: Graph, starts: Iterable<number>): Uint8Array {
  const seen = new Uint8Array(graph.offset.length - 1);
  for (const start of starts) seen[start] = 1;
  return spread(graph, seen);
}

/** Marks each node that a path from a node with a mark reaches, and gives `marks`. */
export function spread({ offset, target }: Graph, marks: Uint8Array): Uint8Array {
  // Nodes ahead of the sweep wait for it, so that the arcs are mostly read in their order.
  const behind = new Int32Array(marks.length);
  for (let sweep = 0, count = 0; sweep < marks.length; sweep++) {
    if (marks[sweep]) behind[count++] = sweep;
    while (count > 0) {
      const node = behind[--count];
      for (let arc = offset[node], end = offset[node + 1]; arc < end; arc++) {
        if (marks[target[arc]]) continue;
        marks[target[arc]] = 1;
        if (target[arc] < sweep) behind[count++] = target[arc];
      }
    }
  }
  return marks;
}

export interface Components {
  readonly count: number;
  /** Each node's component. No arc leads to a component with a smaller number. */
  readonly component: Int32Array;
}

/** Strongly connected components in O(nodes + arcs), without recursion. Tarjan (1972), SIAM J. Computing 1. */
export function stronglyConnected({ offset, target }: Graph): Components {
  const nodes = offset.length - 1;
  const DONE = 0x7fffffff;
  const low = new Int32Array(nodes); // 0 until a node is visited, DONE once it has its component
  const component = new Int32Array(nodes); // the time of its visit until then
  const nextArc = offset.slice(0, nodes);
  const path = new Int32Array(nodes);
  const open = new Int32Array(nodes);
  let count = 0;
  let time = 0;
  let openCount = 0;
  for (let root = 0; root < nodes; root++) {
    if (low[root] !== 0) continue;
    let depth = 0;
    path[0] = open[openCount++] = root;
    low[root] = component[root] = ++time;
    while (depth >= 0) {
      const node = path[depth];
      const end = offset[node + 1];
      let arc = nextArc[node];
      for (; arc < end && low[target[arc]] !== 0; arc++) {
        if (low[target[arc]] < low[node]) low[node] = low[target[arc]];
      }
      nextArc[node] = arc;
      if (arc < end) {
        const child = target[arc];
        path[++depth] = open[openCount++] = child;
        low[child] = component[child] = ++time;
        continue;
      }
      depth--;
      if (low[node] !== component[node]) continue;
      for (let member = -1; member !== node; ) {
        member = open[--openCount];
        low[member] = DONE;
        component[member] = count;
      }
      count++;
    }
  }
  for (let node = 0; node < nodes; node++) component[node] = count - 1 - component[node];
  return { count, component };
}

/** The arcs of a shortest path of at least one arc from `start` to `goal`, which may be the same node. */
export function shortestPath({ offset, target }: Graph, start: number, goal: number): number[] | undefined {
  const arcInto = new Int32Array(offset.length - 1).fill(-1);
  const parent = new Int32Array(arcInto.length);
  const queue = [start];
  for (let i = 0; i < queue.length && arcInto[goal] < 0; i++) {
    for (let arc = offset[queue[i]]; arc < offset[queue[i] + 1]; arc++) {
      if (arcInto[target[arc]] >= 0) continue;
      arcInto[target[arc]] = arc;
      parent[target[arc]] = queue[i];
      queue.push(target[arc]);
    }
  }
  if (arcInto[goal] < 0) return undefined;
  const arcs = [arcInto[goal]];
  for (let node = parent[goal]; node !== start; node = parent[node]) arcs.push(arcInto[node]);
  return arcs.reverse();
}

/** The nodes of some circuit, in order, if there is one. */
export function findCircuit(graph: Graph): number[] | undefined {
  const { component } = stronglyConnected(graph);
  for (let node = 0; node < component.length; node++) {
    for (let arc = graph.offset[node]; arc < graph.offset[node + 1]; arc++) {
      if (component[graph.target[arc]] !== component[node]) continue;
      const arcs = shortestPath(graph, node, node) as number[];
      return [node, ...arcs.slice(0, -1).map((a) => graph.target[a])];
    }
  }
  return undefined;
}
