/** Names the part of a system that keeps it out of a class. Each result is a clause for a message. */

import type { Expr } from "../expression/ast";
import { printCondition } from "../expression/print";
import { atomsOf } from "../expression/walk";
import type { Output, System, Update } from "../model/model";
import { cited, citedEquation, modePlace, placedConditions } from "../model/places";
import { isBetween } from "../model/sets";
import { quoted } from "../util/text";
import { Degrees, isNumericComparison, isTime } from "./classify";
import { compile } from "./compile";
import { nonEmpty } from "./intervals";
import type { Fn, Test } from "./machine";
import { Resolver } from "./resolver";

function firstComparison(system: System, offends: (test: Test) => boolean): string | undefined {
  const resolver = new Resolver(system);
  for (const [place, condition] of placedConditions(system)) {
    const atom = atomsOf(condition).find((each) => each.op === "compare" && offends(resolver.atom(each)));
    if (atom) return `${cited(printCondition(atom))} in ${place()}`;
  }
  for (const [i, { reset }] of (system.kind === "maha" ? system.edges : []).entries()) {
    const open = resolver
      .reset(reset)
      .between.find((each) => nonEmpty(each).op === "compare" && offends(nonEmpty(each)));
    if (open) return `the test for an empty interval of ${quoted(system.states[open.variable])} in edge ${i + 1}`;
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
    for (const [variable, value] of reset) {
      for (const expr of isBetween(value) ? [value.low, value.high] : [value]) {
        yield [system.states[variable], expr, `the reset of edge ${i + 1}`];
      }
    }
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
  const firstViolation = (): string | undefined => {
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
  const found = firstViolation();
  return found && `${found} does not commute with a shift in time`;
}
