/** The result of `simulate`, in its plain and its exact form. */
import type { Kind } from "../../model/model";
import type { Value } from "../../numbers/value";
import type { Named, Quantity, WithFractions } from "../result";

/**
 * A number in the exact form. A double stands for the decimal that it prints as, and the infinities for ε and ⊤, so
 * that a long run need not make a `Value` of every time.
 */
export type Time = number | Value;

/** A task of one step. It keeps the resources in `on` from `start` until `released`. */
export interface TaskTimes<N = Quantity> extends WithFractions {
  readonly name: string;
  readonly on: readonly string[];
  readonly start: N;
  readonly end: N;
  readonly released: N;
}

/** How a run used one resource. */
export interface ResourceUse<N = Quantity> extends WithFractions {
  readonly name: string;
  readonly capacity: number;
  /** The time that tasks worked on it, and the time that they kept it after their end. */
  readonly busy: N;
  readonly held: N;
  /** `busy`, and `busy` with `held`, as a share of the capacity times the makespan. */
  readonly utilisation: N;
  readonly occupancy: N;
}

/** One step of a run. Step 0 is the initial state. */
export interface Step<N = Quantity> extends WithFractions {
  readonly k: number;
  readonly letter?: string;
  readonly mode?: string;
  readonly inputs?: Named<N>;
  readonly choice?: string;
  /** By variable that this step resets to an interval: the value that it took. */
  readonly reset?: Named<N>;
  /** In the order of `states`. An `nfa` has 0 for each state that is reached. */
  readonly state: readonly N[];
  /** In the order of `outputs`. */
  readonly output: readonly N[];
  /** With `delay`, in the order of `states`: how much later each is than in the run without delays. */
  readonly delays?: readonly N[];
  /** In a model of tasks. */
  readonly tasks?: readonly TaskTimes<N>[];
  /** Under a controller that plans, by output that has a due date. */
  readonly lateness?: Named<N>;
  /** Under a predictive controller. */
  readonly cost?: N;
}

/** The names for each step's `state` and `output`. */
export interface RunNames {
  readonly states: readonly string[];
  readonly outputs: readonly string[];
}

/** How a run ended. */
export interface RunSummary<N = Quantity> extends WithFractions {
  /** `stopped` if an error, or the caller, ended it early. */
  readonly status: "accepted" | "rejected" | "blocked" | "stopped";
  /** The step that is not possible, and why. */
  readonly blockedAt?: number;
  readonly reason?: string;
  /** If not, `inexactFrom` is the first step that was rounded to floating point. */
  readonly exact: boolean;
  readonly inexactFrom?: number;
  /** With `path`: the states of a heaviest accepting path; null if there is none. */
  readonly path?: readonly string[] | null;
  /** In a model of tasks. */
  readonly resources?: readonly ResourceUse<N>[];
  /** There, with `path` or `gantt`: tasks of which each starts as the one before ends, and the last ends latest. */
  readonly criticalPath?: readonly { readonly k: number; readonly task: string }[];
  /** With `delay`: the first step from which nothing is delayed, if the run has one. */
  readonly settledAt?: number;
  /** The sums over the steps. */
  readonly lateness?: N;
  readonly cost?: N;
  /** With `check`: whether this run or another one accepts. */
  readonly someRunAccepts?: boolean;
}

export interface Simulation extends RunNames, RunSummary {
  readonly steps: readonly Step[];
}

/** The result with `allRuns`. */
export interface AllRuns extends Pick<RunSummary, "someRunAccepts"> {
  readonly runs: readonly Simulation[];
}

/** A run whose steps are computed as they are asked for. It can be iterated once. */
export interface StepIterator extends RunNames, Iterable<Step> {
  /** Its status is `stopped` until the last step has been passed. */
  readonly summary: RunSummary;
}

/** A column of numbers in a table, a CSV file or a chart. */
export interface RunColumn {
  readonly name: string;
  /** Differs from the name where two columns have the same one. */
  readonly title: string;
  /** Its number is under this key of a step: at a position of a list, at a name of a map, or alone. */
  readonly key: keyof Step;
  readonly at?: number | string;
}

/** What it takes to lay out steps that are yet to come. */
export interface RunLayout extends RunNames {
  readonly kind: Kind;
  readonly name?: string;
  /** The most steps that one run shows. */
  readonly rows: number;
  readonly letters: readonly string[];
  /** Absent for an automaton. */
  readonly modes?: readonly string[];
  readonly choices: readonly string[];
  readonly lettersNameModes: boolean;
  readonly columns: readonly RunColumn[];
  /** By output that has a due date: the input that gives it. */
  readonly due: ReadonlyMap<string, string>;
}

export interface ExactRun {
  /** Computes the steps to be shown; once only. `see` is given every step, also those that `last` leaves out. */
  steps(see?: (step: Step<Time>) => void): Iterable<Step<Time>>;
  /** What is known so far. */
  summary(): RunSummary<Value>;
}

export interface ExactSimulation {
  readonly layout: RunLayout;
  /** Exactly one, unless `isAllRuns`. */
  readonly runs: readonly ExactRun[];
  readonly isAllRuns: boolean;
  /** The answer to `check`, once the steps have been read. */
  someRunAccepts(): boolean | undefined;
  /** Gives the notes and warnings about the steps that have been read. */
  remark(): void;
}
