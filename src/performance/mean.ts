/** The expected long-run rate of the largest output when the letters are drawn independently. */

import type { Budget } from "../budget/budget";
import { EXACT } from "../maxplus/domain";
import { Value } from "../numbers/value";
import { latestTime } from "../semantics/shift";
import { FINITE, TOP } from "../semantics/support";
import { ClosedSystem } from "./closed-system";
import { type Estimate, sampleMean } from "./estimate";
import { type Bounds, Figure, isExact, isNarrow, UNKNOWN } from "./figure";
import { loadBound, loadsByLetter } from "./load-bound";
import { type Method, seemsFinite, tighten } from "./methods";
import { partsOf } from "./parts";
import { potentialsOf } from "./potential";
import { Problem } from "./problem";
import { expectation, RandomWalk, type WalkRate } from "./random-walk";
import { type StateGraph, stateGraph } from "./states/graph";
import { type Window, windowsOf, windowsWithout } from "./states/window";
import { SymbolicControl } from "./symbolic-control";
import { controlByModes, controlBySupports, trapsOf } from "./timing/control";
import { Timing } from "./timing/timing";
import { cycleTimeOf } from "./word-rate";
import { type Action, actionsOf, repeating, type Words } from "./words";
import { worstOf } from "./worst";

export interface Mean {
  readonly figure: Figure;
  /** Where the bounds do not meet. */
  readonly estimate?: Estimate;
  /** A word that may be drawn, and on which every run is blocked. */
  readonly blocked?: readonly Action[];
}

/** Undefined once a word has been found that blocks every run. */
type Walk = RandomWalk | undefined;

class MeanSearch {
  readonly figure = new Figure();
  blocked: readonly Action[] | undefined;
  /** Whether the states have proved to be finitely many. */
  isFinite = false;
  /** Whether the system is linear, and has been taken apart. That does all that windows on the whole would. */
  #hasParts = false;
  readonly #letters: readonly number[];
  readonly #words: Words;

  constructor(
    readonly problem: Problem,
    readonly probabilities: readonly Value[],
  ) {
    this.#letters = [...probabilities.keys()].filter((letter) => probabilities[letter].sign > 0);
    const loops = this.#letters.map((letter) => [{ letter }, 0] as const);
    this.#words = { next: () => loops, endsAt: () => true };
  }

  /** Sooner or later the letters are such a word, at least with a probability above 0. */
  readonly onBlocked = (word: readonly Action[]): void => {
    this.blocked = word;
    this.figure.settle({ value: Value.EPSILON, method: "blocked" });
  };

  readonly byStates: Method = (_, figure, budget) => {
    const walk = this.#walk(undefined, budget, ({ largest }) => largest);
    if (!walk) return;
    this.isFinite = true;
    const { lower, upper } = walk.rate(budget);
    figure.raise({ value: lower, method: "states" });
    figure.cap({ value: upper, method: "states" });
    figure.settle({ value: lower.equals(upper) ? lower : walk.exactRate(budget).lower, method: "states" });
  };

  readonly byWindows: Method = (problem, figure, budget) => {
    for (const windows of this.#hasParts ? [] : windowsOf(problem, budget)) {
      const walks = [windows.upper, windows.lower].map(
        (window) =>
          window && this.#walk(window, budget, ({ largest }) => (window.isLost(largest) ? Value.EPSILON : largest)),
      );
      if (this.blocked) return;
      for (const [above, below] of this.#rates(walks, budget)) {
        if (above) figure.cap({ value: above.upper, method: "window" });
        if (below) figure.raise({ value: below.lower, method: "window" });
      }
      if (isNarrow(figure)) return;
    }
  };

