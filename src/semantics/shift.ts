/**
 * Configurations up to a shift in time. Where a machine commutes with shifts, a search that moves each state back to
 * the time 0 before it looks it up may meet only finitely many.
 */

import { type Config, configKey, mapConfig } from "../machine/config";
import type { Numbers } from "../maxplus/domain";
import { Value } from "../numbers/value";

/** The largest finite time in `configs`; ε if they have none. */
export function latestTime<T>(configs: readonly Config<T>[], numbers: Numbers<T>): T {
  const later = (a: T, b: T) => (numbers.isFinite(b) ? numbers.max(a, b) : a);
  const none = numbers.constant(Value.EPSILON);
  return configs.reduce((time, { state, held }) => held.reduce(later, state.reduce(later, time)), none);
}

/** `configs` earlier by `shift`, which is `time` if that is finite, and else 0. By default their latest time becomes 0. */
export function shiftedBack<T>(
  configs: readonly Config<T>[],
  numbers: Numbers<T>,
  time = latestTime(configs, numbers),
): { readonly configs: readonly Config<T>[]; readonly shift: T } {
  const zero = numbers.constant(Value.ZERO);
  if (!numbers.isFinite(time) || numbers.compare(time, zero) === 0) return { configs, shift: zero };
  const by = numbers.times(Value.MINUS_ONE)(time);
  return { configs: configs.map((config) => mapConfig(config, (value) => numbers.plus(value, by))), shift: time };
}

/** The same for two lists of different configurations exactly if they are equal as sets. */
export const setKey = (configs: readonly Config<unknown>[]): string => configs.map(configKey).sort().join("|");
