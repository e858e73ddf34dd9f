import { Value } from "../value";
import type { Meter, Network } from "./network";
import { Policy } from "./policy";
import { BigPotentials, DoublePotentials, type Potentials, type Ratio } from "./potentials";

/** Past this, products of doubles could overflow. */
const LARGEST_DOUBLE = 1e100;
/** Rounded arithmetic might go round in circles, so it gets only this many rounds. */
const ROUNDED_ROUNDS = 100;
/** How many further nodes a round may look at, for each node that there is. */
const REVISITS = 0.5;
const BIGINT_WORK = 8;

/**
 * Howard's policy iteration for the largest cycle ratio, after Cochet-Terrasson, Cohen, Gaubert, McGettrick and
 * Quadrat (1998). A round takes the best circuit of the policy, gives each node its potential at that ratio, and
 * lets better arcs take over. Gains are passed on within the round, so a long chain does not cost a round per node.
 *
 * The last round is the proof: no arc brings its target more than its potential, so no circuit has a larger ratio.
 * It counts only if nothing in it was rounded; otherwise BigInt goes on from the policy that the doubles reached.
 */
export class Howard {
  readonly policy: Policy;
  readonly #doubles: DoublePotentials;
  #big: BigPotentials | undefined;
  /** By node: the last walk that passed it. */
  readonly #mark: Float64Array;
  #walks = 0;
  readonly #stack: Int32Array;
  /** By root: its ratio in lowest terms, unless that is in `#bigRatios`. */
  readonly #p: Float64Array;
  readonly #q: Float64Array;
  readonly #bigRatios = new Map<number, Ratio<bigint>>();

  constructor(
    readonly network: Network,
    readonly meter: Meter,
  ) {
    const { nodes } = network.graph;
    this.policy = new Policy(network);
    this.#doubles = new DoublePotentials(this.policy);
    this.#mark = new Float64Array(nodes);
    this.#stack = new Int32Array(nodes);
    this.#p = new Float64Array(nodes);
    this.#q = new Float64Array(nodes);
  }

  /**
   * Improves the policy on `members` until it is optimal, and gives the *root*: a node on its best circuit. No arc
   * may leave the members, some arc among them must take time, and each must be reachable from every circuit that
   * is at least as good as the best of the present policy.
   */
  solve(members: Int32Array): number {
    const { weightBound, transitBound } = this.network;
    const doubles = this.#doubles;
    let rounded = Math.max(weightBound, transitBound) < LARGEST_DOUBLE ? 0 : ROUNDED_ROUNDS;
    while (rounded < ROUNDED_ROUNDS) {
      const root = this.#round(members, doubles, 1);
      if (!doubles.exact) {
        rounded = root < 0 ? rounded + 1 : ROUNDED_ROUNDS;
      } else if (root >= 0) {
        this.#p[root] = doubles.p;
        this.#q[root] = doubles.q;
        return root;
      }
    }
    this.#big ??= new BigPotentials(this.policy);
    let root = -1;
    while (root < 0) root = this.#round(members, this.#big, BIGINT_WORK);
    this.#bigRatios.set(root, [this.#big.p, this.#big.q]);
    return root;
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
    return small && !this.#bigRatios.has(a) && !this.#bigRatios.has(b)
      ? left - right
      : this.ratio(a).compare(this.ratio(b));
  }

