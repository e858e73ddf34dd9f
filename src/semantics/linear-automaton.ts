/** A system with max-plus linear modes, whose switching ignores numbers, as a max-plus automaton. */

import { buildWeighted, type WeightedAutomaton } from "../automata/automaton";
import type { Budget } from "../budget/budget";
import { graphOf, reachable } from "../graph/graph";
import { compile } from "../machine/compile";
import type { Machine } from "../machine/machine";
import { whyComparesNumbers } from "../machine/violations";
import { Constants } from "../model/constants";
import { isSystem, type Mpa, type System } from "../model/model";
import { Column } from "../numbers/column";
import { Value } from "../numbers/value";
import { cached, positionsWhere, range } from "../util/lists";
import { quoted } from "../util/text";
import { type ControlArc, type ControlGraph, graphByModes, graphBySupports, merged } from "./control-graph";
import { type Cells, NotLinear } from "./linear-rows";
import { LinearSteps } from "./linear-steps";
import { startsOf, Unfolder } from "./unfolder";

export interface LinearOptions {
  /**
   * Takes free inputs, as finite. The alphabet then has a marked copy of the L letters for each: l + L·(1 + i) is
   * the letter l at a step whose free input i is the one that counts. A word with that one mark weighs what is
   * added to that input on its way to the output, and a word without a mark what the inputs play no part in.
   */
  readonly markInputs?: boolean;
  /** Tracks which values are ε even where no condition needs it. That makes the count of runs exact. */
  readonly supports?: boolean;
  /** Keeps the formulas of weights. */
  readonly formulas?: boolean;
}

/** Why there is no such automaton: a clause that names the equation, condition or input. */
export interface Obstacle {
  readonly obstacle: string;
}

/** Two ways to read one letter after one word. With `from` −1 they start from two initial pairs. */
export interface Fork {
  readonly from: number;
  readonly arcs: readonly [ControlArc, ControlArc];
}

/** A state is a node of the control graph with a cell. Each is reachable, but need not lead to an output. */
export interface Unfolding extends Pick<Mpa, "initial" | "transitions"> {
  readonly system: System;
  readonly graph: ControlGraph;
  /** Whether its shape rests on which values are ε or ⊤. Then its formulas say nothing about other parameters. */
  readonly byValues: boolean;
  readonly cells: Cells;
  readonly node: Int32Array;
  readonly cell: Int32Array;
  /** Absent if it is proved that no word has two runs. */
  readonly fork?: Fork;
  /** β for the largest of these outputs. */
  final(outputs: readonly number[]): Constants;
}

function forkOf(steps: LinearSteps, graph: ControlGraph): Fork | undefined {
  const differ = (a: ControlArc, b: ControlArc) => a.letter === b.letter && (a.to !== b.to || !steps.agree(a, b));
  for (const [from, { arcs }] of graph.nodes.entries()) {
    const second = arcs.findIndex((arc, i) => i > 0 && differ(arcs[i - 1], arc));
    if (second >= 0) return { from, arcs: [arcs[second - 1], arcs[second]] };
  }
  const firstOn = new Map<number, readonly [entry: number, arc: ControlArc]>();
  for (const { entry, node } of startsOf(steps, graph)) {
    for (const arc of graph.nodes[node].arcs) {
      const [firstEntry, first] = cached(firstOn, arc.letter, () => [entry, arc] as const);
      if (entry !== firstEntry || differ(first, arc)) return { from: -1, arcs: [first, arc] };
    }
  }
  return undefined;
}

