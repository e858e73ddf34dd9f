import type { Reading } from "../maxplus/domain";
import { Value } from "../numbers/value";
import type { Move } from "./machine";

/** Everything that the future of a run depends on. Immutable. */
export interface Config<T = Value> {
  readonly mode: number;
  /** The last choice, if a feedback controller reads it; else −1. */
  readonly choice: number;
  /** The cells of `Machine.memory`; or, if there is a `support`, the values of just those variables. */
  readonly state: readonly T[];
  /** In an automaton: the states that are not ε, in ascending order. */
  readonly support?: readonly number[];
  /** The controlled inputs of the last step, in the order of `Machine.controlled`. */
  readonly held: readonly T[];
}

export interface Step<T = Value> {
  readonly move: Move;
  /** Where the step ends. */
  readonly config: Config<T>;
  /** Every input, the controlled ones included. */
  readonly inputs: readonly T[];
  readonly output: readonly T[];
}

/** What a controller has settled for one step. */
export interface Decision<T = Value> {
  /** In the order of `Machine.controlled`. */
  readonly held: readonly T[];
  /** −1 leaves the choice open. */
  readonly choice: number;
}

/** The `count` variables of `config`, in order. */
export function variablesOf<T>(config: Config<T>, count: number, numbers: Reading<T>): readonly T[] {
  const { state, support } = config;
  if (!support) return state.length === count ? state : state.slice(0, count);
  const dense = new Array<T>(count).fill(numbers.constant(Value.EPSILON));
  for (let i = 0; i < support.length; i++) dense[support[i]] = state[i];
  return dense;
}

/** Of doubles or of exact values. */
export const vectorKey = (vector: readonly unknown[]): string =>
  (vector[0] instanceof Value ? (vector as readonly Value[]).map((value) => value.toFraction()) : vector).join(",");

/** The same for two configurations in one domain exactly if they are equal. */
export const configKey = ({ mode, choice, state, support, held }: Config<unknown>): string =>
  `${mode};${choice};${support?.join(",") ?? ""};${vectorKey(state)};${vectorKey(held)}`;

/** `config` with `change` applied to every time. */
export const mapConfig = <T, U>(config: Config<T>, change: (time: T) => U): Config<U> => ({
  ...config,
  state: config.state.map((time) => change(time)),
  held: config.held.map((time) => change(time)),
});
