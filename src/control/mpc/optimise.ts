import { Value } from "../../numbers/value";
import { Affine } from "../../solver/lp/affine";
import type { Failure, Solver } from "../../solver/lp/highs";
import { minimise } from "../../solver/lp/vertex";
import { Search, type Solution } from "./branch";
import { MixedProblem } from "./mixed";
import type { Programme, ProgrammeData, Row, Variable } from "./programme";
import { centreOf, Window } from "./window";

/** The sizes that a programme's numbers are judged against. */
export interface Sizes {
  /** A typical weight of the model. */
  readonly unit: number;
  /** The steps of the plan. */
  readonly steps: number;
}

/** In a wider window than this many units, the big constants would be too big for the solver's tolerances. */
const WIDEST_WINDOW = 20_000;
/** Costs that differ by less than this many units are the same to the solver. */
const COST_TOLERANCE = 1e-6;
/** The solver tells the costs of choices apart reliably if they differ by between 1/this and this many units. */
const WIDEST_COSTS = 1e4;
const MOST_PROPOSALS = 20;
/** The rows that one step of a plan may chain: a reset, an update and a condition. */
const ROWS_PER_STEP = 3;

/** How much further an input may have to move than the row that stops it; 1 unless something is scaled. */
function leverageOf({ variables, rows }: Programme): number {
  // By variable: the least and the most factor by which it follows an input.
  const gains: [least: number, most: number][] = [];
  const gainOf = (sums: readonly Affine[]): [number, number] => {
    let [least, most] = [1, 1];
    for (const [variable, factor] of sums.flatMap(({ terms }) => [...terms])) {
      const size = Math.abs(factor.toNumber());
      [least, most] = [Math.min(least, size * gains[variable][0]), Math.max(most, size * gains[variable][1])];
    }
    return [least, most];
  };
  for (const variable of variables)
    gains.push(gainOf("cases" in variable ? variable.cases.flatMap((c) => c.parts) : []));
  const [least, most] = gainOf(rows.map(({ sum }) => sum));
  return most / least;
}

/**
 * The rows that shape the search, and how far it follows an input. An optimum lies where rows are tight, so each link
 * of a chain of rows adds at most the largest distance of a row from being so, times the leverage. A range or an
 * increment that is too loose for any window is left out.
 */
function surroundings(programme: Programme, centre: readonly Value[], { unit, steps }: Sizes) {
  const { variables, rows } = programme;
  const links = ROWS_PER_STEP * (steps + 1);
  const slack = ({ sum }: Row) => -sum.at(centre).toNumber();
  const isLimit = ({ sum }: Row) => [...sum.terms.keys()].every((v) => "allowed" in variables[v]);
  const near = rows.filter((row) => !isLimit(row) || 2 * links * slack(row) <= WIDEST_WINDOW * unit);
  const furthest = near.reduce((most, row) => Math.max(most, Math.abs(slack(row))), unit);
  return { near, reach: links * furthest * leverageOf(programme) };
}

/** Whether, for some setting of the switches, the cost falls for ever in a direction that the rows `near` allow. */
function mayFallForEver(solver: Solver, programme: Programme, near: readonly Row[]): boolean {
  const direction = (sum: Affine) => sum.withConstant(Value.ZERO);
  const variables = programme.variables.map(
    (variable): Variable =>
      "cases" in variable
        ? { cases: variable.cases.map((each) => ({ ...each, parts: each.parts.map(direction) })) }
        : { allowed: [Value.of(-1), Value.ONE], previous: Value.ZERO },
  );
  const rows = near.map(({ sum, when }) => ({ sum: direction(sum), when }));
  const { alternatives, implications, objective } = programme;
  const cone: ProgrammeData = { variables, rows, alternatives, implications, objective, switchCosts: new Map() };
  const problem = new MixedProblem(
    cone,
    new Window(
      cone,
      variables.map(() => Value.ZERO),
      1,
    ),
    1,
  );
  return solver.mixed(problem, -COST_TOLERANCE) !== "infeasible";
}

/**
 * Lets HiGHS propose settings within `window`, and solves each exactly. A proposal that is worse than HiGHS took it to
 * be has slipped through a big constant; it is ruled out, and HiGHS is asked again. False if that settles nothing.
 */
function propose(search: Search, window: Window, unit: number): boolean {
  const problem = new MixedProblem(search.programme, window, unit);
  const base = search.programme.objective.at(window.centre);
  const inUnits = (cost: Value) => cost.minus(base).toNumber() / unit;
  for (let round = 0; round < MOST_PROPOSALS; round++) {
    const proposal = search.solver.mixed(problem, inUnits(search.cutoff) - COST_TOLERANCE);
    if (proposal === "undecided") return false;
    if (proposal === "infeasible") return search.cutoff.isFinite || !window.isCut;
    const on = problem.chosen(proposal.values);
    if (inUnits(search.bound(on).cost) <= proposal.objective + COST_TOLERANCE) return true;
    problem.exclude(on);
  }
  return false;
}

/** Whether the costs of the choices and the times are near enough in size to share one objective in doubles. */
function hasComparableCosts({ switchCosts }: Programme, unit: number): boolean {
  const costs = [...new Set([...switchCosts.values()].map((cost) => cost.toNumber() / unit))].sort((a, b) => a - b);
  return costs.every((cost, i) => Math.abs(cost) <= WIDEST_COSTS && !(cost - costs[i - 1] < 1 / WIDEST_COSTS));
}

/**
 * The best solution of `programme` that costs less than `cutoff`; "infeasible" if there is none. HiGHS searches the
 * switches where the sizes of the numbers let it be trusted, and an exact search does elsewhere.
 */
export function optimise(solver: Solver, programme: Programme, cutoff: Value, scale: Sizes): Solution | Failure {
  const centre = centreOf(programme);
  const search = new Search(solver, programme, centre, cutoff);
  const isSettled = () => {
    const { near, reach } = surroundings(programme, centre, scale);
    const window = new Window(programme, centre, reach);
    if (window.width > WIDEST_WINDOW * scale.unit || !propose(search, window, scale.unit)) return false;
    return hasComparableCosts(programme, scale.unit) && !(window.isCut && mayFallForEver(solver, programme, near));
  };
  if (programme.alternatives.length === 1 || !isSettled()) search.exhaust();
  return search.result;
}

/** The best solution of `programme` with just the switches `on`. */
export function withSwitches(solver: Solver, programme: Programme, on: Solution["on"]): Solution | Failure {
  const search = new Search(solver, programme, centreOf(programme), Value.TOP);
  search.bound(on);
  return search.result;
}

/** Among the solutions with the same switches and cost, the one with the least sum of `inputs`, if there is one. */
export function earliest(
  solver: Solver,
  programme: Programme,
  { on, point }: Solution,
  inputs: readonly Affine[],
): readonly Value[] {
  if (inputs.length === 0) return point;
  const { objective } = programme;
  const rows = [
    ...programme.rows.filter(({ when }) => on.has(when)).map(({ sum }) => sum),
    objective.shifted(objective.at(point).negated()),
  ];
  const least = minimise(solver, Affine.sum(inputs), rows, point);
  return typeof least === "string" ? point : least;
}
