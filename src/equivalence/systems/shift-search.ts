/** Breadth-first search over one run of the smaller side with all that follow it, up to a shift in time. */

import type { Budget } from "../../budget/budget";
import { explore } from "../../graph/explore";
import { configKey } from "../../machine/config";
import type { Numbers } from "../../maxplus/domain";
import { exactly } from "../../maxplus/doubles";
import { setKey } from "../../semantics/shift";
import type { Finding, Method, Question } from "../question";
import { Product, type ProductState } from "../runs/product";
import { runAt } from "../runs/runner";
import { hasNoInputs, isAboutRelations } from "../runs/traits";
import { MemoryCap, type Sides, shifter, symmetryOf } from "./shifts";

/** One run and its followers; or the end of a word that refutes the question. */
type State<T> = Sides<T> | "refuted";

function search<T>(
  question: Question,
  numbers: Numbers<T>,
  budget: Budget,
  agreeUpTo: (length: number) => void,
): Finding {
  const product = new Product(question, numbers, budget);
  const shift = shifter(symmetryOf(question), numbers);
  const start = product.start();
  if (product.unmatchedAtStart(start)) return { kind: "fails", trial: { word: [], inputs: [] } };
  const statesOf = ({ runs, followers }: ProductState<T>) =>
    runs.map((run) => shift([[run.config], followers.map(({ config }) => config)]));
  function* successors(state: State<T>): Generator<readonly [number, State<T>]> {
    if (state === "refuted") return;
    const track = { runs: state[0].map(runAt), followers: state[1].map(runAt) };
    for (let letter = 0; letter < question.letters.length; letter++) {
      for (const next of product.advance(track, letter, [])) {
        if (product.unmatched(next)) yield [letter, "refuted"];
        for (const each of statesOf(next)) yield [letter, each];
      }
    }
  }
  const memory = new MemoryCap(budget);
  const key = (state: State<T>) => (state === "refuted" ? state : `${configKey(state[0][0])}|${setKey(state[1])}`);
  const goal = (state: State<T>) => {
    if (state !== "refuted") memory.take(state);
    return state === "refuted";
  };
  const found = explore({ initial: statesOf(start), successors, key }, budget, {
    goal,
    level: agreeUpTo,
    maxDepth: question.upTo,
  });
  if (found.found >= 0) return { kind: "fails", trial: { word: found.pathTo(found.found), inputs: [] } };
  if (found.states.length > 0 && found.depth(found.states.length - 1) >= question.upTo) return { kind: "open" };
  return { kind: "holds" };
}

export const SHIFT_SEARCH: Method = {
  name: "search up to a shift",
  applies: (question) =>
    hasNoInputs(question) &&
    !isAboutRelations(question) &&
    !(question.smaller.machine.automaton && question.larger.machine.automaton),
  attempt: (question, budget, agreeUpTo) => exactly((numbers) => search(question, numbers, budget, agreeUpTo)),
};
