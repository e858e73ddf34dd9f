import { Constants } from "../model/constants";
import type { Matrix, Smpl } from "../model/model";

/** The system x(k) = A ⊗ x(k−1) from x(0) = 0, whose output is its state. */
export function plainSystem(states: readonly string[], A: Matrix, name?: string): Smpl {
  return {
    kind: "smpl",
    name,
    parameters: [],
    states,
    alphabet: ["step"],
    inputs: [],
    outputs: states,
    choices: [],
    initial: [{ modes: [0], state: Constants.filled(states.length, 0) }],
    modes: [{ name: "step", update: { form: "matrices", terms: [{ A }] }, output: { form: "state" } }],
  };
}

/** `x1`, `x2`, …, or from another `first` number. */
export function numberedNames(prefix: string, count: number, first = 1): string[] {
  const names = new Array<string>(count);
  for (let i = 0; i < count; i++) names[i] = prefix + (first + i);
  return names;
}
