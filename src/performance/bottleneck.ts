/** The bottleneck: the circuits that set a cycle time, in the terms of the model. */
import { type Groups, groupBy } from "../graph/graph";
import { isSystem, type Matrix } from "../model/model";
import { Value } from "../numbers/value";
import { cached, gather } from "../util/lists";
import type { Figure } from "./figure";
import { nodesBefore } from "./paths";
import type { Problem } from "./problem";
import type { Timing } from "./timing/timing";
import { timingOf } from "./word-rate";

/** `to` comes `weight` after what `from` was `lag` steps before. */
export interface CircuitArc {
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

/** That `to` waits, in `mode`, for what `from` was `lag` steps before. */
export type Dependency = Pick<CircuitArc, "from" | "to" | "lag" | "mode">;

export interface Bottleneck {
  /** The number of arcs in `circuit`. */
  readonly length: number;
  /** What lies on any circuit that sets the cycle time, in declared order. */
  variables(): string[];
  /** One such circuit. */
  circuit(): Iterable<CircuitArc>;
}

export class VariableBottleneck implements Bottleneck {
  readonly #names: readonly string[];
  readonly #arcs: Int32Array;
  /** Where in `#arcs` its first variable is left. */
  readonly #first: number;
  readonly #byTarget = new Map<Matrix, Groups>();
  readonly length: number;

  /** The circuit is one of `component`, which must be critical. */
  constructor(
    readonly timing: Timing,
    component = timing.rates.leader(timing.outputs),
  ) {
    const { rates, system } = timing;
    const { variables, controlled, inputs } = system.machine;
    this.#names = controlled.length === 0 ? variables : [...variables, ...controlled.map((i) => inputs[i].name)];
    this.#arcs = rates.ratios.circuit(component);
    const passed = this.#arcs.map((arc) => this.#named(rates.graph.from[arc]));
    this.#first = passed.indexOf(passed.reduce((least, each) => (each >= 0 && each < least ? each : least), Infinity));
    this.length = passed.reduce((count, each) => (each >= 0 ? count + 1 : count), 0);
  }

  #criticalArcs(): Int32Array {
    const { rates, outputs } = this.timing;
    const { ratios, graph, live } = rates;
    const leader = rates.leader(outputs);
    let seen: Uint8Array | undefined;
    const sets = (component: number) => {
      const node = ratios.firstOf(component);
      if (component === leader) return true;
      if (!live[node] || ratios.compare(component, leader) !== 0) return false;
      seen ??= nodesBefore(graph, outputs);
      return seen[node] === 1;
    };
    // A circuit that has the ratio ⊤ has no critical arcs.
    return ratios.ratio(leader).isFinite ? ratios.criticalArcs(sets) : this.#arcs;
  }

  /** The same, with a circuit among the first `count` variables or joined to them; undefined if none of these is critical. */
  among(count: number): VariableBottleneck | undefined {
    const { graph, ratios } = this.timing.rates;
    const isAmong = (variable: number) => variable >= 0 && variable < count;
    const arc = this.#criticalArcs().find((each) => isAmong(this.#named(graph.from[each])));
    return arc === undefined ? undefined : new VariableBottleneck(this.timing, ratios.component[graph.from[arc]]);
  }

