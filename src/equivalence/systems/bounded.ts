/** Proofs for all inputs on all words up to some length, which find a shortest counterexample if there is one. */

import type { Budget } from "../../budget/budget";
import { EXACT } from "../../maxplus/domain";
import { distinctRuns } from "../../semantics/runs";
import { Solver } from "../../solver/smt/solver";
import type { Finding, Method, Question } from "../question";
import { Runner } from "../runs/runner";
import { choosesInputs, directionsOf, hasNoInputs, isAboutRelations } from "../runs/traits";
import { acceptsForSomeInputs } from "./acceptance";
import { type Path, trialOf, Unrolling } from "./unrolling";

function firstPaths(unrolling: Unrolling, budget: Budget): Path[] {
  const { question } = unrolling;
  const [own, others] = [question.smaller, question.larger].map((side) =>
    distinctRuns(Runner.of(side, EXACT).start(), budget).map(({ config }) => config),
  );
  // A side that chooses its own inputs follows no run: it is asked about each word as a whole.
  return own.map((config) => unrolling.from(config, choosesInputs(question) ? [] : others));
}

function attempt(question: Question, budget: Budget, agreeUpTo: (length: number) => void): Finding {
  const solver = new Solver(budget);
  const unrollings = directionsOf(question).map((direction) => new Unrolling(direction, solver));
  let level = unrollings.flatMap((unrolling) => firstPaths(unrolling, budget).map((path) => ({ unrolling, path })));
  for (let length = 1; length <= question.upTo && level.length > 0; length++) {
    const inputs = unrollings[0].unknownInputs();
    const longer: typeof level = [];
    for (const { unrolling, path: before } of level) {
      for (let letter = 0; letter < question.letters.length; letter++) {
        for (const path of unrolling.extend(before, letter, inputs)) {
          const solution = solver.solve([path.run.when, unrolling.whenUnmatched(path)]);
          const trial = solution && trialOf(path, solution);
          if (trial && !(choosesInputs(question) && acceptsForSomeInputs(question.larger, trial.word, budget))) {
            return { kind: "fails", trial };
          }
          budget.hold(longer.push({ unrolling, path }));
        }
      }
    }
    level = longer;
    agreeUpTo(length);
  }
  // Where every run has ended, all runs are matched; that is not yet a simulation.
  return level.length > 0 || isAboutRelations(question) ? { kind: "open" } : { kind: "holds" };
}

export const BOUNDED: Method = {
  name: "unrolling with unknown inputs",
  applies: (question) => !question.abstract && !hasNoInputs(question),
  shortens: true,
  attempt,
};
