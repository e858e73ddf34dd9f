/** A potential of `analyze` as an invariant: it is never more than a constant above the clock. */

import type { Budget } from "../../budget/budget";
import { kindOf } from "../../invariant/equalities";
import { mapConfig } from "../../machine/config";
import { Evaluator } from "../../machine/evaluate";
import { whyHasSets } from "../../model/sets";
import { Value } from "../../numbers/value";
import { ClosedSystem } from "../../performance/closed-system";
import type { Average } from "../../performance/evidence";
import { potentialsOf } from "../../performance/potential";
import { Effort, Problem } from "../../performance/problem";
import { timesOf } from "../../performance/states/frontier";
import type { Control } from "../../performance/timing/control";
import { type AbstractDomain, Brancher } from "../../semantics/branches";
import { SUPPORTS } from "../../semantics/support";
import { all, any, combined, compared, constant, finite, not, number, ofKinds, shifted, stepText } from "../terms";
import { OPEN } from "./ceiling";
import { type Gate, gainOf, type Invariant, type Place } from "./obligations";

const size = (value: Value) => (value.isFinite ? value.max(value.negated()) : Value.ZERO);
const largest = (values: readonly Value[]) => values.reduce((most, value) => most.max(size(value)), Value.ZERO);

/** How far from 0 a value can be, if it is finite. */
const SIZES: AbstractDomain<Value, number> = {
  constant: size,
  max: (a, b) => a.max(b),
  min: (a, b) => a.max(b),
  plus: (a, b) => a.plus(b),
  times: (factor) => (a) => a.times(size(factor)),
  isFinite: () => OPEN,
  holds: () => OPEN,
};

/** Of the runs that get to a control state past no lasting one. */
interface Arrival {
  /** How far from 0 their cells, outputs and clock can be. */
  readonly size: Value;
  readonly steps: number;
}

function earlyArrivals(gate: Gate, { initial, edges, states, lasting }: Control, budget: Budget): Map<number, Arrival> {
  const { machine, inputs } = gate;
  const [brancher, evaluator] = [new Brancher(machine, SIZES), new Evaluator(machine, SIZES)];
  const given = machine.inputs.map(({ low, high }, i) => largest([low, high, inputs.values[i]]));
  const first = largest([...machine.initialHeld, ...machine.initial.flatMap(({ state }) => state.toArray())]);
  const arrivals = new Map(initial.map((state) => [state, { size: first, steps: 0 }]));
  const open = new Set(initial);
  for (const from of open) {
    open.delete(from);
    const [{ size: before, steps }, { config }] = [arrivals.get(from) as Arrival, states[from]];
    if (lasting[from] || !config) continue;
    for (const { to, letter } of edges.filter((edge) => edge.from === from)) {
      budget.spend(edges.length + 100 * config.state.length);
      const reached = brancher
        .branches(
          mapConfig(config, () => before),
          letter,
          given,
        )
        .flatMap((branch) => {
          const end = branch.end();
          return [...timesOf(end), ...evaluator.apply(machine.output(end.mode), end.state, branch.inputs)];
        });
      const after = largest([...reached, before.plus(size(gainOf(gate, letter)))]);
      const known = arrivals.get(to) ?? { size: Value.ZERO, steps: 0 };
      if (after.compare(known.size) <= 0 && steps < known.steps) continue;
      arrivals.set(to, { size: after.max(known.size), steps: Math.max(steps + 1, known.steps) });
      open.add(to);
    }
  }
  return arrivals;
}

const averageText = ({ weights, offset }: Average, cells: readonly string[]) =>
  shifted(
    combined(
      "sum",
      Array.from(weights, ([cell, weight]) => `(mp.times ${constant(weight)} ${cells[cell]})`),
    ),
    offset,
  );

export function byPotential(gate: Gate, budget: Budget): Invariant | undefined {
  const { machine, inputs, limit, length } = gate;
  if (length !== undefined || whyHasSets(machine.model)) return undefined;
  const problem = new Problem(new ClosedSystem(machine, inputs.values), new Effort(budget, 1));
  const prove = potentialsOf(problem, inputs.covered, budget);
  const evidence = prove(limit) ?? (gate.worst.equals(limit) ? undefined : prove(gate.worst));
  if (!evidence) return undefined;
  const { control, averages } = evidence;
  const arrivals = earlyArrivals(gate, control, budget);
  const head = largest(Array.from(arrivals.values(), (arrival) => arrival.size)).times(Value.of(2));
  const lead = averages.flat().reduce((most, { offset }) => most.max(head.plus(offset)), head);
  const places = control.states.map(({ mode, choice, config }, state): Place => {
    const kinds = (config ? timesOf(config) : []).map((support) => kindOf(SUPPORTS.toValue(support)));
    const { size: most, steps } = arrivals.get(state) ?? { size: Value.ZERO, steps: 0 };
    const isSmall = (time: string) =>
      any([
        not(finite(time)),
        all([compared(constant(most.negated()), "<=", time), compared(time, "<=", constant(most))]),
      ]);
    const bounds = (cells: readonly string[], clock: string, k: string) =>
      control.lasting[state]
        ? averages[state].map((average) => compared(averageText(average, cells), "<=", shifted(clock, lead)))
        : [...[...cells, clock].map(isSmall), `(<= ${k} ${stepText(steps)})`];
    return {
      mode,
      choice,
      claim: (cells, clock, k) =>
        all([...kinds.map((kind, i) => ofKinds(cells[i], kind)), ...bounds(cells, number(clock), k)]),
    };
  });
  const gains = machine.letters.map((_, letter) => gainOf(gate, letter));
  // Only these can have an output of ⊤.
  const passing = [...arrivals].filter(([state]) => !control.lasting[state]);
  const early = passing.reduce((most, [, { steps }]) => Math.max(most, steps), 0);
  return { places, margin: lead.plus(evidence.margin).plus(largest(gains)), early };
}
