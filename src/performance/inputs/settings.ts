/** What an analysis does with each free input: it holds it at one value, or covers its whole range. */

import { entryName } from "../../expression/indices";
import { compileTerm, type Term, visitTerm } from "../../expression/term";
import type { Machine, MachineInput } from "../../machine/machine";
import { termsOf } from "../../machine/test";
import { EXACT } from "../../maxplus/domain";
import { negativeTimes } from "../../model/durations";
import { Value } from "../../numbers/value";
import { OptionError, option, UserError } from "../../util/errors";
import { quoted, suggestion } from "../../util/text";
import { leavesOf, programTermsOf } from "../terms";

export interface InputSettings {
  /** By input: where it is held. One that is covered has some finite value of its range. */
  readonly values: readonly Value[];
  /** The inputs that may take any value of their range at each step. */
  readonly covered: readonly number[];
  /** The inputs that are held though the caller gave no value, and though they could have others. */
  readonly assumed: readonly number[];
}

/** A free input whose value ε makes infinite what `sum` adds to a variable, if there is one. */
function addedEpsilon(machine: Machine, inputs: readonly Value[], sum: readonly Term[]): number | undefined {
  const constants = sum.filter((term) =>
    leavesOf(term).every(({ op, index }) => op === "input" && machine.free.includes(index)),
  );
  if (constants.length === sum.length) return undefined;
  return constants
    .filter((term) => !compileTerm(term, EXACT)({ state: [], next: [], input: inputs }).isFinite)
    .flatMap(leavesOf)
    .find(({ index }) => inputs[index].isEpsilon)?.index;
}

/** An ε that is added to a variable wipes it out, which would make every figure ε without a word of why. */
function refuseAddedEpsilon(machine: Machine, inputs: readonly Value[]): void {
  if (!machine.free.some((input) => inputs[input].isEpsilon)) return;
  for (const term of [...programTermsOf(machine), ...machine.parts().tests.flatMap(termsOf)]) {
    visitTerm(term, (part) => {
      const input = part.op === "sum" ? addedEpsilon(machine, inputs, part.args) : undefined;
      if (input === undefined) return;
      const { name } = machine.inputs[input];
      const example = option("input", `${name}=${finiteValueOf(machine.inputs[input])}`);
      throw new UserError(
        `the input ${quoted(name)} is added to a variable, so it cannot be held at ε`,
        `give it a value, as in ${example}, or a default or a bounded range in the model`,
      );
    });
  }
}

function refuseNegativeTimes({ model, inputs, free }: Machine, values: readonly Value[], covered: readonly number[]) {
  const ranges = new Map(inputs.map(({ name }): [string, [Value, Value]] => [name, [Value.ZERO, Value.ZERO]]));
  for (const i of free) ranges.set(inputs[i].name, [values[i], values[i]]);
  for (const i of covered) ranges.set(inputs[i].name, [inputs[i].low, inputs[i].high]);
  const freeNames = new Set(free.map((i) => inputs[i].name));
  const found = negativeTimes(model, ranges).find((each) => each.inputs.every((name) => freeNames.has(name)));
  if (!found) return;
  const settings = [...new Set(found.inputs)].map((name) => {
    const [low, high] = ranges.get(name) as [Value, Value];
    return low.equals(high) ? `${name} = ${low}` : `${name} in [${low}, ${high}]`;
  });
  throw new UserError(
    `the time of ${quoted(found.task.name)} can be negative with ${settings.join(", ")}`,
    "give its inputs ranges in the model that keep it at least 0",
  );
}

function freeInput(machine: Machine, name: string, by: string): MachineInput {
  const free = machine.free.map((input) => machine.inputs[input]);
  const input = free.find((each) => each.name === name);
  if (input) return input;
  if (machine.inputs.some((each) => each.name === name)) {
    const hint = `add ${option("openLoop")} to drop the controller`;
    throw new OptionError(`${option(by)}: the controller sets ${quoted(name)}`, hint);
  }
  const names = free.map((each) => each.name);
  let entries = 0;
  while (names.includes(entryName(name, entries + 1))) entries++;
  const hint = entries > 0 ? `name its entries, as in ${name}[1..${entries}]` : suggestion(name, names, "free inputs");
  throw new OptionError(`${option(by)}: there is no input ${quoted(name)}`, hint);
}

const isWithin = (value: Value, { low, high }: MachineInput) => value.compare(low) >= 0 && value.compare(high) <= 0;

/** The value of its range that is nearest to 0. */
export const finiteValueOf = ({ low, high }: MachineInput): Value => Value.ZERO.max(low).min(high);

/**
 * An input is held at its `given` value, else at its default, else at the lower end of a range that is not bounded.
 * It is covered if it is named in `over`, or has none of these. A default of ε or ⊤ outside the range is passed over.
 */
export function settingsOf(
  machine: Machine,
  given: ReadonlyMap<string, Value>,
  over: readonly string[],
): InputSettings {
  for (const [name, value] of given) {
    const input = freeInput(machine, name, "input");
    if (isWithin(value, input)) continue;
    throw new OptionError(`the input ${quoted(name)} is ${value}, outside its range [${input.low}, ${input.high}]`);
  }
  for (const name of over) {
    freeInput(machine, name, "over");
    if (!given.has(name)) continue;
    throw new OptionError(`${option("input")} holds ${quoted(name)}, so ${option("over")} cannot cover its range`);
  }
  const [covered, assumed]: number[][] = [[], []];
  const values = machine.inputs.map((input, i) => {
    const { name, low, high } = input;
    const preset = input.default && isWithin(input.default, input) ? input.default : undefined;
    if (given.has(name) || low.equals(high) || !machine.free.includes(i)) return given.get(name) ?? preset ?? low;
    const isCovered = over.includes(name) || (!preset && low.isFinite && high.isFinite);
    (isCovered ? covered : assumed).push(i);
    return isCovered ? finiteValueOf(input) : (preset ?? low);
  });
  refuseAddedEpsilon(machine, values);
  refuseNegativeTimes(machine, values, covered);
  return { values, covered, assumed };
}
