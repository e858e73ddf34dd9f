import type { Budget } from "../budget/budget";
import type { Machine } from "../machine/machine";
import { PATH_SEARCH, RUN_SEARCH } from "./counterexample/methods";
import { FINITE_METHODS } from "./finite/methods";
import { type Method, RELATION_NAMES, type RelationName } from "./question";
import { SYSTEM_METHODS } from "./systems/methods";
import { forRelations, isAboutAutomata, WEIGHTED_METHODS } from "./weighted/methods";

/** Between two automata, a method for systems only now and then adds something. */
const asFallback = (method: Method): Method => ({
  ...method,
  portion: (question) => (isAboutAutomata(question) ? 0.2 : 1),
});

/** Every method, in the order in which each round tries them: cheap and complete ones first. */
export const METHODS: readonly Method[] = [
  // Finite automata and abstractions.
  ...FINITE_METHODS,
  // Max-plus automata, and linear systems whose switching ignores numbers.
  ...WEIGHTED_METHODS,
  PATH_SEARCH,
  // Any system.
  ...SYSTEM_METHODS.map(asFallback),
  asFallback(RUN_SEARCH),
  // These come last, since a relation that the methods for systems find says more.
  ...[...WEIGHTED_METHODS, PATH_SEARCH].map(forRelations),
];

/** The relations that some method always settles between models of the class of `machine`, each with its name. */
export function completeMethods(machine: Machine, budget: Budget): Map<RelationName, string> {
  const names = new Map<RelationName, string>();
  for (const relation of RELATION_NAMES) {
    const method = METHODS.find(({ complete }) => complete?.(machine, relation, budget));
    if (method) names.set(relation, method.name);
  }
  return names;
}
