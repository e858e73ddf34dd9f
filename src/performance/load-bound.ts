/**
 * A lower bound on the best case. The output is no earlier than any resource is free, and so no earlier than any
 * weighted average of them. The best weights solve a linear programme, whose dual gives the frequencies of the letters.
 */

import type { Budget } from "../budget/budget";
import { solveCircuitGame } from "../maxplus/circuit-game";
import { Value } from "../numbers/value";
import { graphOfSteps } from "./paths";
import type { Problem } from "./problem";
import { lastingEdges, resourcesOf } from "./resources";

/**
 * Hands `report` ever larger lower bounds. Gives, by letter, frequencies at which no resource has more than the last
 * bound to do.
 */
export function loadBound(problem: Problem, budget: Budget, report: (cycleTime: Value) => void): Value[] | undefined {
  const { system, tightest } = problem;
  const { graph, control } = tightest;
  if (!graph.isMaxMinPlus) return undefined;
  budget.spend(system.width + graph.from.length);
  const edges = lastingEdges(problem);
  const gains = resourcesOf(problem, edges, budget).map((resource) => resource.gains);
  if (gains.length === 0) return undefined;
  const rewardOf = (edge: number) => system.reward(edges[edge].letter);
  const steps = graphOfSteps(control.states.length, [], edges, (letter) => system.reward(letter));
  const mix = solveCircuitGame(steps, gains, rewardOf, budget, report);
  if (!mix) return undefined;
  const frequencies = system.machine.letters.map(() => Value.ZERO);
  for (const { arcs, frequency } of mix.circuits) {
    for (const { letter } of arcs.map((edge) => edges[edge])) frequencies[letter] = frequencies[letter].plus(frequency);
  }
  return frequencies;
}

/** For each resource, the least that it gains by letter; ⊤ for a letter that no long word has. */
export function loadsByLetter(problem: Problem, budget: Budget): Value[][] {
  if (!problem.tightest.graph.isMaxMinPlus) return [];
  const edges = lastingEdges(problem);
  return resourcesOf(problem, edges, budget).map(({ gains }) => {
    const least = problem.system.machine.letters.map(() => Value.TOP);
    for (const [i, { letter }] of edges.entries()) least[letter] = least[letter].min(gains[i]);
    return least;
  });
}
