/** Every question of `verify` comes down to one: does some run meet the assumptions and reach a goal? */

import type { Expr, Temporal } from "../expression/ast";
import { withImpliedAlways } from "../expression/temporal";
import type { Machine } from "../machine/machine";
import { firstStepOf } from "../model/requirements";
import { allOf, type Ltl } from "./logic/ltl";
import { Tableau } from "./logic/tableau";
import { Monitor } from "./monitor";

/** The runs that count. Each is endless and meets the assumptions, or comes to a dead end without breaking them. */
export interface Setting {
  readonly machine: Machine;
  /** By input: an expression in the parameters and k. */
  readonly fixed: ReadonlyMap<number, Expr>;
  readonly assumptions: readonly Temporal[];
  /** Proved: no steps that keep to the assumptions lead to a dead end. */
  readonly hasNoDeadEnds?: boolean;
  /** Proved: all steps that keep to the assumptions are the beginning of a run that counts. */
  readonly isExtensible?: boolean;
}

export interface Problem {
  readonly setting: Setting;
  readonly monitor: Monitor;
  /** Both are read at step 0. */
  readonly goal: Ltl;
  readonly assumed: Ltl;
  readonly tableau: Tableau;
}

/** That a requirement or an assumption holds, or that it does not. */
export const stated = (monitor: Monitor, formula: Temporal, isNegated = false): Ltl =>
  monitor.formula(withImpliedAlways(formula), firstStepOf(formula, monitor.machine.model), isNegated);

export function problemOf(setting: Setting, goalIn: (monitor: Monitor) => Ltl): Problem {
  const monitor = new Monitor(setting.machine, setting.fixed);
  const assumed = allOf(setting.assumptions.map((formula) => stated(monitor, formula)));
  const goal = goalIn(monitor);
  return { setting, monitor, goal, assumed, tableau: new Tableau(goal, assumed) };
}
