/** Graphs whose paths stand for runs, and the rates at which the heaviest of those paths grow. */

import type { Budget } from "../budget/budget";
import type { RatioGraph } from "../graph/cycles/network";
import { CycleRatios } from "../graph/cycles/ratios";
import { type ArcEnds, type Graph, type Groups, graphOf, reachable, spread, stronglyConnected } from "../graph/graph";
import { Column } from "../numbers/column";
import { Value } from "../numbers/value";
import { gather, positionsWhere } from "../util/lists";
import { type Action, type Lasso, repeating } from "./words";

/** A path that stands for a run starts in an initial node, with an arc that takes a step. */
export interface PathGraph extends RatioGraph {
  readonly initial: Uint8Array;
  /** By arc: how many steps it spans, and which of `actions` each of them is. Arcs within one step have lag 0. */
  readonly lag: Int32Array;
  readonly action: Int32Array;
  readonly actions: readonly Action[];
}

/** A lasso that is longer is given by its one letter alone. Only lags make it that long. */
const LONGEST_LASSO = 5_000_000;

export function withArcs(graph: PathGraph, arcs: Int32Array): PathGraph {
  const { from, to, lag, action, weight, transit } = graph;
  return {
    ...graph,
    from: gather(from, arcs),
    to: gather(to, arcs),
    lag: gather(lag, arcs),
    action: gather(action, arcs),
    weight: weight.select(arcs),
    transit: transit instanceof Column ? transit.select(arcs) : transit && gather(transit, arcs),
  };
}

/** 1 for each node in which the path of some run ends. */
export function liveNodes({ from, to, lag, initial }: PathGraph, sorted: Graph): Uint8Array {
  const isFirst = new Uint8Array(initial.length);
  for (let arc = 0; arc < from.length; arc++) if (initial[from[arc]] && lag[arc] > 0) isFirst[to[arc]] = 1;
  return spread(sorted, isFirst);
}

/** 1 for each node from which a path leads to one of `ends`. */
export const nodesBefore = ({ nodes, from, to }: ArcEnds, ends: Iterable<number>): Uint8Array =>
  reachable(graphOf(nodes, to, from), ends);

/** 1 for each node on or after a circuit: those in which arbitrarily long paths end. */
export function lastingNodes({ nodes, from, to }: ArcEnds): Uint8Array {
  const sorted = graphOf(nodes, from, to);
  const { component } = stronglyConnected(sorted);
  return reachable(
    sorted,
    to.filter((node, arc) => component[node] === component[from[arc]]),
  );
}

/** The rate at which each node's heaviest paths grow: the largest cycle ratio on a live path to it. */
export class Rates {
  readonly ratios: CycleRatios;
  readonly live: Uint8Array;
  /** By component: the one at or before it that sets its rate, or −1. */
  readonly #leader: Int32Array;

  constructor(
    readonly graph: PathGraph,
    budget: Budget,
    live?: Uint8Array,
  ) {
    this.ratios = new CycleRatios(graph, budget);
    this.live = live ?? liveNodes(graph, this.ratios.sorted);
    this.#leader = leadersOf(this.ratios, this.live);
  }

  /** The component that sets the largest rate among `nodes`; −1 if long paths reach none of them. */
  leader(nodes: Iterable<number>): number {
    let best = -1;
    for (const node of nodes) if (this.ratios.compare(this.leaderOf(node), best) > 0) best = this.leaderOf(node);
    return best;
  }

  leaderOf(node: number): number {
    return this.#leader[this.ratios.component[node]];
  }

  largest(nodes: Iterable<number>): Value {
    return this.ratios.ratio(this.leader(nodes));
  }

  /** The words of the paths that go round the best circuit on their way to `ends`, if there is such a circuit. */
  lasso(ends: readonly number[]): Lasso | undefined {
    const { graph, ratios } = this;
    const circuit = Array.from(ratios.circuit(this.leader(ends)));
    if (circuit.length === 0) return undefined;
    const { approach, entry } = wayInto(circuit, graph, ratios.sorted);
    const hub = graph.from[circuit[entry]];
    const isEnd = new Set(ends);
    const leaving = ratios.sorted.order.subarray(ratios.sorted.offset[hub], ratios.sorted.offset[hub + 1]);
    const parts = [
      approach,
      [...circuit.slice(entry), ...circuit.slice(0, entry)],
      isEnd.has(hub) ? [] : pathAlong(graph, ratios.sorted, leaving, (node) => isEnd.has(node)),
    ];
    if (parts.flat().reduce((steps, arc) => steps + graph.lag[arc], 0) > LONGEST_LASSO) {
      return graph.actions.length === 1 ? repeating(graph.actions) : undefined;
    }
    const [prefix, cycle, suffix] = parts.map((arcs) =>
      arcs.flatMap((arc) => new Array<Action>(graph.lag[arc]).fill(graph.actions[graph.action[arc]])),
    );
    return cycle.length > 0 ? { prefix, cycle, suffix } : undefined;
  }
}

