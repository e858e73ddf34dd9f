/**
 * The arithmetic of policy iteration, once in doubles and once in BigInt. At the ratio p/q an arc is worth
 * q·weight − p·transit, so every number is whole.
 */
import { commonDivisor, gcd } from "../../numbers/value";
import type { Policy, Worklist } from "./policy";

export type Ratio<T> = readonly [weight: T, transit: T];

export interface Potentials {
  /** Forgets the ratio, so that any circuit that has one is better. */
  reset(): void;
  /** Adopts the ratio of the policy's circuit through `root`, if it is better. A ratio of 1/0 is the best. */
  adopt(root: number): boolean;
  readonly unbounded: boolean;
  /** Gives `node` the potential that it has without an arc: 0 if a path `canStart` there, and else ε. */
  start(node: number, canStart: boolean): void;
  /** Gives `node` the potential that its arc brings from its parent; false if that is no better than `start`. */
  follow(node: number, canStart: boolean): boolean;
  /** Lets each arc out of `size` nodes of `batch` take over its target if it brings more. True if one did. */
  relax(batch: Int32Array, size: number, worklist: Worklist): boolean;
}

/** The part of the largest magnitude that a gain must exceed to be believed, once numbers are rounded. */
const NOISE = 2 ** -42;

export class DoublePotentials implements Potentials {
  readonly values: Float64Array;
  p = Number.NaN;
  q = Number.NaN;
  /** Bounds on the magnitudes of the sums along circuits, of what an arc is worth, and of the potentials. */
  #sums = Infinity;
  #arcs = Infinity;
  #largest = Infinity;

  /** No potential is below `floor`, which spares most arcs a look at their target. */
  constructor(
    readonly policy: Policy,
    readonly floor: number,
  ) {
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
    const { numbers, parent, network } = this.policy;
    let p = 0;
    let q = 0;
    let sums = 0;
    let node = root;
    do {
      p += numbers[2 * node];
      q += numbers[2 * node + 1];
      sums += Math.abs(numbers[2 * node]) + Math.abs(numbers[2 * node + 1]);
      node = parent[node];
    } while (node !== root);
    if (q <= 0 && network.graph.isSigned) [p, q] = [1, 0];
    this.#sums = Math.max(this.#sums, sums, Math.abs(p * this.q), Math.abs(this.p * q));
    if (q === 0 ? p <= 0 : p * this.q <= this.p * q) return false;
    const divisor = commonDivisor(Math.abs(p), q);
    this.p = p / divisor;
    this.q = q / divisor;
    this.#arcs = this.q * network.weightBound + Math.abs(this.p) * network.transitBound;
    return true;
  }

  start(node: number, canStart: boolean): void {
    this.values[node] = canStart ? 0 : -Infinity;
  }

  follow(node: number, canStart: boolean): boolean {
    const { parent, numbers } = this.policy;
    const value = this.values[parent[node]] + (this.q * numbers[2 * node] - this.p * numbers[2 * node + 1]);
    if (value <= (canStart ? 0 : -Infinity)) return false;
    this.values[node] = value;
    this.#largest = Math.max(this.#largest, Math.abs(value));
    return true;
  }

  relax(batch: Int32Array, size: number, worklist: Worklist): boolean {
    const { policy, values, p, q } = this;
    const { offset, target, weight, transit } = policy.network;
    const { revisits } = worklist;
    const floor = this.floor;
    const noise = this.exact ? 0 : (this.#arcs + this.#largest) * NOISE;
    let largest = this.#largest;
    let gained = false;
    for (let i = 0; i < size; i++) {
      const node = batch[i];
      const start = values[node];
      worklist.release(node);
      for (let arc = offset[node], end = offset[node + 1]; arc < end; arc++) {
        const value = start + (q * weight[arc] - p * transit[arc]);
        if (value <= floor) continue;
        const next = target[arc];
        if (value - noise <= values[next]) continue;
        if (revisits || values[next] === -Infinity) worklist.add(next);
        policy.choose(next, arc, node);
        values[next] = value;
        largest = Math.max(largest, Math.abs(value));
        gained = true;
      }
    }
    this.#largest = largest;
    return gained;
  }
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
    if (q <= 0n && network.graph.isSigned) [p, q] = [1n, 0n];
    if (q === 0n ? p <= 0n : p * this.q <= this.p * q) return false;
    const divisor = gcd(p, q);
    this.p = p / divisor;
    this.q = q / divisor;
    return true;
  }

  start(node: number, canStart: boolean): void {
    this.values[node] = canStart ? 0n : undefined;
  }

  follow(node: number, canStart: boolean): boolean {
    const { arc, parent } = this.policy;
    const before = this.values[parent[node]];
    const value = before === undefined ? undefined : before + this.worth(arc[node], this.p, this.q);
    this.values[node] = value;
    return value !== undefined && (value > 0n || !canStart);
  }

  relax(batch: Int32Array, size: number, worklist: Worklist): boolean {
    const { policy, values } = this;
    const { offset, target } = policy.network;
    let gained = false;
    for (const node of batch.subarray(0, size)) {
      const start = values[node] as bigint;
      worklist.release(node);
      for (let arc = offset[node]; arc < offset[node + 1]; arc++) {
        const value = start + this.worth(arc, this.p, this.q);
        const known = values[target[arc]];
        if (known !== undefined && value <= known) continue;
        if (worklist.revisits || known === undefined) worklist.add(target[arc]);
        policy.choose(target[arc], arc, node);
        values[target[arc]] = value;
        gained = true;
      }
    }
    return gained;
  }

  worth(arc: number, p: bigint, q: bigint): bigint {
    const { network } = this.policy;
    return q * network.exactWeight(arc) - p * network.exactTransit(arc);
  }
}
