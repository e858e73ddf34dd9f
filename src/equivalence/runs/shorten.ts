import { type Budget, BudgetExceeded } from "../../budget/budget";
import { Value } from "../../numbers/value";
import { range } from "../../util/lists";
import type { Trial } from "../question";
import { withoutSteps } from "./refutation";

/** The refuting prefix of a trial, if it has one. */
export type Check = (trial: Trial, budget: Budget) => Trial | undefined;

const WORK = 6_000_000;
const MOST_PLACES = 6;
/** Pieces up to this long are cut at every place. */
const SHORT_PIECE = 6;

/** Trials that lack one piece of `length` steps, as long as `current` keeps giving the best so far. */
function* cuts(current: () => Trial, length: number): Generator<Trial> {
  for (let start = 0; start + length < current().word.length; ) {
    const before = current();
    yield withoutSteps(before, start, start + length);
    if (current() === before) start += length <= SHORT_PIECE ? 1 : length;
  }
}

/** Values that read more easily than `value`, the plainest first. */
function plainerThan(value: Value): Value[] {
  const rounded = range(MOST_PLACES).flatMap((places) => {
    const [nearest, unit] = [value.rounded(places), Value.of(1, 10 ** places)];
    return [nearest, nearest.compare(value) < 0 ? nearest.plus(unit) : nearest.minus(unit)];
  });
  const sign = Value.of(value.sign);
  const powers = [1, 10, 100, 1000].map((power) => sign.times(Value.of(power)));
  const smaller = powers.filter((power) => value.sign * power.compare(value) < 0);
  const candidates = [Value.ZERO, ...smaller, ...rounded];
  const own = candidates.findIndex((candidate) => candidate.equals(value));
  return own < 0 ? candidates : candidates.slice(0, own);
}

const valuesOf = ({ inputs }: Trial, input: number): Value[] => inputs.map((values) => values[input]);
const isSteady = (values: readonly Value[]): boolean => values.every((value) => value.equals(values[0]));

/** `trial` with `value` for one input: at `step`, or else at every step. */
const withInput = (trial: Trial, input: number, value: Value, step?: number): Trial => ({
  ...trial,
  inputs: trial.inputs.map((values, k) => ((step ?? k) === k ? values.with(input, value) : values)),
});

/** The first of `trials` that is taken, and those before it. */
function* untilTaken(current: () => Trial, trials: readonly Trial[]): Generator<Trial> {
  const before = current();
  for (const trial of trials) if (current() === before) yield trial;
}

/** An input that keeps one value is rounded as a whole. */
function* roundings(current: () => Trial, input: number): Generator<Trial> {
  const steps = isSteady(valuesOf(current(), input)) ? [undefined] : range(current().inputs.length);
  for (const step of steps) {
    const value = current().inputs[step ?? 0]?.[input];
    if (value)
      yield* untilTaken(
        current,
        plainerThan(value).map((plain) => withInput(current(), input, plain, step)),
      );
  }
}

/**
 * Trials in which an input keeps one value: an end of its range, or one that it had. That reads more easily, and at
 * an extreme it often shows the difference sooner, where a cut alone would leave too little of it.
 */
function* steadyValues(current: () => Trial, input: number, ends: readonly Value[]): Generator<Trial> {
  const had = valuesOf(current(), input);
  if (had.length < 2) return;
  for (const value of [...ends, had.reduce((a, b) => a.max(b)), had.reduce((a, b) => a.min(b)), had[had.length - 1]]) {
    const trial = withInput(current(), input, value);
    yield isSteady(valuesOf(current(), input)) ? withoutSteps(trial, trial.word.length - 1) : trial;
  }
}

/** By input: the finite ends of its range. */
type Ends = readonly (readonly Value[])[];

function* candidates(current: () => Trial, ends: Ends): Generator<Trial> {
  for (let length = current().word.length >> 1; length > SHORT_PIECE; length >>= 1) yield* cuts(current, length);
  for (let before = Infinity; current().word.length < before; ) {
    before = current().word.length;
    for (let length = SHORT_PIECE; length > 0; length--) yield* cuts(current, length);
    for (const input of ends.keys()) yield* steadyValues(current, input, ends[input]);
    for (const input of ends.keys()) yield* roundings(current, input);
  }
}

/** A shorter and plainer trial that still passes `check`, as far as a fixed amount of work and the time left allow. */
export function shorten(trial: Trial, ends: Ends, check: Check, budget: Budget): Trial {
  let best = trial;
  const share = budget.share(WORK);
  try {
    for (const candidate of candidates(() => best, ends)) {
      share.spend(20 + candidate.word.length);
      best = check(candidate, share) ?? best;
    }
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
  }
  return best;
}