function leadersOf(ratios: CycleRatios, live: Uint8Array): Int32Array {
  const { offset, target } = ratios.sorted;
  const { component, members } = ratios;
  const leader = new Int32Array(ratios.count).fill(-1);
  for (let i = 0; i < members.order.length; i++) {
    const node = members.order[i];
    const own = component[node];
    if (!live[node]) continue;
    if (i === members.offset[own] && ratios.compare(own, leader[own]) > 0) leader[own] = own;
    if (leader[own] < 0) continue;
    for (let arc = offset[node]; arc < offset[node + 1]; arc++) {
      const next = component[target[arc]];
      if (next !== own && ratios.compare(leader[own], leader[next]) > 0) leader[next] = leader[own];
    }
  }
  return leader;
}

/** The arcs of a shortest run's path to `circuit`, and the position in it of the arc that comes next. */
function wayInto(circuit: readonly number[], graph: PathGraph, sorted: Groups): { approach: number[]; entry: number } {
  const { initial, from, to, lag } = graph;
  const startsRun = (arc: number) => initial[from[arc]] === 1 && lag[arc] > 0;
  if (circuit.some(startsRun)) return { approach: [], entry: circuit.findIndex(startsRun) };
  const entryAt = new Int32Array(graph.nodes).fill(-1);
  for (const [position, arc] of circuit.entries()) entryAt[from[arc]] = position;
  const approach = pathAlong(graph, sorted, positionsWhere(lag.length, startsRun), (node) => entryAt[node] >= 0);
  return { approach, entry: entryAt[to[approach[approach.length - 1]]] };
}

/** The arcs of a shortest path that starts with one of `first` and ends in a goal. There must be one. */
function pathAlong(
  { nodes, from, to }: PathGraph,
  { offset, order }: Groups,
  first: Int32Array,
  isGoal: (node: number) => boolean,
): number[] {
  const arcInto = new Int32Array(nodes).fill(-1);
  const queue: number[] = [];
  const follow = (arc: number) => {
    if (arcInto[to[arc]] >= 0) return;
    arcInto[to[arc]] = arc;
    queue.push(to[arc]);
  };
  first.forEach(follow);
  const starts = new Set(queue);
  let next = 0;
  for (; !isGoal(queue[next]); next++) {
    for (let i = offset[queue[next]]; i < offset[queue[next] + 1]; i++) follow(order[i]);
  }
  const arcs = [arcInto[queue[next]]];
  for (let node = queue[next]; !starts.has(node); arcs.push(arcInto[node])) node = from[arcInto[node]];
  return arcs.reverse();
}

/** A rate, and words that have it. */
export interface Extreme {
  readonly value: Value;
  readonly lasso?: Lasso;
}

/** The largest ratio of a circuit on a live path to `ends`; ε if there is none. */
export function heaviestCircuit(graph: PathGraph, ends: readonly number[], budget: Budget): Extreme {
  const rates = new Rates(graph, budget);
  return { value: rates.largest(ends), lasso: rates.lasso(ends) };
}

/** The smallest ratio of a circuit on a live path to `ends`; ⊤ if there is none. */
export function lightestCircuit(graph: PathGraph, ends: readonly number[], budget: Budget): Extreme {
  const { value, lasso } = heaviestCircuit({ ...graph, weight: graph.weight.negated() }, ends, budget);
  return { value: value.negated(), lasso };
}

/** Arbitrarily long words whose paths lead to `ends`, if there are such. */
export function lassoInto(graph: PathGraph, ends: readonly number[], budget: Budget): Lasso | undefined {
  if (ends.length === 0) return undefined;
  const weight = Column.filled(graph.from.length, 0);
  return heaviestCircuit({ ...graph, weight, transit: graph.lag }, ends, budget).lasso;
}

/** The graph of `steps`, each of which reads one letter and takes its `reward` as transit time. */
export function graphOfSteps(
  nodes: number,
  initial: readonly number[],
  steps: readonly (Action & { readonly from: number; readonly to: number; readonly shift?: Value })[],
  reward: (letter: number) => Value,
): PathGraph {
  const marks = new Uint8Array(nodes);
  for (const node of initial) marks[node] = 1;
  return {
    nodes,
    initial: marks,
    from: Int32Array.from(steps, (step) => step.from),
    to: Int32Array.from(steps, (step) => step.to),
    weight: Column.of(steps.map((step) => step.shift ?? Value.ZERO)),
    transit: Column.of(steps.map((step) => reward(step.letter))),
    lag: new Int32Array(steps.length).fill(1),
    action: Int32Array.from(steps.keys()),
    actions: steps,
  };
}
