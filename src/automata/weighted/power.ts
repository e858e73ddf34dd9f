/** Hadamard powers: the automaton that gives each word n times its weight, by following n paths at once. */

import type { Budget } from "../../budget/budget";
import { cached } from "../../util/lists";
import { firstTransition } from "../automaton";
import { NONE, type Whole, type WholeAutomaton, WholeBuilder } from "./whole";

/** Some states, in ascending order with repeats, and the weight with which they are reached together. */
interface Tuple {
  readonly states: readonly number[];
  readonly weight: Whole;
}

type Alternative = readonly [state: number, weight: Whole];

/** The heaviest way to each multiset that takes one alternative from each of `choices`. */
function tuplesOf(choices: readonly (readonly Alternative[])[], zero: Whole, budget: Budget): Tuple[] {
  let tuples: Tuple[] = [{ states: [], weight: zero }];
  for (const alternatives of choices) {
    const longer = new Map<string, Tuple>();
    budget.spend(tuples.length * alternatives.length * (10 + choices.length));
    for (const { states, weight } of tuples) {
      for (const [state, own] of alternatives) {
        const tuple = {
          states: states.toSpliced(states.findLastIndex((s) => s <= state) + 1, 0, state),
          weight: weight + own,
        };
        const key = tuple.states.join();
        if (tuple.weight > (longer.get(key)?.weight ?? NONE)) longer.set(key, tuple);
      }
    }
    tuples = [...longer.values()];
  }
  return tuples;
}

/** Whether `n` times each weight is still one that the units allow. */
export const admitsMultiple = ({ units, weight, initialWeight, finalWeight }: WholeAutomaton, n: number): boolean =>
  [weight, initialWeight, finalWeight].every((list) =>
    list.every((w) => w === NONE || units.admits(w * units.count(n))),
  );

/** The same states and transitions, with `n` times each weight. */
export function multiple(automaton: WholeAutomaton, n: number): WholeAutomaton {
  const times = (list: readonly Whole[]) => list.map((w) => (w === NONE ? w : w * automaton.units.count(n)));
  const { weight, initialWeight, finalWeight } = automaton;
  return { ...automaton, weight: times(weight), initialWeight: times(initialWeight), finalWeight: times(finalWeight) };
}

/**
 * The reachable part of the `n`-th Hadamard power, whose states are multisets, since the order of the paths does not
 * matter. It has the series of `multiple`, but one of its paths weighs the sum of n different ones.
 */
export function hadamardPower(
  automaton: WholeAutomaton,
  n: number,
  budget: Budget,
): WholeAutomaton & { readonly multisets: readonly (readonly number[])[] } {
  const { offset, letter, target, weight, initialWeight, finalWeight, final, units } = automaton;
  const builder = new WholeBuilder(automaton);
  const multisets: (readonly number[])[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (states: readonly number[]) => cached(numbers, states.join(), () => multisets.push(states) - 1);
  const alternatives = (state: number, on: number) => {
    const found: Alternative[] = [];
    for (let t = firstTransition(automaton, state, on); t < offset[state + 1] && letter[t] === on; t++) {
      found.push([target[t], weight[t]]);
    }
    return found;
  };
  const starts = Array.from(automaton.initial, (state): Alternative => [state, initialWeight[state]]);
  for (const tuple of tuplesOf(new Array(n).fill(starts), units.zero, budget)) {
    builder.initial(numberOf(tuple.states), tuple.weight);
  }
  for (const [from, states] of multisets.entries()) {
    if (states.every((state) => final[state])) {
      builder.final(
        from,
        states.reduce((sum, state) => sum + finalWeight[state], units.zero),
      );
    }
    for (const on of new Set(letter.subarray(offset[states[0]], offset[states[0] + 1]))) {
      const choices = states.map((state) => alternatives(state, on));
      for (const tuple of tuplesOf(choices, units.zero, budget)) {
        builder.transition(from, on, numberOf(tuple.states), tuple.weight);
      }
    }
    budget.hold(multisets.length);
  }
  return { ...builder.build(multisets.length), multisets };
}
