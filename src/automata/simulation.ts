import type { Budget } from "../budget/budget";
import { groupBy } from "../graph/graph";
import { IntList } from "../util/lists";
import { type Automaton, firstTransition } from "./automaton";
import { PairNumbering } from "./numbering";
import { forEachJointStep } from "./product";
import { reverse } from "./transform";

/**
 * For a pair of states: `Infinity` if the second simulates the first, and 0 if it is ruled out from the start.
 * Otherwise the first has a transition to which every answer of the second leads to a pair of a smaller rank.
 */
export type Rank = (p: number, q: number) => number;

const NOT_LOST = -1;

/** Whether `q` has a transition on every letter that `p` has one on. */
function hasLettersOf(automaton: Automaton, p: number, q: number): boolean {
  const { offset, letter } = automaton;
  for (let s = offset[p]; s < offset[p + 1]; s++) {
    const t = firstTransition(automaton, q, letter[s]);
    if (t === offset[q + 1] || letter[t] !== letter[s]) return false;
  }
  return true;
}

/** The game in which the second state of a pair answers each transition of the first. */
class SimulationGame {
  readonly pairs = new PairNumbering();
  /** By pair; `NOT_LOST` as long as it may be in the simulation. */
  readonly rank = new IntList();
  readonly #lost = new IntList();
  /** For each pair and each transition of its first state: the answers that are not lost. */
  readonly #answers = new IntList();
  /** By pair: where its entries of `#answers` are, less the number of its first transition. */
  readonly #base = new IntList();

  constructor(
    readonly automaton: Automaton,
    readonly allowed: (p: number, q: number) => boolean,
    readonly budget: Budget,
  ) {}

  /** Adds a pair, unless it is won or lost at a glance. False if it is lost. */
  reach(p: number, q: number): boolean {
    this.budget.spend();
    if (p === q || this.pairs.find(p, q) >= 0) return true;
    if (!this.allowed(p, q) || !hasLettersOf(this.automaton, p, q)) return false;
    this.budget.hold(this.pairs.add(p, q) + 1);
    this.rank.push(NOT_LOST);
    return true;
  }

  /** Finds every pair that the game can get to, and counts the answers there. */
  explore(): void {
    const { automaton, pairs } = this;
    const { offset, target } = automaton;
    const answers = this.#answers;
    for (let pair = 0; pair < pairs.count; pair++) {
      const p = pairs.first.items[pair];
      const base = answers.length - offset[p];
      this.#base.push(base);
      for (let s = offset[p]; s < offset[p + 1]; s++) answers.push(0);
      forEachJointStep(automaton, p, automaton, pairs.second.items[pair], (s, t) => {
        if (this.reach(target[s], target[t])) answers.items[base + s]++;
      });
      if (answers.items.subarray(base + offset[p], answers.length).includes(0)) this.#lose(pair);
    }
  }

  /** Takes each lost pair away from the answers that lead to it. */
  propagate(): void {
    const { automaton, pairs } = this;
    const backward = reverse(automaton);
    // By transition of `backward`: the one that it reverses.
    const byLetter = groupBy(automaton.letter, automaton.letterCount).order;
    const original = groupBy(automaton.target, automaton.stateCount, byLetter).order;
    for (let i = 0; i < this.#lost.length; i++) {
      const lost = this.#lost.items[i];
      forEachJointStep(backward, pairs.first.items[lost], backward, pairs.second.items[lost], (s, t) => {
        this.budget.spend();
        const pair = pairs.find(backward.target[s], backward.target[t]);
        if (pair < 0 || this.rank.items[pair] !== NOT_LOST) return;
        if (--this.#answers.items[this.#base.items[pair] + original[s]] === 0) this.#lose(pair);
      });
    }
  }

  #lose(pair: number): void {
    this.#lost.push(pair);
    this.rank.items[pair] = 1 + this.#lost.length;
  }
}

/**
 * The simulation preorder of one automaton within the pairs that are `allowed`, which must include each state with
 * itself. It is computed only for the pairs of `starts` and those that the game reaches from them, so a chain takes
 * linear time; at worst it takes O(transitions²).
 */
export function simulationRanks(
  automaton: Automaton,
  starts: readonly [Iterable<number>, Iterable<number>],
  allowed: (p: number, q: number) => boolean,
  budget: Budget,
): Rank {
  const game = new SimulationGame(automaton, allowed, budget);
  for (const p of starts[0]) for (const q of starts[1]) game.reach(p, q);
  game.explore();
  game.propagate();
  return (p, q) => {
    if (p === q) return Infinity;
    const pair = game.pairs.find(p, q);
    if (pair < 0) return allowed(p, q) ? 1 : 0;
    return game.rank.items[pair] === NOT_LOST ? Infinity : game.rank.items[pair];
  };
}
