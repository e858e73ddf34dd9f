import type { Network } from "./network";

/** For each node the arc that it takes its time from, and the nodes whose arcs are still to be looked at. */
export class Policy {
  /** The arc into each node, and that arc's source; −1 where there is none yet. */
  readonly arc: Int32Array;
  readonly parent: Int32Array;
  readonly #queue: Int32Array;
  readonly #queued: Uint8Array;
  #head = 0;
  waiting = 0;
  /** Whether a node that gains waits for another look. One that is reached for the first time always does. */
  revisits = true;

  constructor(readonly network: Network) {
    const { nodes } = network.graph;
    this.arc = new Int32Array(nodes).fill(-1);
    this.parent = new Int32Array(nodes).fill(-1);
    this.#queue = new Int32Array(nodes);
    this.#queued = new Uint8Array(nodes);
  }

  choose(node: number, arc: number, parent: number): void {
    this.arc[node] = arc;
    this.parent[node] = parent;
  }

  enqueue(node: number): void {
    if (this.#queued[node]) return;
    this.#queued[node] = 1;
    const place = this.#head + this.waiting++;
    this.#queue[place < this.#queue.length ? place : place - this.#queue.length] = node;
  }

  dequeue(): number {
    const node = this.#queue[this.#head];
    if (++this.#head === this.#queue.length) this.#head = 0;
    this.waiting--;
    this.#queued[node] = 0;
    return node;
  }

  /** The arcs, in order and by their numbers in the graph, of the circuit of the policy that starts at `root`. */
  circuit(root: number): number[] {
    const arcs = [this.network.origin[this.arc[root]]];
    for (let node = this.parent[root]; node !== root; node = this.parent[node]) {
      arcs.push(this.network.origin[this.arc[node]]);
    }
    return arcs.reverse();
  }
}
