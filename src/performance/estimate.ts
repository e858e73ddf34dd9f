/** Estimates the mean cycle time from independent random words. */

import { type Budget, BudgetExceeded } from "../budget/budget";
import { constantsOf } from "../expression/term";
import { Doubles, OutOfRange } from "../maxplus/doubles";
import type { Value } from "../numbers/value";
import { range, total } from "../util/lists";
import { Random } from "../util/random";
import { ClosedStepper } from "./closed-system";
import type { Problem } from "./problem";
import { expectation } from "./random-walk";
import { type Frontier, Frontiers } from "./states/frontier";
import { largestMagnitude, programTermsOf } from "./terms";
import type { Action } from "./words";

export interface Estimate {
  readonly value: number;
  /** The interval at `confidence`. */
  readonly low: number;
  readonly high: number;
  readonly confidence: number;
  readonly runs: number;
  /** In all runs together. */
  readonly steps: number;
  readonly seed: number;
  /** Those in which the runs ended. */
  readonly modes: readonly number[];
}

const RUNS = 16;
const CONFIDENCE = 0.999;
/** The quantile of Student's distribution for that confidence, with `RUNS` − 1 degrees of freedom. */
const QUANTILE = 4.073;
/** A step in doubles costs about this much less than one in fractions, in which work is counted. */
const SPEED = 6;
const FEWEST_STEPS = 100;
/** A letter that all words together are expected to have less often may do anything to the rate. */
const FEWEST_DRAWS = 50;
/** At that confidence, what the words never showed happens at most this often in as many steps: −ln(1 − confidence). */
const UNSEEN = 7;
/** Past this many times the largest weight, rounded times lose the weights that are added to them. */
const LATEST_ROUNDED = 2 ** 45;

class Blocked extends Error {
  constructor(readonly word: readonly Action[]) {
    super("every run is blocked");
  }
}

/**
 * Reads random letters until `budget` is spent, and gives the growth per reward over the last three quarters.
 * `grain` is how much one step more or less could change it, and `drift` how much larger it is in the second half.
 */
function sampleRun(problem: Problem, runner: ClosedStepper<number>, draw: () => Action, budget: Budget) {
  const frontiers = new Frontiers(problem, runner, String, budget);
  const word: Action[] = [];
  const outputs: number[] = [];
  let frontier: Frontier<number> = [];
  try {
    for (frontier = frontiers.initial; ; ) {
      const action = draw();
      frontier = frontiers.after(frontier, action);
      word.push(action);
      if (frontier.length === 0) throw new Blocked(word);
      outputs.push(frontiers.outcome(frontier).largest);
    }
  } catch (error) {
    if (!(error instanceof BudgetExceeded) || error.resource !== "share") throw error;
  }
  const first = outputs.findIndex((output, k) => 4 * k >= outputs.length && Number.isFinite(output));
  const last = outputs.findLastIndex(Number.isFinite);
  if (first < 0 || last - first < FEWEST_STEPS) return undefined;
  // Outputs that come to ⊤, or end up ε, have no rate that the finite ones before them could show.
  if (outputs.includes(Infinity, first) || 10 * last < 9 * outputs.length) return undefined;
  const middle = outputs.findIndex((output, k) => 2 * k >= first + last && Number.isFinite(output));
  const rewardOf = (from: number, to: number) =>
    word.slice(from + 1, to + 1).reduce((sum, { letter }) => sum + problem.system.reward(letter).toNumber(), 0);
  const timeOf = (difference: number) => runner.numbers.toValue(difference).toNumber();
  const slope = (from: number, to: number) => timeOf(outputs[to] - outputs[from]) / rewardOf(from, to);
  const finite = outputs.slice(first).filter(Number.isFinite);
  const jump = finite.reduce((most, output, k) => Math.max(most, Math.abs(output - (finite[k - 1] ?? output))), 0);
  const [cycleTime, drift] = [slope(first, last), slope(middle, last) - slope(first, middle)];
  if (!Number.isFinite(cycleTime + drift)) return undefined;
  return {
    cycleTime,
    drift,
    latest: Math.abs(timeOf(outputs[last])),
    grain: timeOf(jump) / rewardOf(first, last),
    steps: word.length,
    modes: frontier.map(({ mode }) => mode),
  };
}

