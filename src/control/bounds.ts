import type { Machine } from "../machine/machine";
import type { Planning } from "../model/model";
import { Value } from "../numbers/value";
import { UserError } from "../util/errors";
import { quoted } from "../util/text";

export type Interval = readonly [low: Value, high: Value];

export const infeasiblePlan = (k: number, reason: string, hint?: string): UserError =>
  new UserError(`the plan at step ${k} is infeasible: ${reason}`, hint);

/** The bounds on u(j) − u(j−1). */
export function incrementOf(planning: Planning, input: number): Interval {
  const [low, high] = planning.increment.get(input) ?? [];
  return [low?.value ?? Value.ZERO, high?.value ?? Value.TOP];
}

/** What the increments alone allow, one step after a value within `before`. */
export function afterIncrement(before: Interval, [low, high]: Interval): Interval {
  return [before[0].plus(low), high.isTop ? Value.TOP : before[1].plus(high)];
}

/**
 * By step and controlled input: the values that ranges and increments allow in the `steps` steps from step `k`,
 * where `held` is u(k−1). Throws a `UserError` if they allow none.
 */
export function allowedInputs(machine: Machine, k: number, held: readonly Value[], steps: number): Interval[][] {
  let last = held.map((value): Interval => [value, value]);
  return Array.from({ length: steps }, (_, j) => {
    last = machine.controlled.map((input, i): Interval => {
      const { name, low, high } = machine.inputs[input];
      const [least, most] = afterIncrement(last[i], incrementOf(machine.planning as Planning, input));
      const allowed = [least.max(low), most.min(high)] as const;
      if (allowed[0].compare(allowed[1]) <= 0 && !allowed[0].isTop && !allowed[1].isEpsilon) return allowed;
      const need = least.isTop || least.compare(high) > 0 ? `at least ${least}` : `at most ${most}`;
      throw infeasiblePlan(
        k,
        `at step ${k + j} the increments make ${quoted(name)} ${need}, and its range is [${low}, ${high}]`,
        "change its range, its increment or its initial value",
      );
    });
    return last;
  });
}
