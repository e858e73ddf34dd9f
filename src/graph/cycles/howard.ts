import { Value } from "../../numbers/value";
import { IntList } from "../../util/lists";
import type { Meter, Network } from "./network";
import { Policy, Worklist } from "./policy";
import { BigPotentials, DoublePotentials, type Potentials, type Ratio } from "./potentials";

/** Past this, products of doubles could overflow. */
const LARGEST_DOUBLE = 1e100;
/** Rounded arithmetic might go round in circles, so it gets only this many rounds. */
const ROUNDED_ROUNDS = 100;
/** How often a round may look at the average node before the policy is searched for circuits again. */
const LOOKS = 1.5;
const BIGINT_WORK = 8;
const TRACED = -1;

/**
 * Howard's policy iteration for the largest cycle ratio, after Cochet-Terrasson, Cohen, Gaubert, McGettrick and
 * Quadrat (1998). A round takes the best circuit of the policy, gives each node its potential at that ratio, and
 * lets better arcs take over. Gains are passed on within the round, so a long chain does not cost a round per node.
 *
 * A node may also do without an arc, and have the potential 0. Near the largest ratio most arcs lose weight, so
 * gains then die out within a few arcs. The circuits of the policy are cut open in each round; one that closes again
 * has gained all the way round, and so has a larger ratio.
 *
 * The last round is the proof: no arc brings its target more than its potential, so no circuit has a larger ratio.
 * It counts only if nothing in it was rounded; otherwise BigInt goes on from the policy that the doubles reached.
 */
export class Howard {
  readonly policy: Policy;
  readonly #doubles: DoublePotentials;
  #big: BigPotentials | undefined;
  readonly #worklist: Worklist;
  /** By node: the walk of the survey that passed it, from 1; or `TRACED` once `addTight` has. */
  readonly #walk: Int32Array;
  readonly #order: Int32Array;
  /** The best circuit so far, as its arcs from the last to the first, which leaves `#root`. */
  readonly #best = new IntList();
  #root = -1;
  /** By root: its ratio in lowest terms, unless that is in `#bigRatios`. */
  readonly #p: Float64Array;
  readonly #q: Float64Array;
  readonly #bigRatios = new Map<number, Ratio<bigint>>();

  /** With `rooted`, paths start only at the root, and the potentials are an eigenvector. */
  constructor(
    readonly network: Network,
    readonly meter: Meter,
    readonly rooted = false,
  ) {
    const { nodes } = network.graph;
    this.policy = new Policy(network);
    this.#doubles = new DoublePotentials(this.policy, rooted ? -Infinity : 0);
    this.#worklist = new Worklist(nodes);
    this.#walk = new Int32Array(nodes);
    this.#order = new Int32Array(nodes);
    this.#p = new Float64Array(nodes);
    this.#q = new Float64Array(nodes);
  }

