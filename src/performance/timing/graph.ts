/** The timing graph: a node for each cell in each control state, and an arc wherever one time waits for another. */

import type { Budget } from "../../budget/budget";
import { forEachEarlierValue } from "../../machine/memory";
import { workOf } from "../../machine/work";
import { Column } from "../../numbers/column";
import { Value } from "../../numbers/value";
import { FINITE, SUPPORTS } from "../../semantics/support";
import { UserError } from "../../util/errors";
import { cached, range } from "../../util/lists";
import type { ClosedSystem } from "../closed-system";
import type { PathGraph } from "../paths";
import type { Control, ControlEdge } from "./control";
import { DependencyGraph, type Operand, type Reading, readingOf, type Sources } from "./dependency-graph";

/** Where the nodes of a control state are: its cells, its controlled inputs, its origin and its largest output. */
export class Layout {
  readonly stride: number;

  constructor(
    /** The variables, and after them any earlier values that have cells of their own. */
    readonly cells: number,
    readonly heldCount: number,
  ) {
    this.stride = cells + heldCount + 2;
  }

  cell(state: number, cell: number): number {
    return state * this.stride + cell;
  }

  /** The cell that is 0 at all times. */
  get origin(): number {
    return this.stride - 2;
  }

  output(state: number): number {
    return this.cell(state, this.stride - 1);
  }
}

/** A finite value is the weight of a path, and is at most that of the heaviest path through any choice of minima. */
export interface TimingGraph extends PathGraph {
  readonly control: Control;
  readonly layout: Layout;
  /** The nodes that take the minimum of their arcs; the others take the maximum. */
  readonly minima: readonly number[];
  /** The nodes whose values may be larger than any path says. */
  readonly opaque: readonly number[];
  /** Whether every function is max-min-plus with constants. If not, the graph gives upper bounds only. */
  readonly isMaxMinPlus: boolean;
  /** Whether every step is the same. Then an arc spans its whole lag, and earlier values have no cells. */
  readonly uniform: boolean;
  readonly hasConstants: boolean;
  /** The control edges, without those that only repeat another. */
  readonly distinct: readonly ControlEdge[];
}

/** The edges that lead to the same state by the same functions, so that one copy of those serves them all. */
function bundlesOf({ edges, followsSupports }: Control, system: ClosedSystem): number[][] {
  const numbers = new Map<object | undefined, number>();
  const numberOf = (part?: object) => cached(numbers, part, () => numbers.size);
  const bundles = new Map<string, Map<string, number>>();
  for (const [edge, { from, to, letter, move, rule }] of edges.entries()) {
    const set = rule?.set.length ? rule : undefined;
    const key = [to, followsSupports ? from : -1, numberOf(move.update), numberOf(move.reset), numberOf(set)];
    const bundle = cached(bundles, key.join(), () => new Map<string, number>());
    cached(bundle, `${from};${system.reward(letter).toFraction()}`, () => edge);
  }
  return Array.from(bundles.values(), (bundle) => [...bundle.values()]);
}

/** Steps from more states than this share their maximum. With fewer, it saves little and may lengthen the words. */
const MANY_SOURCES = 16;

class Builder {
  readonly uniform: boolean;
  readonly layout: Layout;
  readonly dependencies: DependencyGraph;
  readonly distinct: readonly number[];
  hasConstants = false;
  readonly #latest = new Map<string, { readonly states: readonly number[]; readonly nodes: Map<number, number> }>();
  readonly #closed = new Set<number>();

