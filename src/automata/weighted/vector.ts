/** The weights with which a word reaches the states of a max-plus automaton. */
import type { Budget } from "../../budget/budget";
import { firstTransition } from "../automaton";
import { NONE, type Whole, type WholeAutomaton, wholes } from "./whole";

/** The finite entries, by ascending state. */
export interface Vector {
  readonly states: readonly number[];
  readonly weights: readonly Whole[];
}

/** Whether no entry of `low` exceeds that of `high` by more than `gap`. */
export function isBelow(low: Vector, high: Vector, gap: Whole): boolean {
  let j = 0;
  for (let i = 0; i < low.states.length; i++) {
    if (low.states.length - i > high.states.length - j) return false;
    while (j < high.states.length - 1 && high.states[j] < low.states[i]) j++;
    if (high.states[j] !== low.states[i] || low.weights[i] - high.weights[j] > gap) return false;
    j++;
  }
  return true;
}

const DENSE = 32;

/** Reads words in one automaton. */
export class Reader {
  readonly start: Vector;
  readonly #sums: Whole[];

  constructor(
    readonly automaton: WholeAutomaton,
    readonly budget: Budget,
  ) {
    const states = Array.from(automaton.initial);
    this.start = { states, weights: states.map((state) => automaton.initialWeight[state]) };
    this.#sums = wholes(automaton.stateCount);
  }

  after({ states, weights }: Vector, wanted: number): Vector {
    const { offset, letter, target, weight } = this.automaton;
    const sums = this.#sums;
    const reached: number[] = [];
    let work = 8 + states.length;
    for (let i = 0; i < states.length; i++) {
      const end = offset[states[i] + 1];
      for (let t = firstTransition(this.automaton, states[i], wanted); t < end && letter[t] === wanted; t++, work++) {
        const sum = weights[i] + weight[t];
        if (sums[target[t]] === NONE) reached.push(target[t]);
        if (sum > sums[target[t]]) sums[target[t]] = sum;
      }
    }
    this.#sort(reached);
    const result = wholes(reached.length);
    for (let i = 0; i < reached.length; i++) {
      result[i] = sums[reached[i]];
      sums[reached[i]] = NONE;
    }
    this.budget.spend(work + 2 * reached.length);
    return { states: reached, weights: result };
  }

  /** The weight of a word that leads to this vector. */
  output({ states, weights }: Vector): Whole {
    const { final, finalWeight } = this.automaton;
    let best = NONE;
    for (let i = 0; i < states.length; i++) {
      if (final[states[i]] && weights[i] + finalWeight[states[i]] > best) best = weights[i] + finalWeight[states[i]];
    }
    return best;
  }

  /** Sorts the states that have a sum. Where they are many, it is quicker to collect them anew. */
  #sort(reached: number[]): void {
    const sums = this.#sums;
    if (DENSE * reached.length < sums.length) reached.sort((a, b) => a - b);
    else for (let state = 0, i = 0; i < reached.length; state++) if (sums[state] !== NONE) reached[i++] = state;
  }

  read(word: Iterable<number>): Vector {
    let vector = this.start;
    for (const letter of word) vector = this.after(vector, letter);
    return vector;
  }
}
