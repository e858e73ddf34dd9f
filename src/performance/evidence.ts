/** What a proof by a potential rests on, for its certificate. */

import type { Value } from "../numbers/value";
import type { Control } from "./timing/control";

/** `offset` plus a weighted sum of cells. The weights add up to 1, or there are none. */
export interface Average {
  readonly weights: ReadonlyMap<number, Value>;
  readonly offset: Value;
}

/**
 * In each lasting control state, the potential is the largest of some averages. No step raises it by more than the
 * bound times its reward, whatever the covered inputs are, and no output is ever more than `margin` above it.
 */
export interface Evidence {
  readonly control: Control;
  readonly averages: readonly (readonly Average[])[];
  readonly margin: Value;
}
