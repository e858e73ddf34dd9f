/** Confirms a claimed counterexample on both models in exact arithmetic, shortens it, and gives what to print. */

import { Budget } from "../budget/budget";
import type { Numbers } from "../maxplus/domain";
import { exactSeries } from "../maxplus/doubles";
import { Value } from "../numbers/value";
import { distinctRuns } from "../semantics/runs";
import { range } from "../util/lists";
import type { Question, Side, Trial } from "./question";
import { inputsAt, type Refutation, refutationOf } from "./runs/refutation";
import { outOfRange, type Run, Runner, stepsOf } from "./runs/runner";
import { shorten } from "./runs/shorten";

/** One run of one side on the word of a counterexample. */
export interface ShownRun {
  /**
   * By step from 0, then by output of the question (of the machine, where outputs are not compared). It ends where
   * the run is blocked. For `at-most` they are the largest over all runs. It is empty for a side that chooses its
   * own inputs, and rejects the word whatever they are.
   */
  readonly outputs: readonly (readonly Value[])[];
  readonly blockedAt?: number;
  /** The question's input that blocked the run, by being outside this side's range. */
  readonly outOfRange?: number;
  /** The machine's modes and choices, by step from 1. */
  readonly modes: readonly number[];
  readonly choices: readonly number[];
  /** 2 if this side can take several different steps somewhere on the word, else 1. */
  readonly runs: number;
}

export interface Counterexample {
  readonly trial: Trial;
  /** The step whose outputs show it: the last, unless `strict` sees a difference before an automaton accepts. */
  readonly step: number;
  /** Whether it is the larger side whose run has no match. That happens only for `bisimulation`. */
  readonly converse: boolean;
  /** The run without a match, and the run of the other side that follows it longest. */
  readonly smaller: ShownRun;
  readonly larger: ShownRun;
}

const WORK_ON_ALL_RUNS = 20_000_000;
const NO_RUN: ShownRun = { outputs: [], modes: [], choices: [], runs: 1 };

/** The different runs after each step of `trial`, for as long as there are any. */
function* allRuns<T>(runner: Runner<T>, trial: Trial, budget: Budget): Generator<Run<T>[]> {
  let runs = runner.start();
  for (const [k, letter] of trial.word.entries()) {
    runs = distinctRuns(runner.advance(runs, letter, inputsAt(trial, k), budget), budget);
    if (runs.length === 0) return;
    yield runs;
  }
}

function hasSeveralRuns<T>(runner: Runner<T>, trial: Trial, budget: Budget): boolean {
  if (runner.side.machine.automaton) return false;
  for (const runs of allRuns(runner, trial, budget)) if (runs.length > 1) return true;
  return false;
}

function largestOutputs<T>(runner: Runner<T>, trial: Trial, budget: Budget): (readonly T[])[] {
  const largest = (runs: readonly Run<T>[]) =>
    runs.map(({ trail }) => trail.output).reduce((a, b) => a.map((value, i) => runner.numbers.max(value, b[i])));
  return [largest(runner.start()), ...Array.from(allRuns(runner, trial, budget), largest)];
}

/** `run` after as much of the rest of `trial` as its first steps read. */
function continued<T>(runner: Runner<T>, run: Run<T>, trial: Trial, budget: Budget): Run<T> {
  let last = run;
  for (let k = stepsOf(run.trail).length - 1; k < trial.word.length; k++) {
    const [next] = runner.advance([last], trial.word[k], inputsAt(trial, k), budget);
    if (!next) break;
    last = next;
  }
  return last;
}

function show<T>(question: Question, runner: Runner<T>, run: Run<T>, trial: Trial): ShownRun {
  // The verdict stands by now, and none of this costs more than its replay did or than a fixed share.
  const budget = new Budget();
  const steps = stepsOf(continued(runner, run, trial, budget).trail);
  const several = hasSeveralRuns(runner, trial, budget);
  const overAllRuns =
    several && question.relation === "at-most"
      ? budget.within(WORK_ON_ALL_RUNS, (share) => largestOutputs(runner, trial, share))
      : undefined;
  const outputs = overAllRuns ?? steps.map(({ output }) => output);
  const blockedAt = outputs.length <= trial.word.length ? outputs.length : undefined;
  const input = blockedAt === undefined ? -1 : outOfRange(runner.side, inputsAt(trial, blockedAt - 1));
  const moves = steps.flatMap(({ move }) => move ?? []);
  return {
    outputs: outputs.map((output) => output.map((value) => runner.numbers.toValue(value))),
    blockedAt,
    outOfRange: input < 0 ? undefined : input,
    modes: moves.map(({ to }) => to),
    choices: moves.map(({ choice }) => choice),
    runs: several ? 2 : 1,
  };
}

/** The first step at which two runs differ by more than the tolerance; the last if they never do. */
function firstDifference({ tolerance = Value.ZERO }: Question, a: ShownRun, b: ShownRun, last: number): number {
  const within = (x: Value, y: Value) => x.compare(y.plus(tolerance)) <= 0;
  const differs = (k: number) =>
    b.outputs[k]?.some((y, i) => !within(y, a.outputs[k][i]) || !within(a.outputs[k][i], y));
  return range(last).find((k) => k > 0 && differs(k)) ?? last;
}

function describe<T>(question: Question, found: Refutation<T>, numbers: Numbers<T>): Counterexample {
  const { trial, converse, unmatched, closest } = found;
  const shown = (side: Side, run?: Run<T>) => (run ? show(question, Runner.of(side, numbers), run, trial) : NO_RUN);
  const smaller = shown(question.smaller, converse ? closest : unmatched);
  const larger = shown(question.larger, converse ? unmatched : closest);
  const last = trial.word.length;
  const step = question.relation === "strict" ? firstDifference(question, smaller, larger, last) : last;
  return { trial, step, converse, smaller, larger };
}

/**
 * The counterexample that `trial` leads to; undefined if neither it nor a prefix refutes `question`. The cost is
 * linear in the word, times the number of different runs. Once the trial is confirmed, no limit stops it.
 */
export function replay(question: Question, trial: Trial, budget: Budget): Counterexample | undefined {
  const exactly = exactSeries();
  let latest: { readonly numbers: object; readonly describe: () => Counterexample } | undefined;
  const check = (candidate: Trial, share: Budget) =>
    exactly((numbers) => {
      const found = refutationOf(question, candidate, numbers, share);
      if (found) latest = { numbers, describe: () => describe(question, found, numbers) };
      return found?.trial;
    });
  const confirmed = check(trial, budget);
  if (!confirmed) return undefined;
  const { machine, input } = question.smaller;
  const ends = input.map((own) => [machine.inputs[own].low, machine.inputs[own].high].filter((end) => end.isFinite));
  const shortest = shorten(confirmed, ends, check, budget);
  return exactly((numbers) => {
    // A later trial may have needed finer numbers than the best one was judged in.
    if (latest?.numbers !== numbers) check(shortest, new Budget());
    return latest?.describe();
  });
}
