/** How the powers of a matrix repeat: A^(k+c) = cλ ⊗ A^k for every k from the transient on, where c is the cyclicity. */
import { gather } from "../../base/lists";
import { graphOf } from "../graph";
import { commonDenominator, gcd, lcm, type Value } from "../value";
import type { Meter } from "./network";

/**
 * The least common multiple, over the components that `arcs` form, of the greatest common divisor of the lengths of
 * their circuits. Each arc must lie on a circuit of `arcs`, as critical ones do. O(nodes + arcs).
 */
export function cyclicityOf(
  graph: { readonly nodes: number; readonly from: Int32Array; readonly to: Int32Array; readonly lag: Int32Array },
  arcs: Int32Array,
): bigint {
  const { offset, order, target } = graphOf(graph.nodes, gather(graph.from, arcs), gather(graph.to, arcs));
  const distance = new Float64Array(graph.nodes).fill(-1);
  let cyclicity = 1n;
  for (const start of target) {
    if (distance[start] >= 0) continue;
    distance[start] = 0;
    let period = 0n;
    const queue = [start];
    for (const node of queue) {
      for (let i = offset[node]; i < offset[node + 1]; i++) {
        const length = distance[node] + graph.lag[arcs[order[i]]];
        if (distance[target[i]] >= 0) {
          period = gcd(period, BigInt(length - distance[target[i]]));
        } else {
          distance[target[i]] = length;
          queue.push(target[i]);
        }
      }
    }
    cyclicity = lcm(cyclicity, period);
  }
  return cyclicity;
}

/** Whole numbers, with undefined for ε. */
type Matrix = readonly (readonly (bigint | undefined)[])[];

function product(a: Matrix, b: Matrix, meter: Meter): Matrix {
  return a.map((row) => {
    const result = new Array<bigint | undefined>(row.length).fill(undefined);
    meter.spend(row.length);
    for (const [k, left] of row.entries()) {
      if (left === undefined) continue;
      meter.spend(row.length >> 2);
      for (let j = 0; j < row.length; j++) {
        const right = b[k][j];
        if (right === undefined) continue;
        const [sum, known] = [left + right, result[j]];
        if (known === undefined || sum > known) result[j] = sum;
      }
    }
    return result;
  });
}

/**
 * The least k ≥ 0 with A^(k+c) = cλ ⊗ A^k. There is one if every strongly connected component with a circuit has the
 * largest cycle mean λ. It takes O(n³ log(k + c)) by squaring, so a transient of 10⁹ steps is no obstacle.
 */
export function transientOf(a: readonly (readonly Value[])[], mean: Value, cyclicity: bigint, meter: Meter): bigint {
  const scale = commonDenominator(a.flat(), mean.den);
  const squares: Matrix[] = [a.map((row) => row.map((w) => (w.isFinite ? w.minus(mean).scaled(scale) : undefined)))];
  const square = (bit: number): Matrix => (squares[bit] ??= product(square(bit - 1), square(bit - 1), meter));
  const identity: Matrix = a.map((row, i) => row.map((_, j) => (i === j ? 0n : undefined)));
  const bits = [...cyclicity.toString(2)].reverse();
  const period = bits.reduce((power, bit, i) => (bit === "1" ? product(power, square(i), meter) : power), identity);
  const repeats = (power: Matrix) =>
    product(power, period, meter).every((row, i) => row.every((entry, j) => entry === power[i][j]));
  if (repeats(identity)) return 0n;
  let top = 0;
  while (!repeats(square(top))) top++;
  let [last, power] = [0n, identity];
  for (let bit = top - 1; bit >= 0; bit--) {
    const later = product(power, square(bit), meter);
    if (!repeats(later)) [last, power] = [last + (1n << BigInt(bit)), later];
  }
  return last + 1n;
}
