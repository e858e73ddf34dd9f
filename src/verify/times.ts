/** Which cells and inputs are times, so that moving them all by one amount changes no decision and no atom. */

import type { Budget } from "../budget/budget";
import { Value } from "../numbers/value";
import { range } from "../util/lists";
import { atomsIn, CIRCUITS, inOrder, inputsOf, type Node, sources, type Wire } from "./circuit";
import type { Monitor } from "./monitor";
import { MonitorStepper } from "./steps";

/** By cell, and by open input: whether it moves in a shift. The others, such as counters and durations, stay. */
export interface Times {
  readonly cells: readonly boolean[];
  readonly open: readonly boolean[];
}

/** Circuits that leave every condition open, since any cell may be ε or ⊤. */
const UNFOLDED: typeof CIRCUITS = {
  ...CIRCUITS,
  plus: (a, b) => (a.offset.isTop && b.node ? b : b.offset.isTop && a.node ? a : CIRCUITS.plus(a, b)),
  isFinite: (a) => ({ op: "atom", atom: { below: a, above: a } }),
  holds: (_, below, above) => ({ op: "atom", atom: { below, above } }),
};

/** The pairs of wires that have to move alike in each step. */
function pairsOf(monitor: Monitor, cells: readonly Wire[], open: readonly Wire[], budget: Budget): (readonly Wire[])[] {
  const { machine, atoms } = monitor;
  const stepper = new MonitorStepper(monitor, UNFOLDED, budget, 6);
  const pairs: (readonly Wire[])[] = [];
  const conditions = [stepper.inRange(open)];
  for (const mode of range(machine.ignoresMode ? 1 : machine.modes.length)) {
    for (const choice of machine.initialChoice < 0 ? [-1] : range(machine.choices.length)) {
      const state = { control: { mode, choice, phase: 0 }, cells };
      for (const step of machine.letters.flatMap((_, letter) => stepper.steps(state, letter, open))) {
        conditions.push(step.when, ...atoms.map((_, atom) => step.holds({ op: "atom", atom })));
        for (const [cell, wire] of step.state().cells.entries()) pairs.push([cells[cell], wire]);
      }
    }
  }
  return pairs.concat(conditions.flatMap(atomsIn).map(({ below, above }) => [below, above]));
}

/** Everything is taken for a time, until it is found to be compared or joined with what is none. */
export function timesOf(monitor: Monitor, budget: Budget): Times {
  const [cells, open] = [sources("cell", monitor.width), sources("open", monitor.open.length)];
  const outer = pairsOf(monitor, cells, open, budget).filter((pair) => pair.every(({ offset }) => offset.isFinite));
  const nodes = inOrder(
    outer.flatMap((pair) => pair.flatMap(({ node }) => node ?? [])),
    inputsOf,
  );
  const pairs = [...nodes.flatMap((node) => (node.op === "max" || node.op === "min" ? [node.args] : [])), ...outer];
  const staying = new Set<Node | undefined>();
  const degrees = new Map<Node | undefined, Value>([[undefined, Value.ZERO]]);
  const degreeOf = (node?: Node) => degrees.get(node) as Value;
  for (;;) {
    budget.spend(10 * (nodes.length + pairs.length));
    for (const node of nodes) {
      const [first, second] = "args" in node ? node.args.map((arg) => degreeOf(arg.node)) : [];
      if (node.op === "scale") degrees.set(node, degreeOf(node.arg).times(node.factor));
      else if ("index" in node) degrees.set(node, staying.has(node) ? Value.ZERO : Value.ONE);
      else degrees.set(node, node.op === "sum" ? first.plus(second) : first);
    }
    const clashes = pairs.filter(([a, b]) => !degreeOf(a.node).equals(degreeOf(b.node)));
    if (clashes.length === 0) break;
    // What is compared with a constant is surely no time. Of a sum of two times, one is a duration.
    const isConstant = ({ node }: Wire) => !node;
    const sure = clashes.filter((pair) => pair.some(isConstant));
    const sides = (sure.length > 0 ? sure : clashes.slice(0, 1)).flatMap((pair) =>
      pair.flatMap(({ node }) => node ?? []),
    );
    const moving = (node: Node) => degreeOf(node).sign !== 0;
    const suspects = inOrder(sides.filter(moving), (node) => inputsOf(node).filter(moving));
    const sum = suspects.find((node) => node.op === "sum" && inputsOf(node).every(moving));
    const duration = sure.length === 0 && sum && inputsOf(sum).findLast(({ op }) => op === "open");
    for (const node of duration ? [duration] : suspects) staying.add(node);
  }
  const moves = (wires: readonly Wire[]) => wires.map(({ node }) => !staying.has(node));
  return { cells: moves(cells), open: moves(open) };
}
