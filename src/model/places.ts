/** The parts of a system by the names under which a message can point to them. */

import type { Condition, Expr } from "../expression/ast";
import { printExpression } from "../expression/print";
import { printable, quoted, shortened } from "../util/text";
import type { System } from "./model";

const LONGEST_FORMULA = 80;

/** The text of an expression or a condition as it stands in a message. */
export const cited = (text: string): string => `\`${printable(shortened(text, LONGEST_FORMULA))}\``;

export const citedEquation = (name: string, expr: Expr): string => cited(`${name}: ${printExpression(expr)}`);

export const modePlace = (system: System, mode: number): string => `mode ${quoted(system.modes[mode].name)}`;

/** Every condition of `system`, with those of its controller. */
export function* placedConditions(system: System): Generator<readonly [place: () => string, condition: Condition]> {
  if (system.kind === "smpl") {
    for (const [i, { when }] of (system.switching ?? []).entries()) {
      if (when !== "otherwise") yield [() => `rule ${i + 1}`, when];
    }
  } else {
    for (const [i, mode] of system.modes.entries()) {
      for (const key of ["invariant", "stay", "admissible"] as const) {
        yield [() => `the ${key} condition of ${modePlace(system, i)}`, mode[key]];
      }
    }
    for (const [i, { guard }] of system.edges.entries()) yield [() => `the guard of edge ${i + 1}`, guard];
  }
  if (system.controller?.type !== "feedback") return;
  for (const [i, { when }] of system.controller.rules.entries()) yield [() => `rule ${i + 1} of the controller`, when];
}
