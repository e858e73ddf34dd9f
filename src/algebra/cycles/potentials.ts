/**
 * The arithmetic of policy iteration, once in doubles and once in BigInt. At the ratio p/q an arc is worth
 * q·weight − p·transit, so every number is whole.
 */
import { gcd } from "../value";
import type { Policy } from "./policy";

export type Ratio<T> = readonly [weight: T, transit: T];

export interface Potentials {
  /** Forgets the ratio, so that any circuit that has one is better. */
  reset(): void;
  /** Adopts the ratio of the policy's circuit through `root`, if it is better. A ratio of 1/0 is the best. */
  adopt(root: number): boolean;
  readonly unbounded: boolean;
  /** Gives `node` the potential 0. */
  anchor(node: number): void;
  /** Gives `node` the potential ε. */
  detach(node: number): void;
  /** Gives `node` the potential that its arc brings from its parent. */
  follow(node: number): void;
  /** Lets each arc out of `node` take over its target if it brings more, and gives how many did. */
  relax(node: number): number;
}

/** The part of the largest magnitude that a gain must exceed to be believed, once numbers are rounded. */
const NOISE = 2 ** -42;

export class DoublePotentials implements Potentials {
  readonly values: Float64Array;
  p = -1;
  q = 0;
  /** Bounds on the magnitudes of the sums along circuits, of what an arc is worth, and of the potentials. */
  #sums = 0;
  #arcs = 0;
  #largest = 0;

  constructor(readonly policy: Policy) {
    this.values = new Float64Array(policy.arc.length);
  }

  /** Whether nothing has been rounded since the last `reset`. */
  get exact(): boolean {
    return this.#sums + this.#arcs + this.#largest <= Number.MAX_SAFE_INTEGER;
  }

  get unbounded(): boolean {
    return this.q === 0 && this.p > 0;
  }

  reset(): void {
    this.p = -1;
    this.q = this.#sums = this.#arcs = this.#largest = 0;
  }

  adopt(root: number): boolean {
    const { arc, parent, network } = this.policy;
    let p = 0;
    let q = 0;
    let sums = 0;
    let node = root;
    do {
      p += network.weight[arc[node]];
      q += network.transit[arc[node]];
      sums += Math.abs(network.weight[arc[node]]);
      node = parent[node];
    } while (node !== root);
    this.#sums = Math.max(this.#sums, sums, q, Math.abs(p * this.q), Math.abs(this.p * q));
    if (q === 0 ? p <= 0 : p * this.q <= this.p * q) return false;
    const divisor = commonDivisor(Math.abs(p), q);
    this.p = p / divisor;
    this.q = q / divisor;
    this.#arcs = this.q * network.weightBound + Math.abs(this.p) * network.transitBound;
    return true;
  }

  anchor(node: number): void {
    this.values[node] = 0;
  }

  detach(node: number): void {
    this.values[node] = -Infinity;
  }

  follow(node: number): void {
    const value = this.values[this.policy.parent[node]] + this.worth(this.policy.arc[node], this.p, this.q);
    this.values[node] = value;
    if (Math.abs(value) > this.#largest) this.#largest = Math.abs(value);
  }

  relax(node: number): number {
    const { policy, values, p, q } = this;
    const { offset, target, weight, transit } = policy.network;
    const noise = this.exact ? 0 : (this.#arcs + this.#largest) * NOISE;
    const start = values[node];
    let gains = 0;
    for (let arc = offset[node], end = offset[node + 1]; arc < end; arc++) {
      const value = start + (q * weight[arc] - p * transit[arc]);
      const next = target[arc];
      if (value - noise <= values[next]) continue;
      if (policy.revisits || values[next] === -Infinity) policy.enqueue(next);
      policy.choose(next, arc, node);
      values[next] = value;
      if (Math.abs(value) > this.#largest) this.#largest = Math.abs(value);
      gains++;
    }
    return gains;
  }

  worth(arc: number, p: number, q: number): number {
    const { weight, transit } = this.policy.network;
    return q * weight[arc] - p * transit[arc];
  }
}

function commonDivisor(a: number, b: number): number {
  let x = a;
  let y = b;
  while (y > 0) {
    const rest = x % y;
    x = y;
    y = rest;
  }
  return x;
}

export class BigPotentials implements Potentials {
  /** Undefined stands for ε. */
  readonly values: (bigint | undefined)[];
  p = -1n;
  q = 0n;

  constructor(readonly policy: Policy) {
    this.values = new Array(policy.arc.length).fill(undefined);
  }

  get unbounded(): boolean {
    return this.q === 0n && this.p > 0n;
  }

  reset(): void {
    this.p = -1n;
    this.q = 0n;
  }

  adopt(root: number): boolean {
    const { arc, parent, network } = this.policy;
    let p = 0n;
    let q = 0n;
    let node = root;
    do {
      p += network.exactWeight(arc[node]);
      q += network.exactTransit(arc[node]);
      node = parent[node];
    } while (node !== root);
    if (q === 0n ? p <= 0n : p * this.q <= this.p * q) return false;
    const divisor = gcd(p, q);
    this.p = p / divisor;
    this.q = q / divisor;
    return true;
  }

  anchor(node: number): void {
    this.values[node] = 0n;
  }

  detach(node: number): void {
    this.values[node] = undefined;
  }

  follow(node: number): void {
    const { arc, parent } = this.policy;
    this.values[node] = (this.values[parent[node]] as bigint) + this.worth(arc[node], this.p, this.q);
  }

  relax(node: number): number {
    const { policy, values } = this;
    const { offset, target } = policy.network;
    const start = values[node] as bigint;
    let gains = 0;
    for (let arc = offset[node]; arc < offset[node + 1]; arc++) {
      const value = start + this.worth(arc, this.p, this.q);
      const known = values[target[arc]];
      if (known !== undefined && value <= known) continue;
      if (policy.revisits || known === undefined) policy.enqueue(target[arc]);
      policy.choose(target[arc], arc, node);
      values[target[arc]] = value;
      gains++;
    }
    return gains;
  }

  worth(arc: number, p: bigint, q: bigint): bigint {
    const { network } = this.policy;
    return q * network.exactWeight(arc) - p * network.exactTransit(arc);
  }
}
