/** Changes to a trim max-plus automaton that simulations justify, and that keep the weight of every word. */
import type { Budget } from "../../budget/budget";
import { firstTransition } from "../automaton";
import { type Offsets, simulationOfAllPairs } from "./simulation";
import { NONE, reversed, trimmed, UNBOUNDED, type Whole, type WholeAutomaton, WholeBuilder } from "./whole";

export const sizeOf = ({ stateCount, initial, final, target }: WholeAutomaton): number =>
  stateCount + initial.length + target.length + final.reduce((sum, mark) => sum + mark, 0);

/** A way into `state`: a transition, or an initial weight. */
interface Entry {
  readonly state: number;
  readonly weight: Whole;
}

/**
 * `automaton` with each set of alternatives replaced by what `change` makes of it. Such a set is the initial states,
 * or the transitions out of one state on one letter. Entries that are too heavy for the units leave a set as it was.
 */
export function withAlternatives(automaton: WholeAutomaton, change: (entries: Entry[]) => Entry[]): WholeAutomaton {
  const { offset, letter, target, weight, units } = automaton;
  const changed = (entries: Entry[]) => {
    const result = change(entries);
    return result.every((entry) => units.admits(entry.weight)) ? result : entries;
  };
  const builder = new WholeBuilder(automaton);
  const starts = Array.from(automaton.initial, (state) => ({ state, weight: automaton.initialWeight[state] }));
  for (const entry of changed(starts)) builder.initial(entry.state, entry.weight);
  for (let from = 0; from < automaton.stateCount; from++) {
    builder.final(from, automaton.finalWeight[from]);
    for (let t = offset[from]; t < offset[from + 1]; ) {
      const [entries, on] = [[] as Entry[], letter[t]];
      for (; t < offset[from + 1] && letter[t] === on; t++) entries.push({ state: target[t], weight: weight[t] });
      for (const entry of changed(entries)) builder.transition(from, on, entry.state, entry.weight);
    }
  }
  return trimmed(builder.build(automaton.stateCount));
}

/** Merges the states whose futures differ by a constant, and drops each alternative that another one outweighs. */
function pruned(automaton: WholeAutomaton, budget: Budget): WholeAutomaton {
  const offsets = simulationOfAllPairs(automaton, automaton, budget);
  const representatives = offsets.partners.map((partners, p) =>
    partners
      .filter(({ state, offset }) => offsets.between(state, p) <= -offset)
      .reduce((first, candidate) => (candidate.state < first.state ? candidate : first)),
  );
  const outweighs = (winner: Entry, loser: Entry) =>
    offsets.between(loser.state, winner.state) <= winner.weight - loser.weight;
  return withAlternatives(automaton, (entries) => {
    let kept: Entry[] = [];
    for (const { state, weight } of entries) {
      const entry = { state: representatives[state].state, weight: weight + representatives[state].offset };
      budget.spend(4 + 4 * kept.length);
      if (!kept.some((other) => outweighs(other, entry))) {
        kept = [...kept.filter((other) => !outweighs(entry, other)), entry];
      }
    }
    return kept;
  });
}

/** Adds, beside each alternative, the states that its own state simulates. */
export function saturated(automaton: WholeAutomaton, budget: Budget): WholeAutomaton {
  const below = Array.from({ length: automaton.stateCount }, (): Entry[] => []);
  simulationOfAllPairs(automaton, automaton, budget).partners.forEach((partners, p) => {
    for (const { state, offset } of partners) below[state].push({ state: p, weight: offset });
  });
  return withAlternatives(automaton, (entries) => {
    const all = entries.flatMap((entry) =>
      below[entry.state].map(({ state, weight }) => ({ state, weight: entry.weight - weight })),
    );
    budget.spend(4 * all.length);
    return all;
  });
}

/**
 * What is left of `smaller` without the parts through which every path weighs at least `margin` less than some path
 * of `larger` on the same word. `past` bounds the path up to such a part, and `future` the rest of it.
 */
export function uncovered(
  smaller: WholeAutomaton,
  larger: WholeAutomaton,
  { past, future }: { readonly past: Offsets; readonly future: Offsets },
  margin: Whole,
  budget: Budget,
): WholeAutomaton {
  const fits = (offset: Whole, excess: Whole) => offset !== UNBOUNDED && offset + excess + margin <= 0;
  const coversTransition = (p: number, s: number) =>
    past.partners[p].some(({ state: q, offset }) => {
      const letter = smaller.letter[s];
      for (let t = firstTransition(larger, q, letter); t < larger.offset[q + 1] && larger.letter[t] === letter; t++) {
        budget.spend(2);
        const excess = offset + smaller.weight[s] - larger.weight[t];
        if (fits(future.between(smaller.target[s], larger.target[t]), excess)) return true;
      }
      return false;
    });
  const coversEnd = (ends: "initialWeight" | "finalWeight", offsets: Offsets, p: number) =>
    smaller[ends][p] === NONE ||
    offsets.partners[p].some(
      ({ state: q, offset }) => larger[ends][q] !== NONE && fits(offset, smaller[ends][p] - larger[ends][q]),
    );
  const builder = new WholeBuilder(smaller);
  for (let p = 0; p < smaller.stateCount; p++) {
    if (past.partners[p].some(({ state: q, offset }) => fits(future.between(p, q), offset))) continue;
    if (!coversEnd("initialWeight", future, p)) builder.initial(p, smaller.initialWeight[p]);
    if (!coversEnd("finalWeight", past, p)) builder.final(p, smaller.finalWeight[p]);
    for (let s = smaller.offset[p]; s < smaller.offset[p + 1]; s++) {
      if (!coversTransition(p, s)) builder.transition(p, smaller.letter[s], smaller.target[s], smaller.weight[s]);
    }
  }
  return trimmed(builder.build(smaller.stateCount));
}

/** The forward and backward simulations of `smaller` by `larger`. */
export const bothSimulations = (smaller: WholeAutomaton, larger: WholeAutomaton, budget: Budget) => ({
  future: simulationOfAllPairs(smaller, larger, budget),
  past: simulationOfAllPairs(reversed(smaller), reversed(larger), budget),
});

/** An automaton with the same series that no simulation, forward or backward, makes any smaller. */
export function reduced(automaton: WholeAutomaton, budget: Budget): WholeAutomaton {
  for (let current = automaton; ; ) {
    let next = reversed(pruned(reversed(pruned(current, budget)), budget));
    if (sizeOf(next) === sizeOf(current)) {
      next = uncovered(next, next, bothSimulations(next, next, budget), next.units.count(1), budget);
    }
    if (sizeOf(next) === sizeOf(current)) return next;
    current = next;
  }
}
