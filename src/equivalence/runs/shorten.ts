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

function* roundings(current: () => Trial): Generator<Trial> {
  for (let k = 0; k < current().inputs.length; k++) {
    for (let i = 0; i < current().inputs[k]?.length; i++) {
      const before = current();
      for (const value of plainerThan(before.inputs[k][i])) {
        yield { ...before, inputs: before.inputs.with(k, before.inputs[k].with(i, value)) };
        if (current() !== before) break;
      }
    }
  }
}

function* candidates(current: () => Trial): Generator<Trial> {
  for (let length = current().word.length >> 1; length > SHORT_PIECE; length >>= 1) yield* cuts(current, length);
  for (let before = Infinity; current().word.length < before; ) {
    before = current().word.length;
    for (let length = SHORT_PIECE; length > 0; length--) yield* cuts(current, length);
    yield* roundings(current);
  }
}

/** A shorter and plainer trial that still passes `check`, as far as a fixed amount of work and the time left allow. */
export function shorten(trial: Trial, check: Check, budget: Budget): Trial {
  let best = trial;
  const share = budget.share(WORK);
  try {
    for (const candidate of candidates(() => best)) {
      share.spend(20 + candidate.word.length);
      best = check(candidate, share) ?? best;
    }
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
  }
  return best;
}
