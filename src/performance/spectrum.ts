/** The spectral theory of the matrix that a repeated word applies to the state of a linear model. */

import type { Budget } from "../budget/budget";
import { reachable } from "../graph/graph";
import { shapeOf } from "../machine/classify";
import { cyclicityOf, transientOf } from "../maxplus/powers";
import { withLargestZero } from "../maxplus/spectrum";
import { Value } from "../numbers/value";
import { range } from "../util/lists";
import { ClosedSystem } from "./closed-system";
import { Problem } from "./problem";

/** Everything here counts whole repetitions of the word, not letters or rewards. */
export interface Spectrum {
  readonly eigenvalue: Value;
  /** By variable, with largest entry 0. It is computed on demand. */
  eigenvector(): Value[];
  /** Absent if parts of the matrix grow at different rates, so that its powers never repeat. */
  readonly cyclicity?: Value;
  /** Absent also if it would take more than its share of work. */
  readonly transient?: Value;
}

/** The component of the cycle time if it has an eigenvector; else that of the largest eigenvalue. */
function eigenComponent({ timing }: Problem): number {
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
function matrixOf({ system, timing }: Problem, budget: Budget): Value[][] {
  const { width } = system;
  budget.spend(width * (width + timing.graph.from.length / 2));
  const { evaluator } = system.exact.stepper;
  const { lasting, ends } = timing.control;
  const leaving = new Map(timing.graph.distinct.filter(({ from }) => lasting[from]).map((edge) => [edge.from, edge]));
  return range(width).map((column) => {
    let cells: readonly Value[] = range(width).map((cell) => (cell === column ? Value.ZERO : Value.EPSILON));
    for (let edge = leaving.get(ends[0]); edge; edge = edge.to === ends[0] ? undefined : leaving.get(edge.to)) {
      const { inputs } = system;
      const reset = evaluator.afterReset(edge.move, cells, inputs);
      cells = evaluator.advance(cells, evaluator.apply(edge.move.update, reset, inputs));
    }
    return [...cells];
  });
}

/** `problem` with its free inputs at ε, if they only enter as B ⊗ u. They are no part of the matrix. */
function unforced(problem: Problem): Problem | undefined {
  const { system, effort, cycle } = problem;
  const { machine, inputs } = system;
  if (machine.free.every((input) => inputs[input].isEpsilon)) return problem;
  const { updates, resets } = machine.parts();
  if ([...updates, ...resets].some((fn) => shapeOf(fn) !== "linear")) return problem;
  const absent = inputs.map(() => Value.EPSILON);
  return effort.attempt(Infinity, () => new Problem(new ClosedSystem(machine, absent), effort, cycle));
}

/** Undefined unless the word of `forced` applies the same matrix each time, and that matrix has a circuit. */
export function spectrumOf(forced: Problem): Spectrum | undefined {
  const problem = unforced(forced);
  if (!problem) return undefined;
  const { timing, system, effort, cycle = [] } = problem;
  const { graph, control, rates } = timing;
  const { ratios } = rates;
  const isMatrix = timing.exact && timing.isLinear && !graph.hasConstants && graph.layout.heldCount === 0;
  const component = isMatrix && control.ends.length === 1 && timing.isOneRing ? eigenComponent(problem) : -1;
  if (component < 0) return undefined;
  const eigenvalue = ratios.ratio(component).times(Value.of(cycle.length));
  const eigenvector = () => {
    const potential = ratios.eigenvector(component, effort.budget);
    const vector = system.machine.variables.map((_, x) => potential(graph.layout.cell(control.ends[0], x)));
    return withLargestZero(vector);
  };
  if (ratios.largest((each) => ratios.compare(each, component) !== 0) >= 0) return { eigenvalue, eigenvector };
  const cyclicity =
    cyclicityOf(
      graph,
      ratios.criticalArcs(() => true),
    ) / BigInt(cycle.length);
  const transient = effort.attempt(effort.share, (budget) => {
    budget.spend(system.machine.variables.length ** 2);
    return Value.of(transientOf(matrixOf(problem, budget), eigenvalue, cyclicity, budget));
  });
  return { eigenvalue, eigenvector, cyclicity: Value.of(cyclicity), transient };
}
