/**
 * Policy iteration for graphs with minima, after Cochet-Terrasson and Gaubert (2006), C. R. Acad. Sci. Paris 343.
 * A *strategy* keeps one arc into each minimum. That leaves a max-plus linear graph whose rates bound the true ones.
 */

import type { Budget } from "../../budget/budget";
import { transitOf } from "../../graph/cycles/network";
import { graphOf, groupBy, reachable } from "../../graph/graph";
import { Value } from "../../numbers/value";
import { Heap } from "../../util/heap";
import { cached, positionsWhere } from "../../util/lists";
import { liveNodes, Rates, withArcs } from "../paths";
import type { TimingGraph } from "./graph";

/** Circuits that take no time can keep the iteration from ending. Without them it needs a handful of rounds. */
const MOST_ROUNDS = 200;
const ARC_WORK = 10;

/** A node's value in the long run is about rate × time + bias. */
class RatesAndBiases {
  readonly #rates = new Map<number, Value>();
  /** By node; ε unless its rate is finite. */
  readonly bias: Value[];
  readonly #waiting: Uint8Array;

  /** The biases of critical nodes stay as they were `before`, which is what makes the iteration end. */
  constructor(
    readonly rates: Rates,
    before: readonly Value[] | undefined,
    budget: Budget,
  ) {
    const { ratios, graph } = rates;
    this.bias = new Array<Value>(graph.nodes).fill(Value.EPSILON);
    this.#waiting = new Uint8Array(graph.nodes);
    const leads = (component: number) => {
      const node = ratios.firstOf(component);
      return rates.live[node] === 1 && ratios.compare(component, rates.leaderOf(node)) === 0;
    };
    const critical = new Set(ratios.criticalArcs(leads).map((arc) => graph.to[arc]));
    for (const node of critical) this.bias[node] = before?.[node].isFinite ? before[node] : ratios.potential(node);
    for (let component = 0; component < ratios.count; component++) this.#spread(component, budget);
  }

  rate(node: number): Value {
    return cached(this.#rates, this.rates.leaderOf(node), (leader) => this.rates.ratios.ratio(leader));
  }

  /** The bias that `arc` of `graph` brings its target. */
  brought(graph: Rates["graph"], arc: number): Value {
    const source = graph.from[arc];
    const brought = this.bias[source].plus(graph.weight.at(arc));
    return graph.lag[arc] === 0 ? brought : brought.minus(this.rate(source).times(transitOf(graph, arc)));
  }

  /**
   * Heaviest paths through `component` and out of it, among nodes of equal rate. Measured against the component's
   * potentials no arc gains, so in Dijkstra's order each node is passed once. Any order would give the same result.
   */
  #spread(component: number, budget: Budget): void {
    const { graph, ratios } = this.rates;
    const { offset, order, target } = ratios.sorted;
    const members = ratios.membersOf(component);
    const hasPotentials = members.length > 1 && ratios.ratio(component).isFinite;
    const heap = new Heap();
    const wait = (node: number) => {
      this.#waiting[node] = 1;
      heap.push(node, hasPotentials ? ratios.potential(node).toNumber() - this.bias[node].toNumber() : 0);
    };
    for (const node of members) if (this.bias[node].isFinite) wait(node);
    while (heap.size > 0) {
      const node = heap.pop();
      if (!this.#waiting[node]) continue;
      this.#waiting[node] = 0;
      budget.spend(ARC_WORK * (offset[node + 1] - offset[node]));
      for (let i = offset[node]; i < offset[node + 1]; i++) {
        if (!this.rate(node).equals(this.rate(target[i]))) continue;
        const bias = this.brought(graph, order[i]);
        if (bias.compare(this.bias[target[i]]) <= 0) continue;
        this.bias[target[i]] = bias;
        if (ratios.component[target[i]] === component) wait(target[i]);
      }
    }
  }
}

export interface Solution {
  /** Of the graph that the last strategy leaves. */
  readonly rates: Rates;
  /** 1 for each node that something opaque reaches there, and for which the rates say nothing. */
  readonly unbounded: Uint8Array;
  /** Whether no strategy is better. */
  readonly optimal: boolean;
}

export function solveMinima(graph: TimingGraph, budget: Budget): Solution {
  const solution = (rates: Rates, optimal: boolean) => {
    return { rates, optimal, unbounded: reachable(rates.ratios.sorted, graph.opaque) };
  };
  if (graph.minima.length === 0) return solution(new Rates(graph, budget), true);
  const live = liveNodes(graph, graphOf(graph.nodes, graph.from, graph.to));
  const { offset, order } = groupBy(graph.to, graph.nodes);
  const options = graph.minima.map((node) => order.subarray(offset[node], offset[node + 1]));
  const strategy = options.map((arcs) => arcs[0]);
  let values: RatesAndBiases | undefined;
  for (let round = 1; ; round++) {
    const kept = new Uint8Array(order.length).fill(1);
    for (const [i, arcs] of options.entries()) for (const arc of arcs) kept[arc] = arc === strategy[i] ? 1 : 0;
    const arcs = positionsWhere(kept.length, (arc) => kept[arc] === 1);
    values = new RatesAndBiases(new Rates(withArcs(graph, arcs), budget, live), values?.bias, budget);
    const optimal = !improve(graph, values, options, strategy);
    if (optimal || round === MOST_ROUNDS) return solution(values.rates, optimal);
  }
}

/** Lets each minimum take an arc with a smaller rate, or with the same rate and a smaller bias. */
function improve(
  graph: TimingGraph,
  values: RatesAndBiases,
  options: readonly Int32Array[],
  strategy: number[],
): boolean {
  const isBelow = (a: number, b: number) =>
    (values.rate(graph.from[a]).compare(values.rate(graph.from[b])) ||
      values.brought(graph, a).compare(values.brought(graph, b))) < 0;
  let changed = false;
  for (const [i, arcs] of options.entries()) {
    for (const arc of arcs) {
      if (arc === strategy[i] || !isBelow(arc, strategy[i])) continue;
      strategy[i] = arc;
      changed = true;
    }
  }
  return changed;
}
