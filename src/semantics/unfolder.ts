import { PairNumbering } from "../automata/numbering";
import type { Budget } from "../budget/budget";
import { groupBy } from "../graph/graph";
import type { Machine } from "../machine/machine";
import { type Constant, type Constants, ConstantsBuilder } from "../model/constants";
import type { Matrix, Mpa } from "../model/model";
import { addEntry, type Row, UNIT } from "../model/rows";
import { Value } from "../numbers/value";
import { cached, IntList } from "../util/lists";
import type { ControlArc, ControlGraph, ControlNode } from "./control-graph";
import { constantsKey, type LinearSteps } from "./linear-steps";

/** A node with more arcs than this gets an index from each cell to the arcs that read it. */
const FEW_ARCS = 16;
const ABSENT: Constant = { value: Value.EPSILON };

/** The arcs of a matrix by their source. Its size does not depend on the number of cells. */
class ArcsBySource<M extends Pick<Matrix, "from"> = Matrix> {
  readonly #order: Int32Array;

  constructor(
    readonly matrix: M,
    cellCount: number,
  ) {
    this.#order = groupBy(matrix.from, cellCount).order;
  }

  forEach(cell: number, visit: (arc: number) => void): void {
    const [order, { from }] = [this.#order, this.matrix];
    let low = 0;
    for (let high = order.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (from[order[middle]] < cell) low = middle + 1;
      else high = middle;
    }
    for (; low < order.length && from[order[low]] === cell; low++) visit(order[low]);
  }
}

/** Builds the product of a control graph with the matrices on its arcs. */
export class Unfolder {
  readonly states = new PairNumbering();
  readonly #indexes = new Map<Matrix, ArcsBySource>();
  readonly #ofArc = new Map<ControlArc, ArcsBySource>();
  readonly #readers = new Map<ControlNode, ArcsBySource<{ from: Int32Array; owner: Int32Array }>>();
  readonly #free: readonly number[];

  constructor(
    readonly machine: Machine,
    readonly steps: LinearSteps,
    readonly graph: ControlGraph,
    readonly budget: Budget,
  ) {
    this.#free = machine.free.map((input) => steps.cells.ofInput(input));
  }

  /** Adds the initial states, and gives their weights. */
  start(): Row {
    const { cells, initial, hasConstants } = this.steps;
    const weights: Row = new Map();
    for (const { entry, node } of startsOf(this.steps, this.graph)) {
      const enter = (cell: number, weight: Constant) =>
        addEntry(weights, this.states.add(node, cell), weight, this.budget);
      for (let cell = 0; cell < cells.count; cell++) {
        const source = cell > cells.zero ? cells.variable.items[cell] : cell;
        if (cell !== cells.zero && !initial[entry].isAbsent(source)) enter(cell, initial[entry].at(source));
      }
      if (hasConstants || this.#free.length > 0) enter(cells.zero, UNIT);
    }
    return weights;
  }

  transitions(): Mpa["transitions"] {
    const { states, budget } = this;
    const { cells } = this.steps;
    const [from, letter, to, weight] = [new IntList(), new IntList(), new IntList(), new ConstantsBuilder()];
    const add = (state: number, read: number, node: number, cell: number) => {
      from.push(state);
      letter.push(read);
      to.push(states.add(node, cell));
      budget.hold(states.count);
    };
    /** Follows what `column` gives in a step: by the matrix, and unchanged into the cell `kept`. */
    const follow = (state: number, arc: ControlArc, mark: number, column: number, kept: number) => {
      const read = arc.letter + mark * this.machine.letters.length;
      const step = this.#step(arc);
      budget.spend(2);
      step.forEach(column, (entry) => {
        add(state, read, arc.to, step.matrix.to[entry]);
        weight.pushFrom(step.matrix.weight, entry);
      });
      if (kept < 0) return;
      add(state, read, arc.to, kept);
      weight.push(UNIT);
    };
    for (let state = 0; state < states.count; state++) {
      const cell = states.second.items[state];
      if (this.#free.includes(cell)) continue;
      for (const arc of this.#arcsFor(this.graph.nodes[states.first.items[state]], cell)) {
        follow(state, arc, 0, cell, cell === cells.zero ? cell : cells.older(cell));
        if (cell === cells.zero) for (const [i, input] of this.#free.entries()) follow(state, arc, i + 1, input, input);
      }
    }
    return { from: from.view(), letter: letter.view(), to: to.view(), weight: weight.build() };
  }

  final(outputs: readonly number[]): Constants {
    const wanted = new Set(outputs);
    const weights: Row = new Map();
    for (let state = 0; state < this.states.count; state++) {
      const matrix = this.steps.outputs[this.graph.nodes[this.states.first.items[state]].mode];
      this.#index(matrix).forEach(this.states.second.items[state], (arc) => {
        if (wanted.has(matrix.to[arc])) addEntry(weights, state, matrix.weight.at(arc), this.budget);
      });
    }
    return this.byState(weights);
  }

  byState(weights: Row): Constants {
    const builder = new ConstantsBuilder(this.states.count);
    for (let state = 0; state < this.states.count; state++) builder.push(weights.get(state) ?? ABSENT);
    return builder.build();
  }

  /** The arcs of `node`, or at least those that take `cell` somewhere. Of many letters, few read any one cell. */
  #arcsFor(node: ControlNode, cell: number): Iterable<ControlArc> {
    const { cells } = this.steps;
    if (node.arcs.length <= FEW_ARCS || this.graph.bySupports || cell === cells.zero || cells.older(cell) >= 0) {
      return node.arcs;
    }
    const readers = cached(this.#readers, node, () => {
      const [from, owner] = [new IntList(), new IntList()];
      for (const [i, arc] of node.arcs.entries()) {
        for (const source of this.#step(arc).matrix.from) {
          from.push(source);
          owner.push(i);
        }
      }
      this.budget.spend(from.length);
      return new ArcsBySource({ from: from.view(), owner: owner.view() }, cells.count);
    });
    const arcs = new Set<ControlArc>();
    readers.forEach(cell, (entry) => arcs.add(node.arcs[readers.matrix.owner[entry]]));
    return arcs;
  }

  #step(arc: ControlArc): ArcsBySource {
    return this.#ofArc.get(arc) ?? cached(this.#ofArc, arc, () => this.#index(this.steps.matrixOf(arc)));
  }

  #index(matrix: Matrix): ArcsBySource {
    return cached(this.#indexes, matrix, () => {
      this.budget.spend(this.steps.cells.count >> 4);
      return new ArcsBySource(matrix, this.steps.cells.count);
    });
  }
}

/** The different initial pairs: a node, and the first entry of the system's `initial` that has the state. */
export function startsOf({ system, initial }: LinearSteps, graph: ControlGraph): { entry: number; node: number }[] {
  const firstWith = new Map<string, number>();
  const starts = new PairNumbering();
  let pair = 0;
  for (const [i, { modes }] of system.initial.entries()) {
    const entry = initial.length > 1 ? cached(firstWith, constantsKey(initial[i]), () => i) : i;
    for (const _ of modes) starts.add(entry, graph.initial[pair++]);
  }
  return Array.from(starts.first.view(), (entry, i) => ({ entry, node: starts.second.items[i] }));
}
