import { Value } from "../../algebra/value";
import { Affine } from "./affine";
import { MixedProblem } from "./mixed";
import { ON, type Programme, type Switch } from "./programme";
import { type Failure, type Solver, solverFailure } from "./solver";
import { minimise } from "./vertex";
import { centreOf, distancesAt, Window } from "./window";

/** An exact solution of a programme. */
export interface Solution {
  readonly on: ReadonlySet<Switch>;
  readonly point: readonly Value[];
  readonly cost: Value;
}

/** A window up to this many typical distances wide has constants that the solver's tolerances can bear. */
const TRUSTED_WIDTH = 1e4;
const ZOOM = 1000;
/** The solver sees no window as wider than this. */
const MOST_UNITS = 1e5;
/** The solver's figure for a cost may be off by this many units. */
const COST_TOLERANCE = 1e-5;
const MOST_PROPOSALS = 50;

const activeRows = ({ rows }: Programme, on: ReadonlySet<Switch>) =>
  rows.filter(({ when }) => on.has(when)).map(({ sum }) => sum);

const median = (sorted: readonly number[]) => sorted[sorted.length >> 1];

/** Finds the best solution of one programme. Only exact solutions are kept and compared. */
class Search {
  best: Solution | undefined;
  unbounded = false;

  constructor(
    readonly solver: Solver,
    readonly programme: Programme,
    /** Only solutions that cost less are of interest. */
    public cutoff: Value,
  ) {}

  /** Solves the linear programme in which just the switches `on` are on, and gives its least cost. */
  settle(on: ReadonlySet<Switch>, near: readonly Value[]): Value {
    const { programme } = this;
    const point = minimise(this.solver, programme.objective, activeRows(programme, on), near);
    if (point === "unbounded") this.unbounded = true;
    if (typeof point === "string") return this.unbounded ? Value.EPSILON : Value.TOP;
    const cost = [...on].reduce(
      (sum, s) => sum.plus(programme.switchCosts.get(s) ?? Value.ZERO),
      programme.objective.at(point),
    );
    if (cost.compare(this.cutoff) < 0) [this.best, this.cutoff] = [{ on, point, cost }, cost];
    return cost;
  }

  /**
   * Settles what the solver proposes in `window`. A proposal that is worse than the solver took it to be has slipped
   * through a big constant; it is then ruled out, and the solver asked again. False if that does not end.
   */
  explore(window: Window, typical: number, cutoff: () => Value): boolean {
    const unit = Math.max(typical / 10, window.width / MOST_UNITS);
    const problem = new MixedProblem(this.programme, window, unit);
    const base = this.programme.objective.at(window.centre);
    const inUnits = (cost: Value) => cost.minus(base).toNumber() / unit;
    for (let round = 0; round < MOST_PROPOSALS; round++) {
      const proposal = this.solver.mixed(problem, inUnits(cutoff()) - COST_TOLERANCE);
      if (!proposal) return true;
      const on = problem.chosen(proposal.values);
      if (inUnits(this.settle(on, window.centre)) <= proposal.objective + COST_TOLERANCE) return true;
      problem.exclude(on);
    }
    return false;
  }
}

/**
 * The best solution of `programme` that costs less than `cutoff`; "infeasible" if there is none. An input without a
 * bound is searched up to `reach` times the largest distance in the programme. Where that, or a range, makes the
 * window too wide to trust, the search is repeated in ever narrower ones around the best solution so far.
 */
export function optimise(solver: Solver, programme: Programme, cutoff: Value, reach: number): Solution | Failure {
  let centre = centreOf(programme);
  const search = new Search(solver, programme, Value.TOP);
  if (programme.alternatives.length === 1) {
    search.settle(new Set([ON]), centre);
  } else {
    let distances = distancesAt(programme, centre);
    let window = new Window(programme, centre, reach * (distances.at(-1) as number), true);
    for (;;) {
      const trusted = () => window.width <= TRUSTED_WIDTH * median(distances);
      const ended = search.explore(window, median(distances), () =>
        trusted() ? search.cutoff.min(cutoff) : search.cutoff,
      );
      if (search.unbounded) break;
      if (search.best) {
        centre = centreOf(programme, search.best.point);
        distances = distancesAt(programme, centre);
      }
      if (trusted()) {
        if (!ended) throw solverFailure("its answers fail in exact arithmetic");
        break;
      }
      window = new Window(
        programme,
        centre,
        Math.max(window.width / ZOOM, (TRUSTED_WIDTH / 4) * median(distances)),
        false,
      );
    }
  }
  if (search.unbounded) return "unbounded";
  return search.best && search.best.cost.compare(cutoff) < 0 ? search.best : "infeasible";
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
  const rows = [...activeRows(programme, on), objective.shifted(objective.at(point).negated())];
  const least = minimise(solver, Affine.sum(inputs), rows, point);
  return typeof least === "string" ? point : least;
}
