/**
 * A lower bound on the best case. The output is no earlier than any resource is free, and so no earlier than any
 * weighted average of them. The best weights solve a linear programme, whose dual gives the frequencies of the letters.
 */

import type { Budget } from "../budget/budget";
import { largestCycleRatio } from "../graph/cycles/ratios";
import { bestMixture } from "../maxplus/mixture";
import { Column } from "../numbers/column";
import { commonDenominator, gcd, Value } from "../numbers/value";
import { positionsWhere, range } from "../util/lists";
import { withArcs } from "./paths";
import type { Problem } from "./problem";
import { resourcesOf } from "./resources";

const LETTER_WORK = 20;

const sumOf = (values: readonly Value[]) => values.reduce((a, b) => a.plus(b), Value.ZERO);

/**
 * Hands `report` ever larger lower bounds. Each round weighs the resources against the fastest circuits so far. Gives,
 * by letter, frequencies at which no resource has more than the last bound to do.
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
  const steps = withArcs(control.graph, kept);
  const circuits: { letters: number[]; reward: Value; loads: Value[] }[] = [];
  for (let mixture = { weights: gains.map(() => Value.of(1, gains.length)), value: Value.TOP }; ; ) {
    const { weights } = mixture;
    budget.spend(4 * edges.length * gains.length);
    const losses = edges.map((_, edge) => sumOf(gains.map((own, i) => own[edge].times(weights[i]))).negated());
    const { ratio, circuit } = largestCycleRatio({ ...steps, weight: Column.of(losses) }, budget);
    if (!ratio.isFinite) return undefined;
    report(ratio.negated());
    if (ratio.negated().equals(mixture.value)) break;
    const letters = circuit.map((edge) => edges[edge].letter);
    const reward = sumOf(letters.map((letter) => system.reward(letter)));
    circuits.push({ letters, reward, loads: gains.map((own) => sumOf(circuit.map((e) => own[e])).dividedBy(reward)) });
    mixture = bestMixture(
      circuits.map(({ loads }) => loads),
      budget,
    );
  }
  const shares = bestMixture(
    gains.map((_, i) => circuits.map(({ loads }) => loads[i].negated())),
    budget,
  ).weights;
  const frequencies = system.machine.letters.map(() => Value.ZERO);
  for (const [i, { letters, reward }] of circuits.entries()) {
    for (const letter of letters) frequencies[letter] = frequencies[letter].plus(shares[i].dividedBy(reward));
  }
  return frequencies;
}

/** The shortest word with letters in the proportions `frequencies`, each spread evenly: of n, the j-th is at j/n. */
export function balancedWord(frequencies: readonly Value[], budget: Budget): number[] {
  const scale = commonDenominator(frequencies);
  const whole = frequencies.map((frequency) => frequency.scaled(scale));
  const divisor = whole.reduce(gcd);
  const counts = whole.map((count) => Number(count / divisor));
  budget.spend(LETTER_WORK * counts.reduce((a, b) => a + b));
  return counts
    .flatMap((count, letter) => range(count).map((j) => ({ letter, place: j / count })))
    .sort((a, b) => a.place - b.place)
    .map(({ letter }) => letter);
}
