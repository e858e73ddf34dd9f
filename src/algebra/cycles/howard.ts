import type { IntList } from "../../base/lists";
import { Value } from "../value";
import type { Meter, Network } from "./network";
import { Agenda, Policy } from "./policy";
import { BigPotentials, DoublePotentials, type Potentials, type Ratio } from "./potentials";

/** Past this, products of doubles could overflow. */
const LARGEST_DOUBLE = 1e100;
/** Rounded arithmetic might go round in circles, so it gets only this many rounds. */
const ROUNDED_ROUNDS = 100;
/** How often a round may look at the average node before the potentials are computed afresh. */
const LOOKS = 3;
const BIGINT_WORK = 8;
const UNSEEN = -2;
const ON_WALK = -3;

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
  readonly #agenda: Agenda;
  /** By node: a node on the circuit that its parents lead to, or −1. */
  readonly #basin: Int32Array;
  readonly #order: Int32Array;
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
    this.#agenda = new Agenda(nodes);
    this.#basin = new Int32Array(nodes);
    this.#order = new Int32Array(nodes);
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
    return small && !(this.#big && (this.#bigRatios.has(a) || this.#bigRatios.has(b)))
      ? left - right
      : this.ratio(a).compare(this.ratio(b));
  }

  /** The weight of a heaviest path from `root` to `node`, less the finite ratio times the path's transit time. */
  potential(root: number, node: number): Value {
    const whole = this.#bigRatios.has(root) ? (this.#big?.values[node] as bigint) : this.#doubles.values[node];
    return Value.of(whole, this.#wholeRatio(root)[1] * this.network.weightScale);
  }

  /** Adds to `tight` the arcs out of `node` that bring their target all of its potential; none if the ratio is ⊤. */
  addTight(root: number, node: number, tight: IntList): void {
    const { offset, target, origin, weight, transit } = this.network;
    const big = this.#big;
    const ratio = big && this.#bigRatios.get(root);
    const { values } = this.#doubles;
    const p = this.#p[root];
    const q = this.#q[root];
    if (ratio ? ratio[1] === 0n : q === 0) return;
    for (let arc = offset[node]; arc < offset[node + 1]; arc++) {
      const isTight = ratio
        ? (big.values[node] as bigint) + big.worth(arc, ...ratio) === big.values[target[arc]]
        : values[node] + (q * weight[arc] - p * transit[arc]) === values[target[arc]];
      if (isTight) tight.push(origin[arc]);
    }
  }

  #wholeRatio(root: number): Ratio<bigint> {
    return this.#bigRatios.get(root) ?? [BigInt(this.#p[root]), BigInt(this.#q[root])];
  }

  /** The root if the policy is now optimal; else −1. */
  #round(members: Int32Array, potentials: Potentials, cost: number): number {
    let root = this.#survey(members, potentials);
    if (root < 0) {
      this.#restart(members);
      root = this.#survey(members, potentials);
    }
    if (potentials.unbounded) return root;
    this.#evaluate(members.length, root, potentials);
    return this.#improve(members, potentials, cost) ? root : -1;
  }

  /**
   * Finds each node's basin, and an order in which parents come first. Gives a node on the policy's best circuit,
   * whose ratio `potentials` adopts; −1 if no circuit has a ratio.
   */
  #survey(members: Int32Array, potentials: Potentials): number {
    const { parent } = this.policy;
    const basin = this.#basin;
    const order = this.#order;
    let best = -1;
    let placed = 0;
    potentials.reset();
    for (let i = 0; i < members.length; i++) basin[members[i]] = UNSEEN;
    for (let i = 0; i < members.length; i++) {
      // The walk is kept at the far end of `order`, which is still free.
      let top = members.length;
      let node = members[i];
      for (; node >= 0 && basin[node] === UNSEEN; node = parent[node]) {
        basin[node] = ON_WALK;
        order[--top] = node;
      }
      const root = node < 0 ? -1 : basin[node] === ON_WALK ? node : basin[node];
      if (node >= 0 && basin[node] === ON_WALK && potentials.adopt(node)) best = node;
      for (; top < members.length; top++) {
        basin[order[top]] = root;
        order[placed++] = order[top];
      }
    }
    return best;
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

  /** Gives potentials to the basin of `root`, and puts it on the agenda. The other nodes get ε. */
  #evaluate(size: number, root: number, potentials: Potentials): void {
    potentials.anchor(root);
    for (let i = 0; i < size; i++) {
      const node = this.#order[i];
      if (this.#basin[node] !== root) {
        potentials.detach(node);
      } else {
        if (node !== root) potentials.follow(node);
        this.#agenda.add(node);
      }
    }
  }

  /** Looks at the nodes on the agenda and at some of those that gain. True if no arc can bring any further gain. */
  #improve(members: Int32Array, potentials: Potentials, cost: number): boolean {
    const agenda = this.#agenda;
    const { offset, graph } = this.network;
    const work = cost * (1 + offset[graph.nodes] / graph.nodes);
    let settled = true;
    for (let looks = members.length * LOOKS; agenda.size > 0; ) {
      const { size } = agenda;
      this.meter.spend(size * work);
      looks -= size;
      agenda.revisits = looks > 0;
      if (potentials.relax(agenda.take(members), size, agenda) && !agenda.revisits) settled = false;
    }
    return settled;
  }
}
