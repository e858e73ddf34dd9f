/** How the powers of a matrix repeat: A^(k+c) = cλ ⊗ A^k for every k from the transient on, where c is the cyclicity. */

import type { Meter } from "../graph/cycles/network";
import { type ArcEnds, graphOf, partOf } from "../graph/graph";
import { commonDenominator, gcd, lcm, Value } from "../numbers/value";
import type { Numbers } from "./domain";
import { Doubles, exactly } from "./doubles";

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

type Matrix<T> = readonly (readonly T[])[];

/** Operations on doubles, and on fractions, for one unit of work. */
const [DOUBLES_PER_UNIT, FRACTIONS_PER_UNIT] = [16, 1];

function product<T>(a: Matrix<T>, b: Matrix<T>, numbers: Numbers<T>, meter: Meter): Matrix<T> {
  const work = a.length / (numbers instanceof Doubles ? DOUBLES_PER_UNIT : FRACTIONS_PER_UNIT);
  const epsilon = numbers.constant(Value.EPSILON);
  return a.map((row) => {
    const result = row.map(() => epsilon);
    meter.spend(work);
    for (let k = 0; k < row.length; k++) {
      if (numbers.isEpsilon(row[k])) continue;
      meter.spend(work);
      const [left, right] = [row[k], b[k]];
      for (let j = 0; j < row.length; j++) result[j] = numbers.max(result[j], numbers.plus(left, right[j]));
    }
    return result;
  });
}

/** For a matrix whose largest cycle mean is 0. */
function transientIn<T>(numbers: Numbers<T>, a: Matrix<Value>, cyclicity: bigint, meter: Meter): bigint {
  const times = (left: Matrix<T>, right: Matrix<T>) => product(left, right, numbers, meter);
  const squares: Matrix<T>[] = [a.map((row) => row.map((entry) => numbers.constant(entry)))];
  const square = (bit: number): Matrix<T> => (squares[bit] ??= times(square(bit - 1), square(bit - 1)));
  const identity = a.map((row, i) => row.map((_, j) => numbers.constant(i === j ? Value.ZERO : Value.EPSILON)));
  const bits = [...cyclicity.toString(2)].reverse();
  const period = bits.reduce((power: Matrix<T>, bit, i) => (bit === "1" ? times(power, square(i)) : power), identity);
  const repeats = (power: Matrix<T>) =>
    times(power, period).every((row, i) => row.every((entry, j) => numbers.compare(entry, power[i][j]) === 0));
  if (repeats(identity)) return 0n;
  let top = 0;
  while (!repeats(square(top))) top++;
  let [last, power]: [bigint, Matrix<T>] = [0n, identity];
  for (let bit = top - 1; bit >= 0; bit--) {
    const later = times(power, square(bit));
    if (!repeats(later)) [last, power] = [last + (1n << BigInt(bit)), later];
  }
  return last + 1n;
}

/**
 * The least k ≥ 0 with A^(k+c) = cλ ⊗ A^k. There is one if every strongly connected component with a circuit has the
 * largest cycle mean λ. It takes O(n³ log(k + c)) by squaring, so a transient of 10⁹ steps is no obstacle.
 */
export function transientOf(a: Matrix<Value>, mean: Value, cyclicity: bigint, meter: Meter): bigint {
  const scale = Value.of(commonDenominator(a.flat(), mean.den));
  const whole = a.map((row) => row.map((entry) => entry.minus(mean).times(scale)));
  return exactly((numbers) => transientIn(numbers, whole, cyclicity, meter));
}
