/** Where one run starts, if the model has a set of starts or the user names a start. */

import type { Budget } from "../budget/budget";
import { printCondition } from "../expression/print";
import type { Machine, Start } from "../machine/machine";
import { ALWAYS } from "../machine/resolver";
import { plantOf } from "../model/jobs";
import type { System } from "../model/model";
import { cited } from "../model/places";
import { hasStartSet, startSetOf } from "../model/sets";
import type { Value } from "../numbers/value";
import { narrowed, someState } from "../semantics/starts";
import { OptionError, option } from "../util/errors";
import { quoted } from "../util/text";
import type { ChosenStart } from "./script";

export interface StartWish {
  /** By variable. */
  readonly values: ReadonlyMap<number, Value>;
  readonly mode?: number;
  /** Whether the values may lie outside the model's set of starts. */
  readonly anyStart?: boolean;
}

/** All places of a resource start alike, unless they are given too. */
function withPlaces({ model }: Machine, values: StartWish["values"]): StartWish["values"] {
  const all = new Map(values);
  for (const [place, resource] of plantOf(model)?.earlier ?? []) {
    const value = values.get(place) ?? values.get(resource);
    if (value) all.set(place, value);
  }
  return all;
}

/** What is wrong with `values` as entries of `start`, whatever its `where` says. */
function misfit({ variables }: Machine, { state, free }: Start, values: StartWish["values"]): string | undefined {
  const isFree = new Set(free);
  for (const [variable, value] of values) {
    const needed = isFree.has(variable) ? undefined : state.at(variable);
    if (needed ? needed.equals(value) : value.isFinite) continue;
    return `${quoted(variables[variable])} starts at ${needed ?? "a finite value"}, not at ${value}`;
  }
  return undefined;
}

function outsideTheSet(machine: Machine, starts: readonly Start[], values: StartWish["values"]): OptionError {
  const fitting = starts.find((start) => !misfit(machine, start, values));
  const wheres = (machine.model as System).initial.flatMap((entry) => entry.modes.map(() => startSetOf(entry).where));
  const cause = fitting
    ? `it does not satisfy ${cited(printCondition(wheres[machine.starts.indexOf(fitting)]))}`
    : misfit(machine, starts[0], values);
  return new OptionError(
    `${option("initial")} is not a start of the model: ${cause}`,
    `add ${option("anyStart")} to start there all the same`,
  );
}

/**
 * One state for each start of a system that agrees with `wish`, in order of preference. A model without a set of
 * starts takes any values in place of its own.
 */
export function chooseStarts(machine: Machine, wish: StartWish, budget: Budget): ChosenStart[] {
  const values = withPlaces(machine, wish.values);
  const starts = machine.starts.filter(({ mode }) => mode === (wish.mode ?? mode));
  if (starts.length === 0 && wish.mode !== undefined) {
    throw new OptionError(`${option("initialMode")}: the model does not start in ${quoted(machine.modes[wish.mode])}`);
  }
  budget.task = "looking for a start";
  const pointOf = (start: Start): ChosenStart[] => {
    const state = someState(machine, start, budget);
    return state ? [{ mode: start.mode, state, isOneOfMany: start.free.length > 0 }] : [];
  };
  const within = starts.flatMap((start) => (misfit(machine, start, values) ? [] : pointOf(narrowed(start, values))));
  if (within.length > 0 || starts.length === 0) return within;
  if (hasStartSet(machine.model) && !wish.anyStart) throw outsideTheSet(machine, starts, values);
  return starts.flatMap((start) => pointOf({ ...narrowed(start, values), where: ALWAYS }));
}
