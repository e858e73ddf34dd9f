import { type Term, visitTerm } from "../expression/term";
import { asShifted } from "../machine/linear";
import type { Machine } from "../machine/machine";
import type { Planning } from "../model/model";
import { Value } from "../numbers/value";
import { UserError } from "../util/errors";
import { quoted } from "../util/text";
import type { Coming } from "./planner";

/** The inputs that an equation adds to a variable or scales, so that ε cannot stand for their absence. */
function durations(machine: Machine): Set<number> {
  const { updates, outputs, resets } = machine.parts();
  const found = new Set<number>();
  const collect = (part: Term) => part.op === "input" && found.add(part.index);
  const search = (part: Term) => {
    if (part.op === "scale" || (part.op === "sum" && !asShifted(part))) visitTerm(part, collect);
  };
  for (const fn of new Set([...updates, ...outputs, ...resets])) {
    if (fn.kind === "program") for (const term of fn.terms) visitTerm(term, search);
  }
  return found;
}

/** Turns a coming step into what a plan may know of it: inputs that it does not see are at their default, or ε. */
export function forecaster(machine: Machine, planning: Planning): (coming: Coming) => Coming {
  const seen = new Set([...planning.due.values(), ...planning.preview]);
  const added = durations(machine);
  const unknown = machine.free.find((input) => !seen.has(input) && !machine.inputs[input].default && added.has(input));
  if (unknown !== undefined) {
    throw new UserError(
      `the controller cannot plan without a value for the input ${quoted(machine.inputs[unknown].name)}`,
      "give that input a default, or list it under the controller's preview",
    );
  }
  return ({ letter, inputs }) => ({
    letter,
    inputs: machine.inputs.map((input, i) => (seen.has(i) ? inputs[i] : (input.default ?? Value.EPSILON))),
  });
}
