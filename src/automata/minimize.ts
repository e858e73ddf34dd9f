import type { Budget } from "../budget/budget";
import type { Automaton } from "./automaton";
import { bisimilarStates } from "./bisimulation";
import { determinize } from "./determinize";
import { quotient } from "./transform";
import { trim } from "./trim";

/** The useful states, with bisimilar ones merged. It keeps the language, in O(transitions · log states). */
export function reduce(automaton: Automaton, budget: Budget): Automaton {
  const useful = trim(automaton).automaton;
  const { classOf, count } = bisimilarStates(useful, budget);
  return count === useful.stateCount ? useful : quotient(useful, classOf, count);
}

/**
 * The minimal deterministic automaton of the language of any automaton. It has no dead state, so that of the empty
 * language has no state at all. States are in breadth-first order, so equal languages give equal tables.
 */
export const minimize = (automaton: Automaton, budget: Budget): Automaton =>
  reduce(determinize(reduce(automaton, budget), budget), budget);
