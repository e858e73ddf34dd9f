/** Which value one run takes at a reset to an interval. */

import { Budget } from "../budget/budget";
import { type Config, type Decision, mapConfig, type Step } from "../machine/config";
import type { Move } from "../machine/machine";
import type { Stepper } from "../machine/stepper";
import { readsNext } from "../machine/test";
import { Value } from "../numbers/value";
import { SymbolicStepper } from "../semantics/symbolic";
import { Solver } from "../solver/smt/solver";
import { solvedValue } from "../solver/smt/symbols";

/** What a step has done with one interval. */
export interface Taken<T> {
  readonly variable: number;
  readonly low: T;
  readonly high: T;
  readonly value: T;
  /** Whether the script gave the value. */
  readonly isGiven: boolean;
}

/** The attempts to take one step of a machine that has resets to intervals. */
export class IntervalStep<T> {
  /** Every input, the controlled ones as decided. */
  readonly #inputs: T[];

  /** `given` has a value, or none, for each of `Machine.picked`. */
  constructor(
    readonly stepper: Stepper<T>,
    readonly config: Config<T>,
    readonly letter: number,
    inputs: readonly T[],
    readonly decision: Decision<T>,
    readonly given: readonly (T | undefined)[],
  ) {
    this.#inputs = [...inputs];
    for (const [i, input] of stepper.machine.controlled.entries()) this.#inputs[input] = decision.held[i];
  }

  /** The intervals of `move`, each with the given value, or else with its low end, its high end or 0 if finite. */
  wanted({ between = [] }: Move): Taken<T>[] {
    const { evaluator, numbers, machine } = this.stepper;
    const frame = { state: this.config.state, next: [], input: this.#inputs };
    return between.map(({ variable, ...ends }) => {
      const [low, high] = [ends.low, ends.high].map((end) => evaluator.term(end)(frame));
      const given = this.given[machine.picked.indexOf(variable)];
      const value = given ?? [low, high].find((end) => numbers.isFinite(end)) ?? numbers.constant(Value.ZERO);
      return { variable, low, high, value, isGiven: given !== undefined };
    });
  }

  /** The inputs, followed by picks that take the values of `wanted`. */
  inputsFor(wanted: readonly Taken<T>[]): T[] {
    const { machine, numbers } = this.stepper;
    const pick = (variable: number) => wanted.find((each) => each.variable === variable)?.value;
    return [...this.#inputs, ...machine.picked.map((variable) => pick(variable) ?? numbers.constant(Value.ZERO))];
  }

  /** The step by `move`. Where the wanted values do not let it happen, others are sought for those not given. */
  by(move: Move): (Step<T> & { readonly taken: readonly Taken<T>[] }) | undefined {
    const wanted = this.wanted(move);
    const step = this.#attempt(move, wanted) ?? this.#attempt(move, this.#solved(move, wanted));
    if (!step) return undefined;
    const reset = this.stepper.evaluator.afterReset(move, this.config.state, step.inputs);
    return { ...step, inputs: this.#inputs, taken: wanted.map((each) => ({ ...each, value: reset[each.variable] })) };
  }

  #attempt(move: Move, values: readonly Taken<T>[] | undefined): Step<T> | undefined {
    const steps = values && this.stepper.steps(this.config, this.letter, this.inputsFor(values), this.decision);
    return steps?.find((step) => step.move === move);
  }

  #solved(move: Move, wanted: readonly Taken<T>[]): Taken<T>[] | undefined {
    if (wanted.every(({ isGiven }) => isGiven) || (move.invariant.op === "bool" && !readsNext(move.guard)))
      return undefined;
    const { machine, numbers } = this.stepper;
    const solver = new Solver(new Budget());
    const symbolic = new SymbolicStepper(machine, solver);
    const known = (value: T) => solver.symbols.domain.constant(numbers.toValue(value));
    const picks = symbolic.picks().map((pick, i) => (this.given[i] === undefined ? pick : known(this.given[i])));
    const branches = symbolic.branches(mapConfig(this.config, known), this.letter, [
      ...this.#inputs.map(known),
      ...picks,
    ]);
    const solution = solver.solve([solver.any(branches.filter((each) => each.move === move).map(({ when }) => when))]);
    if (!solution) return undefined;
    const pickOf = (variable: number) => solvedValue(picks[machine.picked.indexOf(variable)], solution);
    return wanted.map((each) => ({ ...each, value: numbers.constant(pickOf(each.variable)) }));
  }
}
