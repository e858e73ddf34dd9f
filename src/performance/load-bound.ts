/**
 * A lower bound on the best case. A variable that gains at least so much on itself with each step, and that the
 * output always follows, bounds the output from below. So does any weighted average of such variables.
 */

import type { Budget } from "../budget/budget";
import { largestCycleRatio } from "../graph/cycles/ratios";
import type { Fn, Move } from "../machine/machine";
import { workOf } from "../machine/work";
import { bestMixture } from "../maxplus/mixture";
import { Column } from "../numbers/column";
import { Value } from "../numbers/value";
import { FINITE } from "../semantics/support";
import { cached, positionsWhere, range } from "../util/lists";
import { withArcs } from "./paths";
import type { Problem } from "./problem";
import type { ControlEdge } from "./timing/control";

const sumOf = (values: readonly Value[]) => values.reduce((a, b) => a.plus(b), Value.ZERO);

/** What `variable` gains along each of `edges`, if it stays finite and the output follows it. */
function gainsOf(
  problem: Problem,
  variable: number,
  edges: readonly ControlEdge[],
  budget: Budget,
): Value[] | undefined {
  const { system, reach } = problem;
  const { machine, exact, width } = system;
  const { states, lasting, followsSupports } = problem.tightest.control;
  const staysFinite = followsSupports
    ? states.every(({ config }, state) => !lasting[state] || config?.state[variable] === FINITE)
    : machine.initial.every(({ state }) => !state.isEpsilon(variable));
  if (!staysFinite) return undefined;
  // With all else at ε, and the variable so late that no constant counts, only its own effect is left.
  const late = reach.times(Value.of(4));
  const alone = range(width).map((cell) => (cell === variable ? late : Value.EPSILON));
  const inputs = exact.inputs.map((value, input) => (machine.controlled.includes(input) ? Value.EPSILON : value));
  const gainIn = (time: Value) => (time.compare(reach) > 0 ? time.minus(late) : Value.EPSILON);
  const apply = (fn: Fn, state: readonly Value[]) => {
    budget.spend(width + workOf(fn));
    return exact.stepper.evaluator.apply(fn, state, inputs);
  };
  const effectOf = (move: Move) => {
    const next = apply(move.update, exact.stepper.evaluator.afterReset(move, alone, inputs));
    return {
      gain: gainIn(next[variable]),
      shows: apply(machine.output(move.to), next).some((y) => gainIn(y).isFinite),
    };
  };
  const effects = new Map<Move, ReturnType<typeof effectOf>>();
  const gains: Value[] = [];
  for (const { move, to } of edges) {
    const { gain, shows } = cached(effects, move, effectOf);
    const mayAccept = lasting[to] && states[to].outputs?.includes(FINITE) !== false;
    if (!gain.isFinite || (mayAccept && !shows)) return undefined;
    gains.push(gain);
  }
  budget.spend(edges.length);
  return gains;
}

/** Hands `report` ever larger lower bounds. Each round weighs the variables against the fastest circuits so far. */
export function loadBound(problem: Problem, budget: Budget, report: (cycleTime: Value) => void): void {
  const { graph, control } = problem.tightest;
  if (!graph.isMaxMinPlus) return;
  budget.spend(problem.system.width + graph.from.length);
  const counts = (edge: number) => !control.followsSupports || control.lasting[control.edges[edge].from] === 1;
  const kept = positionsWhere(control.edges.length, counts);
  const edges = Array.from(kept, (edge) => control.edges[edge]);
  const gains = problem.system.machine.variables
    .map((_, variable) => gainsOf(problem, variable, edges, budget))
    .filter((each) => each !== undefined);
  if (gains.length === 0) return;
  const steps = withArcs(control.graph, kept);
  const loads: Value[][] = [];
  let mixture = { weights: gains.map(() => Value.of(1, gains.length)), value: Value.TOP };
  for (;;) {
    const { weights } = mixture;
    budget.spend(4 * edges.length * gains.length);
    const losses = edges.map((_, edge) => sumOf(gains.map((own, i) => own[edge].times(weights[i]))).negated());
    const { ratio, circuit } = largestCycleRatio({ ...steps, weight: Column.of(losses) }, budget);
    if (!ratio.isFinite) return;
    report(ratio.negated());
    if (ratio.negated().equals(mixture.value)) return;
    const reward = sumOf(circuit.map((edge) => problem.system.reward(edges[edge].letter)));
    loads.push(gains.map((own) => sumOf(circuit.map((edge) => own[edge])).dividedBy(reward)));
    mixture = bestMixture(loads, budget);
  }
}
