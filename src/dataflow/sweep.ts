/**
 * The largest cycle ratio of a whole iteration's firings. Within an iteration they form no circuit, so one sweep in
 * their order carries a delay through all of them, and a few sweeps do the work of many rounds of policy iteration.
 */
import type { Meter } from "../graph/cycles/network";
import { commonDivisor, Value } from "../numbers/value";
import type { Unfolding } from "./unfold";

/** A circuit takes a sweep for each of its arcs with a lag. Policy iteration is better where there are many. */
const MOST_SWEEPS = 60;
const [NEW, OPEN, PLACED] = [0, 1, 2];

/**
 * The arcs without a lag into each node, as a chain: `first[node]`, then `next[arc]`, up to −1. Free places come last
 * and so lose a tie, which keeps a buffer off the circuit where it makes no difference.
 */
interface Inputs {
  readonly first: Int32Array;
  readonly next: Int32Array;
  /** The other arcs. */
  readonly lagged: Int32Array;
}

function inputsOf(nodes: number, to: Int32Array, lag: Float64Array): Inputs {
  const first = new Int32Array(nodes).fill(-1);
  const next = new Int32Array(to.length);
  const lagged = new Int32Array(to.length);
  let firstLagged = to.length;
  for (let arc = to.length - 1; arc >= 0; arc--) {
    if (lag[arc] > 0) {
      lagged[--firstLagged] = arc;
    } else {
      next[arc] = first[to[arc]];
      first[to[arc]] = arc;
    }
  }
  return { first, next, lagged: lagged.subarray(firstLagged) };
}

/** Each firing after those that it waits for in the same iteration; undefined at a deadlock. */
function firingOrder({ first, next }: Inputs, from: Int32Array): Int32Array | undefined {
  const order = new Int32Array(first.length);
  const state = new Uint8Array(first.length);
  const unseen = first.slice();
  // The path of the depth-first search is kept at the far end of `order`, which is still free.
  for (let root = 0, placed = 0, top = order.length; root < order.length; root++) {
    if (state[root] === NEW) order[--top] = root;
    while (top < order.length) {
      const node = order[top];
      let arc = unseen[node];
      while (arc >= 0 && state[from[arc]] === PLACED) arc = next[arc];
      unseen[node] = arc;
      state[node] = arc < 0 ? PLACED : OPEN;
      if (arc < 0) order[placed++] = order[top++];
      else if (state[from[arc]] === OPEN) return undefined;
      else order[--top] = from[arc];
    }
  }
  return order;
}

/** A circuit through `node`, with its sums. */
interface ClosedPath {
  readonly node: number;
  readonly time: number;
  readonly lag: number;
}

/** Bellman and Ford's longest paths, where an arc is worth q·time − p·lag. Only a ratio above p/q closes a circuit. */
class LongestPaths {
  readonly lengths: Float64Array;
  /** By node: the last arc of its path, or −1. */
  readonly last: Int32Array;

  constructor(
    readonly unfolding: Unfolding,
    readonly times: Float64Array,
    readonly p: number,
    readonly q: number,
  ) {
    this.lengths = new Float64Array(unfolding.nodes);
    this.last = new Int32Array(unfolding.nodes).fill(-1);
  }

  /** Extends the paths along the arcs without a lag, as far as they go. */
  sweep(order: Int32Array, { first, next }: Inputs): void {
    const { lengths, last, times, q } = this;
    const { from, timeOf } = this.unfolding;
    for (let i = 0; i < order.length; i++) {
      const node = order[i];
      for (let arc = first[node]; arc >= 0; arc = next[arc]) {
        const length = lengths[from[arc]] + q * times[timeOf[arc]];
        if (length <= lengths[node]) continue;
        lengths[node] = length;
        last[node] = arc;
      }
    }
  }

  /** Extends the paths along `arcs`, and gives the nodes whose paths grew. */
  extend(arcs: Int32Array): number[] {
    const { lengths, last, times, p, q } = this;
    const { from, to, timeOf, transit } = this.unfolding;
    const grown: number[] = [];
    for (let i = 0; i < arcs.length; i++) {
      const arc = arcs[i];
      const length = lengths[from[arc]] + q * times[timeOf[arc]] - p * transit.mantissa[arc];
      if (length <= lengths[to[arc]]) continue;
      lengths[to[arc]] = length;
      last[to[arc]] = arc;
      grown.push(to[arc]);
    }
    return grown;
  }

  /** Of the circuits that the paths to `ends` have closed, one with about the largest ratio. */
  bestCircuit(ends: readonly number[]): ClosedPath | undefined {
    const { last, times } = this;
    const { from, timeOf, transit } = this.unfolding;
    const walk = new Int32Array(last.length).fill(-1);
    let best: ClosedPath | undefined;
    for (let start = 0; start < ends.length; start++) {
      let node = ends[start];
      for (; walk[node] < 0 && last[node] >= 0; node = from[last[node]]) walk[node] = start;
      if (walk[node] !== start) continue;
      let time = 0;
      let lag = 0;
      for (; walk[node] === start; node = from[last[node]]) {
        walk[node] = ends.length;
        time += times[timeOf[last[node]]];
        lag += transit.mantissa[last[node]];
      }
      if (!best || time * best.lag > best.time * lag) best = { node, time, lag };
    }
    return best;
  }

  /** The arcs, in order, of the circuit through `node`. */
  circuit(node: number): number[] {
    const { from } = this.unfolding;
    const arcs = [this.last[node]];
    for (let at = from[arcs[0]]; at !== node; at = from[this.last[at]]) arcs.push(this.last[at]);
    return arcs.reverse();
  }
}

/**
 * The larger of `least` and the largest cycle ratio of `unfolding`, with a circuit if that is above `least`. Undefined
 * where sweeps do not serve: for less than a whole iteration, at a deadlock, and for numbers that doubles would round.
 */
export function sweptCycleRatio(
  unfolding: Unfolding,
  least: Value,
  meter: Meter,
): { ratio: Value; circuit: number[] } | undefined {
  const { nodes, from, to, transit, isSigned } = unfolding;
  if (isSigned) return undefined;
  const scale = unfolding.times.denominator;
  const { values: times, bound } = unfolding.times.scaled(scale);
  const inputs = inputsOf(nodes, to, transit.mantissa);
  const order = firingOrder(inputs, from);
  if (!order) return undefined;
  const { num, den } = least.times(Value.of(scale));
  let paths = new LongestPaths(unfolding, times, Number(num), Number(den));
  let circuit: number[] = [];
  for (let sweeps = 1; sweeps <= MOST_SWEEPS; sweeps++) {
    const { p, q } = paths;
    // This bounds every length. A product with a lag may be rounded, but is then so large that its arc is not taken.
    if (!Number.isSafeInteger(p + q + q * bound * sweeps * (nodes + inputs.lagged.length))) return undefined;
    meter.spend(nodes + from.length);
    paths.sweep(order, inputs);
    const grown = paths.extend(inputs.lagged);
    if (grown.length === 0) return { ratio: Value.of(p, BigInt(q) * scale), circuit };
    const best = paths.bestCircuit(grown);
    if (!best) continue;
    if (!Number.isSafeInteger(best.lag)) return undefined;
    const divisor = commonDivisor(best.time, best.lag);
    circuit = paths.circuit(best.node);
    paths = new LongestPaths(unfolding, times, best.time / divisor, best.lag / divisor);
  }
  return undefined;
}
