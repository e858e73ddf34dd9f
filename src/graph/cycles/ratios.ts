import { Value } from "../../numbers/value";
import { IntList, lowerBound, positionsWhere } from "../../util/lists";
import { type Graph, type Groups, graphOf, groupBy, partOf, reachable, stronglyConnected } from "../graph";
import { Howard } from "./howard";
import { type Meter, Network, type RatioGraph, takesTime } from "./network";

/**
 * The largest ratio of weight to transit time among the circuits of each strongly connected component, exactly.
 * A circuit that takes no time has the ratio ⊤ if its weight is above 0, and otherwise does not count. Memory is
 * O(nodes + arcs), and so is the time of a round; there are seldom more than a few dozen.
 */
export class CycleRatios {
  /** The arcs by source. */
  readonly sorted: Graph & Groups;
  readonly count: number;
  /** Each node's component. No arc leads to a component with a smaller number. */
  readonly component: Int32Array;
  /** The nodes by component. */
  readonly members: Groups;
  readonly #howard: Howard;
  /** By component: a node on its best circuit, or −1. */
  readonly #root: Int32Array;
  #critical: Int32Array | undefined;

  constructor(
    readonly graph: RatioGraph,
    meter: Meter,
  ) {
    meter.spend(graph.nodes + graph.from.length);
    this.sorted = graphOf(graph.nodes, graph.from, graph.to);
    ({ count: this.count, component: this.component } = stronglyConnected(this.sorted));
    this.members = groupBy(this.component, this.count);
    this.#howard = new Howard(new Network(graph, this.sorted, this.component), meter);
    this.#root = new Int32Array(this.count).fill(-1);
    const { offset } = this.#howard.network;
    for (let component = 0; component < this.count; component++) {
      const first = this.firstOf(component);
      if (offset[first] < offset[first + 1]) this.#root[component] = this.#solve(this.membersOf(component));
    }
  }

  firstOf(component: number): number {
    return this.members.order[this.members.offset[component]];
  }

  membersOf(component: number): Int32Array {
    return this.members.order.subarray(this.members.offset[component], this.members.offset[component + 1]);
  }

  /** Whether `component` has a circuit that counts. −1 stands for no component, here and below. */
  hasRatio(component: number): boolean {
    return component >= 0 && this.#root[component] >= 0;
  }

  /** ε if there is no circuit that counts. */
  ratio(component: number): Value {
    return this.hasRatio(component) ? this.#howard.ratio(this.#root[component]) : Value.EPSILON;
  }

  /** Negative, zero or positive as the ratio of component `a` is below, at or above that of `b`. */
  compare(a: number, b: number): number {
    if (!this.hasRatio(a) || !this.hasRatio(b)) return Number(this.hasRatio(a)) - Number(this.hasRatio(b));
    return a === b ? 0 : this.#howard.compare(this.#root[a], this.#root[b]);
  }

  /** The first component with the largest ratio, of those that are `wanted`; −1 if none has a ratio. */
  largest(wanted: (component: number) => boolean = () => true): number {
    let best = -1;
    for (let component = 0; component < this.count; component++) {
      if (this.compare(component, best) > 0 && wanted(component)) best = component;
    }
    return best;
  }

  /** The arcs, in order, of a circuit that has the ratio of `component`; none if it has no ratio. */
  circuit(component: number): Int32Array {
    return this.hasRatio(component) ? this.#howard.policy.circuit(this.#root[component]) : new Int32Array();
  }

  /**
   * For a node whose component has a finite ratio λ. Along every arc inside that component,
   * potential(to) ≥ potential(from) + weight − λ·transit, with equality on the circuits of that ratio.
   */
  potential(node: number): Value {
    return this.#howard.potential(this.#root[this.component[node]], node);
  }

  /** The arcs on the circuits that have the ratio of their component, in those `wanted` components where it is finite. */
  criticalArcs(wanted: (component: number) => boolean): Int32Array {
    const { graph, component } = this;
    if (!this.#critical) {
      const tight = new IntList();
      for (let each = 0; each < this.count; each++) {
        if (this.hasRatio(each)) this.#howard.addTight(this.#root[each], this.membersOf(each), tight);
      }
      this.#critical = onTimedCircuits(graph, tight.view());
    }
    return this.#critical.filter((arc) => wanted(component[graph.from[arc]]));
  }

