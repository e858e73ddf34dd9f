/** The methods that look for counterexamples and never prove anything. */
import { plainWord } from "../../automata/weighted/excess";
import type { Answer, Inequality } from "../../automata/weighted/inequality";
import { Reader } from "../../automata/weighted/vector";
import type { Budget } from "../../budget/budget";
import { LIMITS } from "../../util/limits";
import { cached } from "../../util/lists";
import type { Method, Question } from "../question";
import { directionsOf, isAboutRelations, sharesInputs } from "../runs/traits";
import { methodOf } from "../weighted/methods";
import { AutomatonSearch } from "./automata";
import { NestedSearch } from "./nested";
import { SystemSearch } from "./systems";

const automatonSearches = new WeakMap<Inequality, AutomatonSearch>();

function searchAutomata(inequality: Inequality, budget: Budget, { upTo }: Question): Answer {
  const { smaller, larger } = inequality;
  if (smaller.stateCount === 0) return { kind: "open" };
  const isAbove = (word: readonly number[], share: Budget) => {
    const [ours, theirs] = [smaller, larger].map((automaton) => new Reader(automaton, share));
    return ours.output(ours.read(word)) > theirs.output(theirs.read(word));
  };
  const search = cached(automatonSearches, inequality, () => {
    budget.spend(20 * (smaller.target.length + larger.target.length));
    return new AutomatonSearch(smaller, larger, Math.min(upTo, LIMITS.counterexample), isAbove);
  });
  return { kind: "fails", word: search.run(budget) };
}

export const PATH_SEARCH = methodOf("guided search along paths and circuits", searchAutomata);

/** Its matrices are dense, and each product is cubic. */
const MOST_STATES_TO_NEST = 100;
const nestedSearches = new WeakMap<Inequality, NestedSearch>();

export const NESTED_SEARCH = methodOf("nested pumping", (inequality, budget, { upTo }) => {
  const { smaller, larger } = inequality;
  if (smaller.stateCount === 0 || Math.max(smaller.stateCount, larger.stateCount) > MOST_STATES_TO_NEST) {
    return { kind: "open" };
  }
  const search = cached(nestedSearches, inequality, () => new NestedSearch(smaller, larger, upTo));
  return { kind: "fails", word: plainWord(search.run(budget)) };
});

const systemSearches = new WeakMap<Question, SystemSearch>();

const canRun = ({ smaller: { machine } }: Question) => machine.letters.length > 0 && machine.initial.length > 0;

/** Between two automata it leaves the relations on words to the guided search along paths. */
export const RUN_SEARCH: Method = {
  name: "guided search along runs",
  applies: (question) =>
    !question.abstract &&
    (!question.emptyWord || isAboutRelations(question)) &&
    sharesInputs(question) &&
    directionsOf(question).every(canRun),
  attempt: (question, budget) => ({
    kind: "fails",
    trial: cached(systemSearches, question, () => new SystemSearch(question)).run(budget),
  }),
};