  /** These are variables and controlled inputs. */
  variables(): string[] {
    const { graph } = this.timing.rates;
    const critical = new Uint8Array(this.#names.length);
    const arcs = this.#criticalArcs();
    for (let i = 0; i < arcs.length; i++) {
      const variable = this.#named(graph.from[arcs[i]]);
      if (variable >= 0) critical[variable] = 1;
    }
    return this.#names.filter((_, i) => critical[i]);
  }

  /** The arcs between variables on any critical circuit, each once. */
  *dependencies(): Generator<Dependency> {
    const { graph } = this.timing.rates;
    const arcs = this.#criticalArcs();
    const { offset, order } = groupBy(gather(graph.from, arcs), graph.nodes);
    const seen = new Set<string>();
    const pending = Array.from(
      arcs.filter((arc) => this.#named(graph.from[arc]) >= 0),
      (arc) => [arc, this.#named(graph.from[arc]), 0],
    );
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [arc, start, earlier] = next;
      const [node, lag] = [graph.to[arc], earlier + graph.lag[arc]];
      if (seen.size === seen.add(`${node} ${start} ${lag}`).size) continue;
      const end = this.#named(node);
      if (end >= 0)
        yield {
          from: this.#names[start],
          to: this.#names[end],
          lag,
          mode: this.timing.system.machine.modes[this.#modeAt(node)],
        };
      else
        for (const onward of order.subarray(offset[node], offset[node + 1])) pending.push([arcs[onward], start, lag]);
    }
  }

  /** The values of the inputs at a step that reads `letter`. */
  inputsAt(letter = 0): readonly Value[] {
    const { cases, inputs, machine } = this.timing.system;
    return cases?.[Math.floor(letter / machine.model.alphabet.length)]?.at ?? inputs;
  }

  *circuit(): Generator<CircuitArc> {
    for (const { arc } of this.arcsWithInputs()) yield arc;
  }

  /** The circuit. An arc that spans steps comes with the inputs of the last of them. */
  *arcsWithInputs(): Generator<{ readonly arc: CircuitArc; readonly inputs: readonly Value[] }> {
    const { graph } = this.timing.rates;
    const { machine } = this.timing.system;
    let [start, weight, lag, letter] = [-1, Value.ZERO, 0, -1];
    for (let i = 0; i < this.#arcs.length; i++) {
      const arc = this.#arcs[(this.#first + i) % this.#arcs.length];
      if (start < 0) [start, weight, lag, letter] = [this.#named(graph.from[arc]), Value.ZERO, 0, -1];
      weight = weight.plus(graph.weight.at(arc));
      lag += graph.lag[arc];
      if (graph.lag[arc] > 0) letter = graph.actions[graph.action[arc]].letter;
      const end = this.#named(graph.to[arc]);
      if (end < 0) continue;
      const mode = this.#modeAt(graph.to[arc]);
      const found = {
        from: this.#names[start],
        to: this.#names[end],
        weight,
        lag,
        letter: machine.letters[letter],
        mode: machine.automaton ? undefined : machine.modes[mode],
        label: this.#label(mode, start, end, weight, lag),
      };
      yield { arc: found, inputs: this.inputsAt(letter) };
      start = -1;
    }
  }

  #modeAt(node: number): number {
    return this.timing.control.states[Math.floor(node / this.timing.graph.layout.stride)].mode;
  }

  /** The position in `#names` of what `node` holds; −1 for an earlier value, a constant or a part of an expression. */
  #named(node: number): number {
    const { layout, control } = this.timing.graph;
    const { length } = this.timing.system.machine.variables;
    if (node >= control.states.length * layout.stride) return -1;
    const cell = node % layout.stride;
    if (cell < length) return cell;
    return cell >= layout.cells && cell < layout.origin ? length + cell - layout.cells : -1;
  }

  #label(mode: number, from: number, to: number, weight: Value, lag: number): string | undefined {
    const { model } = this.timing.system.machine;
    const update = isSystem(model) ? model.modes[mode % model.modes.length].update : undefined;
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
export function bottleneckOf(problem: Problem, figure: Figure): VariableBottleneck | undefined {
  const { lasso } = figure.floor;
  if (!figure.isExact || figure.upper.isEpsilon) return undefined;
  const exact = [problem.timing, problem.refined].find((timing) => timing?.exact);
  const timing =
    exact ?? (lasso && problem.effort.attempt(problem.effort.share, (part) => timingOf(problem, lasso, part)));
  if (!timing) return undefined;
  const cycleTime = exact || !lasso ? problem.cycleTime : problem.system.perReward(lasso.cycle);
  const explains = cycleTime(timing.rates.largest(timing.outputs)).equals(figure.upper);
  const bottleneck = explains ? new VariableBottleneck(timing) : undefined;
  return bottleneck?.length ? bottleneck : undefined;
}
