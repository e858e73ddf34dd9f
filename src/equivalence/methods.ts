import type { Budget } from "../budget/budget";
import type { Machine } from "../machine/machine";
import { memoryOf } from "../machine/memory";
import { isSystem } from "../model/model";
import { cached } from "../util/lists";
import { NESTED_SEARCH, PATH_SEARCH, RUN_SEARCH } from "./counterexample/methods";
import { FINITE_METHODS } from "./finite/methods";
import { IDENTICAL } from "./identical";
import type { Method, Question, RelationName } from "./question";
import { SYSTEM_METHODS } from "./systems/methods";
import { SAME_MATRICES } from "./systems/same-matrices";
import { SHIFT_SEARCH } from "./systems/shift-search";
import { STEP_FOR_STEP } from "./systems/step-for-step";
import { asSwitchingSystems, withCountersAsModes } from "./transformed";
import { LOADS } from "./weighted/loads";
import { forRelations, isAboutAutomata, WEIGHTED_METHODS } from "./weighted/methods";

/** Between two automata, a method for systems only now and then adds something. */
const asFallback = (method: Method): Method => ({
  ...method,
  portion: (question) => (isAboutAutomata(question) ? 0.2 : 1) * (method.portion?.(question) ?? 1),
});

/** From this many cells and modes on, or this many of each multiplied, the methods that reason about values are slow. */
const LARGE = { parts: 100, equations: 200 };
/** The work of comparing equations grows with the files alone, so it need hardly be shared. */
const LINEAR_TIME_PORTION = 3000;

const largeMachines = new WeakMap<Machine, boolean>();
const isLarge = ({ smaller, larger }: Question): boolean =>
  [smaller, larger].some(({ machine }) =>
    cached(largeMachines, machine, ({ model, variables, modes }) => {
      const cells = isSystem(model) ? memoryOf(model).width : variables.length;
      return cells + modes.length >= LARGE.parts || cells * modes.length >= LARGE.equations;
    }),
  );

/** Walking the edges from every mode on every letter takes longer than making rules of them. */
const hasManyMoves = ({ smaller, larger }: Question): boolean =>
  [smaller, larger].some(
    ({ machine }) => machine.model.kind === "maha" && machine.modes.length * machine.letters.length > 10_000,
  );

const when =
  (test: (question: Question) => boolean, portion?: number) =>
  (method: Method): Method => ({
    ...method,
    applies: (question) => method.applies(question) && test(question),
    portion: portion ? () => portion : method.portion,
  });

const SAME_EQUATIONS = [when((question) => !hasManyMoves(question))(SAME_MATRICES), asSwitchingSystems(SAME_MATRICES)];

const LINEAR_METHODS = [...WEIGHTED_METHODS, LOADS, PATH_SEARCH, NESTED_SEARCH];

/** Every method, in the order in which each round tries them: cheap and complete ones first. */
export const METHODS: readonly Method[] = [
  // A large model against itself or its translation.
  ...[IDENTICAL, ...SAME_EQUATIONS].map(when(isLarge, LINEAR_TIME_PORTION)),
  // Finite automata and abstractions.
  ...FINITE_METHODS,
  // Max-plus automata, and linear systems whose switching ignores numbers.
  ...LINEAR_METHODS,
  // Any system.
  ...SYSTEM_METHODS.map(asFallback),
  asFallback(RUN_SEARCH),
  // These come last, since a relation that the methods for systems find says more.
  ...LINEAR_METHODS.map(forRelations),
  // For small models, what the other methods find says more.
  ...[...SAME_EQUATIONS, IDENTICAL].map(when((question) => !isLarge(question))),
  // Systems that count in variables.
  ...FINITE_METHODS.filter(({ complete }) => complete).map(withCountersAsModes),
  ...[...LINEAR_METHODS, ...LINEAR_METHODS.map(forRelations), STEP_FOR_STEP, SHIFT_SEARCH].map(withCountersAsModes),
];

/** The name of a method that always settles `relation` between models of the class of `machine`, if there is one. */
export const completeMethod = (machine: Machine, relation: RelationName, budget: Budget): string | undefined =>
  METHODS.find(({ complete }) => complete?.(machine, relation, budget))?.name;