  /**
   * An eigenvector for the finite ratio λ of `component`, after which no ratio may be larger: by node, the heaviest
   * path from a critical `circuit` of it when each arc weighs weight − λ·transit, or ε where there is none.
   */
  eigenvector(component: number, meter: Meter, circuit = this.circuit(component)): (node: number) => Value {
    const members = this.membersOf(component);
    const after = reachable(this.sorted, [members[0]]);
    const reached = positionsWhere(after.length, (node) => after[node] === 1);
    const network =
      reached.length > members.length ? new Network(this.graph, this.sorted, after) : this.#howard.network;
    const howard = new Howard(network, meter, true);
    const { from, to } = this.graph;
    for (const arc of circuit) {
      const place = lowerBound(network.origin, arc, network.offset[from[arc]], network.offset[from[arc] + 1]);
      howard.policy.choose(to[arc], place, from[arc]);
    }
    const root = howard.solve(reached);
    return (node) => (after[node] ? howard.potential(root, node) : Value.EPSILON);
  }

  /** The root of a component that has arcs; −1 if none of its circuits counts. */
  #solve(members: Int32Array): number {
    const howard = this.#howard;
    const { offset, transit } = howard.network;
    if (chooseHeaviest(howard, members)) return howard.solve(members);
    // No arc takes time, so all that matters is whether the largest mean is above 0.
    const setTransit = (time: number) => {
      for (const node of members) {
        transit.fill(time, offset[node], offset[node + 1]);
        howard.policy.numbers[2 * node + 1] = time;
      }
    };
    setTransit(1);
    const positive = howard.ratio(howard.solve(members)).sign > 0;
    setTransit(0);
    return positive ? howard.solve(members) : -1;
  }
}

/** Starts each node from its arc with the best ratio. False if no arc takes time. */
function chooseHeaviest({ policy, network }: Howard, members: Int32Array): boolean {
  const { offset, target, weight, transit } = network;
  const { numbers } = policy;
  let timed = false;
  for (let i = 0; i < members.length; i++) {
    const node = members[i];
    for (let arc = offset[node]; arc < offset[node + 1]; arc++) {
      const next = target[arc];
      if (policy.parent[next] < 0 || weight[arc] * numbers[2 * next + 1] > numbers[2 * next] * transit[arc]) {
        policy.choose(next, arc, node);
      }
      if (transit[arc] > 0) timed = true;
    }
  }
  return timed;
}

/** Those of `arcs` that lie on a closed walk of them that takes time. */
function onTimedCircuits(graph: RatioGraph, arcs: Int32Array): Int32Array {
  const { nodes, from, to } = partOf(graph, arcs);
  const { component, count } = stronglyConnected(graphOf(nodes, from, to));
  const isInside = (i: number) => component[from[i]] === component[to[i]];
  const timed = new Uint8Array(count);
  for (let i = 0; i < arcs.length; i++) if (isInside(i) && takesTime(graph, arcs[i])) timed[component[from[i]]] = 1;
  return arcs.filter((_, i) => isInside(i) && timed[component[from[i]]] === 1);
}

/** The largest cycle ratio of `graph`, with the arcs of a circuit that has it; ε and none if no circuit counts. */
export function largestCycleRatio(graph: RatioGraph, meter: Meter): { ratio: Value; circuit: number[] } {
  const ratios = new CycleRatios(graph, meter);
  const best = ratios.largest();
  return { ratio: ratios.ratio(best), circuit: Array.from(ratios.circuit(best)) };
}

/**
 * The arcs on the circuits with the largest ratio, in a graph whose arcs all take time. This spares `CycleRatios` its
 * components, which in a large graph cost more than the rounds. Undefined if the heaviest arcs form no circuit, or
 * the weights are past 2⁵³.
 */
export function criticalArcsOf(graph: RatioGraph, meter: Meter): Int32Array | undefined {
  meter.spend(graph.nodes + graph.from.length);
  const howard = new Howard(new Network(graph, graphOf(graph.nodes, graph.from, graph.to)), meter);
  const all = new Int32Array(graph.nodes);
  for (let node = 0; node < all.length; node++) all[node] = node;
  chooseHeaviest(howard, all);
  if (howard.network.weightBound > Number.MAX_SAFE_INTEGER || !howard.hasCircuit(all)) return undefined;
  const tight = new IntList();
  howard.addTight(howard.solve(all), all, tight);
  return onTimedCircuits(graph, tight.view());
}
