/** How the powers of a matrix repeat: A^(k+c) = cλ ⊗ A^k for every k from the transient on, where c is the cyclicity. */

import type { Meter } from "../graph/cycles/network";
import { type ArcEnds, graphOf, partOf } from "../graph/graph";
import { commonDenominator, gcd, lcm, Value } from "../numbers/value";
import { equal, identity, type Matrix, matrixOfRows, power, product } from "./matrix";

/**
 * The least common multiple, over the components that `arcs` form, of the greatest common divisor of the lengths of
 * their circuits. Each arc must lie on a circuit of `arcs`, as critical ones do. O(nodes + arcs).
 */
export function cyclicityOf(graph: ArcEnds & { readonly lag: Int32Array }, arcs: Int32Array): bigint {
  const { nodes, from, to } = partOf(graph, arcs);
  const { offset, order, target } = graphOf(nodes, from, to);
  const distance = new Float64Array(nodes).fill(-1);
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

/**
 * The least k ≥ 0 with A^(k+c) = cλ ⊗ A^k. There is one if every strongly connected component with a circuit has the
 * largest cycle mean λ. It takes O(n³ log(k + c)) by squaring, so a transient of 10⁹ steps is no obstacle.
 */
export function transientOf(rows: readonly (readonly Value[])[], mean: Value, cyclicity: bigint, meter: Meter): bigint {
  const scale = Value.of(commonDenominator(rows.flat(), mean.den));
  const a = matrixOfRows(rows.map((row) => row.map((entry) => entry.minus(mean).times(scale))));
  const squares = [a];
  const square = (bit: number): Matrix => (squares[bit] ??= product(square(bit - 1), square(bit - 1), meter));
  const period = power(a, cyclicity, meter);
  const repeats = (earlier: Matrix) => equal(product(earlier, period, meter), earlier);
  let [last, atLast] = [0n, identity(a.height)];
  if (repeats(atLast)) return 0n;
  let top = 0;
  while (!repeats(square(top))) top++;
  for (let bit = top - 1; bit >= 0; bit--) {
    const later = product(atLast, square(bit), meter);
    if (!repeats(later)) [last, atLast] = [last + (1n << BigInt(bit)), later];
  }
  return last + 1n;
}
