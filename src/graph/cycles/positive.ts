import { Column } from "../../numbers/column";
import { Value } from "../../numbers/value";
import { type Arcs, filterArcs } from "../arcs";
import { findCircuit, graphOf } from "../graph";
import { largestCycleRatio } from "./ratios";

/** The same weights, with ⊤ replaced by a number that outweighs all the other arcs together. */
function withoutTop(weight: Column): Column {
  if (!weight.hasTop) return weight;
  const values = weight.toArray();
  const heaviest = values.reduce((sum, value) => (value.sign < 0 ? sum.minus(value) : sum), Value.ONE);
  return Column.of(values.map((value) => (value.isTop ? heaviest : value)));
}

/** The nodes of a circuit whose weight is above 0, if there is one: in order, from the smallest. Exact. */
export function findPositiveCircuit(nodes: number, matrix: Arcs): number[] | undefined {
  const { from, to, weight } = filterArcs(matrix, (arc) => !matrix.weight.isEpsilon(arc));
  if (from.length === 0 || !findCircuit(graphOf(nodes, from, to))) return undefined;
  const { ratio, circuit } = largestCycleRatio({ nodes, from, to, weight: withoutTop(weight) }, { spend() {} });
  if (ratio.sign <= 0) return undefined;
  const passed = circuit.map((arc) => from[arc]);
  const first = passed.indexOf(passed.reduce((a, b) => Math.min(a, b)));
  return [...passed.slice(first), ...passed.slice(0, first)];
}
