/** All the runs of a machine on a word, letter by letter, at the expense of a budget. */

import type { Budget } from "../budget/budget";
import { type Config, configKey, type Step } from "../machine/config";
import type { Machine } from "../machine/machine";
import { Stepper } from "../machine/stepper";
import { workOf } from "../machine/work";
import type { Numbers } from "../maxplus/domain";
import { Doubles } from "../maxplus/doubles";
import type { Value } from "../numbers/value";
import { cached } from "../util/lists";

/** Where a run is, and what its last step gave. */
export type RunEnd<T = Value> = Pick<Step<T>, "config" | "output">;

const WORK_PER_STEP = 100;
const WORK_PER_FRACTION = 5;

/** About how many operations it takes to try every move from `config` on `letter`. */
export function stepWork(machine: Machine, { mode, state }: Config<unknown>, letter: number): number {
  if (!machine.automaton) {
    return machine.moves(mode, letter).reduce((sum, move) => sum + workOf(move.update), state.length);
  }
  const { target, stateCount, letterCount } = machine.automaton;
  return state.length * Math.ceil(6 + target.length / (stateCount * letterCount || 1));
}

/** The first of the runs that end in each configuration. */
export function distinctRuns<Run extends { readonly config: Config<unknown> }>(runs: Run[], budget: Budget): Run[] {
  if (runs.length < 2) return runs;
  const first = new Map<string, Run>();
  for (const run of runs) {
    budget.spend(20 + 10 * run.config.state.length);
    cached(first, configKey(run.config), () => run);
  }
  budget.hold(first.size);
  return [...first.values()];
}

/** The machine must have no controller that plans. `inputs` has an entry for every input, as for `Stepper`. */
export class Runs<T = Value> {
  readonly stepper: Stepper<T>;

  constructor(
    readonly machine: Machine,
    readonly numbers: Numbers<T>,
  ) {
    this.stepper = new Stepper(machine, numbers);
  }

  /** The runs on the empty word, in order of preference. */
  get initial(): RunEnd<T>[] {
    return this.stepper.initial.map((config) => ({ config, output: this.stepper.initialOutput(config) }));
  }

  /** Every step from `config`, with repeats. */
  steps(config: Config<T>, letter: number, inputs: readonly T[], budget: Budget): Step<T>[] {
    const perOperation = this.numbers instanceof Doubles ? 1 : WORK_PER_FRACTION;
    budget.spend(WORK_PER_STEP + perOperation * stepWork(this.machine, config, letter));
    return this.stepper.steps(config, letter, inputs);
  }

  /** The different runs that go on from `ends`. */
  advance(ends: readonly RunEnd<T>[], letter: number, inputs: readonly T[], budget: Budget): Step<T>[] {
    const steps = ends.flatMap(({ config }) => this.steps(config, letter, inputs, budget));
    return distinctRuns(steps, budget);
  }
}
