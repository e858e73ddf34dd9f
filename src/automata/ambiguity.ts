import type { Budget } from "../budget/budget";
import type { Automaton } from "./automaton";
import { PairNumbering } from "./numbering";
import { forEachJointStep } from "./product";
import { reverse } from "./transform";
import { trim } from "./trim";

/** At most one initial state, and at most one transition for each state and letter. O(states + transitions). */
export function isDeterministic({ initial, stateCount, offset, letter }: Automaton): boolean {
  for (let state = 0; state < stateCount; state++) {
    for (let t = offset[state] + 1; t < offset[state + 1]; t++) if (letter[t] === letter[t - 1]) return false;
  }
  return initial.length <= 1;
}

/**
 * Whether no word has two accepting paths: two paths that have parted never meet again, and never both accept.
 * O(transitions²), and it stops at the first two that do.
 */
export function isUnambiguous(automaton: Automaton, budget: Budget): boolean {
  const useful = trim(automaton).automaton;
  if (isDeterministic(useful) || isDeterministic(reverse(useful))) return true;
  const { initial, final, target } = useful;
  const pairs = new PairNumbering();
  const reach = (p: number, q: number) => {
    pairs.add(Math.min(p, q), Math.max(p, q));
    budget.hold(pairs.count);
  };
  let [pair, isAmbiguous] = [0, false];
  const followFrom = (first: number, second: number) => {
    reach(first, second);
    for (; pair < pairs.count && !isAmbiguous; pair++) {
      const [p, q] = [pairs.first.items[pair], pairs.second.items[pair]];
      isAmbiguous = p !== q && final[p] !== 0 && final[q] !== 0;
      forEachJointStep(useful, p, useful, q, (s, t) => {
        isAmbiguous ||= p !== q && target[s] === target[t];
        if (!isAmbiguous) reach(target[s], target[t]);
      });
    }
  };
  // One initial pair at a time, and near ones first: long lags make very many, of which the first few often tell.
  for (let gap = 0; gap < initial.length && !isAmbiguous; gap++) {
    for (let i = gap; i < initial.length && !isAmbiguous; i++) followFrom(initial[i - gap], initial[i]);
  }
  return !isAmbiguous;
}
