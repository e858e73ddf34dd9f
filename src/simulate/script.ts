import { compileTerm, type Term } from "../expression/term";
import type { Numbers } from "../maxplus/domain";
import { Doubles } from "../maxplus/doubles";
import type { Column } from "../numbers/column";
import { Value } from "../numbers/value";

/** The values of one input over the steps. In a term, input 0 is the step number. */
export type Signal =
  | { readonly kind: "list"; readonly values: Column }
  | { readonly kind: "term"; readonly term: Term }
  | { readonly kind: "function"; readonly at: (k: number) => Value };

/** What a user gives a run. Steps count from 1, and a list that is shorter than the run repeats. */
export interface Script {
  readonly length: number;
  /** Absent: each letter is drawn at random from those that are possible. */
  readonly letters?: ArrayLike<number>;
  /** By input; those of controlled inputs are passed over. */
  readonly signals: readonly Signal[];
  /** The mode that each step must end in; −1 for any. */
  readonly modes?: ArrayLike<number>;
  /** The choice that each step must take; −1 for any. */
  readonly choices?: ArrayLike<number>;
}

export const atStep = (list: ArrayLike<number>, k: number): number => list[(k - 1) % list.length];

const NONE: readonly never[] = [];

export function signalIn<T>(signal: Signal, numbers: Numbers<T>): (k: number) => T {
  if (signal.kind === "list") return (k) => numbers.constant(signal.values.at(k - 1));
  if (signal.kind === "function") return (k) => numbers.constant(signal.at(k));
  const term = compileTerm(signal.term, numbers);
  const whole = (k: number) => (numbers instanceof Doubles ? (numbers.whole(k) as T) : numbers.constant(Value.of(k)));
  return (k) => term({ state: NONE, next: NONE, input: [whole(k)] });
}

/** Gives every input at step k. */
export function inputsIn<T>({ signals }: Script, numbers: Numbers<T>): (k: number) => readonly T[] {
  if (signals.length === 0) return () => NONE;
  const each = signals.map((signal) => signalIn(signal, numbers));
  return (k) => each.map((at) => at(k));
}