  /** Each part is looked at through ever wider windows, until it is known or is known not to be the fastest. */
  readonly byParts: Method = (problem, figure, budget) => {
    const { system } = problem;
    if (!problem.isMonotone || !problem.tightest.isLinear || system.machine.controlled.length > 0) return;
    const timing = new Timing(system, controlBySupports(system, this.#words, budget), "reward", budget);
    if (!timing.exact || !timing.largest.isFinite || this.#meanReward.sign === 0) return;
    const parts = partsOf(problem, timing, budget).map((part) => ({
      ...part,
      windows: windowsWithout(problem, part.outside, true),
      bounds: UNKNOWN as Bounds,
    }));
    this.#hasParts = parts.length > 0 && parts.every(({ isAlwaysShown }) => isAlwaysShown);
    const ofConstants = timing.graph.hasConstants ? Value.ZERO : Value.EPSILON;
    for (let isOpen = parts.length > 0; isOpen; ) {
      isOpen = false;
      for (const part of parts.filter(({ bounds }) => !isNarrow(bounds) && bounds.upper.compare(figure.lower) > 0)) {
        const { value: windows } = part.windows.next();
        if (!windows) continue;
        isOpen = true;
        const walks = [this.#walk(windows.upper, budget, () => Value.ZERO), this.#walkOfLatest(windows.lower, budget)];
        for (const [above, below] of this.#rates(walks, budget)) {
          if (!above || !below) return;
          part.bounds = { lower: below.lower, upper: above.most.min(part.bounds.upper) };
          if (part.isAlwaysShown) figure.raise({ value: below.lower, method: "parts" });
          figure.cap({
            value: parts.reduce((most, { bounds }) => most.max(bounds.upper), ofConstants),
            method: "parts",
          });
        }
        this.#hasParts &&= part.bounds.lower.isFinite;
      }
    }
  };

  /** A letter that is always drawn makes one word. */
  readonly byOnlyLetter: Method = ({ system, effort }, figure) => {
    if (this.#letters.length > 1) return;
    const { floor, ceiling } = worstOf(new Problem(system, effort, actionsOf(this.#letters)));
    figure.raise(floor);
    figure.cap(ceiling);
  };

  /**
   * Gives each letter the reward of what it takes when it is repeated. If words take just the sum of that, as where a
   * pool of machines is never idle, then the loads and a potential enclose the mean.
   */
  readonly byLetterRates: Method = ({ system, effort }, figure, budget) => {
    const own = this.probabilities.map((_, letter) => {
      const words = repeating([{ letter }]);
      const rate = budget.within(effort.passes[0], (part) => cycleTimeOf(this.problem, words, part))?.largest;
      return rate?.isFinite && rate.sign > 0 && system.reward(letter).sign > 0
        ? rate.times(system.reward(letter))
        : Value.ONE;
    });
    if (this.#meanReward.sign === 0) return;
    const unit = expectation(this.probabilities, (letter) => own[letter]).dividedBy(this.#meanReward);
    const weighed = new Problem(new ClosedSystem(system.machine, system.inputs, system.cases, own), effort);
    weighed.refine(budget);
    if (this.#alwaysGoesOn(budget)) {
      loadBound(weighed, budget, (value) => figure.raise({ value: value.times(unit), method: "loads" }));
      for (const load of loadsByLetter(weighed, budget)) {
        const value = expectation(this.probabilities, (letter) => load[letter]).dividedBy(this.#meanReward);
        if (value.isFinite) figure.raise({ value, method: "loads" });
      }
    }
    const helps = unit.compare(figure.upper) < 0 && unit.compare(figure.lower) >= 0;
    if (helps && potentialsOf(weighed, [], budget)(Value.ONE)) figure.cap({ value: unit, method: "potential" });
  };

  /** A trap that few words fall into can have any rate, so a sample says nothing unless it has met them all. */
  isRepresentative({ modes }: Estimate): boolean {
    const { system, effort } = this.problem;
    const traps = effort.attempt(Infinity, (budget) => trapsOf(controlByModes(system, this.#words, budget)));
    return traps !== undefined && (traps.length < 2 || traps.every((trap) => modes.some((mode) => trap.has(mode))));
  }

  get #meanReward(): Value {
    return expectation(this.probabilities, (letter) => this.problem.system.reward(letter));
  }

  /** Whether every long word that can be drawn is accepted. */
  #alwaysGoesOn(budget: Budget): boolean {
    const { system } = this.problem;
    const control = controlBySupports(system, this.#words, budget);
    const outputs = control.ends.map((state) => control.states[state].outputs ?? []);
    if (!outputs.every((own) => own.includes(FINITE) && !own.includes(TOP))) return false;
    return new SymbolicControl(system, control, [], budget).neverBlocks(this.#letters);
  }

  /** The rates of an upper and a lower walk; and again exactly, if only cheap bounds keep them apart. */
  *#rates(walks: readonly Walk[], budget: Budget): Generator<(WalkRate | undefined)[]> {
    const rates = walks.map((walk) => walk?.rate(budget));
    yield rates;
    const [above, below] = rates;
    const both = above && below && { lower: below.lower, upper: above.upper };
    if (both && isNarrow(both) && !isExact(both)) yield walks.map((walk) => walk?.exactRate(budget));
  }

  #walkOfLatest(window: Window, budget: Budget): Walk {
    return this.#walk(window, budget, ({ node }, { frontiers }) => {
      const latest = latestTime(frontiers[node], EXACT);
      return window.isLost(latest) ? Value.EPSILON : latest;
    });
  }

  #walk(
    window: Window | undefined,
    budget: Budget,
    shownAt: (end: StateGraph["ends"][number], graph: StateGraph) => Value,
  ): Walk {
    const { problem, probabilities, onBlocked } = this;
    const graph = stateGraph(problem, { words: this.#words, window, onBlocked }, budget);
    return this.blocked
      ? undefined
      : new RandomWalk(problem.system, probabilities, graph, (end) => shownAt(end, graph));
  }
}

/** `probabilities` is by letter. `worst` gives an upper bound on the worst case, and is asked only if need be. */
export function meanOf(problem: Problem, probabilities: readonly Value[], seed: number, worst: () => Value): Mean {
  const search = new MeanSearch(problem, probabilities);
  const { effort } = problem;
  const { figure, byStates, byParts, byWindows, byOnlyLetter, byLetterRates, onBlocked } = search;
  const isDone = () => isNarrow(figure);
  figure.cap({ value: problem.cycleTime(problem.tightest.largest), method: "worst" });
  tighten(problem, figure, [byStates, byParts, byWindows]);
  tighten(problem, figure, [byOnlyLetter], [Infinity]);
  if (!figure.isExact && (search.isFinite || seemsFinite(problem)))
    tighten(problem, figure, [byStates], [effort.largeShare]);
  tighten(problem, figure, [byLetterRates, byParts, byWindows], [2 * effort.share], isDone);
  if (!isDone()) figure.cap({ value: worst(), method: "worst" });
  const sampled = isDone() ? undefined : sampleMean(problem, probabilities, seed, onBlocked);
  const estimate = sampled && search.isRepresentative(sampled) ? sampled : undefined;
  return { figure, estimate, blocked: search.blocked };
}
