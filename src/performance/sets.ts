/** The cycle times of a system with sets, where they are provably those of a system without. */

import type { Term } from "../expression/term";
import { comparesNumbers } from "../machine/classify";
import { compile } from "../machine/compile";
import { hasKnownWidth } from "../machine/intervals";
import type { Machine } from "../machine/machine";
import { Resolver } from "../machine/resolver";
import { whyComparesNumbers } from "../machine/violations";
import type { System } from "../model/model";
import { hasStartSet, isBetween, MANY_STARTS, whyHasIntervals, whyHasSets, withZeroStart } from "../model/sets";
import { Value } from "../numbers/value";
import { UserError } from "../util/errors";

const refusal = (set: string, reason: string) =>
  new UserError(
    `analyze cannot cover every run, because ${set} and ${reason}`,
    "verify covers sets, as in a requirement on x - lag(x, 1); or write one value in the model",
  );

/** The terms of the updates, the resets and the controller. Matrices are monotone, and never widen a distance. */
function dynamicsOf(machine: Machine): Term[] {
  const { updates, resets, settings } = machine.parts();
  return [...[...updates, ...resets].flatMap((fn) => (fn.kind === "program" ? fn.terms : [])), ...settings];
}

/** The most by which `term` moves if the variables and the controlled inputs move by at most 1. */
function gainOf(term: Term, machine: Machine): Value {
  if (term.op === "constant") return Value.ZERO;
  if ("index" in term) return term.op !== "input" || machine.controlled.includes(term.index) ? Value.ONE : Value.ZERO;
  if (term.op === "scale") return term.factor.max(term.factor.negated()).times(gainOf(term.arg, machine));
  return term.args.map((arg) => gainOf(arg, machine)).reduce((a, b) => (term.op === "sum" ? a.plus(b) : a.max(b)));
}

function isMonotone(term: Term, machine: Machine): boolean {
  if (term.op !== "scale") return !("args" in term) || term.args.every((arg) => isMonotone(arg, machine));
  return term.factor.sign >= 0 ? isMonotone(term.arg, machine) : gainOf(term.arg, machine).sign === 0;
}

/** The output of a word is the largest over its runs. If later times never make earlier ones, the high ends give it. */
function atHighEnds(system: System): System {
  const [machine, interval] = [compile(system), whyHasIntervals(system)];
  if (!interval || system.kind !== "maha") return system;
  const outputs = machine.parts().outputs.flatMap((fn) => (fn.kind === "program" ? fn.terms : []));
  if (![...dynamicsOf(machine), ...outputs].every((term) => isMonotone(term, machine))) {
    throw refusal(interval, "a later time can make an earlier one");
  }
  const resolver = new Resolver(system);
  if (!system.edges.every(({ reset }) => resolver.reset(reset).between.every(hasKnownWidth))) {
    throw refusal(interval, "an interval is open or empty");
  }
  const edges = system.edges.map((edge) => ({
    ...edge,
    reset: new Map(Array.from(edge.reset, ([variable, value]) => [variable, isBetween(value) ? value.high : value])),
  }));
  return { ...system, edges };
}

/**
 * A machine without sets that has the cycle times of `machine` from each of its starts. Two runs from different starts
 * take the same steps if no condition compares numbers, and stay a bounded distance apart if no step widens one.
 */
export function withoutSets(machine: Machine, asksMakespans: boolean): Machine {
  if (machine.picked.length === 0 && machine.starts.every(({ free }) => free.length === 0)) return machine;
  const model = machine.model as System;
  if (comparesNumbers(machine)) throw refusal(whyHasSets(model) as string, whyComparesNumbers(model) as string);
  const system = atHighEnds(model);
  if (!hasStartSet(system)) return compile(system);
  if (asksMakespans) throw refusal(MANY_STARTS, "a makespan depends on the start");
  const reduced = compile(withZeroStart(system));
  if (dynamicsOf(reduced).some((term) => gainOf(term, reduced).compare(Value.ONE) > 0)) {
    throw refusal(MANY_STARTS, "its equations may widen the distance between two of them");
  }
  return reduced;
}