  /**
   * Improves the policy on `members` until it is optimal, and gives the *root*: a node on its best circuit. No arc
   * may leave the members, and some circuit among them must take time. Unless the policy has such a circuit, they
   * must be strongly connected.
   */
  solve(members: Int32Array): number {
    const { weightBound, transitBound } = this.network;
    const doubles = this.#doubles;
    let rounded = Math.max(weightBound, transitBound) < LARGEST_DOUBLE ? 0 : ROUNDED_ROUNDS;
    this.#root = -1;
    while (rounded < ROUNDED_ROUNDS) {
      const isOptimal = this.#round(members, doubles, 1);
      if (!doubles.exact) {
        rounded = isOptimal ? ROUNDED_ROUNDS : rounded + 1;
      } else if (isOptimal) {
        this.#bigRatios.delete(this.#root);
        this.#p[this.#root] = doubles.p;
        this.#q[this.#root] = doubles.q;
        return this.#closeBest();
      }
    }
    this.#closeBest();
    this.#big ??= new BigPotentials(this.policy);
    while (!this.#round(members, this.#big, BIGINT_WORK));
    this.#bigRatios.set(this.#root, [this.#big.p, this.#big.q]);
    return this.#closeBest();
  }

  /** Whether the policy has a circuit that takes time. It keeps the best one, and opens the others. */
  hasCircuit(members: Int32Array): boolean {
    this.#survey(members, this.#doubles);
    return this.#closeBest() >= 0;
  }

  ratio(root: number): Value {
    const [p, q] = this.#wholeRatio(root);
    return q === 0n ? Value.TOP : Value.of(p * this.network.transitScale, q * this.network.weightScale);
  }

  /** Negative, zero or positive as the ratio at root `a` is below, at or above that at root `b`. */
  compare(a: number, b: number): number {
    const left = this.#p[a] * this.#q[b];
    const right = this.#p[b] * this.#q[a];
    const small = Math.abs(left) + Math.abs(right) <= Number.MAX_SAFE_INTEGER;
    return small && !(this.#big && (this.#bigRatios.has(a) || this.#bigRatios.has(b)))
      ? left - right
      : this.ratio(a).compare(this.ratio(b));
  }

  /** The most that a path to `node` can weigh, less the finite ratio at `root` times the path's transit time. */
  potential(root: number, node: number): Value {
    const whole = this.#bigRatios.has(root) ? (this.#big?.values[node] as bigint) : this.#doubles.values[node];
    return Value.of(whole, this.#wholeRatio(root)[1] * this.network.weightScale);
  }

  /**
   * Adds to `tight` some arcs among `members` that bring their target all of its potential, and with them every
   * circuit that has the ratio at `root`; none if that is ⊤. But for the arc into the root the policy is a forest of
   * tight arcs, so such a circuit is made of other tight arcs and of the policy's paths to those.
   */
  addTight(root: number, members: Int32Array, tight: IntList): void {
    const { origin } = this.network;
    const { arc, parent } = this.policy;
    const walk = this.#walk;
    for (const source of this.#addTightBesidePolicy(root, members, tight)) {
      for (let node = source; node !== root && parent[node] >= 0 && walk[node] !== TRACED; node = parent[node]) {
        walk[node] = TRACED;
        tight.push(origin[arc[node]]);
      }
    }
  }

  /** Gives the sources of the arcs that it adds. */
  #addTightBesidePolicy(root: number, members: Int32Array, tight: IntList): number[] {
    const { offset, target, origin, weight, transit } = this.network;
    const { policy } = this;
    const big = this.#big;
    const ratio = big && this.#bigRatios.get(root);
    const { values, floor } = this.#doubles;
    const [p, q] = [this.#p[root], this.#q[root]];
    const sources: number[] = [];
    if (ratio ? ratio[1] === 0n : q === 0) return sources;
    for (let i = 0; i < members.length; i++) {
      const node = members[i];
      for (let arc = offset[node]; arc < offset[node + 1]; arc++) {
        const next = target[arc];
        const value = values[node] + (q * weight[arc] - p * transit[arc]);
        const isTight = ratio
          ? (big.values[node] as bigint) + big.worth(arc, ...ratio) === big.values[next]
          : value >= floor && value === values[next];
        if (!isTight || (policy.arc[next] === arc && policy.parent[next] === node && next !== root)) continue;
        tight.push(origin[arc]);
        sources.push(node);
      }
    }
    return sources;
  }

  #wholeRatio(root: number): Ratio<bigint> {
    return this.#bigRatios.get(root) ?? [BigInt(this.#p[root]), BigInt(this.#q[root])];
  }

  /** Puts the best circuit back into the policy, and gives its root, which is then forgotten. */
  #closeBest(): number {
    const { target } = this.network;
    const { items, length } = this.#best;
    const root = this.#root;
    for (let i = length - 1, parent = root; i >= 0 && root >= 0; parent = target[items[i--]]) {
      this.policy.choose(target[items[i]], items[i], parent);
    }
    this.#root = -1;
    return root;
  }

  /** Whether the best circuit is now proved optimal. */
  #round(members: Int32Array, potentials: Potentials, cost: number): boolean {
    this.#survey(members, potentials);
    if (this.#root < 0) {
      this.#restart(members);
      this.#survey(members, potentials);
    }
    if (potentials.unbounded) return true;
    this.#evaluate(members.length, potentials);
    return this.#improve(members, potentials, cost);
  }

