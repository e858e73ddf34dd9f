/** The largest makespan over all values of the covered inputs, by the solver. Exponential in the length. */

import type { Budget } from "../../budget/budget";
import type { Machine } from "../../machine/machine";
import { Value } from "../../numbers/value";
import { type SymbolicRun, SymbolicStepper } from "../../semantics/symbolic";
import { Solver } from "../../solver/smt/solver";
import { solvedValue, whenTop } from "../../solver/smt/symbols";
import { range } from "../../util/lists";
import type { InputSettings } from "./settings";

export interface LargestMakespan {
  readonly value: Value;
  /** By step, the letter and all inputs; absent if values only approach the makespan. */
  readonly steps?: readonly { readonly letter: number; readonly inputs: readonly Value[] }[];
}

/** Undefined if an output can be ⊤, which leaves open whether the word is accepted. `length` is at least 1. */
export function largestMakespan(
  machine: Machine,
  { values, covered }: InputSettings,
  length: number,
  budget: Budget,
): LargestMakespan | undefined {
  const solver = new Solver(budget);
  const { symbols } = solver;
  const stepper = new SymbolicStepper(machine, solver);
  budget.spend(length * values.length);
  const inputs = range(length).map(() =>
    values.map((value, input) => (covered.includes(input) ? symbols.unknown() : symbols.domain.constant(value))),
  );
  let largest: LargestMakespan = { value: Value.EPSILON };
  const waiting: { runs: SymbolicRun[]; word: number[] }[] = [{ runs: stepper.starts(), word: [] }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { runs, word } = next;
    for (const letter of word.length < length ? machine.letters.keys() : []) {
      budget.spend(word.length);
      const longer = stepper.advance(runs, letter, inputs[word.length]).filter(({ when }) => solver.solve([when]));
      if (longer.length > 0) waiting.push({ runs: longer, word: [...word, letter] });
    }
    for (const { when, output } of word.length === length ? runs : []) {
      for (const y of output) {
        if (solver.solve([when, whenTop(y)])) return undefined;
        const found = solver.maximize([when], y);
        if (!found || found.value.compare(largest.value) < (found.isAttained && !largest.steps ? 0 : 1)) continue;
        const steps = word.map((letter, k) => ({
          letter,
          inputs: inputs[k].map((u) => solvedValue(u, found.solution)),
        }));
        largest = { value: found.value, steps: found.isAttained ? steps : undefined };
      }
    }
  }
  return largest;
}
