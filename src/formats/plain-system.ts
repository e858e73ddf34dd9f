import { Constants } from "../model/constants";
import type { Matrix, Smpl } from "../model/model";

/** The one mode of a system that lists none, and the one letter of a system that names none. */
export const DEFAULT_NAME = "step";

/** The system x(k) = A ⊗ x(k−1) from x(0) = 0, whose output is its state. */
export function plainSystem(states: readonly string[], A: Matrix, name?: string): Smpl {
  return {
    kind: "smpl",
    name,
    parameters: [],
    states,
    alphabet: [DEFAULT_NAME],
    inputs: [],
    outputs: states,
    choices: [],
    initial: [{ modes: [0], state: Constants.filled(states.length, 0) }],
    modes: [{ name: DEFAULT_NAME, update: { form: "matrices", terms: [{ A }] }, output: { form: "state" } }],
  };
}

/** `x1`, `x2`, …, or from another `first` number. */
export function numberedNames(prefix: string, count: number, first = 1): string[] {
  const names = new Array<string>(count);
  // V8 keeps the text of each number that it converts, which would double the work of the garbage collector.
  for (let i = 0, tens = prefix; i < count; i++) {
    const number = first + i;
    if (number >= 10 && (i === 0 || number % 10 === 0)) tens = prefix + Math.floor(number / 10);
    names[i] = tens + "0123456789"[number % 10];
  }
  return names;
}
