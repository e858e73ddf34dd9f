/**
 * The least ceilings on the cells, in each mode, that every step keeps whatever its guards say. For a linear model
 * they are the longest paths with the limit taken off each step: a potential.
 */

import type { Budget } from "../../budget/budget";
import { type Config, vectorKey } from "../../machine/config";
import { Evaluator } from "../../machine/evaluate";
import { Value } from "../../numbers/value";
import { Brancher } from "../../semantics/branches";
import { counterCells } from "../counters";
import { all, compared, constant, number, same, shifted, stepText, TRUE } from "../terms";
import { below, type Ceiling, ceilings, exactly } from "./ceiling";
import { type Gate, gainOf, type Invariant, type Place } from "./obligations";

/** A ceiling that has risen this often is tied to the clock. */
const RISES_OF_A_CONSTANT = 4;
/** One that has risen this many times more than there are cells in all places is given up. */
const SPARE_RISES = 300;

interface Node {
  readonly config: Config<Ceiling>;
  readonly steps: number;
  readonly cells: Ceiling[];
  readonly rises: number[];
}

export function byCeilings(gate: Gate, budget: Budget): Invariant | undefined {
  const { machine, inputs, limit, length } = gate;
  const isTimed = length === undefined;
  const neverFalls = !isTimed || limit.sign >= 0;
  const domain = ceilings(neverFalls);
  const [brancher, evaluator] = [new Brancher(machine, domain), new Evaluator(machine, domain)];
  const counters = counterCells(machine, budget).cells;
  const given = [
    ...machine.inputs.map(({ high }, i) => (inputs.covered.includes(i) ? below(high) : exactly(inputs.values[i]))),
    ...machine.picked.map(() => below(Value.TOP)),
  ];
  /** `value`, which is about the clock before it gained `gain`, with a slope of 0 or 1. */
  const later = ({ slope, offset }: Ceiling, gain: Value, isTied: boolean): Ceiling => {
    if (!isTimed || !offset.isFinite || (slope.sign === 0 && !isTied && neverFalls)) return below(offset);
    const fits = neverFalls ? slope.compare(Value.ONE) <= 0 : slope.equals(Value.ONE);
    return fits ? below(offset.minus(gain), Value.ONE) : below(Value.TOP);
  };
  const [nodes, open] = [new Map<string, Node>(), new Set<Node>()];
  const admit = (config: Config<Ceiling>, steps: number, gain: Value) => {
    const values = [...config.state, ...config.held];
    budget.spend(50 + 30 * values.length);
    const counts = Array.from(counters, (cell) => values[cell].offset);
    const key = `${[steps, machine.ignoresMode || config.mode, config.choice]};${vectorKey(counts)}`;
    const cells = values.map((value, cell) => (counters.has(cell) ? value : below(Value.EPSILON)));
    const node = nodes.get(key) ?? { config, steps, cells, rises: values.map(() => 0) };
    if (!nodes.has(key)) open.add(node);
    budget.hold(nodes.set(key, node).size);
    for (const [cell, old] of node.cells.entries()) {
      if (counters.has(cell)) continue;
      const isTied = old.slope.sign > 0 || node.rises[cell] >= RISES_OF_A_CONSTANT;
      const joined = domain.max(old, later(values[cell], gain, isTied));
      if (old.offset.isTop || (joined.offset.equals(old.offset) && joined.slope.equals(old.slope))) continue;
      const isHopeless = isTimed && ++node.rises[cell] > SPARE_RISES + nodes.size * values.length;
      node.cells[cell] = isHopeless ? below(Value.TOP) : joined;
      open.add(node);
    }
  };
  let margin = Value.EPSILON;
  const show = ({ mode, state }: Config<Ceiling>, read: readonly Ceiling[], gain: Value) => {
    for (const output of evaluator.apply(machine.output(mode), state, read))
      margin = margin.max(later(output, gain, true).offset);
  };
  for (const { mode, state, free } of machine.starts) {
    const atStart = (value: Value) => (neverFalls ? exactly(value) : below(value, Value.ONE));
    const variables = state
      .toArray()
      .map((value, i) =>
        free.includes(i)
          ? below(neverFalls ? Value.ZERO : Value.TOP, Value.ONE)
          : counters.has(i)
            ? exactly(value)
            : atStart(value),
      );
    const config = {
      mode,
      choice: machine.initialChoice,
      state: evaluator.withHistory(variables),
      held: machine.initialHeld.map(atStart),
    };
    admit(config, 0, Value.ZERO);
  }
  for (const node of open) {
    open.delete(node);
    if (node.steps === length) continue;
    const { width } = machine.memory;
    const config = { ...node.config, state: node.cells.slice(0, width), held: node.cells.slice(width) };
    const steps = isTimed ? 0 : node.steps + 1;
    for (const letter of machine.letters.keys()) {
      for (const branch of brancher.branches(config, letter, given)) {
        const end = branch.end();
        admit(end, steps, gainOf(gate, letter));
        if (isTimed || steps === length) show(end, branch.inputs, gainOf(gate, letter));
      }
    }
    if (isTimed ? margin.isTop : margin.compare(limit) > 0) return undefined;
  }
  const places = Array.from(
    nodes.values(),
    ({ config: { mode, choice }, steps, cells: known }): Place => ({
      mode,
      choice,
      steps,
      claim: (cells, clock, k) =>
        all([
          isTimed ? (neverFalls ? `(>= ${clock} 0.0)` : TRUE) : same(k, stepText(steps)),
          ...known.map(({ slope, offset }, cell) => {
            if (counters.has(cell)) return compared(cells[cell], "==", constant(offset));
            return offset.isTop
              ? TRUE
              : compared(cells[cell], "<=", slope.sign > 0 ? shifted(number(clock), offset) : constant(offset));
          }),
        ]),
    }),
  );
  return { places, margin };
}
