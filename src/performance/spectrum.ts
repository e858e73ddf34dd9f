/** The spectral theory of the matrix that a repeated word applies to the state of a linear model. */

import type { Budget } from "../budget/budget";
import { reachable } from "../graph/graph";
import { shapeOf } from "../machine/classify";
import { cyclicityOf, transientOf } from "../maxplus/powers";
import { Value } from "../numbers/value";
import { range } from "../util/lists";
import { Study } from "./study";
import { Subject } from "./subject";

/** Everything here counts whole repetitions of the word, not letters or rewards. */
export interface Spectrum {
  readonly eigenvalue: Value;
  /** By variable, with largest entry 0. It is computed on demand. */
  eigenvector(): Value[];
  /** Absent if parts of the matrix grow at different rates, so that its powers never repeat. */
  readonly cyclicity?: bigint;
  /** Absent also if it would take more than its share of work. */
  readonly transient?: bigint;
}

/** The component of the cycle time if it has an eigenvector; else that of the largest eigenvalue. */
function eigenComponent({ timing }: Study): number {
  const { rates, outputs } = timing;
  const { ratios } = rates;
  const [own, largest] = [rates.leader(outputs), ratios.largest()];
  if (own < 0) return largest;
  if (ratios.compare(own, largest) === 0) return own;
  const after = reachable(ratios.sorted, ratios.membersOf(own));
  return ratios.compare(
    ratios.largest((each) => after[ratios.firstOf(each)] === 1),
    own,
  ) > 0
    ? largest
    : own;
}

/** By rows, the transpose of the matrix that one round of the control states applies to all cells. */
function matrixOf({ subject, timing }: Study, budget: Budget): Value[][] {
  const { width } = subject;
  budget.spend(width * (width + timing.graph.from.length / 2));
  const { evaluator } = subject.exact.stepper;
  const { lasting, ends } = timing.control;
  const leaving = new Map(timing.graph.distinct.filter(({ from }) => lasting[from]).map((edge) => [edge.from, edge]));
  return range(width).map((column) => {
    let cells: readonly Value[] = range(width).map((cell) => (cell === column ? Value.ZERO : Value.EPSILON));
    for (let edge = leaving.get(ends[0]); edge; edge = edge.to === ends[0] ? undefined : leaving.get(edge.to)) {
      const { inputs } = subject;
      const reset = evaluator.afterReset(edge.move, cells, inputs);
      cells = evaluator.advance(cells, evaluator.apply(edge.move.update, reset, inputs));
    }
    return [...cells];
  });
}

/** `study` with its free inputs at ε, if they only enter as B ⊗ u. They are no part of the matrix. */
function unforced(study: Study): Study | undefined {
  const { subject, effort, cycle } = study;
  const { machine, inputs } = subject;
  if (machine.free.every((input) => inputs[input].isEpsilon)) return study;
  const { updates, resets } = machine.parts();
  if ([...updates, ...resets].some((fn) => shapeOf(fn) !== "linear")) return study;
  const absent = inputs.map(() => Value.EPSILON);
  return effort.attempt(Infinity, () => new Study(new Subject(machine, absent), effort, cycle));
}

/** Undefined unless the word of `forced` applies the same matrix each time, and that matrix has a circuit. */
export function spectrumOf(forced: Study): Spectrum | undefined {
  const study = unforced(forced);
  if (!study) return undefined;
  const { timing, subject, effort, cycle = [] } = study;
  const { graph, control, rates } = timing;
  const { ratios } = rates;
  const isMatrix = timing.exact && timing.isLinear && !graph.hasConstants && graph.layout.heldCount === 0;
  const component = isMatrix && control.ends.length === 1 && timing.isOneRing ? eigenComponent(study) : -1;
  if (component < 0) return undefined;
  const eigenvalue = ratios.ratio(component).times(Value.of(cycle.length));
  const eigenvector = () => {
    const potential = ratios.eigenvector(component, effort.budget);
    const vector = subject.machine.variables.map((_, x) => potential(graph.layout.cell(control.ends[0], x)));
    const largest = vector.reduce((a, b) => a.max(b));
    return vector.map((entry) => entry.minus(largest));
  };
  if (ratios.largest((each) => ratios.compare(each, component) !== 0) >= 0) return { eigenvalue, eigenvector };
  const cyclicity =
    cyclicityOf(
      graph,
      ratios.criticalArcs(() => true),
    ) / BigInt(cycle.length);
  const transient = effort.attempt(effort.share, (budget) => {
    budget.spend(subject.machine.variables.length ** 2);
    return transientOf(matrixOf(study, budget), eigenvalue, cyclicity, budget);
  });
  return { eigenvalue, eigenvector, cyclicity, transient };
}
