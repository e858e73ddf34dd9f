import type { Network } from "./network";

/** A batch is large if it has more than one in this many nodes. */
const DENSE = 32;

/** For each node, the arc that it takes its time from. */
export class Policy {
  /** The arc into each node, and that arc's source. A node whose parent is −1 has no arc. */
  readonly arc: Int32Array;
  readonly parent: Int32Array;
  /** That arc's weight and transit time, side by side. Looking them up by arc would miss the cache for each node. */
  readonly numbers: Float64Array;

  constructor(readonly network: Network) {
    const { nodes } = network.graph;
    this.arc = new Int32Array(nodes).fill(-1);
    this.parent = new Int32Array(nodes).fill(-1);
    this.numbers = new Float64Array(2 * nodes);
  }

  choose(node: number, arc: number, parent: number): void {
    this.arc[node] = arc;
    this.parent[node] = parent;
    this.numbers[2 * node] = this.network.weight[arc];
    this.numbers[2 * node + 1] = this.network.transit[arc];
  }

  /** The arcs, in order and by their numbers in the graph, of the circuit of the policy that starts at `root`. */
  circuit(root: number): Int32Array {
    const { arc, parent, network } = this;
    let length = 1;
    for (let node = parent[root]; node !== root; node = parent[node]) length++;
    const arcs = new Int32Array(length);
    for (let node = root; length > 0; node = parent[node]) arcs[--length] = network.origin[arc[node]];
    return arcs;
  }
}

/** The nodes whose arcs are still to be looked at. They are taken in batches. */
export class Worklist {
  size = 0;
  /** Whether a node that gains is added. One that is reached for the first time always is. */
  revisits = true;
  readonly #listed: Uint8Array;
  #nodes: Int32Array;
  #spare: Int32Array;

  constructor(nodes: number) {
    this.#listed = new Uint8Array(nodes);
    this.#nodes = new Int32Array(nodes);
    this.#spare = new Int32Array(nodes);
  }

  add(node: number): void {
    if (this.#listed[node]) return;
    this.#listed[node] = 1;
    this.#nodes[this.size++] = node;
  }

  /** Lets `node`, of the current batch, be added again. */
  release(node: number): void {
    this.#listed[node] = 0;
  }

  /** The first `size` entries are the next batch. A large one is in the order of `members`, which suits the cache. */
  take(members: Int32Array): Int32Array {
    const batch = this.#nodes;
    if (this.size * DENSE > members.length) sortListed(batch, this.size, members, this.#listed);
    this.#nodes = this.#spare;
    this.#spare = batch;
    this.size = 0;
    return batch;
  }
}

/** Fills `batch` with the `size` members that are `listed`. */
function sortListed(batch: Int32Array, size: number, members: Int32Array, listed: Uint8Array): void {
  for (let i = 0, count = 0; count < size; i++) {
    batch[count] = members[i];
    count += listed[members[i]];
  }
}
