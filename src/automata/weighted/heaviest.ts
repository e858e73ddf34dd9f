/** The heaviest circuits and paths of a max-plus automaton, whatever their letters. */

import type { Budget } from "../../budget/budget";
import { largestCycleRatio } from "../../graph/cycles/ratios";
import { groupBy, stronglyConnected } from "../../graph/graph";
import { sourcesOf } from "../automaton";
import { NONE, type Whole, type WholeAutomaton } from "./whole";

/** The largest mean weight of a circuit, with the transitions of one that has it; none if there is no circuit. */
export function heaviestCircuit(automaton: WholeAutomaton, budget: Budget): ReturnType<typeof largestCycleRatio> {
  const { stateCount, target, weight, units } = automaton;
  const graph = { nodes: stateCount, from: sourcesOf(automaton), to: target, weight: units.toColumn(weight) };
  return largestCycleRatio(graph, budget);
}

/**
 * The heaviest path from an initial state to each state, in an automaton with no positive circuit. Bellman and
 * Ford's method, one strongly connected component at a time, so it is linear where there are no circuits.
 */
export class HeaviestPaths {
  readonly #height: Whole[];
  /** By state: the last transition of its path, or −1. */
  readonly #into: Int32Array;
  readonly #source: Int32Array;

  constructor(
    readonly automaton: WholeAutomaton,
    readonly budget: Budget,
  ) {
    this.#height = [...automaton.initialWeight];
    this.#into = new Int32Array(automaton.stateCount).fill(-1);
    this.#source = sourcesOf(automaton);
    const { component, count } = stronglyConnected(automaton);
    const { offset, order } = groupBy(component, count);
    const queued = new Uint8Array(automaton.stateCount);
    for (let part = 0; part < count; part++) {
      let queue: number[] = [];
      for (let i = offset[part]; i < offset[part + 1]; i++) {
        if (this.#height[order[i]] === NONE) continue;
        queued[order[i]] = 1;
        queue.push(order[i]);
      }
      while (queue.length > 0) queue = this.#raiseFrom(queue, queued, component);
    }
  }

  /** The heaviest accepting path that ends in one of the states from `first` up to `end`. */
  endingIn(first: number, end: number): { weight: Whole; word: number[] } | undefined {
    const { final, finalWeight, letter } = this.automaton;
    let [weight, last] = [NONE, -1];
    for (let state = first; state < end; state++) {
      if (!final[state] || this.#height[state] === NONE || this.#height[state] + finalWeight[state] <= weight) continue;
      [weight, last] = [this.#height[state] + finalWeight[state], state];
    }
    if (last < 0) return undefined;
    const word: number[] = [];
    for (let t = this.#into[last]; t >= 0; t = this.#into[this.#source[t]]) word.push(letter[t]);
    this.budget.spend(word.length);
    return { weight, word: word.reverse() };
  }

  /** Follows the transitions out of `queue`, and gives the states of the same component that have to go again. */
  #raiseFrom(queue: readonly number[], queued: Uint8Array, component: Int32Array): number[] {
    const { offset, target, weight } = this.automaton;
    const height = this.#height;
    const later: number[] = [];
    for (const state of queue) {
      queued[state] = 0;
      this.budget.spend(1 + offset[state + 1] - offset[state]);
      for (let t = offset[state]; t < offset[state + 1]; t++) {
        const to = target[t];
        if (height[state] + weight[t] <= height[to]) continue;
        height[to] = height[state] + weight[t];
        this.#into[to] = t;
        if (queued[to] || component[to] !== component[state]) continue;
        queued[to] = 1;
        later.push(to);
      }
    }
    return later;
  }
}
