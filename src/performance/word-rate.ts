import type { Budget } from "../budget/budget";
import type { Bound, Regime } from "./figure";
import type { Problem } from "./problem";
import { type InterimRates, regimeOf } from "./states/regime";
import { controlByModes, controlBySupports } from "./timing/control";
import { Timing } from "./timing/timing";
import { type Lasso, rootLength, shortened, unpinned, wordsOf } from "./words";

/** The limsup of the largest output on some words. Unless `complete`, some of their runs were left out. */
export type WordResult = Pick<Regime, "largest" | "slowest" | "complete">;

/** The timing of the words of `lasso` alone, per step. */
export function timingOf({ system, timing }: Problem, lasso: Lasso, budget: Budget): Timing {
  const controlOf = timing.exact && timing.isLinear ? controlByModes : controlBySupports;
  return new Timing(system, controlOf(system, wordsOf(lasso), budget), "step", budget);
}

/** What the runs on the words of `lasso` come to, by following them. `onInterim` hears how it goes, per step. */
export function regimeOn(
  problem: Problem,
  lasso: Lasso,
  budget: Budget,
  onInterim?: (interim: InterimRates) => void,
): Regime | undefined {
  const cycleTime = problem.system.perReward(lasso.cycle);
  const regime = regimeOf(problem, lasso, budget, onInterim);
  if (!regime) return undefined;
  const { largest, least, variables } = regime;
  return { ...regime, largest: cycleTime(largest), least: cycleTime(least), variables: variables.map(cycleTime) };
}

/** By the graph of `lasso` where that is exact, and else by following its runs. */
export function cycleTimeOf(problem: Problem, lasso: Lasso, budget: Budget): WordResult | undefined {
  const timing = problem.isMonotone ? timingOf(problem, lasso, budget) : undefined;
  if (!timing?.exact) return regimeOn(problem, lasso, budget);
  const { largest, outputs, rates } = timing;
  const isUneven = outputs.some((output) => !rates.largest([output]).equals(largest));
  const slowest = isUneven ? timing.lasso() : lasso;
  return { largest: problem.system.perReward(lasso.cycle)(largest), slowest, complete: true };
}

/**
 * The words of `bound`. A cycle that is a power becomes its root, unless the runs show that
 * only some numbers of repetitions have the rate, as where only words of even length are accepted.
 */
export function reducedWords(problem: Problem, bound: Bound, extreme: "slowest" | "fastest"): Lasso | undefined {
  if (!bound.lasso) return undefined;
  const words = unpinned(bound.lasso);
  const length = rootLength(words.cycle.map(({ letter }) => letter));
  if (length === words.cycle.length) return words;
  const root = { ...words, cycle: words.cycle.slice(0, length) };
  const regime = problem.effort.attempt(problem.effort.passes[0], (budget) => regimeOn(problem, root, budget));
  return shortened((regime?.[extreme]?.cycle.length ?? length) > length ? words : root);
}
