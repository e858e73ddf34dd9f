/** The long-run average of the largest output when the letters are drawn independently. */

import type { Budget } from "../budget/budget";
import { graphOf, stronglyConnected } from "../graph/graph";
import { Value } from "../numbers/value";
import { cached } from "../util/lists";
import { quotient } from "./closed-system";
import { type Estimate, sampleMean } from "./estimate";
import { Figure, isNarrow } from "./figure";
import { outcomesOf } from "./markov";
import { type Method, seemsFinite, tighten } from "./methods";
import { Problem } from "./problem";
import { stateGraph } from "./states/graph";
import { type Window, windowsOf } from "./states/window";
import { controlByModes, trapsOf } from "./timing/control";
import type { Action, Words } from "./words";
import { worstOf } from "./worst";

export interface Mean {
  readonly figure: Figure;
  /** Where the bounds do not meet. */
  readonly estimate?: Estimate;
  /** A word that may be drawn, and on which every run is blocked. */
  readonly blocked?: readonly Action[];
}

class MeanSearch {
  readonly figure = new Figure();
  blocked: readonly Action[] | undefined;
  /** Whether the states have proved to be finitely many. */
  isFinite = false;
  readonly #words: Words;

  constructor(
    readonly problem: Problem,
    readonly probabilities: readonly Value[],
  ) {
    const loops = probabilities.flatMap((chance, letter) => (chance.sign > 0 ? [[{ letter }, 0] as const] : []));
    this.#words = { next: () => loops, endsAt: () => true };
  }

  /** Sooner or later the letters are such a word, at least with a probability above 0. */
  readonly onBlocked = (word: readonly Action[]): void => {
    this.blocked = word;
    this.figure.settle({ value: Value.EPSILON, method: "blocked" });
  };

  readonly byStates: Method = (_, figure, budget) => {
    const value = this.#average(undefined, budget);
    if (!this.blocked) figure.settle({ value, method: "states" });
  };

  readonly byWindows: Method = (problem, figure, budget) => {
    for (const { lower, upper } of windowsOf(problem, budget)) {
      if (upper) figure.cap({ value: this.#average(upper, budget), method: "window" });
      if (!figure.isExact) figure.raise({ value: this.#average(lower, budget), method: "window" });
      if (isNarrow(figure)) return;
    }
  };

  /** A letter that is always drawn makes one word. */
  readonly byOnlyLetter: Method = ({ system, effort }, figure) => {
    const actions = this.#words.next(0).map(([action]) => action);
    if (actions.length > 1) return;
    const { floor, ceiling } = worstOf(new Problem(system, effort, actions));
    figure.raise(floor);
    figure.cap(ceiling);
  };

  /** A trap that few words fall into can have any rate, so a sample says nothing unless it has met them all. */
  isRepresentative({ modes }: Estimate): boolean {
    const { system, effort } = this.problem;
    const traps = effort.attempt(Infinity, (budget) => trapsOf(controlByModes(system, this.#words, budget)));
    return traps !== undefined && (traps.length < 2 || traps.every((trap) => modes.some((mode) => trap.has(mode))));
  }

  #average(window: Window | undefined, budget: Budget): Value {
    const { problem, probabilities, onBlocked } = this;
    const graph = stateGraph(problem, { words: this.#words, window, onBlocked }, budget);
    if (this.blocked) return Value.EPSILON;
    this.isFinite ||= !window;
    const { component } = stronglyConnected(graphOf(graph.nodes, graph.from, graph.to));
    const largest = new Map<number, Value>();
    for (const end of graph.ends) {
      const known = cached(largest, component[end.node], () => Value.EPSILON);
      if (!window?.isLost(end.largest)) largest.set(component[end.node], known.max(end.largest));
    }
    const transitions = graph.actions.map(({ letter }, arc) => ({
      from: graph.from[arc],
      to: graph.to[arc],
      probability: probabilities[letter],
      gain: graph.weight.at(arc),
      cost: problem.system.reward(letter),
    }));
    return outcomesOf(graph.nodes, transitions, budget).reduce((sum, { state, probability, gain, cost }) => {
      const output = largest.get(component[state]) as Value;
      return sum.plus(output.isFinite ? quotient(gain, cost).times(probability) : output);
    }, Value.ZERO);
  }
}

/** `probabilities` is by letter. Exact where the states are finitely many, two windows agree, or one letter is drawn. */
export function meanOf(problem: Problem, probabilities: readonly Value[], seed: number, worst: () => Value): Mean {
  const search = new MeanSearch(problem, probabilities);
  const { figure, byStates, byWindows, byOnlyLetter, onBlocked } = search;
  figure.cap({ value: problem.cycleTime(problem.tightest.largest), method: "worst" });
  tighten(problem, figure, [byStates, byWindows]);
  tighten(problem, figure, [byOnlyLetter], [Infinity]);
  if (!figure.isExact && (search.isFinite || seemsFinite(problem)))
    tighten(problem, figure, [byStates], [problem.effort.largeShare]);
  if (!figure.isExact) figure.cap({ value: worst(), method: "worst" });
  const sampled = isNarrow(figure) ? undefined : sampleMean(problem, probabilities, seed, onBlocked);
  const estimate = sampled && search.isRepresentative(sampled) ? sampled : undefined;
  return { figure, estimate, blocked: search.blocked };
}
