import type { Budget } from "../budget/budget";
import { type Glimpse, type Regime, regimeOf } from "./states/regime";
import type { Study } from "./study";
import { controlByModes, controlBySupports } from "./timing/control";
import { Timing } from "./timing/timing";
import { type Lasso, wordsOf } from "./words";

/** A regime whose rates are cycle times. */
export type Repetition = Regime;

/** The limsup of the largest output on some words. Unless `complete`, some of their runs were left out. */
export type WordResult = Pick<Repetition, "largest" | "slowest" | "complete">;

/** The timing of the words of `lasso` alone, per step. */
export function timingOf({ subject, timing }: Study, lasso: Lasso, budget: Budget): Timing {
  const controlOf = timing.exact && timing.isLinear ? controlByModes : controlBySupports;
  return new Timing(subject, controlOf(subject, wordsOf(lasso), budget), "step", budget);
}

/** What the runs on the words of `lasso` come to, by following them. `onGlimpse` hears how it goes, per step. */
export function repetitionOf(
  study: Study,
  lasso: Lasso,
  budget: Budget,
  onGlimpse?: (glimpse: Glimpse) => void,
): Repetition | undefined {
  const cycleTime = study.subject.perReward(lasso.cycle);
  const regime = regimeOf(study, lasso, budget, onGlimpse);
  if (!regime) return undefined;
  const { largest, least, variables } = regime;
  return { ...regime, largest: cycleTime(largest), least: cycleTime(least), variables: variables.map(cycleTime) };
}

/** By the graph of `lasso` where that is exact, and else by following its runs. */
export function cycleTimeOf(study: Study, lasso: Lasso, budget: Budget): WordResult | undefined {
  const timing = study.isMonotone ? timingOf(study, lasso, budget) : undefined;
  if (!timing?.exact) return repetitionOf(study, lasso, budget);
  const { largest, outputs, rates } = timing;
  const isUneven = outputs.some((output) => !rates.largest([output]).equals(largest));
  const slowest = isUneven ? timing.lasso() : lasso;
  return { largest: study.subject.perReward(lasso.cycle)(largest), slowest, complete: true };
}
