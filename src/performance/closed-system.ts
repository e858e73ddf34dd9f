import { commutesWithShift, outputDegrees } from "../machine/classify";
import type { Config } from "../machine/config";
import type { Machine } from "../machine/machine";
import { Stepper } from "../machine/stepper";
import { EXACT, type Numbers } from "../maxplus/domain";
import { Value } from "../numbers/value";
import { UserError } from "../util/errors";
import type { InputCase } from "./inputs/cases";
import type { Action } from "./words";

/** A stepper together with the values at which the free inputs are held. */
export class ClosedStepper<T> {
  readonly stepper: Stepper<T>;
  readonly inputs: readonly T[];

  constructor(
    readonly system: ClosedSystem,
    readonly numbers: Numbers<T>,
  ) {
    this.stepper = new Stepper(system.machine, numbers);
    this.inputs = system.inputs.map((value) => numbers.constant(value));
  }

  /** Every input of the step that led to `config`. */
  inputsIn({ held }: Config<T>): readonly T[] {
    const inputs = this.inputs.slice();
    for (const [i, input] of this.system.machine.controlled.entries()) inputs[input] = held[i];
    return inputs;
  }

  outputs(config: Config<T>): readonly T[] {
    return this.stepper.output(config, this.inputsIn(config));
  }
}

/** What is analysed: a machine whose free inputs are held at constants. */
export class ClosedSystem {
  #exact: ClosedStepper<Value> | undefined;
  #degree: Value | null | undefined;

  /** `inputs` has an entry for every input, of which the controlled ones are passed over. */
  constructor(
    readonly machine: Machine,
    readonly inputs: readonly Value[],
    /** If the model's letters stand once for each of some cases of its inputs: those cases. */
    readonly cases?: readonly InputCase[],
    /** By letter, in place of those of the model. */
    readonly rewards?: readonly Value[],
  ) {}

  /** Charge the budget `width` before using it. */
  get exact(): ClosedStepper<Value> {
    this.#exact ??= new ClosedStepper(this, EXACT);
    return this.#exact;
  }

  /** The cells of a state; infinite if the lags are too long for stepping. */
  get width(): number {
    try {
      return this.machine.memory.width;
    } catch (error) {
      if (error instanceof UserError) return Infinity;
      throw error;
    }
  }

  /** If a shift in time changes no decision and moves all outputs alike: how far they move when times move by 1. */
  get degree(): Value | undefined {
    if (this.#degree === undefined) {
      const [first = Value.ONE, ...others] = outputDegrees(this.machine, this.inputs).map((degree) => degree ?? null);
      const alike = others.every((degree) => degree && first?.equals(degree));
      this.#degree = alike && commutesWithShift(this.machine, this.inputs) ? first : null;
    }
    return this.#degree ?? undefined;
  }

  get hasRewards(): boolean {
    return (this.rewards ?? this.machine.model.rewards) !== undefined;
  }

  reward(letter: number): Value {
    const { rewards, alphabet } = this.machine.model;
    return this.rewards?.[letter] ?? rewards?.values.at(letter % alphabet.length) ?? Value.ONE;
  }

  /** Turns growth per step into growth per unit of reward, while `cycle` is repeated. */
  perReward(cycle: readonly Action[]): (perStep: Value) => Value {
    if (!this.hasRewards) return (perStep) => perStep;
    const reward = cycle.reduce((sum, { letter }) => sum.plus(this.reward(letter)), Value.ZERO);
    return (perStep) => quotient(perStep.times(Value.of(cycle.length)), reward);
  }
}

/** Growth without any reward is ⊤, and no growth without any reward has no cycle time at all. */
export const quotient = (growth: Value, reward: Value): Value =>
  reward.sign > 0 ? growth.dividedBy(reward) : growth.sign > 0 ? Value.TOP : Value.EPSILON;