/** `unfolding` with ε for each weight of ⊤; undefined if one of those can reach an output. */
function withoutTop(unfolding: Unfolding, outputCount: number): Unfolding | undefined {
  const { initial, transitions } = unfolding;
  const final = unfolding.final(range(outputCount)).values;
  const ends = positionsWhere(final.length, (state) => !final.isEpsilon(state));
  const useful = reachable(graphOf(final.length, transitions.to, transitions.from), ends);
  const harmful =
    final.hasTop ||
    useful.some((isUseful, state) => isUseful && initial.values.isTop(state)) ||
    transitions.to.some((state, t) => useful[state] && transitions.weight.values.isTop(t));
  if (harmful) return undefined;
  const lowered = ({ values }: Constants) =>
    new Constants(Column.of(values.toArray().map((value) => (value.isTop ? Value.EPSILON : value))));
  const weight = lowered(transitions.weight);
  return { ...unfolding, byValues: true, initial: lowered(initial), transitions: { ...transitions, weight } };
}

function readSteps(system: System, budget: Budget, options: LinearOptions): LinearSteps | Obstacle {
  const { free, planning } = compile(system);
  if (planning) return { obstacle: `its controller plans (${planning.type})` };
  if (free.length > 0 && !options.markInputs) {
    return { obstacle: `the input ${quoted(system.inputs[free[0]].name)} is free` };
  }
  const comparison = whyComparesNumbers(system);
  if (comparison) return { obstacle: comparison };
  try {
    return new LinearSteps(system, options.formulas ?? false, budget);
  } catch (error) {
    if (error instanceof NotLinear) return { obstacle: error.message };
    throw error;
  }
}

/**
 * The automaton that gives a word the largest output over the runs of `system`. Its size is polynomial, unless a
 * condition needs supports: `finite`, a comparison with ε, `not alive`, `otherwise` after one of those or after
 * `alive`, or `alive` in a system that has inputs, constants, lags or ⊤.
 */
export function unfold(system: System, budget: Budget, options: LinearOptions = {}): Unfolding | Obstacle {
  const steps = readSteps(system, budget, options);
  if ("obstacle" in steps) return steps;
  const machine = compile(system);
  const { cells } = steps;
  const deadIsFinal = !steps.hasConstants && !steps.top && cells.count === cells.variableCount + 1;
  const graph = merged(
    (options.supports ? undefined : graphByModes(machine, deadIsFinal, budget)) ?? graphBySupports(machine, budget),
    (arc) => steps.keyOf(arc),
    (mode) => steps.outputs[mode],
  );
  const unfolder = new Unfolder(machine, steps, graph, budget);
  const initial = unfolder.start();
  const transitions = unfolder.transitions();
  const unfolding: Unfolding = {
    system,
    graph,
    byValues: graph.bySupports,
    cells,
    node: unfolder.states.first.view(),
    cell: unfolder.states.second.view(),
    fork: forkOf(steps, graph),
    initial: unfolder.byState(initial),
    transitions,
    final: (outputs) => unfolder.final(outputs),
  };
  if (!steps.top) return unfolding;
  return withoutTop(unfolding, system.outputs.length) ?? { obstacle: `${steps.top} holds ⊤` };
}

export interface LinearAutomaton {
  /** Gives each word the largest of these outputs over its runs. All have the same states and transitions. */
  automaton(outputs: readonly number[]): WeightedAutomaton;
  /** True if it is proved that no word has two runs. Without the option `supports`, false may be too cautious. */
  readonly oneRun: boolean;
}

/** `unfold` as a table, for any machine. */
export function linearAutomaton(
  machine: Machine,
  budget: Budget,
  options: LinearOptions = {},
): LinearAutomaton | Obstacle {
  const { model, letters, free } = machine;
  if (!isSystem(model)) return { automaton: () => machine.automaton as WeightedAutomaton, oneRun: true };
  const unfolding = unfold(model, budget, options);
  if ("obstacle" in unfolding) return unfolding;
  const { initial, transitions, final, fork } = unfolding;
  const letterCount = letters.length * (1 + free.length);
  return {
    automaton: (outputs) =>
      buildWeighted(letterCount, initial.values, final(outputs).values, transitions, transitions.weight.values),
    oneRun: !fork,
  };
}
