/** Names the part of a system that keeps it out of a class. Each result is a clause for a message. */

import type { Expr } from "../expression/ast";
import { printCondition } from "../expression/print";
import { atomsOf } from "../expression/walk";
import type { Output, System, Update } from "../model/model";
import { cited, citedEquation, modePlace, placedConditions } from "../model/places";
import { quoted } from "../util/text";
import { Degrees, isNumericComparison, isTime } from "./classify";
import { compile } from "./compile";
import type { Fn, Test } from "./machine";
import { Resolver } from "./resolver";

function firstComparison(system: System, offends: (test: Test) => boolean): string | undefined {
  const resolver = new Resolver(system);
  for (const [place, condition] of placedConditions(system)) {
    const atom = atomsOf(condition).find((each) => each.op === "compare" && offends(resolver.atom(each)));
    if (atom) return `${cited(printCondition(atom))} in ${place()}`;
  }
  return undefined;
}

/** Why `comparesNumbers` holds, if it does. */
export function whyComparesNumbers(system: System): string | undefined {
  const comparison = firstComparison(system, isNumericComparison);
  return comparison && `${comparison} compares numbers`;
}

/** Each equation of the resets and of the controller, with its place. */
function* assignmentsOf(system: System): Generator<readonly [name: string, expr: Expr, place: string]> {
  for (const [i, { reset }] of (system.kind === "maha" ? system.edges : []).entries()) {
    for (const [variable, expr] of reset) yield [system.states[variable], expr, `the reset of edge ${i + 1}`];
  }
  if (system.controller?.type !== "feedback") return;
  const { rules, sets } = system.controller;
  for (const [i, { set }] of rules.entries()) {
    for (const [j, expr] of set.entries()) yield [system.inputs[sets[j]].name, expr, `rule ${i + 1} of the controller`];
  }
}

/** Why `isShiftInvariant` does not hold, if it does not. */
export function whyNotShiftInvariant(system: System): string | undefined {
  const resolver = new Resolver(system);
  const degrees = new Degrees(compile(system), "times");
  const inRows = (given: Update | Output, fn: Fn, names: readonly string[]) => {
    const row = degrees.ofRows(fn).findIndex((degree) => !isTime(degree));
    if (row < 0) return undefined;
    return given.form === "equations" ? citedEquation(names[row], given.equations[row]) : quoted(names[row]);
  };
  const offender = (): string | undefined => {
    for (const [mode, { update, output }] of system.modes.entries()) {
      const equation =
        inRows(update, resolver.update(update), system.states) ??
        inRows(output, resolver.output(output), system.outputs);
      if (equation) return `${equation} in ${modePlace(system, mode)}`;
    }
    for (const [name, expr, place] of assignmentsOf(system)) {
      if (!isTime(degrees.ofTerm(resolver.term(expr)))) return `${citedEquation(name, expr)} in ${place}`;
    }
    return firstComparison(system, (test) => !degrees.keeps(test));
  };
  const found = offender();
  return found && `${found} does not commute with a shift in time`;
}
