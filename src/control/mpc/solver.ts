import type { Highs, ModelData } from "highs";
import { LimitError } from "../../base/errors";
import type { Budget } from "../../search/budget";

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

const TOLERANCE = 1e-9;
const ALWAYS = { output_flag: false, primal_feasibility_tolerance: TOLERANCE, dual_feasibility_tolerance: TOLERANCE };
/** Without presolving, HiGHS tells an infeasible programme from an unbounded one. */
const LINEAR = { presolve: "off", solver: "simplex" };
const MIXED = { mip_rel_gap: 0, mip_abs_gap: 1e-7, mip_feasibility_tolerance: TOLERANCE };

export const solverFailure = (detail: string): LimitError =>
  new LimitError(
    `the solver could not settle a plan (${detail})`,
    "shorten the horizon, or round the numbers with --round",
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
    loaded ??= import("highs").then((module) => module.default());
    return new Solver(await loaded, budget);
  }

  linear(problem: Problem): Basis | Failure {
    const nonbasic = (statuses: Int32Array) =>
      [...statuses.keys()].filter((i) => statuses[i] !== this.highs.constants.basisStatus.basic);
    return this.#solve(problem, LINEAR, (model) => {
      const { colStatus, rowStatus } = model.getBasis();
      return { fixedColumns: nonbasic(colStatus), tightConstraints: nonbasic(rowStatus) };
    });
  }

  /** An optimum of a bounded problem, if it has one below `cutoff`. */
  mixed(problem: Problem, cutoff: number): { values: Float64Array; objective: number } | undefined {
    const read = (model: Model) => ({ values: model.getSolution().colValue, objective: model.getObjectiveValue() });
    const result = this.#solve(problem, { ...MIXED, ...(cutoff < Infinity && { objective_bound: cutoff }) }, read);
    return typeof result === "string" || result.objective >= cutoff ? undefined : result;
  }

  #solve<T>(
    problem: Problem,
    options: Record<string, string | number | boolean>,
    read: (model: Model) => T,
  ): T | Failure {
    const { highs, budget } = this;
    const codes = highs.constants.modelStatus;
    const model = highs.createModel();
    try {
      model.options.set({ ...ALWAYS, ...options, time_limit: Math.min(Math.max(budget.secondsLeft, 0) + 0.05, 1e9) });
      model.passModel(modelData(problem));
      const { modelStatus } = model.run();
      budget.checkClock();
      if (modelStatus === codes.optimal) return read(model);
      if (modelStatus === codes.unbounded) return "unbounded";
      if (modelStatus === codes.infeasible || modelStatus === codes.objectiveBound) return "infeasible";
      throw solverFailure(`HiGHS ended with status ${modelStatus}`);
    } finally {
      model.dispose();
    }
  }
}
