/** The bottleneck: the circuits that set a cycle time, in the terms of the model. */
import { type Groups, groupBy } from "../algebra/graph";
import { Value } from "../algebra/value";
import { cached, range } from "../base/lists";
import { isSystem, type Matrix } from "../model/model";
import type { Figure } from "./figure";
import { nodesBefore } from "./paths";
import { timingOf } from "./repetition";
import type { Study } from "./study";
import type { Timing } from "./timing/timing";

/** `to` comes `weight` after what `from` was `lag` steps before. */
export interface Hop {
  readonly from: string;
  readonly to: string;
  readonly weight: Value;
  readonly lag: number;
  /** Of the last of those steps; absent within one step. */
  readonly letter?: string;
  /** The mode that computes `to`; absent in an automaton. */
  readonly mode?: string;
  /** What the model calls this arc, such as a dataflow channel. */
  readonly label?: string;
}

export class Bottleneck {
  readonly #names: readonly string[];
  readonly #arcs: readonly number[];
  readonly #byTarget = new Map<Matrix, Groups>();
  /** The number of hops in `circuit`. */
  readonly length: number;

  constructor(readonly timing: Timing) {
    const { rates, outputs, subject } = timing;
    const { variables, controlled, inputs } = subject.machine;
    this.#names = controlled.length === 0 ? variables : [...variables, ...controlled.map((i) => inputs[i].name)];
    const arcs = rates.ratios.circuit(rates.leader(outputs));
    // It starts at its first variable.
    const ranks = arcs.map((arc) => this.#named(rates.graph.from[arc]));
    const first = ranks.reduce((best, rank, i) => (rank >= 0 && (best < 0 || rank < ranks[best]) ? i : best), -1);
    this.#arcs = first < 0 ? [] : arcs.slice(first).concat(arcs.slice(0, first));
    this.length = ranks.reduce((count, rank) => (rank >= 0 ? count + 1 : count), 0);
  }

  /** The variables, and controlled inputs, on any circuit that sets the cycle time, in declared order. */
  variables(): string[] {
    const { rates, outputs } = this.timing;
    const { ratios, graph, live } = rates;
    const leader = rates.leader(outputs);
    const firstOf = (component: number) => ratios.members.order[ratios.members.offset[component]];
    const equals = range(ratios.count).filter((each) => ratios.compare(each, leader) === 0 && live[firstOf(each)]);
    const seen = equals.length > 1 ? nodesBefore(graph, outputs) : undefined;
    const critical = new Uint8Array(this.#names.length);
    for (const arcs of [this.#arcs, ratios.criticalArcs(equals.filter((each) => !seen || seen[firstOf(each)]))]) {
      for (const arc of arcs) critical[this.#named(graph.from[arc])] = 1;
    }
    return this.#names.filter((_, i) => critical[i]);
  }

  /** One such circuit. */
  *circuit(): Generator<Hop> {
    const { graph } = this.timing.rates;
    const { machine } = this.timing.subject;
    let [start, weight, lag, letter] = [-1, Value.ZERO, 0, -1];
    for (const arc of this.#arcs) {
      if (start < 0) [start, weight, lag, letter] = [this.#named(graph.from[arc]), Value.ZERO, 0, -1];
      weight = weight.plus(graph.weight.at(arc));
      lag += graph.lag[arc];
      if (graph.lag[arc] > 0) letter = graph.turns[graph.turn[arc]].letter;
      const end = this.#named(graph.to[arc]);
      if (end < 0) continue;
      const { mode } = this.timing.control.states[Math.floor(graph.to[arc] / this.timing.graph.layout.stride)];
      yield {
        from: this.#names[start],
        to: this.#names[end],
        weight,
        lag,
        letter: machine.letters[letter],
        mode: machine.automaton ? undefined : machine.modes[mode],
        label: this.#label(mode, start, end, weight, lag),
      };
      start = -1;
    }
  }

  /** The position in `#names` of what `node` holds; −1 for an earlier value, a constant or a part of an expression. */
  #named(node: number): number {
    const { layout, control } = this.timing.graph;
    const { length } = this.timing.subject.machine.variables;
    if (node >= control.states.length * layout.stride) return -1;
    const cell = node % layout.stride;
    if (cell < length) return cell;
    return cell >= layout.cells && cell < layout.origin ? length + cell - layout.cells : -1;
  }

  #label(mode: number, from: number, to: number, weight: Value, lag: number): string | undefined {
    const { model } = this.timing.subject.machine;
    const update = isSystem(model) ? model.modes[mode].update : undefined;
    for (const { A } of update?.form === "matrices" ? update.terms : []) {
      if (!A?.label) continue;
      const { offset, order } = cached(this.#byTarget, A, () => groupBy(A.to, this.#names.length));
      const fits = (arc: number) =>
        A.from[arc] === from && (A.lag?.[arc] ?? 1) === lag && A.weight.values.at(arc).equals(weight);
      const arc = order.subarray(offset[to], offset[to + 1]).find(fits);
      if (arc !== undefined && A.label[arc]) return A.label[arc];
    }
    return undefined;
  }
}

/** The bottleneck behind an exact `figure` of the largest output, if a circuit of variables explains it. */
export function bottleneckOf(study: Study, figure: Figure): Bottleneck | undefined {
  const { lasso } = figure.floor;
  if (!figure.isExact || figure.upper.isEpsilon) return undefined;
  const exact = [study.timing, study.refined].find((timing) => timing?.exact);
  const timing = exact ?? (lasso && study.effort.attempt(study.effort.share, (part) => timingOf(study, lasso, part)));
  if (!timing) return undefined;
  const cycleTime = exact || !lasso ? study.cycleTime : study.subject.perReward(lasso.cycle);
  const explains = cycleTime(timing.rates.largest(timing.outputs)).equals(figure.upper);
  const bottleneck = explains ? new Bottleneck(timing) : undefined;
  return bottleneck?.length ? bottleneck : undefined;
}
