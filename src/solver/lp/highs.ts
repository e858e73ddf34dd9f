import type { Highs, ModelData } from "highs";
import type { Budget } from "../../budget/budget";
import { LimitError, option } from "../../util/errors";
import { startWebAssembly } from "../../util/webassembly";

export interface Column {
  readonly cost: number;
  readonly low: number;
  high: number;
  readonly whole?: boolean;
}

/** `low` ≤ Σ factor · column ≤ `high`. */
export interface Constraint {
  readonly factors: ReadonlyMap<number, number>;
  readonly low: number;
  readonly high: number;
}

/** A minimisation in doubles. */
export interface Problem {
  readonly columns: readonly Column[];
  readonly constraints: readonly Constraint[];
}

export type Failure = "infeasible" | "unbounded";

/** The columns and constraints that are at a bound in an optimal vertex, and so determine it. */
export interface Basis {
  readonly fixedColumns: readonly number[];
  readonly tightConstraints: readonly number[];
}

export interface Proposal {
  readonly values: Float64Array;
  readonly objective: number;
}

type Options = Readonly<Record<string, string | number | boolean>>;

/** HiGHS stops this long after the budget's deadline, so that it is the budget that reports it. */
const GRACE_SECONDS = 0.05;
/** The dual and then the primal simplex method. Without presolving, they tell infeasible from unbounded. */
const LINEAR = [1, 4].map((simplex_strategy) => ({
  simplex_strategy,
  solver: "simplex",
  presolve: "off",
  dual_feasibility_tolerance: 1e-10,
}));
const MIXED = {
  mip_rel_gap: 0,
  mip_abs_gap: 1e-7,
  mip_feasibility_tolerance: 1e-7,
  // A plan's search tree is small, and these would take longer than walking it.
  mip_heuristic_effort: 0,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_detect_symmetry: false,
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_pscost_minreliable: 0,
};

export const solverFailure = (detail: string): LimitError =>
  new LimitError(
    `the solver could not settle a plan (${detail})`,
    `shorten the horizon, or round the numbers with ${option("round")}`,
  );

function modelData({ columns, constraints }: Problem): ModelData {
  const [starts, indices, values]: number[][] = [[0], [], []];
  for (const { factors } of constraints) {
    for (const [column, factor] of factors) {
      if (factor === 0) continue;
      indices.push(column);
      values.push(factor);
    }
    starts.push(indices.length);
  }
  const size = { numCols: columns.length, numRows: constraints.length };
  return {
    ...size,
    colCost: columns.map(({ cost }) => cost),
    colLower: columns.map(({ low }) => low),
    colUpper: columns.map(({ high }) => high),
    rowLower: constraints.map(({ low }) => low),
    rowUpper: constraints.map(({ high }) => high),
    matrix: { format: "csr", ...size, starts, indices, values },
    integrality: columns.some(({ whole }) => whole)
      ? Int32Array.from(columns, ({ whole }) => Number(whole ?? 0))
      : undefined,
  };
}

type Model = ReturnType<Highs["createModel"]>;

let loaded: Promise<Highs> | undefined;

/** HiGHS, within a budget's time. Its answers are in floating point, and only proposals. */
export class Solver {
  private constructor(
    readonly highs: Highs,
    readonly budget: Budget,
  ) {}

  static async load(budget: Budget): Promise<Solver> {
    const silent = { print() {}, printErr() {} };
    loaded ??= startWebAssembly("the solver HiGHS", async () => (await import("highs")).default(silent));
    return new Solver(await loaded, budget);
  }

  linear(problem: Problem): Basis | Failure {
    const nonbasic = (statuses: Int32Array) =>
      [...statuses.keys()].filter((i) => statuses[i] !== this.highs.constants.basisStatus.basic);
    const read = (model: Model) => {
      const { colStatus, rowStatus } = model.getBasis();
      return { fixedColumns: nonbasic(colStatus), tightConstraints: nonbasic(rowStatus) };
    };
    for (const options of LINEAR) {
      const result = this.#solve(problem, options, read);
      if (result !== "undecided") return result;
    }
    throw solverFailure("HiGHS gave up on a linear programme");
  }

  /** An optimum of a bounded problem; "infeasible" if it has none below `cutoff`. */
  mixed(problem: Problem, cutoff: number): Proposal | "infeasible" | "undecided" {
    const read = (model: Model) => ({ values: model.getSolution().colValue, objective: model.getObjectiveValue() });
    const result = this.#solve(problem, { ...MIXED, ...(cutoff < Infinity && { objective_bound: cutoff }) }, read);
    if (typeof result === "string") return result === "unbounded" ? "undecided" : result;
    return result.objective < cutoff ? result : "infeasible";
  }

  #solve<T>(problem: Problem, options: Options, read: (model: Model) => T): T | Failure | "undecided" {
    const { highs, budget } = this;
    const codes = highs.constants.modelStatus;
    const model = highs.createModel();
    try {
      const seconds = Math.min(Math.max(budget.secondsLeft, 0) + GRACE_SECONDS, Number.MAX_SAFE_INTEGER);
      model.options.set({ output_flag: false, time_limit: seconds, ...options });
      model.passModel(modelData(problem));
      const { modelStatus } = model.run();
      budget.checkClock();
      if (modelStatus === codes.optimal) return read(model);
      if (modelStatus === codes.infeasible || modelStatus === codes.objectiveBound) return "infeasible";
      return modelStatus === codes.unbounded ? "unbounded" : "undecided";
    } catch (error) {
      if (error instanceof highs.errors.HighsError) return "undecided";
      throw error;
    } finally {
      model.dispose();
    }
  }
}
