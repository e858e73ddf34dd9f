/** The abstractions that are made from the one-step graphs Γ_F and Γ_H of the modes. They need max-min-plus dynamics. */

import type { Budget } from "../../budget/budget";
import type { Fn, Machine } from "../../machine/machine";
import { cellNames, forEachEarlierValue } from "../../machine/memory";
import { type Dependence, dependenceOf, sourceCount } from "../../semantics/dependence";
import { cached } from "../../util/lists";
import { type Abstraction, ModeGrid } from "./abstraction";

/** The graphs of each mode, made on first use, and a grid with a node for each of their sources. */
class OneStep {
  readonly grid: ModeGrid;
  readonly #known = new Map<Fn, Dependence>();

  /** An automaton has a mode for each letter. */
  constructor(
    readonly machine: Machine,
    readonly budget: Budget,
    furtherNodes: readonly string[] = [],
  ) {
    const nodes = cellNames(machine, budget).concat(
      machine.inputs.map(({ name }) => name),
      furtherNodes,
    );
    this.grid = new ModeGrid(machine.automaton ? machine.letters : machine.modes, nodes, budget);
  }

  /** Γ_F. */
  update(mode: number): Dependence {
    return this.#of(this.machine.parts().updates[mode]);
  }

  /** Γ_H. */
  output(mode: number): Dependence {
    return this.#of(this.machine.output(mode));
  }

  /** Leads from the mode `from` along Γ_F of the mode `to`, and from each cell to the one that next holds its value. */
  linkStep(from: number, letter: number, to: number): void {
    const { grid } = this;
    const link = (source: number, cell: number) => grid.link(grid.state(from, source), letter, grid.state(to, cell));
    const { source, row } = this.update(to);
    for (let arc = 0; arc < source.length; arc++) link(source[arc], row[arc]);
    forEachEarlierValue(this.machine.memory, (cell, newer) => link(newer, cell));
  }

  /** Calls `visit` once for each mode, letter and mode between which there is a move. */
  forEachMove(visit: (from: number, letter: number, to: number) => void): void {
    const { machine } = this;
    for (let from = 0; from < machine.modes.length; from++) {
      for (let letter = 0; letter < machine.letters.length; letter++) {
        const moves = machine.moves(from, letter);
        this.budget.spend(1 + moves.length);
        for (const to of new Set(moves.map((move) => move.to))) visit(from, letter, to);
      }
    }
  }

  /** Makes initial the cells that start other than ε, and the sources among `inputsOf` each initial mode. */
  markInitial(inputsOf: (mode: number) => Iterable<number>): void {
    const { machine, grid } = this;
    const { memory, automaton } = machine;
    const pairs = automaton ? grid.modes.map((_, mode) => ({ mode, state: automaton.initialWeight })) : machine.starts;
    for (const { mode, state } of pairs) {
      for (let variable = 0; variable < state.length; variable++) {
        if (state.isEpsilon(variable)) continue;
        for (let lag = 1; lag <= memory.depth[variable]; lag++) grid.markInitial(mode, memory.cell(variable, lag));
      }
      for (const source of inputsOf(mode)) grid.markInitial(mode, source);
    }
  }

  /** Makes final what an output depends on. */
  markFinal(): void {
    for (const mode of this.grid.modes.keys()) {
      for (const source of this.output(mode).source) this.grid.markFinal(mode, source);
    }
  }

  /** The inputs that the variables of `mode` depend on, as sources. */
  inputsRead(mode: number): Int32Array {
    return this.update(mode).source.filter((source) => source >= this.machine.memory.width);
  }

  #of(fn: Fn): Dependence {
    return cached(this.#known, fn, () => dependenceOf(this.machine, fn, this.budget));
  }
}

/**
 * A letter switches the mode and then takes a step in the new one. An input can enter at every step. It accepts every
 * word that the system does. Resets must be the identity. Linear in the size of the result.
 */
export function fusedAbstraction(machine: Machine, budget: Budget): Abstraction {
  const graphs = new OneStep(machine, budget);
  const { grid } = graphs;
  const inputs = machine.inputs.map((_, input) => machine.memory.width + input);
  graphs.forEachMove((from, letter, to) => {
    graphs.linkStep(from, letter, to);
    for (const input of inputs) grid.link(grid.state(from, input), letter, grid.state(to, input));
  });
  graphs.markInitial(() => inputs);
  graphs.markFinal();
  return grid.build(machine.letters);
}

/**
 * The new letter `stepLabel` takes a step inside a mode, and the system's letters change the mode and keep the
 * variable. An input enters only at the start. Resets must be the identity.
 */
export function stepwiseAbstraction(machine: Machine, stepLabel: string, budget: Budget): Abstraction {
  const graphs = new OneStep(machine, budget);
  const { grid } = graphs;
  for (const mode of machine.modes.keys()) graphs.linkStep(mode, machine.letters.length, mode);
  graphs.forEachMove((from, letter, to) => {
    for (let cell = 0; cell < machine.memory.width; cell++)
      grid.link(grid.state(from, cell), letter, grid.state(to, cell));
  });
  graphs.markInitial((mode) => graphs.inputsRead(mode));
  graphs.markFinal();
  return grid.build([...machine.letters, stepLabel]);
}

/** The letters of `oneStepGraphs`. */
export const [UPDATE_ARC, OUTPUT_ARC] = [0, 1];

/** Γ_F and Γ_H of every mode side by side, as an automaton over the letters `F` and `H` whose final states are the outputs. */
export function oneStepGraphs(machine: Machine, budget: Budget): Abstraction & Pick<ModeGrid, "modes" | "nodes"> {
  const sourceNames = new Set([...machine.variables, ...machine.inputs.map(({ name }) => name)]);
  const outputs = machine.outputs.map((name) => (sourceNames.has(name) ? `output(${name})` : name));
  const graphs = new OneStep(machine, budget, outputs);
  const { grid } = graphs;
  const firstOutput = sourceCount(machine);
  for (const mode of grid.modes.keys()) {
    graphs.linkStep(mode, UPDATE_ARC, mode);
    const { source, row } = graphs.output(mode);
    for (let arc = 0; arc < source.length; arc++) {
      grid.link(grid.state(mode, source[arc]), OUTPUT_ARC, grid.state(mode, firstOutput + row[arc]));
    }
    for (const output of outputs.keys()) grid.markFinal(mode, firstOutput + output);
  }
  graphs.markInitial((mode) => graphs.inputsRead(mode));
  return { ...grid.build(["F", "H"]), modes: grid.modes, nodes: grid.nodes };
}
