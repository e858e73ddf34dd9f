/** The figures of one word repeated for ever. */
import { Value } from "../algebra/value";
import { cached } from "../base/lists";
import { type Bounds, exactly, Figure } from "./figure";
import { ownRepetition } from "./methods";
import type { Study } from "./study";

/** By variable: the limsup of its value after whole repetitions. Equal figures are mostly one object. */
export function perStateOf(study: Study): Bounds[] {
  const { effort, cycleTime } = study;
  if (!study.timing.exact) effort.attempt(effort.share, (budget) => study.refine(budget));
  const timing = study.timing.exact ? study.timing : study.sharpest;
  if (timing.exact) {
    const figures = new Map<Value, Bounds>();
    return timing.variables().map((rate) => cached(figures, rate, () => exactly(cycleTime(rate))));
  }
  const repetition = effort.attempt(effort.passes[1], (budget) => ownRepetition(study, new Figure(), budget));
  if (repetition?.complete) return repetition.variables.map(exactly);
  return timing.variables().map((rate, variable) => ({
    lower: repetition?.variables[variable] ?? Value.EPSILON,
    upper: cycleTime(rate),
  }));
}
