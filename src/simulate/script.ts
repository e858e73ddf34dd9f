import { compileTerm, type Term } from "../expression/term";
import type { Delays } from "../machine/delayed";
import type { Move } from "../machine/machine";
import type { Numbers } from "../maxplus/domain";
import { Doubles } from "../maxplus/doubles";
import type { Column } from "../numbers/column";
import { Value } from "../numbers/value";

/** The values of one input over the steps. In a term, input 0 is the step number. */
export type Signal =
  | { readonly kind: "list"; readonly values: Column }
  | { readonly kind: "term"; readonly term: Term }
  | { readonly kind: "function"; readonly at: (k: number) => Value };

export interface ChosenStart {
  readonly mode: number;
  /** By variable. */
  readonly state: readonly Value[];
  /** Whether it stands for a set of which the user has not named the point. */
  readonly isOneOfMany: boolean;
}

/** The edge of `move`, counted from 1; 0 if it takes none. */
export const edgeNumber = ({ origin }: Move): number => (origin.kind === "edge" ? origin.index + 1 : 0);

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
  /** The `edgeNumber` of each step. */
  readonly edges?: ArrayLike<number>;
  /** In place of the machine's starts. It is needed where those are a set. */
  readonly starts?: readonly ChosenStart[];
  /** By variable of `Machine.picked`: the value that it takes at a reset to an interval; open where not finite. */
  readonly picks?: readonly (Signal | undefined)[];
  /** By step, from 0. */
  readonly delays?: ReadonlyMap<number, Delays>;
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
