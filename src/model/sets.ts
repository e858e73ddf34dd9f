/** Sets of starts, and resets to any value of an interval. */

import { allOf, type Condition, type Expr, isTrue, named, TRUE } from "../expression/ast";
import { printExpression } from "../expression/print";
import { Value } from "../numbers/value";
import { UserError } from "../util/errors";
import { range } from "../util/lists";
import { quoted } from "../util/text";
import { Constants } from "./constants";
import { plantOf } from "./jobs";
import { type Between, type Edge, type Initial, isSystem, type Model, type StartSet, type System } from "./model";
import type { Plant } from "./plant";

/**
 * Something asked for the one start, or the one value of a reset, where the model has a set. What covers sets
 * never asks, so no result rests on one point of a set by accident.
 */
export class SetError extends UserError {
  /** `cause` is a clause such as `whyHasSets` gives. */
  constructor(override readonly cause: string) {
    super(
      `${cause}, and this cannot cover them all`,
      "verify covers them, and simulate shows one run; or write one value in the model",
    );
  }
}

export const MANY_STARTS = "the model has a set of starts";

export const manyValues = (edge: number, variable: string): string =>
  `edge ${edge + 1} resets ${quoted(variable)} to any of many values`;

export const isBetween = (value: Expr | Between): value is Between => value.op === "between";

export const printReset = (value: Expr | Between): string =>
  isBetween(value)
    ? `between ${printExpression(value.low)} and ${printExpression(value.high)}`
    : printExpression(value);

/** Either form of an entry of `initial` as a set. */
export const startSetOf = (start: Initial): StartSet =>
  "set" in start ? start.set : { fixed: start.state, free: [], where: TRUE };

/** The entry of `initial` for `set`, which is a plain state where it can be. */
export const startOf = (modes: readonly number[], set: StartSet): Initial =>
  set.free.length === 0 && isTrue(set.where) ? { modes, state: set.fixed } : { modes, set };

/** The one state of `start`. Throws a `SetError` for a set. */
export function onlyState(start: Initial): Constants {
  const { fixed, free } = startSetOf(start);
  if (free.length > 0) throw new SetError(MANY_STARTS);
  return fixed;
}

/** The one expression for each variable that edge `index` resets. Throws a `SetError` for an interval. */
export function onlyResets({ reset }: Edge, index: number, states: readonly string[]): ReadonlyMap<number, Expr> {
  for (const [variable, value] of reset) if (isBetween(value)) throw new SetError(manyValues(index, states[variable]));
  return reset as ReadonlyMap<number, Expr>;
}

export const hasStartSet = (model: Model): boolean =>
  isSystem(model) && model.initial.some((start) => startSetOf(start).free.length > 0);

/** A clause that names the first reset to an interval, if there is one. */
export function whyHasIntervals(model: Model): string | undefined {
  for (const [index, { reset }] of (model.kind === "maha" ? model.edges : []).entries()) {
    for (const [variable, value] of reset) if (isBetween(value)) return manyValues(index, model.states[variable]);
  }
  return undefined;
}

/** A clause that names a set of `model`, if it has one. */
export const whyHasSets = (model: Model): string | undefined =>
  hasStartSet(model) ? MANY_STARTS : whyHasIntervals(model);

/**
 * `start`, which gives the first variables of `plant`, for all of them. A resource that it leaves out is free at 0,
 * all places of a resource start alike, and the other generated variables start at 0.
 */
export function completeStart(start: Initial, { resources, states, earlier }: Plant): Initial {
  const { fixed, free, where } = startSetOf(start);
  const isFree = new Set(free);
  const sources = range(states.length).map((i) => (i < fixed.length ? i : (earlier.get(i) ?? -1)));
  const isZero = (i: number) => i < 0 || (i < resources.length && fixed.isAbsent(i));
  const entries = sources.map((i) => (isZero(i) ? { value: Value.ZERO } : fixed.at(i)));
  const open = range(states.length).filter((i) => isFree.has(sources[i]));
  const alike = open
    .filter((i) => i >= fixed.length)
    .map(
      (i): Condition => ({ op: "compare", relation: "==", left: named(states[i]), right: named(states[sources[i]]) }),
    );
  return startOf(start.modes, { fixed: Constants.of(entries), free: open, where: allOf([where, ...alike]) });
}

/** `system` from each of its initial modes and any finite state that satisfies `where`. */
export function withAnyStart<S extends System>(system: S, where: Condition = TRUE): S {
  const modes = [...new Set(system.initial.flatMap((start) => start.modes))];
  const plant = plantOf(system);
  const { states, timetabling, initial } = system;
  const isHeld = timetabling?.states === states && initial.length > 0;
  const length = plant?.declared ?? (isHeld ? timetabling.declared : states).length;
  // The variables that a timetable adds keep their values, so that it stays where it is.
  const added = isHeld ? range(states.length - length).map((i) => startSetOf(initial[0]).fixed.at(length + i)) : [];
  const fixed = Constants.of([...range(length).map(() => ({ value: Value.ZERO })), ...added]);
  const start = startOf(modes, { fixed, free: range(length), where });
  return { ...system, initial: [plant ? completeStart(start, plant) : start] };
}

/**
 * `system` with 0 for each free variable of a start, whatever `where` says. It stands for `system` only in a result
 * that provably is the same for all finite values.
 */
export const withZeroStart = <S extends System>(system: S): S => ({
  ...system,
  initial: system.initial.map((start) => ({ modes: start.modes, state: startSetOf(start).fixed })),
});