  constructor(
    readonly system: ClosedSystem,
    readonly control: Control,
    budget: Budget,
  ) {
    const { machine } = system;
    const { states, edges, followsSupports } = control;
    const bundles = bundlesOf(control, system);
    this.distinct = bundles.flat();
    this.uniform = !followsSupports && states.length === 1 && this.distinct.length <= 1;
    const cells = this.uniform ? machine.variables.length : system.width;
    if (cells === Infinity) {
      throw new UserError("lags this long can be analysed only where every step is the same", "keep to one mode");
    }
    this.layout = new Layout(cells, machine.controlled.length);
    const nodes = states.length * this.layout.stride;
    const arcs = bundles.reduce((sum, [edge]) => sum + workOf(edges[edge].move.update), 0);
    budget.spend(nodes + arcs);
    this.dependencies = new DependencyGraph(nodes, followsSupports, arcs);
    for (const bundle of bundles) {
      const before = this.dependencies.from.length;
      this.#addStep(bundle);
      budget.spend(8 + this.dependencies.from.length - before);
    }
    for (const state of control.stops) {
      const output = this.layout.output(state);
      this.dependencies.connectRows(machine.output(states[state].mode), this.#within(state), () => output);
    }
    if (this.hasConstants) for (const edge of this.distinct) this.#passOrigin(edge);
  }

  /** A cell of `state`, as it is read `lag` steps later along `edge`. */
  #read(state: number, cell: number, lag = 0, edge = -1): Operand {
    const { config } = this.control.states[state];
    const { cells } = this.layout;
    const support = (cell < cells ? config?.state[cell] : config?.held[cell - cells]) ?? FINITE;
    return support === FINITE ? readingOf(this.layout.cell(state, cell), lag, edge) : SUPPORTS.toValue(support);
  }

