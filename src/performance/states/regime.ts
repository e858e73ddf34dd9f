/**
 * Follows the runs on a repeated word until every time advances by a fixed amount per period, and then proves that
 * this goes on for ever by taking one period with lines in place of numbers. Where the proof shows that the regime
 * ends, however late, the runs leap to that point. This serves for any dynamics and any conditions.
 */

import type { Budget } from "../../budget/budget";
import { variablesOf } from "../../machine/config";
import { EXACT } from "../../maxplus/domain";
import { abs, largestOf, Value } from "../../numbers/value";
import { range } from "../../util/lists";
import { ClosedStepper } from "../closed-system";
import type { Bounds, Regime } from "../figure";
import type { Problem } from "../problem";
import type { Action, Lasso } from "../words";
import { exactFrontiers, type Frontier, Frontiers, mapTimes, shapeOf, timesOf } from "./frontier";
import { type Line, Lines, lineKey, lineOf } from "./lines";

/** What a run shows before it has settled into a regime, per step. */
export interface InterimRates {
  /** Not finite if it has no meaning. */
  readonly estimate: Value;
  /** The least and the most that a time gained in the last cycle, if that left all runs in shape and accepting. */
  readonly gains?: Bounds;
}

const MOST_RUNS = 24;
const FIRST_LOOK = 4;
/** Scaling can make numbers grow longer at each step. Runs are not followed past this size. */
const LONGEST = 1n << 4000n;
const LONG = 1n << 64n;
const LONG_WORK = 300;

interface Snapshot {
  readonly frontier: Frontier;
  readonly shape: string;
  readonly times: readonly Value[];
}

/** The largest output after any number of cycles with one remainder by the period. */
interface Phase {
  readonly rate: Value;
  readonly accepted: boolean;
}

const isPast = (limit: bigint) => (time: Value) => abs(time.num) > limit || time.den > limit;

class RegimeSearch {
  #complete = true;
  readonly #exact: Frontiers<Value>;
  readonly #lines = new Lines();
  #moving: Frontiers<Line> | undefined;

  constructor(
    readonly problem: Problem,
    readonly lasso: Lasso,
    readonly budget: Budget,
  ) {
    this.#exact = exactFrontiers(problem, budget);
  }

