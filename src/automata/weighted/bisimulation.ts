/** Weighted bisimulation: states whose futures differ by a constant, found in near-linear time. */

import type { Budget } from "../../budget/budget";
import { groupBy } from "../../graph/graph";
import { cached } from "../../util/lists";
import { type Automaton, buildAutomaton, initialMarks, sourcesOf } from "../automaton";
import { bisimilarStates } from "../bisimulation";
import { PairNumbering } from "../numbering";
import { sideBySide } from "../transform";
import { distancesToFinal } from "./paths";
import { withAlternatives } from "./reduce";
import { type Whole, type WholeAutomaton, wholes } from "./whole";

/** By state: the most that a shortest accepted word weighs from there. It depends only on the state's future. */
function potentialOf(automaton: WholeAutomaton): Whole[] {
  const { stateCount, offset, target, weight, finalWeight, units } = automaton;
  units.requireRoom(2 * stateCount + 4);
  const distance = distancesToFinal(automaton);
  const potential = wholes(stateCount);
  for (const state of groupBy(distance, stateCount).order) {
    potential[state] = finalWeight[state];
    for (let t = offset[state]; t < offset[state + 1]; t++) {
      if (distance[target[t]] !== distance[state] - 1) continue;
      if (weight[t] + potential[target[t]] > potential[state]) potential[state] = weight[t] + potential[target[t]];
    }
  }
  return potential;
}

/** Turns weighted automata into finite ones, in which a letter stands for a letter with a weight. */
class Labelling {
  readonly #weights = new Map<Whole, number>();
  readonly #labels = new PairNumbering();

  /** `automaton` with its weights pushed along `potential`, which makes each final weight 0. */
  of(automaton: WholeAutomaton, potential: readonly Whole[], budget: Budget): Automaton {
    const { target, weight, final } = automaton;
    budget.spend(6 * (automaton.stateCount + target.length));
    const from = sourcesOf(automaton);
    const letter = automaton.letter.map((own, t) => {
      const pushed = weight[t] + potential[target[t]] - potential[from[t]];
      return this.#labels.add(
        own,
        cached(this.#weights, pushed, () => this.#weights.size),
      );
    });
    return buildAutomaton(this.#labels.count, initialMarks(automaton), final, { from, letter, to: target });
  }
}

/** Whether each initial state of `smaller` has a bisimilar one in `larger` that starts no lower. Both are trim. */
export function startsBisimilar(smaller: WholeAutomaton, larger: WholeAutomaton, budget: Budget): boolean {
  const labelling = new Labelling();
  const [ours, theirs] = [smaller, larger].map(potentialOf);
  const [left, right] = [labelling.of(smaller, ours, budget), labelling.of(larger, theirs, budget)];
  const { classOf, count } = bisimilarStates(sideBySide({ ...left, letterCount: right.letterCount }, right), budget);
  const best = wholes(count);
  for (const q of larger.initial) {
    const [group, start] = [classOf[smaller.stateCount + q], larger.initialWeight[q] + theirs[q]];
    if (start > best[group]) best[group] = start;
  }
  return smaller.initial.every((p) => smaller.initialWeight[p] + ours[p] <= best[classOf[p]]);
}

/** The trim `automaton` with bisimilar states merged. It keeps the weight of every word. */
export function merged(automaton: WholeAutomaton, budget: Budget): WholeAutomaton {
  const potential = potentialOf(automaton);
  const { classOf, count } = bisimilarStates(new Labelling().of(automaton, potential, budget), budget);
  if (count === automaton.stateCount) return automaton;
  const { offset, order } = groupBy(classOf, count);
  return withAlternatives(automaton, (entries) =>
    entries.map(({ state, weight }) => {
      const first = order[offset[classOf[state]]];
      return { state: first, weight: weight + potential[state] - potential[first] };
    }),
  );
}
