/** What the methods have found out about one problem. A run is believed only once it has been replayed here. */

import type { Budget } from "../../budget/budget";
import { firstStepWhere, type Ltl } from "../logic/ltl";
import { proveLoop } from "../loop";
import type { Problem } from "../problem";
import type { Method, Proof } from "../proof";
import { holdsOn, type Run, replay, runUpTo } from "../run";
import type { Position } from "../steps";
import { SolverStepper } from "../symbolic";
import { type Times, timesOf } from "../times";

/** A run with a loop, or else one that reaches the goal at its last step and can go on within the assumptions. */
export interface Witness {
  readonly run: Run;
  readonly method: Method;
}

export interface SearchOptions {
  /** Whether a finite run is the beginning of one that meets the assumptions. False where that is not found. */
  extends(problem: Problem, run: Run, budget: Budget): boolean;
  /** Counts only runs that end in a dead end. */
  readonly needsDeadEnd?: boolean;
}

/** Whether the loop of `run` is proved to go on for ever with all of `formulas` true. */
export function loopSatisfies(
  { monitor }: Problem,
  run: Run,
  formulas: readonly Ltl[],
  positions: readonly Position[],
  budget: Budget,
): boolean {
  const { loop } = run;
  const turn = loop && proveLoop(monitor, { ...run, loop }, positions, budget);
  if (!loop || !turn) return false;
  const all = [...positions.slice(0, loop.from + 1), ...turn];
  return formulas.every((formula) => holdsOn(formula, all, loop.from + 1));
}

/** How often a loop is gone round to see whether the goal is reached at some step. */
const TURNS = 3;

export class Search {
  witness: Witness | undefined;
  proof: Proof | undefined;
  /** No run that counts reaches the goal by this step. */
  safeUpTo = -1;
  /** The first step at which some steps reached the goal, but were not seen to go on within the assumptions. */
  doomedAt: number | undefined;
  #times: Times | undefined;

  constructor(
    readonly problem: Problem,
    readonly options: SearchOptions,
  ) {}

  /** Whether the witness is finite, and proved to be as short as any. */
  get isShortest(): boolean {
    const run = this.witness?.run;
    return run !== undefined && !run.loop && run.steps.length <= this.safeUpTo + 1;
  }

  times(budget: Budget): Times {
    this.#times ??= timesOf(this.problem.monitor, budget);
    return this.#times;
  }

  clear(step: number): void {
    this.safeUpTo = Math.max(this.safeUpTo, step);
  }

  /** True if `run` is a witness, or begins with one. The shortest is kept, and a finite one before any other. */
  offer(run: Run, method: Method, budget: Budget, positions = replay(this.problem.monitor, run, budget)): boolean {
    const { problem } = this;
    const { monitor, goal, assumed } = problem;
    if (run.loop && !loopSatisfies(problem, run, [goal, assumed], positions, budget)) return false;
    const whole = run.loop ? runUpTo(run, run.steps.length + TURNS * (run.steps.length - run.loop.from)) : run;
    const all = run.loop ? replay(monitor, whole, budget) : positions;
    const isReachedAt = (step: number) => holdsOn(goal, all, "strong", step);
    if (!isReachedAt(whole.steps.length)) return run.loop !== undefined && this.#keep({ run, method });
    const isDeadEnd = () => new SolverStepper(monitor, budget).isDeadEnd(all[all.length - 1].state());
    if (this.options.needsDeadEnd) {
      return !run.loop && holdsOn(assumed, all, "weak") && isDeadEnd() && this.#keep({ run, method });
    }
    const step = firstStepWhere(0, whole.steps.length, isReachedAt);
    if (!run.loop) {
      if (!holdsOn(assumed, all, "weak")) return false;
      // The method that found the run keeps most of its share, to look for another.
      const goesOn = () => budget.within(budget.workLeft / 4, (share) => this.options.extends(problem, run, share));
      if (!problem.setting.isExtensible && !isDeadEnd() && !goesOn()) {
        this.doomedAt = Math.min(step, this.doomedAt ?? step);
        return false;
      }
    }
    return this.#keep({ run: runUpTo(whole, step), method });
  }

  #keep(witness: Witness): true {
    const [old, run] = [this.witness?.run, witness.run];
    const order = old ? Number(!old.loop) - Number(!run.loop) || run.steps.length - old.steps.length : -1;
    if (order < 0) this.witness = witness;
    return true;
  }
}
