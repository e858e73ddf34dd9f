import type { Budget } from "../search/budget";
import type { Automaton } from "./automaton";
import { product } from "./product";
import { reverse } from "./transform";
import { canAccept, trim } from "./trim";

/** At most one initial state, and at most one transition for each state and letter. O(states + transitions). */
export function isDeterministic({ initial, stateCount, offset, letter }: Automaton): boolean {
  for (let state = 0; state < stateCount; state++) {
    for (let t = offset[state] + 1; t < offset[state + 1]; t++) if (letter[t] === letter[t - 1]) return false;
  }
  return initial.length <= 1;
}

/** Whether no word has two accepting paths: the square has no useful pair of different states. O(transitions²). */
export function isUnambiguous(automaton: Automaton, budget: Budget): boolean {
  const useful = trim(automaton).automaton;
  if (isDeterministic(useful) || isDeterministic(reverse(useful))) return true;
  const square = product(useful, useful, budget);
  return canAccept(square.automaton).every((accepts, pair) => !accepts || square.left[pair] === square.right[pair]);
}
