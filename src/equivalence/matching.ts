/** From two machines and what the user asks of them to the questions that methods answer. */

import type { Machine } from "../machine/machine";
import { isSystem } from "../model/model";
import type { Value } from "../numbers/value";
import { option, UserError } from "../util/errors";
import { range } from "../util/lists";
import { counted, indexByName, listed, quoted } from "../util/text";
import { OTHER_ROLE, type Question, type RelationName, type Role, type Side } from "./question";

export interface Request {
  readonly relation: RelationName;
  /** Only whether the left model is in the right one. */
  readonly included?: boolean;
  readonly abstract?: boolean;
  readonly upTo?: number;
  readonly tolerance?: Value;
}

type Machines = Readonly<Record<Role, Machine>>;

const freeNames = (machine: Machine): string[] => machine.free.map((input) => machine.inputs[input].name);

/** Where each of `wanted` is in `names`; −1 if it is not. */
function positions(wanted: readonly string[], names: readonly string[]): number[] {
  const index = indexByName(names);
  return wanted.map((name) => index.get(name) ?? -1);
}

function requireSameInputs(machines: Machines): void {
  for (const role of ["left", "right"] as const) {
    const other = machines[OTHER_ROLE[role]];
    const theirs = new Set(freeNames(other));
    const lacking = freeNames(machines[role]).find((name) => !theirs.has(name));
    if (lacking === undefined) continue;
    const hint = other.inputs.some(({ name }) => name === lacking)
      ? `its controller sets that input; ${option("openLoop")} drops the controller`
      : `inputs are matched by name, and it has ${theirs.size > 0 ? listed([...theirs]) : "none"}`;
    throw new UserError(
      `the ${OTHER_ROLE[role]} model lacks the free input ${quoted(lacking)} of the ${role} one`,
      hint,
    );
  }
}

/** By output of the left machine: that of the right one with its name if all names agree, else with its position. */
function matchOutputs({ left, right }: Machines): number[] {
  if (left.outputs.length !== right.outputs.length) {
    const [ours, theirs] = [left, right].map(
      ({ outputs }) => `${counted(outputs.length, "output")} (${listed(outputs)})`,
    );
    throw new UserError(
      `the left model has ${ours}, and the right one ${theirs}`,
      `give both the same outputs, or compare only their words with ${option("relation", "language")}`,
    );
  }
  const byName = positions(left.outputs, right.outputs);
  return byName.includes(-1) ? range(byName.length) : byName;
}

/** The relation that `request` means for these machines, since an `nfa` has no outputs to compare. */
function effectiveRelation({ relation, tolerance }: Request, hasNfa: boolean): RelationName {
  if (!hasNfa) return relation;
  if (relation === "at-most" || tolerance) {
    const asked = tolerance ? option("tolerance") : option("relation", "at-most");
    throw new UserError(
      `${asked} is about outputs, and an nfa has none`,
      `compare the words with ${option("relation", "language")}`,
    );
  }
  return relation === "behaviour" || relation === "strict" ? "language" : relation;
}

/** One question for each direction that has to be checked, that of left in right first. */
export function questionsOf(left: Machine, right: Machine, request: Request): Question[] {
  const machines = { left, right };
  const hasNfa = left.model.kind === "nfa" || right.model.kind === "nfa";
  const relation = effectiveRelation(request, hasNfa);
  const abstract = (relation === "simulation" || relation === "bisimulation") && (hasNfa || request.abstract === true);
  const comparesOutputs = relation !== "language" && !abstract;
  if (comparesOutputs) requireSameInputs(machines);
  const rightOutputs = comparesOutputs ? matchOutputs(machines) : [];
  const outputs = { left: range(rightOutputs.length), right: rightOutputs };
  const letters = [...new Set([...left.letters, ...right.letters])];
  const bothWays = !request.included && relation !== "at-most" && relation !== "bisimulation";

  const questionFor = (smaller: Role): Question => {
    const inputs = freeNames(comparesOutputs ? left : machines[smaller]);
    const side = (role: Role): Side => {
      const machine = machines[role];
      const letter = Int32Array.from(positions(letters, machine.letters));
      const input = positions(inputs, freeNames(machine)).map((free) => machine.free[free] ?? -1);
      return { role, machine, letter, input, output: outputs[role] };
    };
    return {
      relation,
      smaller: side(smaller),
      larger: side(OTHER_ROLE[smaller]),
      letters,
      inputs,
      emptyWord: !isSystem(left.model) && !isSystem(right.model),
      abstract,
      bothWays,
      upTo: request.upTo ?? Infinity,
      tolerance: request.tolerance,
    };
  };
  return bothWays ? [questionFor("left"), questionFor("right")] : [questionFor("left")];
}
