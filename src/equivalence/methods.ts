import type { Budget } from "../budget/budget";
import type { Machine } from "../machine/machine";
import { NESTED_SEARCH, PATH_SEARCH, RUN_SEARCH } from "./counterexample/methods";
import { withCountersAsModes } from "./counters";
import { FINITE_METHODS } from "./finite/methods";
import type { Method, RelationName } from "./question";
import { SYSTEM_METHODS } from "./systems/methods";
import { SHIFT_SEARCH } from "./systems/shift-search";
import { STEP_FOR_STEP } from "./systems/step-for-step";
import { forRelations, isAboutAutomata, WEIGHTED_METHODS } from "./weighted/methods";

/** Between two automata, a method for systems only now and then adds something. */
const asFallback = (method: Method): Method => ({
  ...method,
  portion: (question) => (isAboutAutomata(question) ? 0.2 : 1) * (method.portion?.(question) ?? 1),
});

const LINEAR_METHODS = [...WEIGHTED_METHODS, PATH_SEARCH, NESTED_SEARCH];

/** Every method, in the order in which each round tries them: cheap and complete ones first. */
export const METHODS: readonly Method[] = [
  // Finite automata and abstractions.
  ...FINITE_METHODS,
  // Max-plus automata, and linear systems whose switching ignores numbers.
  ...LINEAR_METHODS,
  // Any system.
  ...SYSTEM_METHODS.map(asFallback),
  asFallback(RUN_SEARCH),
  // These come last, since a relation that the methods for systems find says more.
  ...LINEAR_METHODS.map(forRelations),
  // Systems that count in variables.
  ...[...LINEAR_METHODS, ...LINEAR_METHODS.map(forRelations), STEP_FOR_STEP, SHIFT_SEARCH].map(withCountersAsModes),
];

/** The name of a method that always settles `relation` between models of the class of `machine`, if there is one. */
export const completeMethod = (machine: Machine, relation: RelationName, budget: Budget): string | undefined =>
  METHODS.find(({ complete }) => complete?.(machine, relation, budget))?.name;
