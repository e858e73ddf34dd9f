import type { Budget } from "../../budget/budget";
import { compile } from "../../machine/compile";
import { Constants } from "../../model/constants";
import type { System } from "../../model/model";
import { Column } from "../../numbers/column";
import { Value } from "../../numbers/value";
import { type ShiftArc, type ShiftGraph, shiftGraph } from "../../semantics/shift-graph";
import { cached } from "../../util/lists";
import { listed } from "../../util/text";
import type { Table } from "./linear-to-mpa";
import { noAutomaton, twoRuns, twoStarts } from "./no-automaton";

const outputIsTop = (when: string) => noAutomaton(`its output is ⊤ ${when}`, "an automaton gives finite values or ε");

/** Refuses a system at the first arc that shows a second run or an output of ⊤, even if its graph has no end. */
function watcher(system: System): (arc: ShiftArc) => void {
  /** By node: the arc by which the search found it. */
  const foundBy = new Map<number, ShiftArc>();
  let previous: ShiftArc | undefined;
  const after = (last: ShiftArc | undefined) => {
    const word: string[] = [];
    for (let arc = last; arc; arc = foundBy.get(arc.from)) word.push(system.alphabet[arc.letter]);
    return word.length === 0 ? "at the start" : `after the word ${listed(word.reverse(), 30)}`;
  };
  return (arc) => {
    if (arc.step.output[0].isTop) throw outputIsTop(after(arc));
    if (previous?.from === arc.from && previous.letter === arc.letter) {
      throw twoRuns(system, after(foundBy.get(arc.from)), arc.letter, previous.step.move, arc.step.move);
    }
    if (arc.to > arc.from && !foundBy.has(arc.to)) foundBy.set(arc.to, arc);
    previous = arc;
  };
}

function checkStarts(system: System, { initial, outputs, arcs, offset }: ShiftGraph): void {
  const ends = new Map<number, string>();
  for (const { node, shift } of initial) {
    if (outputs[node][0].isTop) throw outputIsTop("at the start");
    for (const arc of arcs.slice(offset[node], offset[node + 1])) {
      const end = `${arc.to};${shift.plus(arc.shift)}`;
      if (cached(ends, arc.letter, () => end) !== end) throw twoStarts(system, arc.letter);
    }
  }
}

const constantsOf = (values: readonly Value[]) => new Constants(Column.of(values));

/**
 * The automaton of a shift-invariant system: a state for each configuration up to a shift, named `mode.1`,
 * `mode.2`, …, and the shifts for weights. Throws a `UserError` if a word has two runs or the output is ⊤.
 */
export function shiftTable(system: System, budget: Budget): Table {
  const graph = shiftGraph(compile(system), budget, watcher(system));
  checkStarts(system, graph);
  const { nodes, arcs, outputs } = graph;
  const initial = nodes.map(() => Value.EPSILON);
  for (const { node, shift } of graph.initial) initial[node] = initial[node].max(shift);
  const counts = new Int32Array(system.modes.length);
  return {
    states: nodes.map(({ mode }) => `${system.modes[mode].name}.${++counts[mode]}`),
    initial: constantsOf(initial),
    final: constantsOf(outputs.map(([y]) => y)),
    transitions: {
      from: Int32Array.from(arcs, ({ from }) => from),
      letter: Int32Array.from(arcs, ({ letter }) => letter),
      to: Int32Array.from(arcs, ({ to }) => to),
      weight: constantsOf(arcs.map(({ shift }) => shift)),
    },
  };
}
