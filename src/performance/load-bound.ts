/**
 * A lower bound on the best case. The output is no earlier than any resource is free, and so no earlier than any
 * weighted average of them. The best weights solve a linear programme, whose dual gives the frequencies of the letters.
 */

import type { Budget } from "../budget/budget";
import { solveCircuitGame } from "../maxplus/circuit-game";
import { Value } from "../numbers/value";
import { positionsWhere } from "../util/lists";
import { withArcs } from "./paths";
import type { Problem } from "./problem";
import { resourcesOf } from "./resources";

/**
 * Hands `report` ever larger lower bounds. Gives, by letter, frequencies at which no resource has more than the last
 * bound to do.
 */
export function loadBound(problem: Problem, budget: Budget, report: (cycleTime: Value) => void): Value[] | undefined {
  const { system, tightest } = problem;
  const { graph, control } = tightest;
  if (!graph.isMaxMinPlus) return undefined;
  budget.spend(system.width + graph.from.length);
  const counts = (edge: number) => !control.followsSupports || control.lasting[control.edges[edge].from] === 1;
  const kept = positionsWhere(control.edges.length, counts);
  const edges = Array.from(kept, (edge) => control.edges[edge]);
  const gains = resourcesOf(problem, edges, budget);
  if (gains.length === 0) return undefined;
  const rewardOf = (edge: number) => system.reward(edges[edge].letter);
  const mix = solveCircuitGame(withArcs(control.graph, kept), gains, rewardOf, budget, report);
  if (!mix) return undefined;
  const frequencies = system.machine.letters.map(() => Value.ZERO);
  for (const { arcs, frequency } of mix.circuits) {
    for (const { letter } of arcs.map((edge) => edges[edge])) frequencies[letter] = frequencies[letter].plus(frequency);
  }
  return frequencies;
}
