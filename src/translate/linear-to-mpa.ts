import { type Obstacle, type Unfolding, unfold } from "../abstract/linear-automaton";
import { groupBy } from "../algebra/graph";
import { gather } from "../base/lists";
import type { Mpa, System } from "../model/model";
import { modePlace } from "../model/places";
import type { Budget } from "../search/budget";
import { FreshNames } from "./names";
import { twoRuns, twoStarts } from "./no-automaton";

/** The parts of an automaton that a construction gives. */
export type Table = Pick<Mpa, "states" | "initial" | "final" | "transitions">;

export interface LinearTable {
  readonly table: Table;
  /** Whether it rests on which values are ε or ⊤, and so holds for the present parameters only. */
  readonly byValues: boolean;
}

/** `mode.variable`, or just the variable if the mode does not matter. */
function namer(system: System, { graph, cells, node, cell }: Unfolding): (state: number) => string {
  const [nodeNames, names] = [new FreshNames(), new FreshNames()];
  const prefixes = graph.nodes.map(({ mode }) => `${nodeNames.take(system.modes[mode].name)}.`);
  const cellName = (of: number) => {
    if (of === cells.zero) return "zero";
    const [variable, lag] = [cells.variable.items[of], cells.lag.items[of]];
    if (variable < 0) return system.inputs[of - cells.variableCount].name;
    return lag === 1 ? system.states[variable] : `${system.states[variable]}_lag${lag}`;
  };
  return (state) => names.take((prefixes.length > 1 ? prefixes[node[state]] : "") + cellName(cell[state]));
}

/** With the states by mode and then by variable, and the transitions by source. */
function tableOf(system: System, unfolding: Unfolding): Table {
  const { graph, cells, node, cell, transitions } = unfolding;
  const { order } = groupBy(node, graph.nodes.length, groupBy(cell, cells.count).order);
  const number = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) number[order[i]] = i;
  const from = gather(number, transitions.from);
  const sorted = groupBy(from, order.length).order;
  return {
    states: Array.from(order, namer(system, unfolding)),
    initial: unfolding.initial.select(order),
    final: unfolding.final([0]).select(order),
    transitions: {
      from: gather(from, sorted),
      letter: gather(transitions.letter, sorted),
      to: gather(number, gather(transitions.to, sorted)),
      weight: transitions.weight.select(sorted),
    },
  };
}

/** The automaton of a linear system whose switching ignores numbers. Throws a `UserError` if a word has two runs. */
export function linearTable(system: System, budget: Budget): LinearTable | Obstacle {
  let unfolding = unfold(system, budget, { formulas: system.parameters.length > 0 });
  if ("obstacle" in unfolding) return unfolding;
  // Build it again without formulas if they would mislead, or to see whether a run with finite values meets the fork.
  if (unfolding.byValues ? system.parameters.length > 0 : unfolding.fork) {
    unfolding = unfold(system, budget, { supports: true });
    if ("obstacle" in unfolding) return unfolding;
  }
  const { fork, graph } = unfolding;
  if (!fork) return { table: tableOf(system, unfolding), byValues: unfolding.byValues };
  const [first, second] = fork.arcs;
  if (fork.from < 0) throw twoStarts(system, first.letter);
  throw twoRuns(system, `in ${modePlace(system, graph.nodes[fork.from].mode)}`, first.letter, first.move, second.move);
}
