/** The methods that look for counterexamples and never prove anything. */
import type { Answer, Inequality } from "../../automata/weighted/inequality";
import { Reader } from "../../automata/weighted/vector";
import type { Budget } from "../../budget/budget";
import { LIMITS } from "../../util/limits";
import { cached } from "../../util/lists";
import type { Method, Question } from "../question";
import { directionsOf, isAboutRelations, sharesInputs } from "../runs/traits";
import { methodOf } from "../weighted/methods";
import { AutomatonHunt } from "./automata";
import { SystemHunt } from "./systems";

const automatonHunts = new WeakMap<Inequality, AutomatonHunt>();

function huntAutomata(inequality: Inequality, budget: Budget, { upTo }: Question): Answer {
  const { smaller, larger } = inequality;
  if (smaller.stateCount === 0) return { kind: "open" };
  const isAbove = (word: readonly number[], share: Budget) => {
    const [ours, theirs] = [smaller, larger].map((automaton) => new Reader(automaton, share));
    return ours.output(ours.read(word)) > theirs.output(theirs.read(word));
  };
  const hunt = cached(automatonHunts, inequality, () => {
    budget.spend(20 * (smaller.target.length + larger.target.length));
    return new AutomatonHunt(smaller, larger, Math.min(upTo, LIMITS.counterexample), isAbove);
  });
  return { kind: "fails", word: hunt.run(budget) };
}

export const PATH_HUNT = methodOf("hunt along paths and circuits", huntAutomata);

const systemHunts = new WeakMap<Question, SystemHunt>();

const canRun = ({ smaller: { machine } }: Question) => machine.letters.length > 0 && machine.initial.length > 0;

/** Between two automata it leaves the relations on words to the hunt along paths. */
export const RUN_HUNT: Method = {
  name: "hunt along runs",
  applies: (question) =>
    !question.abstract &&
    (!question.emptyWord || isAboutRelations(question)) &&
    sharesInputs(question) &&
    directionsOf(question).every(canRun),
  attempt: (question, budget) => ({
    kind: "fails",
    trial: cached(systemHunts, question, () => new SystemHunt(question)).run(budget),
  }),
};
