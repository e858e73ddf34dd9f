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
  for (let i = 0; i < count; i++) names[i] = prefix + (first + i);
  return names;
}
