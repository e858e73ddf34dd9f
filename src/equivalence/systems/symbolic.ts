import type { Config } from "../../machine/config";
import { Value } from "../../numbers/value";
import { type SymbolicRun, SymbolicStepper } from "../../semantics/symbolic";
import type { Solver } from "../../solver/smt/solver";
import type { Sym } from "../../solver/smt/symbols";
import type { Side } from "../question";
import { outputsFor } from "../runs/runner";
import { dense } from "./cells";

/** Its `output` is as in a `Trail`. */
export type Branch = SymbolicRun;

/**
 * What a `Runner` does with numbers, done with expressions. Letters are those of the question, and `inputs` are finite
 * and in the order of `side.input`. An automaton's configurations are dense here.
 */
export class SymbolicRunner {
  readonly #stepper: SymbolicStepper;

  constructor(
    readonly side: Side,
    readonly solver: Solver,
  ) {
    this.#stepper = new SymbolicStepper(side.machine, solver);
  }

  /** A run that has come to `config` for certain. */
  at(config: Config): Branch {
    return this.#stepper.at(dense(config, this.side.machine));
  }

  /** Every step from `config`. */
  branches(config: Config<Sym>, letter: number, inputs: readonly Sym[]): Branch[] {
    const own = this.side.letter[letter];
    return own < 0 ? [] : this.#matched(this.#stepper.steps(config, own, this.#ownInputs(inputs)));
  }

  /** Every way in which `runs` go on for one more step. Those that end alike are made into one. */
  advance(runs: readonly Branch[], letter: number, inputs: readonly Sym[]): Branch[] {
    const own = this.side.letter[letter];
    return own < 0 ? [] : this.#matched(this.#stepper.advance(runs, own, this.#ownInputs(inputs)));
  }

  #ownInputs(inputs: readonly Sym[]): Sym[] {
    const all = new Array<Sym>(this.side.machine.inputs.length).fill({ offset: Value.EPSILON });
    for (const [i, input] of this.side.input.entries()) if (input >= 0) all[input] = inputs[i];
    return all;
  }

  #matched(runs: readonly SymbolicRun[]): Branch[] {
    return runs.map((run) => ({ ...run, output: outputsFor(this.side, run.output) }));
  }
}