  #sources(cell: (cell: number, lag: number) => Operand): Sources {
    const { machine, inputs } = this.system;
    return {
      state: this.uniform ? cell : (variable, lag) => cell(machine.memory.cell(variable, lag), 1),
      input: (input) => {
        const held = machine.controlled.indexOf(input);
        return held < 0 ? inputs[input] : cell(this.layout.cells + held, 1);
      },
      origin: () => {
        this.hasConstants = true;
        return cell(this.layout.origin, 1) as Reading;
      },
    };
  }

  #within(state: number): Sources {
    return { ...this.#sources((cell) => this.#read(state, cell)), first: this.#first(state) };
  }

  /** The reading of the first variable, if the others follow it with nothing to tell them apart. */
  #first(state: number, lag = 0, edge = -1): Reading | undefined {
    const isPlain = !this.control.followsSupports && this.layout.cells === this.system.machine.variables.length;
    return isPlain ? readingOf(this.layout.cell(state, 0), lag, edge) : undefined;
  }

  /**
   * The node with the maximum of a cell over `states`. All steps that can follow each of these share it, so that
   * n modes in any order take n arcs for a cell, and not n².
   */
  #latestOf(states: readonly number[]): (cell: number) => number {
    const { nodes } = cached(this.#latest, states.join(), () => ({ states, nodes: new Map() }));
    const merge = (cell: number) => {
      const readings = states.map((state) => this.#read(state, cell));
      return (this.dependencies.combine("max", readings, this.#within(states[0])) as Reading).node;
    };
    return (cell) => cached(nodes, cell, merge);
  }

  /** The values before a step along any edge of `bundle`. */
  #before(bundle: readonly number[]): Sources {
    const { edges } = this.control;
    const { from } = edges[bundle[0]];
    if (bundle.length === 1) {
      const sources = this.#sources((cell, lag) => this.#read(from, cell, lag, bundle[0]));
      return { ...sources, first: this.#first(from, 1, bundle[0]) };
    }
    const { letter, move, rule } = edges[bundle[0]];
    const isAlike = (edge: number) =>
      edges[edge].letter === letter && edges[edge].move === move && edges[edge].rule === rule;
    if (bundle.length > MANY_SOURCES && bundle.every(isAlike)) {
      const latest = this.#latestOf(bundle.map((edge) => edges[edge].from));
      return this.#sources((cell) => readingOf(latest(cell), 1, bundle[0]));
    }
    const merged = new Map<number, Operand>();
    const merge = (cell: number): Operand => {
      const readings = bundle.map((edge) => this.#read(edges[edge].from, cell, 1, edge));
      return this.dependencies.combine("max", readings, sources);
    };
    const sources = this.#sources((cell) => cached(merged, cell, merge));
    return sources;
  }

  #addStep(bundle: readonly number[]): void {
    const { dependencies, layout } = this;
    const { machine } = this.system;
    const { move, rule, to } = this.control.edges[bundle[0]];
    const before = this.#before(bundle);
    const held = rule?.set.map((term) => dependencies.term(term, before)) ?? [];
    for (const [i, operand] of held.entries()) dependencies.connect(operand, layout.cell(to, layout.cells + i), before);
    const decided: Sources = { ...before, input: (i) => held[machine.controlled.indexOf(i)] ?? before.input(i) };
    const reset = move.reset && dependencies.rows(move.reset, decided);
    const sources: Sources = reset
      ? { ...decided, state: (x, lag) => (lag === 1 ? reset[x] : before.state(x, lag)), first: undefined }
      : decided;
    const first = layout.cell(to, 0);
    dependencies.connectRows(move.update, sources, (row) => first + row);
    if (move.update.kind === "matrices" && !this.#closed.has(to)) {
      dependencies.connectState(move.update.a0, this.#within(to), (row) => first + row);
      this.#closed.add(to);
    }
    if (layout.cells === machine.variables.length) return;
    forEachEarlierValue(machine.memory, (cell, _, variable, lag) =>
      dependencies.connect(before.state(variable, lag - 1), first + cell, before),
    );
  }

  #passOrigin(edge: number): void {
    const { from, to } = this.control.edges[edge];
    const { origin } = this.layout;
    this.dependencies.connect(this.#read(from, origin, 1, edge), this.layout.cell(to, origin), this.#within(to));
  }

  /** Marks the nodes that are not ε at step 0. */
  initialNodes(): Uint8Array {
    const { machine } = this.system;
    const { layout, dependencies } = this;
    const initial = new Uint8Array(dependencies.nodes);
    for (const [pair, { state: values }] of machine.initial.entries()) {
      const state = this.control.initial[pair];
      const mark = (cell: number, column: Column, i: number) => {
        if (!column.isEpsilon(i)) initial[layout.cell(state, cell)] = 1;
        if (column.isTop(i)) dependencies.connect(Value.TOP, layout.cell(state, cell), this.#within(state));
      };
      for (let variable = 0; variable < values.length; variable++) mark(variable, values, variable);
      if (!this.uniform) forEachEarlierValue(machine.memory, (cell, _, variable) => mark(cell, values, variable));
      const held = Column.of(machine.initialHeld);
      for (const i of range(held.length)) mark(layout.cells + i, held, i);
      initial[layout.cell(state, layout.origin)] = 1;
    }
    for (const { states, nodes } of this.#latest.values()) {
      for (const [cell, node] of nodes)
        initial[node] = Number(states.some((state) => initial[layout.cell(state, cell)]));
    }
    return initial;
  }
}

/** O(control states × cells + the arcs of each function, once for each state that it leads to). */
export function timingGraph(
  system: ClosedSystem,
  control: Control,
  per: "step" | "reward",
  budget: Budget,
): TimingGraph {
  const builder = new Builder(system, control, budget);
  const initial = builder.initialNodes();
  const { dependencies, layout, uniform, hasConstants } = builder;
  const { nodes, minima, opaque, isMaxMinPlus } = dependencies;
  const [from, to, lag, action] = [dependencies.from, dependencies.to, dependencies.lag, dependencies.action].map(
    (list) => list.view(),
  );
  const rewardOf = (steps: number, arc: number) =>
    steps === 0 ? Value.ZERO : system.reward(control.edges[action[arc]].letter).times(Value.of(steps));
  const transit = per === "reward" && system.hasRewards ? Column.of(Array.from(lag, rewardOf)) : lag;
  const arcs = { from, to, lag, action, transit, weight: dependencies.weight.build(), actions: control.edges };
  const distinct = builder.distinct.map((edge) => control.edges[edge]);
  return { ...arcs, distinct, nodes, initial, control, layout, minima, opaque, isMaxMinPlus, uniform, hasConstants };
}
