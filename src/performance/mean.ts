/** The long-run average of the largest output when the letters are drawn independently. */

import type { Budget } from "../budget/budget";
import { graphOf, stronglyConnected } from "../graph/graph";
import { Value } from "../numbers/value";
import { cached } from "../util/lists";
import { Figure, isNarrow } from "./figure";
import { outcomesOf } from "./markov";
import { type Method, narrow, seemsFinite } from "./methods";
import { type Estimate, sampleMean } from "./sample";
import { stateGraph } from "./states/graph";
import { type Window, windowsOf } from "./states/window";
import { Study } from "./study";
import { quotient } from "./subject";
import { controlByModes, trapsOf } from "./timing/control";
import type { Turn, Words } from "./words";
import { worstOf } from "./worst";

export interface Mean {
  readonly figure: Figure;
  /** Where the bounds do not meet. */
  readonly estimate?: Estimate;
  /** A word that may be drawn, and on which every run is blocked. */
  readonly blocked?: readonly Turn[];
}

class MeanSearch {
  readonly figure = new Figure();
  blocked: readonly Turn[] | undefined;
  /** Whether the states have proved to be finitely many. */
  isFinite = false;
  readonly #words: Words;

  constructor(
    readonly study: Study,
    readonly probabilities: readonly Value[],
  ) {
    const loops = probabilities.flatMap((chance, letter) => (chance.sign > 0 ? [[{ letter }, 0] as const] : []));
    this.#words = { next: () => loops, endsAt: () => true };
  }

  /** Sooner or later the letters are such a word, at least with a probability above 0. */
  readonly onBlocked = (word: readonly Turn[]): void => {
    this.blocked = word;
    this.figure.settle({ value: Value.EPSILON, method: "blocked" });
  };

  readonly byStates: Method = (_, figure, budget) => {
    const value = this.#average(undefined, budget);
    if (!this.blocked) figure.settle({ value, method: "states" });
  };

  readonly byWindows: Method = (study, figure, budget) => {
    for (const { lower, upper } of windowsOf(study, budget)) {
      if (upper) figure.cap({ value: this.#average(upper, budget), method: "window" });
      if (!figure.isExact) figure.raise({ value: this.#average(lower, budget), method: "window" });
      if (isNarrow(figure)) return;
    }
  };

  /** A letter that is always drawn makes one word. */
  readonly byOnlyLetter: Method = ({ subject, effort }, figure) => {
    const turns = this.#words.next(0).map(([turn]) => turn);
    if (turns.length > 1) return;
    const { floor, ceiling } = worstOf(new Study(subject, effort, turns));
    figure.raise(floor);
    figure.cap(ceiling);
  };

  /** A trap that few words fall into can have any rate, so a sample says nothing unless it has met them all. */
  isRepresentative({ modes }: Estimate): boolean {
    const { subject, effort } = this.study;
    const traps = effort.attempt(Infinity, (budget) => trapsOf(controlByModes(subject, this.#words, budget)));
    return traps !== undefined && (traps.length < 2 || traps.every((trap) => modes.some((mode) => trap.has(mode))));
  }

  #average(window: Window | undefined, budget: Budget): Value {
    const { study, probabilities, onBlocked } = this;
    const graph = stateGraph(study, { words: this.#words, window, onBlocked }, budget);
    if (this.blocked) return Value.EPSILON;
    this.isFinite ||= !window;
    const { component } = stronglyConnected(graphOf(graph.nodes, graph.from, graph.to));
    const largest = new Map<number, Value>();
    for (const end of graph.ends) {
      const known = cached(largest, component[end.node], () => Value.EPSILON);
      if (!window?.isLost(end.largest)) largest.set(component[end.node], known.max(end.largest));
    }
    const transitions = graph.turns.map(({ letter }, arc) => ({
      from: graph.from[arc],
      to: graph.to[arc],
      probability: probabilities[letter],
      gain: graph.weight.at(arc),
      cost: study.subject.reward(letter),
    }));
    return outcomesOf(graph.nodes, transitions, budget).reduce((sum, { state, probability, gain, cost }) => {
      const output = largest.get(component[state]) as Value;
      return sum.plus(output.isFinite ? quotient(gain, cost).times(probability) : output);
    }, Value.ZERO);
  }
}

/** `probabilities` is by letter. Exact where the states are finitely many, two windows agree, or one letter is drawn. */
export function meanOf(study: Study, probabilities: readonly Value[], seed: number): Mean {
  const search = new MeanSearch(study, probabilities);
  const { figure, byStates, byWindows, byOnlyLetter, onBlocked } = search;
  figure.cap({ value: study.cycleTime(study.sharpest.largest), method: "worst" });
  narrow(study, figure, [byStates, byWindows]);
  narrow(study, figure, [byOnlyLetter], [Infinity]);
  if (!figure.isExact && (search.isFinite || seemsFinite(study)))
    narrow(study, figure, [byStates], [study.effort.largeShare]);
  const sampled = isNarrow(figure) ? undefined : sampleMean(study, probabilities, seed, onBlocked);
  const estimate = sampled && search.isRepresentative(sampled) ? sampled : undefined;
  return { figure, estimate, blocked: search.blocked };
}
