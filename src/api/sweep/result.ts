/** What `sweep` gives. `docs/commands/sweep.md` explains each key. */
import type { Quantity, WithFractions } from "../result";

/** From `from` to `to`, the worst cycle time is `slope` times the parameter, plus `offset`. */
export interface SweepPiece<N = Quantity> extends WithFractions {
  readonly from: N;
  readonly to: N;
  readonly slope: N;
  readonly offset: N;
  /** What lies on the circuits that set it, strictly between the two ends. */
  readonly critical: readonly string[];
}

/** A value of the parameter; in a grid, one of each. */
export type SweepValue<N = Quantity> = N | readonly N[];

/** Proved bounds on the worst cycle time. Both are ⊤ where the model deadlocks. */
export interface SweepPoint<N = Quantity> extends WithFractions {
  readonly value: SweepValue<N>;
  readonly lower: N;
  readonly upper: N;
}

export interface Sweep<N = Quantity> extends WithFractions {
  readonly parameters: readonly string[];
  /** There is one of these two. In a grid the last parameter changes fastest. */
  readonly pieces?: readonly SweepPiece<N>[];
  readonly points?: readonly SweepPoint<N>[];
  /** With `atMost`: that limit, and the stretches of values, or of consecutive points, that are proved to meet it. */
  readonly limit?: N;
  readonly allowed?: readonly (readonly [low: SweepValue<N>, high: SweepValue<N>])[];
  /** With `atMost`: how many points have bounds on both sides of it, if any do. */
  readonly undecided?: number;
  /** False if a limit stopped the sweep, so that the later pieces or points are missing. */
  readonly complete: boolean;
}
