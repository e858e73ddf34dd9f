/** A *frontier* is where all the runs on one word have got to: their different configurations. */

import type { Budget } from "../../budget/budget";
import type { Config } from "../../machine/config";
import type { Move } from "../../machine/machine";
import { EXACT, type Numbers } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import { stepWork } from "../../semantics/runs";
import { shiftedBack } from "../../semantics/shift";
import { total } from "../../util/lists";
import type { ClosedStepper } from "../closed-system";
import type { Problem } from "../problem";
import type { Action } from "../words";

export type Frontier<T = Value> = readonly Config<T>[];

/** The work of a step, however small. */
const STEP_WORK = 30;

export const mapTimes = <T, U>(config: Config<T>, map: (time: T, place: number) => U): Config<U> => ({
  ...config,
  state: config.state.map(map),
  held: config.held.map((time, i) => map(time, config.state.length + i)),
});

export const timesOf = <T>({ state, held }: Config<T>): readonly T[] => (held.length > 0 ? [...state, ...held] : state);

/** The same for two configurations that differ only in their finite times. */
export function shapeOf<T>(config: Config<T>, numbers: Numbers<T>): string {
  const kinds = timesOf(config).map((time) => (numbers.isFinite(time) ? "0" : numbers.isEpsilon(time) ? "-" : "+"));
  return `${config.mode};${config.choice};${config.support ?? ""};${kinds.join("")}`;
}

/** The finite times of a frontier, with doubles that keep their order, and the sum of those. */
export interface Ranked {
  readonly times: readonly Value[];
  readonly near: readonly number[];
  readonly total: number;
}

export function ranked(frontier: Frontier): Ranked {
  const times = frontier.flatMap(timesOf).filter((time) => time.isFinite);
  const near = times.map((time) => time.toNumber());
  return { times, near, total: total(near) };
}

/** For two frontiers of one shape. The doubles only save time: the exact times decide. */
export function isNoLater(a: Ranked, b: Ranked): boolean {
  for (let i = 0; i < a.near.length; i++) if (a.near[i] > b.near[i]) return false;
  return a.times.every((time, i) => time.compare(b.times[i]) <= 0);
}

/** `frontier` moved back by `shift`, so that its latest finite time, if it has one, is 0. */
export function levelled(frontier: Frontier): { frontier: Frontier; shift: Value } {
  const { configs, shift } = shiftedBack(frontier, EXACT);
  return { frontier: configs, shift };
}

/** Takes frontiers from letter to letter in one domain of numbers, and charges a budget for it. */
export class Frontiers<T> {
  readonly #merges: boolean;

  /** `key` tells different values apart. */
  constructor(
    problem: Problem,
    readonly runner: ClosedStepper<T>,
    readonly key: (value: T) => string,
    readonly budget: Budget,
  ) {
    this.#merges = problem.isMonotone && problem.tightest.isLinear;
  }

  /** The frontier of the empty word. */
  get initial(): Frontier<T> {
    return this.#distinct(this.runner.stepper.initial);
  }

  steps(config: Config<T>, { letter, move }: Action): { move: Move; config: Config<T> }[] {
    const { stepper, inputs } = this.runner;
    this.budget.spend(STEP_WORK + stepWork(stepper.machine, config, letter));
    const steps = stepper.steps(config, letter, inputs);
    return move ? steps.filter((step) => step.move === move) : steps;
  }

  after(frontier: Frontier<T>, action: Action): Frontier<T> {
    return this.#distinct(frontier.flatMap((config) => this.steps(config, action).map((step) => step.config)));
  }

  /** The largest output of any run, and whether some output is finite. No input is given `atStart`. */
  outcome(frontier: Frontier<T>, atStart = false): { largest: T; accepted: boolean } {
    const { numbers, stepper } = this.runner;
    const outputs = frontier.flatMap((config) =>
      atStart ? stepper.initialOutput(config) : this.runner.outputs(config),
    );
    return {
      largest: outputs.reduce((a, b) => numbers.max(a, b), numbers.constant(Value.EPSILON)),
      accepted: outputs.some((output) => numbers.isFinite(output)),
    };
  }

  /** Under linear dynamics, the maximum of two configurations of one shape has the future of both. */
  #distinct(configs: Frontier<T>): Frontier<T> {
    if (configs.length < 2) return configs;
    const { numbers } = this.runner;
    const kept = new Map<string, Config<T>>();
    for (const config of configs) {
      const key = shapeOf(config, numbers) + (this.#merges ? "" : timesOf(config).map(this.key).join());
      const rival = kept.get(key);
      const times = rival && timesOf(rival);
      kept.set(key, times ? mapTimes(config, (time, i) => numbers.max(time, times[i])) : config);
      this.budget.spend(key.length);
    }
    return [...kept.values()];
  }
}

export function exactFrontiers(problem: Problem, budget: Budget): Frontiers<Value> {
  budget.spend(problem.system.width);
  return new Frontiers(problem, problem.system.exact, (value) => value.toFraction(), budget);
}
