/** By how much one max-plus automaton can outweigh an unambiguous one, which is a longest path in their product. */
import type { Budget } from "../../budget/budget";
import { PairNumbering } from "../numbering";
import { forEachJointStep } from "../product";
import { HeaviestPaths, heaviestCircuit } from "./heaviest";
import { pathToFinal } from "./paths";
import { NONE, reversed, trimmed, UNBOUNDED, type Whole, type WholeAutomaton, WholeBuilder } from "./whole";

/** The word `prefix`, then `cycle` so many times, then `suffix`. */
export interface PumpedWord {
  readonly prefix: readonly number[];
  readonly cycle: readonly number[];
  readonly times: bigint;
  readonly suffix: readonly number[];
}

export const plainWord = (word: readonly number[]): PumpedWord => ({ prefix: word, cycle: [], times: 0n, suffix: [] });

/** The trim product, in which the weights of a path in each automaton are joined by `join`. */
export function weightedProduct(
  left: WholeAutomaton,
  right: WholeAutomaton,
  join: (left: Whole, right: Whole) => Whole,
  budget: Budget,
): WholeAutomaton {
  const pairs = new PairNumbering();
  const builder = new WholeBuilder(left);
  for (const p of left.initial) {
    for (const q of right.initial) {
      builder.initial(pairs.add(p, q), join(left.initialWeight[p], right.initialWeight[q]));
      budget.hold(pairs.count);
    }
  }
  for (let pair = 0; pair < pairs.count; pair++) {
    const p = pairs.first.items[pair];
    const q = pairs.second.items[pair];
    if (left.final[p] && right.final[q]) builder.final(pair, join(left.finalWeight[p], right.finalWeight[q]));
    forEachJointStep(left, p, right, q, (s, t) => {
      const to = pairs.add(left.target[s], right.target[t]);
      builder.transition(pair, left.letter[s], to, join(left.weight[s], right.weight[t]));
      budget.spend(8);
    });
    budget.hold(pairs.count);
  }
  return trimmed(builder.build(pairs.count));
}

export interface Excess {
  /** `NONE` if the automata share no word, and `UNBOUNDED` if there is no largest. */
  readonly amount: Whole;
  /** A word that has it; for an unbounded one, a word whose excess is above 0. Absent with `NONE`. */
  readonly word?: PumpedWord;
}

/** An accepting path of a weight above 0, which goes round the positive `circuit` as often as that takes. */
function pumped(automaton: WholeAutomaton, circuit: readonly number[]): PumpedWord {
  const { letter, target, weight, units } = automaton;
  const total = (weights: readonly Whole[], path: readonly number[]) =>
    path.reduce((sum, t) => sum + weights[t], units.zero);
  const base = target[circuit[circuit.length - 1]];
  const backwards = reversed(automaton);
  const [before, after] = [backwards, automaton].map((way) => {
    const transitions = pathToFinal(way, [base]);
    const end = transitions.length > 0 ? way.target[transitions[transitions.length - 1]] : base;
    return {
      word: transitions.map((t) => way.letter[t]),
      weight: total(way.weight, transitions) + way.finalWeight[end],
    };
  });
  const deficit = -BigInt(before.weight + after.weight);
  const times = deficit < 0n ? 0n : deficit / BigInt(total(weight, circuit)) + 1n;
  return { prefix: before.word.reverse(), cycle: circuit.map((t) => letter[t]), times, suffix: after.word };
}

/**
 * The most by which a path of `smaller` outweighs a path of `larger` on the same word. If `larger` is unambiguous,
 * that is the largest difference of their series on the words that both accept. Polynomial.
 */
export function largestExcess(smaller: WholeAutomaton, larger: WholeAutomaton, budget: Budget): Excess {
  const difference = weightedProduct(smaller, larger, (ours, theirs) => ours - theirs, budget);
  difference.units.requireRoom(4 * difference.stateCount + 8);
  const { ratio, circuit } = heaviestCircuit(difference, budget);
  if (ratio.sign > 0) return { amount: UNBOUNDED, word: pumped(difference, circuit) };
  const path = new HeaviestPaths(difference, budget).endingIn(0, difference.stateCount);
  return path ? { amount: path.weight, word: plainWord(path.word) } : { amount: NONE };
}
