/** What a proof of an upper bound on the worst case rests on, for those who check or export it. */

import type { Config } from "../machine/config";
import type { Value } from "../numbers/value";
import type { ClosedSystem } from "./closed-system";
import type { PathGraph } from "./paths";
import type { Control } from "./timing/control";
import type { Timing } from "./timing/timing";

/** `offset` plus a weighted sum of cells. The weights add up to 1, or there are none. */
export interface Average {
  readonly weights: ReadonlyMap<number, Value>;
  readonly offset: Value;
}

export type Evidence =
  /** No circuit on the way to an output has a larger ratio. */
  | { readonly kind: "timing"; readonly timing: Timing }
  /** Each run stays among `states`, up to a shift in time, and the weight of an arc is how far it moves the outputs. */
  | {
      readonly kind: "states";
      readonly system: ClosedSystem;
      readonly graph: PathGraph;
      readonly states: readonly (readonly Config[])[];
    }
  /**
   * In each lasting control state, the potential is the largest of some averages. No step raises it by more than the
   * bound times its reward, whatever the `covered` inputs are, and no output is ever more than `margin` above it.
   */
  | {
      readonly kind: "potential";
      readonly system: ClosedSystem;
      readonly covered: readonly number[];
      readonly control: Control;
      readonly averages: readonly (readonly Average[])[];
      readonly margin: Value;
    };