  /** Cuts the policy's circuits open, lets `potentials` adopt the best, and puts parents first in `#order`. */
  #survey(members: Int32Array, potentials: Potentials): void {
    const { parent } = this.policy;
    const walk = this.#walk;
    const order = this.#order;
    let placed = 0;
    let circuits = 0;
    for (let i = 0; i < members.length; i++) walk[members[i]] = 0;
    for (let i = 0; i < members.length; i++) {
      // The walk is kept at the far end of `order`, which is still free.
      let top = members.length;
      let node = members[i];
      for (; node >= 0 && walk[node] === 0; node = parent[node]) {
        walk[node] = i + 1;
        order[--top] = node;
      }
      if (node >= 0 && walk[node] === i + 1) this.#cut(order[top], potentials, circuits++ === 0);
      while (top < members.length) order[placed++] = order[top++];
    }
  }

  /** Opens the circuit through `root`. The `first` of a survey replaces what was adopted before. */
  #cut(root: number, potentials: Potentials, first: boolean): void {
    const { arc, parent } = this.policy;
    if (first) {
      potentials.reset();
      this.#root = -1;
    }
    if (potentials.adopt(root)) {
      this.#root = root;
      this.#best.length = 0;
      for (let node = root; node !== root || this.#best.length === 0; node = parent[node]) this.#best.push(arc[node]);
    }
    parent[root] = -1;
  }

  /** Makes the policy a tree of shortest paths, closed by an arc that takes time. */
  #restart(members: Int32Array): void {
    const { policy } = this;
    const { offset, target, transit } = this.network;
    const queue = this.#order;
    let length = 0;
    const take = (arc: number, source: number) => {
      if (policy.parent[target[arc]] >= 0) return;
      policy.choose(target[arc], arc, source);
      queue[length++] = target[arc];
    };
    for (const node of members) policy.parent[node] = -1;
    for (const node of members) {
      for (let arc = offset[node]; arc < offset[node + 1] && length === 0; arc++) if (transit[arc] > 0) take(arc, node);
    }
    for (let i = 0; i < length; i++) {
      for (let arc = offset[queue[i]]; arc < offset[queue[i] + 1]; arc++) take(arc, queue[i]);
    }
  }

  /** Gives each node its potential, and puts those on the worklist that do not get ε. */
  #evaluate(size: number, potentials: Potentials): void {
    const { parent } = this.policy;
    for (let i = 0; i < size; i++) {
      const node = this.#order[i];
      const canStart = !this.rooted || node === this.#root;
      const follows = parent[node] >= 0 && potentials.follow(node, canStart);
      if (!follows) {
        parent[node] = -1;
        potentials.start(node, canStart);
      }
      if (follows || canStart) this.#worklist.add(node);
    }
  }

  /** Looks at the nodes on the worklist and at some of those that gain. True if no arc can bring any further gain. */
  #improve(members: Int32Array, potentials: Potentials, cost: number): boolean {
    const worklist = this.#worklist;
    const { offset, graph } = this.network;
    const work = cost * (1 + offset[graph.nodes] / graph.nodes);
    let settled = true;
    for (let looks = members.length * LOOKS; worklist.size > 0; ) {
      const { size } = worklist;
      this.meter.spend(size * work);
      looks -= size;
      worklist.revisits = looks > 0;
      if (potentials.relax(worklist.take(members), size, worklist) && !worklist.revisits) settled = false;
    }
    return settled;
  }
}
