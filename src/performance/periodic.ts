/** The cycle time of each variable when one word is repeated for ever. */
import { Value } from "../numbers/value";
import { type Bounds, boundsAt, Figure } from "./figure";
import { ownRepetition } from "./methods";
import type { Study } from "./study";
import type { Timing } from "./timing/timing";

/** The limsups of the variables after whole repetitions. They come in groups, so that a million cost little. */
export interface PerState {
  /** By variable. Those in one group have the same figure. */
  readonly group: Int32Array;
  figure(group: number): Bounds;
  /** Negative, zero or positive as the figure of one group is below, at or above that of another. */
  compare(a: number, b: number): number;
}

const UNBOUNDED = -2;

const compareBounds = (a: Bounds, b: Bounds) => a.upper.compare(b.upper) || a.lower.compare(b.lower);

/** The figures that `timing` gives. They are only upper bounds unless it is exact. */
function byLeader({ subject, cycleTime }: Study, timing: Timing): PerState {
  const { ratios } = timing.rates;
  const group = new Int32Array(subject.machine.variables.length);
  for (let variable = 0; variable < group.length; variable++) group[variable] = timing.leaderOf(variable) ?? UNBOUNDED;
  const figure = (leader: number) => boundsAt(leader === UNBOUNDED ? Value.TOP : cycleTime(ratios.ratio(leader)));
  const compare = (a: number, b: number) =>
    a === UNBOUNDED || b === UNBOUNDED || subject.hasRewards
      ? compareBounds(figure(a), figure(b))
      : ratios.compare(a, b);
  return { group, figure, compare };
}

const oneByOne = (figures: readonly Bounds[]): PerState => ({
  group: Int32Array.from(figures.keys()),
  figure: (variable) => figures[variable],
  compare: (a, b) => compareBounds(figures[a], figures[b]),
});

export function perStateOf(study: Study): PerState {
  const { effort } = study;
  if (study.timing.exact) return byLeader(study, study.timing);
  effort.attempt(effort.share, (budget) => study.refine(budget));
  const bounds = byLeader(study, study.sharpest);
  if (study.sharpest.exact) return bounds;
  const repetition = effort.attempt(effort.passes[1], (budget) => ownRepetition(study, new Figure(), budget));
  if (repetition?.complete) return oneByOne(repetition.variables.map(boundsAt));
  return oneByOne(
    Array.from(bounds.group, (group, variable) => ({
      lower: repetition?.variables[variable] ?? Value.EPSILON,
      upper: bounds.figure(group).upper,
    })),
  );
}