/** The mean of a figure over the runs, and how far from it the true one may lie. */
function meanAndMargin(figures: readonly number[]): [mean: number, margin: number] {
  const mean = total(figures) / RUNS;
  const variance = figures.reduce((sum, figure) => sum + (figure - mean) ** 2, 0) / (RUNS - 1);
  return [mean, QUANTILE * Math.sqrt(variance / RUNS)];
}

/** The most that a step can add, but for scaling. A rare sequence of common letters may be all that reaches it. */
function largestConstant({ system, heaviest }: Problem): Value {
  const held = system.inputs.filter((value) => value.isFinite);
  return largestMagnitude([heaviest, ...held, ...constantsOf(programTermsOf(system.machine))]);
}

function estimateIn(numbers: Doubles, problem: Problem, chances: readonly Value[], seed: number, budget: Budget) {
  const random = new Random(seed);
  const actions = chances.flatMap((chance, letter) => (chance.sign > 0 ? [{ letter, chance: chance.toNumber() }] : []));
  const draw = () => {
    let left = random.next();
    for (const action of actions) {
      left -= action.chance;
      if (left < 0) return action;
    }
    return actions[actions.length - 1];
  };
  const runner = new ClosedStepper(problem.system, numbers);
  const work = (SPEED * problem.effort.share) / RUNS;
  const runs = range(RUNS).flatMap(() => sampleRun(problem, runner, draw, budget.share(work)) ?? []);
  if (runs.length < RUNS) return undefined;
  const latestAllowed = numbers.scale ? Infinity : LATEST_ROUNDED * problem.heaviest.toNumber();
  if (runs.some(({ latest }) => latest > latestAllowed)) return undefined;
  const grain = Math.max(...runs.map((run) => run.grain));
  const [value, spread] = meanAndMargin(runs.map((run) => run.cycleTime));
  const [drift, driftSpread] = meanAndMargin(runs.map((run) => run.drift));
  const steps = runs.reduce((sum, run) => sum + run.steps, 0);
  if (actions.some(({ chance }) => chance * steps < FEWEST_DRAWS)) return undefined;
  const reward = expectation(chances, (letter) => problem.system.reward(letter)).toNumber();
  const margin = spread + grain + (UNSEEN * largestConstant(problem).toNumber()) / (steps * reward);
  // Each half has twice the grain. A rate that still changes by more shows only how long the words were.
  const hasSettled = Math.abs(drift) <= driftSpread + 4 * grain;
  if (!Number.isFinite(margin) || !hasSettled) return undefined;
  const modes = [...new Set(runs.flatMap((run) => run.modes))];
  return { value, low: value - margin, high: value + margin, confidence: CONFIDENCE, runs: RUNS, steps, seed, modes };
}

/**
 * Undefined where the outputs do not stay finite or outgrow the doubles, the rate has not settled, the runs on one word
 * are too many, or a word is blocked. `onBlocked` hears of such a word only if it was found in exact arithmetic.
 */
export function sampleMean(
  problem: Problem,
  probabilities: readonly Value[],
  seed: number,
  onBlocked: (word: readonly Action[]) => void,
): Estimate | undefined {
  if (problem.system.width > problem.effort.share) return undefined;
  return problem.effort.attempt(Infinity, (budget) => {
    for (let numbers = new Doubles(1n); ; ) {
      try {
        return estimateIn(numbers, problem, probabilities, seed, budget);
      } catch (error) {
        if (!(error instanceof Blocked || error instanceof OutOfRange)) throw error;
        if (error instanceof Blocked && numbers.scale) onBlocked(error.word);
        if (error instanceof Blocked || !numbers.scale) return undefined;
        numbers = numbers.after(error) ?? new Doubles();
      }
    }
  });
}
