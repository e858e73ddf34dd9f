import type { Budget } from "../../budget/budget";
import { groupBy } from "../../graph/graph";
import type { Mpa, System } from "../../model/model";
import { modePlace } from "../../model/places";
import { type Obstacle, type Unfolding, unfold } from "../../semantics/linear-automaton";
import { gather } from "../../util/lists";
import { FreshNames } from "../../util/names";
import { mahaToSmpl } from "./maha-to-smpl";
import { twoRuns, twoStarts } from "./no-automaton";

const MANY_MODES = 50;

/** The parts of an automaton that a construction gives. */
export type Table = Pick<Mpa, "states" | "initial" | "final" | "transitions">;

export interface LinearTable {
  readonly table: Table;
  /** Whether it rests on which values are ε or ⊤, and so holds for the present parameters only. */
  readonly byValues: boolean;
}

/** `mode.variable`, or just the variable if the mode does not matter. */
function namer({ system, graph, cells, node, cell }: Unfolding): (state: number) => string {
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
function tableOf(unfolding: Unfolding): Table {
  const { graph, cells, node, cell, transitions } = unfolding;
  const { order } = groupBy(node, graph.nodes.length, groupBy(cell, cells.count).order);
  const number = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) number[order[i]] = i;
  const from = gather(number, transitions.from);
  const sorted = groupBy(from, order.length).order;
  return {
    states: Array.from(order, namer(unfolding)),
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

/** With formulas where they hold for all parameters, and with a fork only if a run gets there. */
function unfolded(system: System, budget: Budget): Unfolding | Obstacle {
  const formulas = system.parameters.length > 0;
  const first = unfold(system, budget, { formulas });
  if ("obstacle" in first) return first;
  return (first.byValues ? formulas : first.fork) ? unfold(system, budget, { supports: true }) : first;
}

/** The automaton of a linear system whose switching ignores numbers. Throws a `UserError` if a word has two runs. */
export function linearTable(system: System, budget: Budget): LinearTable | Obstacle {
  // As rules, the edges into a mode per letter are not looked at again from every mode. A refusal names the edges.
  const isWide = system.kind === "maha" && Math.min(system.modes.length, system.alphabet.length) > MANY_MODES;
  const source = isWide ? mahaToSmpl(system, budget) : system;
  let unfolding = unfolded(source, budget);
  if (isWide && ("obstacle" in unfolding || unfolding.fork)) unfolding = unfolded(system, budget);
  if ("obstacle" in unfolding) return unfolding;
  const { fork, graph, byValues } = unfolding;
  if (!fork) return { table: tableOf(unfolding), byValues };
  const [first, second] = fork.arcs;
  if (fork.from < 0) throw twoStarts(system, first.letter);
  throw twoRuns(system, `in ${modePlace(system, graph.nodes[fork.from].mode)}`, first.letter, first.move, second.move);
}
