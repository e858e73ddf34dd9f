/** The cycle time of each variable when one word is repeated for ever. */
import { Value } from "../numbers/value";
import { type Bounds, boundsAt, Figure } from "./figure";
import { ownRegime } from "./methods";
import type { Problem } from "./problem";
import type { Timing } from "./timing/timing";

/** The limsups of the variables after whole repetitions. They come in groups, so that a million cost little. */
export interface PerState {
  /** By variable. Those in one group have the same figure. */
  readonly group: Int32Array;
  figure(group: number): Bounds;
  /** Negative, zero or positive as the figure of one group is below, at or above that of another. */
  compare(a: number, b: number): number;
}

const UNBOUNDED = -2;

const compareBounds = (a: Bounds, b: Bounds) => a.upper.compare(b.upper) || a.lower.compare(b.lower);

/** The figures that `timing` gives. They are only upper bounds unless it is exact. */
function byLeader({ system, cycleTime }: Problem, timing: Timing): PerState {
  const { ratios } = timing.rates;
  const group = new Int32Array(system.machine.variables.length);
  for (let variable = 0; variable < group.length; variable++) group[variable] = timing.leaderOf(variable) ?? UNBOUNDED;
  const figure = (leader: number) => boundsAt(leader === UNBOUNDED ? Value.TOP : cycleTime(ratios.ratio(leader)));
  const compare = (a: number, b: number) =>
    a === UNBOUNDED || b === UNBOUNDED || system.hasRewards
      ? compareBounds(figure(a), figure(b))
      : ratios.compare(a, b);
  return { group, figure, compare };
}

export const oneByOne = (figures: readonly Bounds[]): PerState => ({
  group: Int32Array.from(figures.keys()),
  figure: (variable) => figures[variable],
  compare: (a, b) => compareBounds(figures[a], figures[b]),
});

/** Unless the problem `isComplete`, it lacks some runs, so that only its lower bounds count. */
export function perStateOf(problem: Problem, isComplete: boolean): PerState {
  const perState = boundsOfVariables(problem);
  if (isComplete) return perState;
  return oneByOne(Array.from(perState.group, (group) => ({ lower: perState.figure(group).lower, upper: Value.TOP })));
}

function boundsOfVariables(problem: Problem): PerState {
  const { effort } = problem;
  if (problem.timing.exact) return byLeader(problem, problem.timing);
  effort.attempt(effort.share, (budget) => problem.refine(budget));
  const bounds = byLeader(problem, problem.tightest);
  if (problem.tightest.exact) return bounds;
  const regime = effort.attempt(effort.passes[1], (budget) => ownRegime(problem, new Figure(), budget));
  if (regime?.complete) return oneByOne(regime.variables.map(boundsAt));
  return oneByOne(
    Array.from(bounds.group, (group, variable) => ({
      lower: regime?.variables[variable] ?? Value.EPSILON,
      upper: bounds.figure(group).upper,
    })),
  );
}

export interface VariablesAtRate {
  readonly group: number;
  count: number;
  /** The first few. */
  readonly examples: number[];
}

const EXAMPLES = 3;

/** The variables that have each of the `most` largest figures, from the largest down. */
export function slowestVariables({ group, compare }: PerState, most: number): VariablesAtRate[] {
  const rows: VariablesAtRate[] = [];
  const rowOf = (own: number) => {
    const place = rows.findIndex((row) => compare(own, row.group) >= 0);
    if (place >= 0 && compare(own, rows[place].group) === 0) return rows[place];
    const row: VariablesAtRate = { group: own, count: 0, examples: [] };
    rows.splice(place < 0 ? rows.length : place, 0, row);
    if (rows.length > most) rows.pop();
    return row;
  };
  for (let variable = 0, row = rowOf(group[0]); variable < group.length; variable++) {
    if (variable > 0 && group[variable] !== group[variable - 1]) row = rowOf(group[variable]);
    if (row.count++ < EXAMPLES) row.examples.push(variable);
  }
  return rows;
}
