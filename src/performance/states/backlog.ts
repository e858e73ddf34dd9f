/**
 * The states of a system whose backlog can grow without end, as a finite graph. Once some times are a `gap` or more
 * behind all others, one state stands for all such gaps: its times are lines, in which the parameter widens the gap.
 */

import type { Budget } from "../../budget/budget";
import { explore } from "../../graph/explore";
import type { Config } from "../../machine/config";
import { commonDenominator, largestOf, Value } from "../../numbers/value";
import { range } from "../../util/lists";
import { ClosedStepper } from "../closed-system";
import { type Extreme, graphOfSteps, heaviestCircuit } from "../paths";
import type { Problem } from "../problem";
import type { Action } from "../words";
import { Frontiers, mapTimes, shapeOf, timesOf } from "./frontier";
import { type Line, Lines, lineKey, lineOf } from "./lines";

interface State {
  readonly position: number;
  readonly config: Config<Line>;
}

const finiteLines = (config: Config<Line>) => timesOf(config).filter(({ start }) => start.isFinite);

class Backlogs {
  /** All times are multiples of `unit`, and so is `gap`. */
  constructor(
    readonly gap: Value,
    readonly unit: Value,
    readonly budget: Budget,
  ) {}

  /** States that stand for all that `config` does, each moved back by `shift` or more, to a latest time of 0. */
  cover(config: Config<Line>): { config: Config<Line>; shift: Value }[] {
    const lines = finiteLines(config);
    const [ahead, behind] = [0, -1].map((sign) => lines.filter(({ slope }) => slope.sign === sign).map((l) => l.start));
    const at = (t: number) => mapTimes(config, ({ start, slope }) => lineOf(start.plus(slope.times(Value.of(t)))));
    if (ahead.length === 0 || behind.length === 0) return [this.#settled(at(0))];
    const least = ahead.reduce((a, b) => a.min(b)).minus(largestOf(behind));
    const narrow = Math.max(0, this.gap.minus(least).dividedBy(this.unit).toNumber());
    this.budget.spend(narrow * lines.length);
    const wide = this.#parted(config, ({ slope }) => slope.sign < 0, least.minus(this.gap), largestOf(ahead));
    return [...range(narrow).map((t) => this.#settled(at(t))), wide];
  }

  /** `config`, which has no slopes, with its first wide gap standing for all. */
  #settled(config: Config<Line>) {
    const times = finiteLines(config)
      .map(({ start }) => start)
      .sort((a, b) => b.compare(a));
    const first = times.findIndex((time, i) => i > 0 && times[i - 1].minus(time).compare(this.gap) >= 0);
    if (first < 0) return this.#parted(config, () => false, Value.ZERO, times[0] ?? Value.ZERO);
    const excess = times[first - 1].minus(times[first]).minus(this.gap);
    return this.#parted(config, ({ start }) => start.compare(times[first]) <= 0, excess, times[0]);
  }

  #parted(config: Config<Line>, isBehind: (line: Line) => boolean, excess: Value, shift: Value) {
    const moved = (line: Line) =>
      isBehind(line)
        ? lineOf(line.start.plus(excess).minus(shift), this.unit.negated())
        : lineOf(line.start.minus(shift));
    return { config: mapTimes(config, moved), shift };
  }
}

/** Undefined if some step depends on how much wider than `gap` a gap is. */
function boundWith(problem: Problem, backlogs: Backlogs, budget: Budget): Extreme | undefined {
  const { system, words } = problem;
  const lines = new Lines();
  const frontiers = new Frontiers(problem, new ClosedStepper(system, lines), lineKey, budget);
  const steps: (Action & { from: number; to: number; shift: Value })[] = [];
  const found = explore<State, Action & { shift: Value }>(
    {
      initial: frontiers.initial.flatMap((each) => backlogs.cover(each)).map(({ config }) => ({ config, position: 0 })),
      *successors(state) {
        for (const [action, position] of words.next(state.position)) {
          for (const step of frontiers.steps(state.config, action)) {
            if (lines.horizon !== undefined) return;
            for (const { config, shift } of backlogs.cover(step.config)) {
              yield [
                { ...action, move: step.move, shift },
                { position, config },
              ];
            }
          }
        }
      },
      key: ({ position, config }) => `${position};${shapeOf(config, lines)};${timesOf(config).map(lineKey)}`,
    },
    budget,
    { step: (from, label, to) => steps.push({ ...label, from, to }) },
  );
  if (lines.horizon !== undefined) return undefined;
  const ends = [...found.states.keys()].filter((node) => words.endsAt(found.states[node].position));
  return heaviestCircuit(
    graphOfSteps(found.states.length, found.initial, steps, (l) => system.reward(l)),
    ends,
    budget,
  );
}

/** An upper bound on the growth of the latest time, and words that may attain it. Runs out of budget if gaps are many. */
export function backlogBound(problem: Problem, budget: Budget): Extreme | undefined {
  const { system, tightest } = problem;
  const { graph, largest } = tightest;
  if (!graph.isMaxMinPlus || graph.hasConstants || !system.degree?.equals(Value.ONE) || !largest.isFinite)
    return undefined;
  budget.spend(system.width + graph.from.length);
  const { initial, initialHeld } = system.machine;
  const starts = [...initial.flatMap(({ state }) => state.toArray()), ...initialHeld];
  const unit = Value.of(1, commonDenominator([...graph.weight.toArray(), ...starts, problem.largestConstant]));
  for (let gap = problem.largestConstant.times(Value.of(2)); ; gap = gap.plus(gap)) {
    const bound = boundWith(problem, new Backlogs(gap, unit, budget), budget);
    if (bound) return bound;
  }
}