  /** The weight of a heaviest path from `root` to `node`, less the finite ratio times the path's transit time. */
  potential(root: number, node: number): Value {
    const whole = this.#bigRatios.has(root) ? (this.#big?.values[node] as bigint) : this.#doubles.values[node];
    return Value.of(whole, this.#wholeRatio(root)[1] * this.network.weightScale);
  }

  /** Whether `arc`, which leaves `node`, brings its target all of its potential. */
  isTight(root: number, node: number, arc: number): boolean {
    const next = this.network.target[arc];
    const ratio = this.#bigRatios.size > 0 ? this.#bigRatios.get(root) : undefined;
    if (ratio && this.#big) {
      return (this.#big.values[node] as bigint) + this.#big.worth(arc, ...ratio) === this.#big.values[next];
    }
    const { values } = this.#doubles;
    return values[node] + this.#doubles.worth(arc, this.#p[root], this.#q[root]) === values[next];
  }

  #wholeRatio(root: number): Ratio<bigint> {
    return this.#bigRatios.get(root) ?? [BigInt(this.#p[root]), BigInt(this.#q[root])];
  }

  /** The root if the policy is now optimal; else −1. */
  #round(members: Int32Array, potentials: Potentials, cost: number): number {
    let root = this.#bestCircuit(members, potentials);
    if (root < 0) {
      this.#restart(members);
      root = this.#bestCircuit(members, potentials);
    }
    if (potentials.unbounded) return root;
    this.#evaluate(members, root, potentials);
    return this.#improve(members.length, potentials, cost) ? root : -1;
  }

  /** A node on the policy's best circuit, whose ratio `potentials` adopts; −1 if no circuit has a ratio. */
  #bestCircuit(members: Int32Array, potentials: Potentials): number {
    const { parent } = this.policy;
    const mark = this.#mark;
    const before = this.#walks;
    let root = -1;
    potentials.reset();
    for (let i = 0; i < members.length; i++) {
      const walk = before + i + 1;
      let node = members[i];
      for (; node >= 0 && mark[node] <= before; node = parent[node]) mark[node] = walk;
      if (node >= 0 && mark[node] === walk && potentials.adopt(node)) root = node;
    }
    this.#walks += members.length;
    return root;
  }

  /** Makes the policy a tree of shortest paths, closed by an arc that takes time. */
  #restart(members: Int32Array): void {
    const { policy } = this;
    const { offset, target, transit } = this.network;
    const seen = ++this.#walks;
    const take = (arc: number, source: number) => {
      if (this.#mark[target[arc]] === seen) return;
      this.#mark[target[arc]] = seen;
      policy.choose(target[arc], arc, source);
      policy.enqueue(target[arc]);
    };
    for (const node of members) {
      for (let arc = offset[node]; arc < offset[node + 1] && policy.waiting === 0; arc++) {
        if (transit[arc] > 0) take(arc, node);
      }
    }
    while (policy.waiting > 0) {
      const node = policy.dequeue();
      for (let arc = offset[node]; arc < offset[node + 1]; arc++) take(arc, node);
    }
  }

  /** Gives potentials to the nodes that the policy reaches from `root`, and queues them. The others get ε. */
  #evaluate(members: Int32Array, root: number, potentials: Potentials): void {
    const { policy } = this;
    const { parent } = policy;
    const [mark, stack] = [this.#mark, this.#stack];
    const apart = ++this.#walks;
    const reached = ++this.#walks;
    mark[root] = reached;
    potentials.anchor(root);
    for (let i = 0; i < members.length; i++) {
      let depth = 0;
      let node = members[i];
      for (; node >= 0 && mark[node] < apart; node = parent[node]) {
        mark[node] = apart;
        stack[depth++] = node;
      }
      if (node < 0 || mark[node] === apart) {
        while (depth > 0) potentials.detach(stack[--depth]);
        continue;
      }
      while (depth > 0) {
        mark[stack[--depth]] = reached;
        potentials.follow(stack[depth]);
      }
      policy.enqueue(members[i]);
    }
  }

  /** Looks at the queued nodes and at some of those that gain. True if no arc can bring any further gain. */
  #improve(size: number, potentials: Potentials, cost: number): boolean {
    const { policy } = this;
    const { offset } = this.network;
    let looks = size * (1 + REVISITS);
    let work = 0;
    let settled = true;
    policy.revisits = true;
    while (policy.waiting > 0) {
      if (looks-- < policy.waiting) policy.revisits = false;
      const node = policy.dequeue();
      if (potentials.relax(node) > 0 && !policy.revisits) settled = false;
      work += 1 + offset[node + 1] - offset[node];
    }
    this.meter.spend(work * cost);
    return settled;
  }
}
