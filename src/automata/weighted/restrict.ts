/** Max-plus automata cut down to some of their words, or shifted in weight. */
import type { Budget } from "../../budget/budget";
import { type Automaton, sourcesOf } from "../automaton";
import { weightedProduct } from "./excess";
import { NONE, trimmed, type Units, type Whole, type WholeAutomaton, WholeBuilder, wholes } from "./whole";

/** Gives each word of `automaton` the weight 0. */
export function weightless(automaton: Automaton, units: Units): WholeAutomaton {
  const initialWeight = wholes(automaton.stateCount);
  for (const state of automaton.initial) initialWeight[state] = units.zero;
  const finalWeight = wholes(automaton.stateCount).map((_, state) => (automaton.final[state] ? units.zero : NONE));
  return { ...automaton, units, weight: wholes(automaton.target.length, units.zero), initialWeight, finalWeight };
}

/** `automaton` on the words that `domain` accepts. */
export const restrictedTo = (automaton: WholeAutomaton, domain: Automaton, budget: Budget): WholeAutomaton =>
  weightedProduct(automaton, weightless(domain, automaton.units), (weight) => weight, budget);

/** `automaton` without the empty word: a state that is both initial and final starts as a copy that is not final. */
export function withoutEmptyWord(automaton: WholeAutomaton): WholeAutomaton {
  const { stateCount, initial, final, letter, target, weight, initialWeight, finalWeight } = automaton;
  const copies = new Map(
    Array.from(
      initial.filter((state) => final[state]),
      (state, i) => [state, stateCount + i],
    ),
  );
  if (copies.size === 0) return automaton;
  const builder = new WholeBuilder(automaton);
  for (const state of initial) builder.initial(copies.get(state) ?? state, initialWeight[state]);
  for (let state = 0; state < stateCount; state++) builder.final(state, finalWeight[state]);
  sourcesOf(automaton).forEach((from, t) => {
    builder.transition(from, letter[t], target[t], weight[t]);
    const copy = final[from] ? copies.get(from) : undefined;
    if (copy !== undefined) builder.transition(copy, letter[t], target[t], weight[t]);
  });
  return trimmed(builder.build(stateCount + copies.size));
}

/** Gives each word `amount` more than `automaton` does. */
export const raised = (automaton: WholeAutomaton, amount: Whole): WholeAutomaton => ({
  ...automaton,
  initialWeight: automaton.initialWeight.map((weight) => (weight === NONE ? NONE : weight + amount)),
});
