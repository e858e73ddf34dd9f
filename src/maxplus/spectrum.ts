/** Cycle means, eigenvalues and eigenvectors of a square matrix that is given by its arcs, and may be reducible. */
import { type Arcs, filterArcs } from "../graph/arcs";
import type { Meter } from "../graph/cycles/network";
import { CycleRatios, largestCycleRatio } from "../graph/cycles/ratios";
import { graphOf, stronglyConnected } from "../graph/graph";
import { Value } from "../numbers/value";
import { range } from "../util/lists";
import { cellCount } from "./matrix";

export interface Eigenspace {
  readonly value: Value;
  /** A basis, each vector with largest entry 0. */
  readonly vectors: readonly (readonly Value[])[];
}

const finiteArcs = (arcs: Arcs) => filterArcs(arcs, (arc) => !arcs.weight.isEpsilon(arc) && !arcs.weight.isTop(arc));

/** The largest ratio of weight to lag among the circuits, which is their mean if there are no lags; ε if there is none. */
export function cycleMean(nodes: number, arcs: Arcs, meter: Meter): Value {
  if (arcs.weight.hasTop) {
    const { from, to, weight } = filterArcs(arcs, (arc) => !arcs.weight.isEpsilon(arc));
    const { component } = stronglyConnected(graphOf(nodes, from, to));
    if (from.some((node, arc) => weight.isTop(arc) && component[node] === component[to[arc]])) return Value.TOP;
  }
  const { from, to, weight, lag } = finiteArcs(arcs);
  return largestCycleRatio({ nodes, from, to, weight, transit: lag }, meter).ratio;
}

/** The components whose ratio is an eigenvalue: nothing after them grows faster, and no arc of ⊤ follows them. */
function spectralComponents(ratios: CycleRatios, { from, weight }: Arcs): Uint8Array {
  const { count, component, sorted } = ratios;
  const meetsTop = new Uint8Array(count);
  for (let arc = 0; arc < from.length; arc++) if (weight.isTop(arc)) meetsTop[component[from[arc]]] = 1;
  const fastest = Int32Array.from(range(count));
  const isSpectral = new Uint8Array(count);
  for (let each = count - 1; each >= 0; each--) {
    for (const node of ratios.membersOf(each)) {
      for (let i = sorted.offset[node]; i < sorted.offset[node + 1]; i++) {
        const next = component[sorted.target[i]];
        meetsTop[each] |= meetsTop[next];
        if (ratios.compare(fastest[next], fastest[each]) > 0) fastest[each] = fastest[next];
      }
    }
    isSpectral[each] = Number(ratios.hasRatio(each) && fastest[each] === each && !meetsTop[each]);
  }
  return isSpectral;
}

/** The arcs of one circuit in each strongly connected part of the `critical` arcs, in the order of their first nodes. */
function circuitPerPart({ graph }: CycleRatios, critical: Int32Array): Int32Array[] {
  const [from, to] = [graph.from, graph.to].map((ends) => critical.map((arc) => ends[arc]));
  const part = graphOf(graph.nodes, from, to);
  const { component, count } = stronglyConnected(part);
  const [isDone, isSeen] = [new Uint8Array(count), new Uint8Array(graph.nodes)];
  return range(graph.nodes).flatMap((first) => {
    if (part.offset[first] === part.offset[first + 1] || isDone[component[first]]) return [];
    isDone[component[first]] = 1;
    const walk: number[] = [];
    let node = first;
    for (; !isSeen[node]; node = part.target[part.offset[node]]) {
      isSeen[node] = 1;
      walk.push(critical[part.order[part.offset[node]]]);
    }
    return [Int32Array.from(walk.slice(walk.findIndex((arc) => graph.from[arc] === node)))];
  });
}

/** `vector` shifted so that its largest entry is 0. */
export function withLargestZero(vector: readonly Value[]): Value[] {
  const largest = vector.reduce((a, b) => a.max(b));
  return vector.map((entry) => entry.minus(largest));
}

/**
 * Each finite λ with A ⊗ v = λ ⊗ v for some v that is not all ε and has no ⊤, largest first. Each connected part of
 * the critical circuits gives one vector of the basis: the heaviest paths from it. The arcs have no lags.
 */
export function eigenspaces(nodes: number, arcs: Arcs, meter: Meter): Eigenspace[] {
  const { from, to, weight } = finiteArcs(arcs);
  const ratios = new CycleRatios({ nodes, from, to, weight }, meter);
  const isSpectral = spectralComponents(ratios, arcs);
  const circuits = circuitPerPart(
    ratios,
    ratios.criticalArcs((component) => isSpectral[component] === 1),
  );
  cellCount(circuits.length, nodes);
  const componentOf = (circuit: Int32Array) => ratios.component[from[circuit[0]]];
  const spaces: { value: Value; vectors: Value[][] }[] = [];
  for (const circuit of circuits.sort((a, b) => ratios.compare(componentOf(b), componentOf(a)))) {
    meter.spend(nodes);
    const value = ratios.ratio(componentOf(circuit));
    if (!spaces.at(-1)?.value.equals(value)) spaces.push({ value, vectors: [] });
    const potential = ratios.eigenvector(componentOf(circuit), meter, circuit);
    spaces[spaces.length - 1].vectors.push(withLargestZero(range(nodes).map((node) => potential(node))));
  }
  return spaces;
}
