/** One side of a question as max-plus automata over the letters of the question. */

import { isDeterministic } from "../../automata/ambiguity";
import { type Automaton, buildAutomaton, type WeightedAutomaton } from "../../automata/automaton";
import { reduce } from "../../automata/minimize";
import { relabel, withEmptyWord } from "../../automata/transform";
import { inUnits, relabelled, trimmed, type Units, type WholeAutomaton } from "../../automata/weighted/whole";
import type { Budget } from "../../budget/budget";
import type { Machine } from "../../machine/machine";
import { graphByModes, graphBySupports } from "../../semantics/control-graph";
import { type LinearAutomaton, linearAutomaton } from "../../semantics/linear-automaton";
import { cached, IntList } from "../../util/lists";
import type { Question, Side } from "../question";
import { isAboutRelations } from "../runs/traits";

/** Tracking supports shows that some seeming forks never happen, but can take exponential work. */
const WORK_ON_FORKS = 300_000;

const views = new WeakMap<Machine, LinearAutomaton | null>();

/** The automata of a linear machine whose switching ignores numbers; null for any other. */
export const linearViewOf = (machine: Machine, budget: Budget): LinearAutomaton | null =>
  cached(views, machine, () => {
    const view = linearAutomaton(machine, budget, { markInputs: true });
    if ("obstacle" in view) return null;
    if (view.oneRun) return view;
    const finer = budget.within(WORK_ON_FORKS, (share) =>
      linearAutomaton(machine, share, { markInputs: true, supports: true }),
    );
    // If it was the caller's share that ran out, the next call has to try again.
    budget.spend();
    return finer && "oneRun" in finer && finer.oneRun ? finer : view;
  });

/** The count of letters of the question, with a marked copy of them for each input. */
export const markedLetters = ({ letters, inputs }: Question): number => letters.length * (1 + inputs.length);

/** By letter of the machine: that of the question. */
function plainLetters({ machine, letter }: Side): Int32Array {
  const letterOf = new Int32Array(machine.letters.length);
  letter.forEach((own, shared) => {
    if (own >= 0) letterOf[own] = shared;
  });
  return letterOf;
}

/** A table of `linearViewOf`, trimmed, over the marked letters of the question. */
export function seriesOf(question: Question, side: Side, table: WeightedAutomaton, units: Units): WholeAutomaton {
  const plain = plainLetters(side);
  const marks = [0, ...side.machine.free.map((input) => 1 + side.input.indexOf(input))];
  const letterOf = marks.flatMap((mark) => Array.from(plain, (letter) => letter + mark * question.letters.length));
  return trimmed(relabelled(inUnits(table, units), Int32Array.from(letterOf), markedLetters(question)));
}

/** Accepts the words that have a run. For an automaton those are the accepted ones, unless it takes part as a system. */
export function runsOf(question: Question, side: Side, budget: Budget): Automaton {
  const { automaton } = side.machine;
  const own = automaton && isAboutRelations(question) ? withEmptyWord(allFinal(automaton), true) : automaton;
  return relabel(own ?? controlAutomaton(side.machine, budget), plainLetters(side), question.letters.length);
}

export const allFinal = (automaton: Automaton): Automaton => ({ ...automaton, final: automaton.final.map(() => 1) });

/** Whether all runs of a linear `machine` on one word, the empty one included, can go on by the same letters. */
export function neverBranches(machine: Machine, budget: Budget): boolean {
  if (machine.automaton) return true;
  const control = reduce(controlAutomaton(machine, budget), budget);
  return control.initial.length === 1 && isDeterministic(control);
}

function controlAutomaton(machine: Machine, budget: Budget): Automaton {
  const { nodes, initial } = graphByModes(machine, false, budget) ?? graphBySupports(machine, budget);
  const [from, letter, to] = [new IntList(), new IntList(), new IntList()];
  nodes.forEach(({ arcs }, node) => {
    budget.spend(1 + arcs.length);
    for (const arc of arcs) {
      from.push(node);
      letter.push(arc.letter);
      to.push(arc.to);
    }
  });
  const starts = new Uint8Array(nodes.length);
  for (const node of initial) starts[node] = 1;
  const transitions = { from: from.view(), letter: letter.view(), to: to.view() };
  return buildAutomaton(machine.letters.length, starts, new Uint8Array(nodes.length).fill(1), transitions);
}
