import { compileTerm, type Leaf, type Term, visitTerm } from "../expression/term";
import type { Machine } from "../machine/machine";
import { termsOf } from "../machine/test";
import { EXACT } from "../maxplus/domain";
import { Value } from "../numbers/value";
import { UserError } from "../util/errors";
import { quoted, suggestion } from "../util/text";

function leavesOf(term: Term): Leaf[] {
  const leaves: Leaf[] = [];
  visitTerm(term, (part) => "index" in part && leaves.push(part));
  return leaves;
}

/** A free input whose value ε makes infinite what `sum` adds to a variable, if there is one. */
function addedEpsilon(machine: Machine, inputs: readonly Value[], sum: readonly Term[]): number | undefined {
  const isHeld = ({ op, index }: Leaf) => op === "input" && machine.free.includes(index);
  const constants = sum.filter((term) => leavesOf(term).every(isHeld));
  if (constants.length === sum.length) return undefined;
  return constants
    .filter((term) => !compileTerm(term, EXACT)({ state: [], next: [], input: inputs }).isFinite)
    .flatMap(leavesOf)
    .find(({ index }) => inputs[index].isEpsilon)?.index;
}

/** An ε that is added to a variable wipes it out, which would make every figure ε without a word of why. */
function refuseAddedEpsilon(machine: Machine, inputs: readonly Value[]): void {
  if (!machine.free.some((input) => inputs[input].isEpsilon)) return;
  const { updates, outputs, resets, tests, settings } = machine.parts();
  const equations = [...new Set([...updates, ...outputs, ...resets])].flatMap((fn) =>
    fn.kind === "program" ? fn.terms : [],
  );
  for (const term of [...equations, ...settings, ...tests.flatMap(termsOf)]) {
    visitTerm(term, (part) => {
      const input = part.op === "sum" ? addedEpsilon(machine, inputs, part.args) : undefined;
      if (input === undefined) return;
      const { name } = machine.inputs[input];
      throw new UserError(
        `the input ${quoted(name)} is added to a variable, so it cannot be held at ε`,
        `give it a value, as in --input ${name}=0, or a default in the model`,
      );
    });
  }
}

/** By input, the value at which it is held: the `given` one, else its default, else ε. */
export function heldInputs(machine: Machine, given: ReadonlyMap<string, Value>): Value[] {
  const free = machine.free.map((input) => machine.inputs[input]);
  for (const [name, value] of given) {
    const input = free.find((each) => each.name === name);
    if (!input && machine.inputs.some((each) => each.name === name)) {
      throw new UserError(`--input: the controller sets ${quoted(name)}`, "add --open-loop to drop the controller");
    }
    if (!input) {
      const names = free.map((each) => each.name);
      throw new UserError(`--input: there is no input ${quoted(name)}`, suggestion(name, names, "free inputs"));
    }
    if (!value.isEpsilon && (value.compare(input.low) < 0 || value.compare(input.high) > 0)) {
      throw new UserError(`the input ${quoted(name)} is ${value}, outside its range [${input.low}, ${input.high}]`);
    }
  }
  const inputs = machine.inputs.map((input) => given.get(input.name) ?? input.default ?? Value.EPSILON);
  refuseAddedEpsilon(machine, inputs);
  return inputs;
}
