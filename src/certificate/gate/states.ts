/** All the states that runs reach, up to a shift in time, each with the most by which it can be ahead of the clock. */

import type { Budget } from "../../budget/budget";
import { type Config, configKey } from "../../machine/config";
import { Evaluator } from "../../machine/evaluate";
import { EXACT } from "../../maxplus/domain";
import { whyHasSets } from "../../model/sets";
import { Value } from "../../numbers/value";
import { ClosedSystem } from "../../performance/closed-system";
import { Brancher } from "../../semantics/branches";
import { realText } from "../../solver/smt/smtlib";
import { NUMBERS } from "../../verify/steps";
import { upToShift } from "../claims";
import { counterCells } from "../counters";
import { all, compared, number, same, shifted, TRUE } from "../terms";
import { type Gate, gainOf, type Invariant, type Place } from "./obligations";

interface Node {
  /** With its first time at 0. */
  readonly config: Config;
  readonly steps: number;
  /** The most by which that time is above the clock. */
  lead: Value;
}

export function byStates(gate: Gate, budget: Budget): Invariant | undefined {
  const { machine, inputs, limit, length } = gate;
  if (inputs.covered.length > 0 || whyHasSets(machine.model)) return undefined;
  const counters = counterCells(machine, budget);
  const isTimed = length === undefined;
  const held = counters.reduced.inputs.map(
    ({ name }) => inputs.values[machine.inputs.findIndex((input) => input.name === name)],
  );
  const degree = isTimed ? new ClosedSystem(counters.reduced, held).degree : undefined;
  /** Whether the outputs move with the times. If not, they take finitely many values, and the clock must not fall. */
  const isTied = degree?.equals(Value.ONE) === true;
  const moves = (cell: number) => (isTied || degree?.sign === 0) && !counters.cells.has(cell);
  const anchorOf = (cells: readonly Value[]) => cells.findIndex((value, cell) => value.isFinite && moves(cell));
  const [brancher, evaluator] = [new Brancher(machine, NUMBERS), new Evaluator(machine, EXACT)];
  const [nodes, open] = [new Map<string, Node>(), new Set<Node>()];
  const admit = (end: Config, steps: number, lead: Value) => {
    const values = [...end.state, ...end.held];
    budget.spend(300 + 100 * values.length);
    const shift = values[anchorOf(values)];
    const cells = values.map((value, cell) => (shift && moves(cell) ? value.minus(shift) : value));
    const [state, kept] = [cells.slice(0, end.state.length), cells.slice(end.state.length)];
    const config = { mode: machine.ignoresMode ? 0 : end.mode, choice: end.choice, state, held: kept };
    const [key, ahead] = [`${steps};${configKey(config)}`, shift && isTied ? lead.plus(shift) : Value.ZERO];
    const node = nodes.get(key) ?? { config, steps, lead: Value.EPSILON };
    budget.hold(nodes.set(key, node).size);
    if (ahead.compare(node.lead) <= 0) return;
    node.lead = ahead;
    open.add(node);
  };
  for (const { mode, state } of machine.initial) {
    admit(
      { mode, choice: machine.initialChoice, state: evaluator.initialState(state), held: machine.initialHeld },
      0,
      Value.ZERO,
    );
  }
  let margin = Value.EPSILON;
  for (const node of open) {
    open.delete(node);
    const steps = isTimed ? 0 : node.steps + 1;
    for (const letter of node.steps === length ? [] : machine.letters.keys()) {
      const lead = isTied ? node.lead.minus(gainOf(gate, letter)) : Value.ZERO;
      for (const branch of brancher.branches(node.config, letter, inputs.values)) {
        const end = branch.end();
        admit(end, steps, lead);
        const outputs =
          isTimed || steps === length ? evaluator.apply(machine.output(end.mode), end.state, branch.inputs) : [];
        for (const output of outputs) margin = margin.max(output.plus(lead));
      }
    }
  }
  if (isTimed ? margin.isTop || (!isTied && limit.sign < 0) : margin.compare(limit) > 0) return undefined;
  const places = Array.from(nodes.values(), ({ config: { mode, choice, state, held }, steps, lead }): Place => {
    const values = [...state, ...held];
    const anchor = anchorOf(values);
    const timing = (cells: readonly string[], clock: string) => {
      if (!isTied) return isTimed ? `(>= ${clock} 0.0)` : same(clock, realText(Value.of(steps)));
      return anchor < 0 ? TRUE : compared(cells[anchor], "<=", shifted(number(clock), lead));
    };
    return { mode, choice, claim: (cells, clock) => all([upToShift(values, moves)(cells), timing(cells, clock)]) };
  });
  return { places, margin };
}
