/** All the states that runs reach, up to a shift in time, each with the most by which it can be ahead of the clock. */

import type { Budget } from "../../budget/budget";
import { kindOf } from "../../invariant/equalities";
import { type Config, mapConfig } from "../../machine/config";
import { Evaluator } from "../../machine/evaluate";
import { whyHasSets } from "../../model/sets";
import { Value } from "../../numbers/value";
import { ClosedSystem } from "../../performance/closed-system";
import { Brancher } from "../../semantics/branches";
import { counterCells } from "../counters";
import { all, compared, constant, number, ofKinds, same, shifted, stepText, TRUE } from "../terms";
import { below, type Ceiling, ceilings, exactly } from "./ceiling";
import { type Gate, gainOf, type Invariant, type Place } from "./obligations";

interface Node {
  readonly config: Config<Ceiling>;
  readonly steps: number;
  /** The cell of the latest time, which is at 0; −1 if there is none. */
  readonly anchor: number;
  /** The most by which that time is above the clock. */
  lead: Value;
}

function placeOf(
  { config, steps, anchor, lead }: Node,
  moves: (cell: number) => boolean,
  clock: "tied" | "rises" | "counts",
): Place {
  const claim = (cells: readonly string[], time: string, k: string) => {
    const claims = [...config.state, ...config.held].map(({ offset, isExact }, cell) => {
      if (!offset.isFinite || cell === anchor) return isExact ? ofKinds(cells[cell], kindOf(offset)) : TRUE;
      return compared(
        cells[cell],
        isExact ? "==" : "<=",
        moves(cell) ? shifted(cells[anchor], offset) : constant(offset),
      );
    });
    const tied = anchor < 0 ? TRUE : compared(cells[anchor], "<=", shifted(number(time), lead));
    return all([...claims, { tied, rises: `(>= ${time} 0.0)`, counts: same(k, stepText(steps)) }[clock]]);
  };
  return { mode: config.mode, choice: config.choice, steps, claim };
}

/** With a `window`: of a time that is more than so many times the limit behind the latest, only that is kept. */
export const byStates =
  (window?: number) =>
  (gate: Gate, budget: Budget): Invariant | undefined => {
    const { machine, inputs, limit, length } = gate;
    if (inputs.covered.length > 0 || whyHasSets(machine.model)) return undefined;
    const counters = counterCells(machine, budget);
    const isTimed = length === undefined;
    const positionOf = (name: string) => machine.inputs.findIndex((input) => input.name === name);
    const held = counters.reduced.inputs.map(({ name }) => inputs.values[positionOf(name)]);
    const degree = isTimed ? new ClosedSystem(counters.reduced, held).degree : undefined;
    /** Whether the outputs move with the times. If not, they take finitely many values, and the clock must not fall. */
    const isTied = degree?.equals(Value.ONE) === true;
    if (window ? !isTied || limit.sign <= 0 : isTimed && !isTied && limit.sign < 0) return undefined;
    const floor = window ? limit.times(Value.of(-window)) : Value.EPSILON;
    const moves = (cell: number) => (isTied || degree?.sign === 0) && !counters.cells.has(cell);
    const domain = ceilings(true);
    const [brancher, evaluator] = [new Brancher(machine, domain), new Evaluator(machine, domain)];
    const [nodes, open] = [new Map<string, Node>(), new Set<Node>()];
    /** False if no time is known exactly, so that there is none to measure the others by. */
    const admit = (end: Config<Ceiling>, steps: number, lead: Value): boolean => {
      const values = [...end.state, ...end.held];
      budget.spend(300 + 100 * values.length);
      const times = values.map(({ offset, isExact }, cell) =>
        isExact && offset.isFinite && moves(cell) ? offset : Value.EPSILON,
      );
      const shift = times.reduce((a, b) => a.max(b), Value.EPSILON);
      if (shift.isEpsilon && values.some(({ isExact }) => !isExact)) return false;
      const cells = values.map((value, cell) => {
        if (!moves(cell) || !value.offset.isFinite) return value;
        const offset = value.offset.minus(shift);
        return offset.compare(floor) <= 0 ? below(floor) : { ...value, offset };
      });
      const [state, kept] = [cells.slice(0, end.state.length), cells.slice(end.state.length)];
      const config = { mode: machine.ignoresMode ? 0 : end.mode, choice: end.choice, state, held: kept };
      const key = [
        steps,
        config.mode,
        config.choice,
        ...cells.map(({ offset, isExact }) => (isExact ? "" : "<") + offset.toFraction()),
      ].join();
      const anchor = shift.isFinite ? times.findIndex((time) => time.equals(shift)) : -1;
      const node = nodes.get(key) ?? { config, steps, anchor, lead: Value.EPSILON };
      budget.hold(nodes.set(key, node).size);
      const ahead = anchor >= 0 && isTied ? lead.plus(shift) : Value.ZERO;
      if (ahead.compare(node.lead) > 0) open.add(node);
      node.lead = node.lead.max(ahead);
      return true;
    };
    for (const { mode, state } of machine.initial) {
      const first = mapConfig({ mode, choice: machine.initialChoice, state: [], held: machine.initialHeld }, exactly);
      admit({ ...first, state: evaluator.initialState(state) }, 0, Value.ZERO);
    }
    const given = inputs.values.map(exactly);
    let margin = Value.EPSILON;
    for (const node of open) {
      open.delete(node);
      const steps = isTimed ? 0 : node.steps + 1;
      for (const letter of node.steps === length ? [] : machine.letters.keys()) {
        const lead = isTied ? node.lead.minus(gainOf(gate, letter)) : Value.ZERO;
        for (const branch of brancher.branches(node.config, letter, given)) {
          const end = branch.end();
          if (!admit(end, steps, lead)) return undefined;
          const outputs =
            isTimed || steps === length ? evaluator.apply(machine.output(end.mode), end.state, branch.inputs) : [];
          if (!isTimed && !outputs.some(({ offset }) => offset.isFinite)) continue;
          for (const { offset } of outputs) margin = margin.max(offset.plus(lead));
        }
      }
      if (isTimed ? margin.isTop : margin.compare(limit) > 0) return undefined;
    }
    const clock = isTied ? "tied" : isTimed ? "rises" : "counts";
    return { places: Array.from(nodes.values(), (node) => placeOf(node, moves, clock)), margin };
  };