  follow(onInterim?: (interim: InterimRates) => void): Regime | undefined {
    let history = [this.#snapshot(this.#read(this.#exact, this.#exact.initial, this.lasso.prefix))];
    // The cycles that were read, or leapt over, before `history`.
    let earlier = 0n;
    for (let length = FIRST_LOOK; ; ) {
      while (history.length <= length) {
        const next = this.#snapshot(this.#read(this.#exact, history[history.length - 1].frontier, this.lasso.cycle));
        if (next.times.some(isPast(LONGEST))) return undefined;
        if (next.times.some(isPast(LONG))) this.budget.spend(LONG_WORK * next.times.length);
        this.budget.hold(history.push(next));
      }
      const period = periodOf(history, this.budget);
      const start = period && linesFrom(history[length], history[length - period]);
      const regime = start && this.#tryPeriod(start, period, earlier + BigInt(length));
      const { horizon } = this.#lines;
      if (regime && horizon === undefined) return regime;
      onInterim?.({ estimate: this.#slope(history), gains: this.#gains(history) });
      // A short leap would only hide a longer period, of which this regime is a part.
      if (regime && horizon !== undefined && horizon * BigInt(period) > length) {
        history = [this.#snapshot(frontierAt(start, Value.of(horizon + 1n)))];
        earlier += BigInt(length) + (horizon + 1n) * BigInt(period);
      }
      length += Math.ceil(length / 2);
    }
  }

  #read<T>(frontiers: Frontiers<T>, start: Frontier<T>, actions: readonly Action[]): Frontier<T> {
    let frontier = start;
    for (const action of actions) {
      frontier = frontiers.after(frontier, action);
      if (frontier.length > MOST_RUNS) [frontier, this.#complete] = [frontier.slice(0, MOST_RUNS), false];
    }
    return frontier;
  }

  #snapshot(frontier: Frontier): Snapshot {
    const shape = frontier.map((config) => shapeOf(config, EXACT)).join("|");
    return { frontier, shape, times: frontier.flatMap(timesOf) };
  }

  /**
   * The rates, if `period` cycles take `start` at t to `start` at t + 1, for each t up to the horizon. At t = 0 it is
   * the frontier after `cycles` cycles.
   */
  #tryPeriod(start: Frontier<Line>, period: number, cycles: bigint): Regime | undefined {
    const { problem, lasso, budget } = this;
    const lines = this.#lines;
    this.#moving ??= new Frontiers(problem, new ClosedStepper(problem.system, lines), lineKey, budget);
    lines.horizon = undefined;
    const steps = Value.of(period * lasso.cycle.length);
    const rateOf = ({ start, slope }: Line) => (start.isFinite ? slope.dividedBy(steps) : start);
    const { length } = problem.system.machine.variables;
    let variables = new Array<Value>(length).fill(Value.EPSILON);
    const phases = new Array<Phase>(period);
    let frontier = start;
    for (let round = 0; round < period; round++) {
      frontier = this.#read(this.#moving, frontier, lasso.cycle);
      const end = this.#read(this.#moving, frontier, lasso.suffix);
      const { largest, accepted } = this.#moving.outcome(end);
      phases[Number((cycles + BigInt(round + 1)) % BigInt(period))] = { rate: rateOf(largest), accepted };
      budget.spend(length * end.length);
      for (const config of end) {
        variables = variablesOf(config, length, lines).map((line, i) => variables[i].max(rateOf(line)));
      }
    }
    if (!isOneLater(frontier, start, lines)) return undefined;
    return { ...extremesOf(phases, lasso), variables, complete: this.#complete };
  }

  #gains(history: readonly Snapshot[]): Bounds | undefined {
    const [before, now] = history.slice(-2);
    const comparable = this.#complete && before.shape === now.shape;
    if (!comparable || !this.#exact.outcome(now.frontier).largest.isFinite) return undefined;
    const steps = Value.of(this.lasso.cycle.length);
    const gains = now.times.flatMap((time, i) => (time.isFinite ? time.minus(before.times[i]).dividedBy(steps) : []));
    return gains.length > 0 ? { lower: gains.reduce((a, b) => a.min(b)), upper: largestOf(gains) } : undefined;
  }

  /** The growth of the largest output per step over the second half of `history`. */
  #slope(history: readonly Snapshot[]): Value {
    const [half, last] = [history.length >> 1, history.length - 1];
    const [before, after] = [half, last].map((i) => this.#exact.outcome(history[i].frontier).largest);
    return after.minus(before).dividedBy(Value.of((last - half) * this.lasso.cycle.length));
  }
}

/** The largest rate of `phases`, which is by remainder, and the least that is accepted. Each with its words. */
function extremesOf(phases: readonly Phase[], { prefix, cycle, suffix }: Lasso) {
  const repeated = (times: number) => range(times).flatMap(() => cycle);
  const wordsWhere = (holds: (phase: Phase) => boolean): Lasso | undefined => {
    if (phases.every(holds)) return { prefix, cycle, suffix };
    const remainder = phases.findIndex(holds);
    if (remainder < 0) return undefined;
    return { prefix: [...prefix, ...repeated(remainder)], cycle: repeated(phases.length), suffix };
  };
  const largest = largestOf(phases.map(({ rate }) => rate));
  const acceptedRates = phases.filter(({ accepted }) => accepted).map(({ rate }) => rate);
  const least = acceptedRates.length === 0 ? Value.EPSILON : acceptedRates.reduce((a, b) => a.min(b));
  const slowest = wordsWhere(({ rate }) => !rate.isEpsilon && rate.equals(largest));
  return { largest, least, slowest, fastest: wordsWhere(({ rate, accepted }) => accepted && rate.equals(least)) };
}

/** The least p such that, throughout the later part of `history`, each time gains the same in p as in the p before. */
function periodOf(history: readonly Snapshot[], budget: Budget): number | undefined {
  const last = history.length - 1;
  const fits = (at: number, period: number) => {
    const [a, b, c] = [history[at - 2 * period], history[at - period], history[at]];
    budget.spend(a.times.length);
    const isSteady = (time: Value, i: number) => a.times[i].plus(c.times[i]).equals(time.plus(time));
    return a.shape === b.shape && b.shape === c.shape && b.times.every(isSteady);
  };
  for (let period = 1; 3 * period <= last; period++) {
    const first = Math.max(2 * period, Math.floor(0.6 * last));
    let at = last;
    while (at >= first && fits(at, period)) at--;
    if (at < first) return period;
  }
  return undefined;
}

function linesFrom(now: Snapshot, earlier: Snapshot): Frontier<Line> {
  return now.frontier.map((config, run) => {
    const before = timesOf(earlier.frontier[run]);
    return mapTimes(config, (time, i) => lineOf(time, time.minus(before[i])));
  });
}

const frontierAt = (frontier: Frontier<Line>, t: Value): Frontier =>
  frontier.map((config) => mapTimes(config, ({ start, slope }) => start.plus(slope.times(t))));

function isOneLater(after: Frontier<Line>, before: Frontier<Line>, lines: Lines): boolean {
  const follows = (run: number) => {
    const times = timesOf(after[run]);
    const isNext = ({ start, slope }: Line, i: number) => lines.equals(times[i], lineOf(start.plus(slope), slope));
    return shapeOf(after[run], lines) === shapeOf(before[run], lines) && timesOf(before[run]).every(isNext);
  };
  return after.length === before.length && after.every((_, run) => follows(run));
}

/** Rates per step; undefined if the numbers grow too long. It runs out of budget if no regime sets in; `onInterim` hears how it goes. */
export const regimeOf = (
  problem: Problem,
  lasso: Lasso,
  budget: Budget,
  onInterim?: (interim: InterimRates) => void,
): Regime | undefined => new RegimeSearch(problem, lasso, budget).follow(onInterim);
