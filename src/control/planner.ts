import type { Config, Decision } from "../machine/config";
import type { Value } from "../numbers/value";

/** A coming step, as the user gave it. */
export interface Coming {
  readonly letter: number;
  /** By input; the entries of controlled inputs mean nothing. A planner hides from itself what it may not see. */
  readonly inputs: readonly Value[];
}

export interface Plan extends Decision {
  /** Where the model has several moves for the choice: the position in `Machine.moves` of the one planned for. */
  readonly move?: number;
}

/** A controller that plans over a horizon and applies the first move. */
export interface Planner {
  /**
   * The decision for step `k` from `config`. `coming` is steps k, k+1, …: `horizon` of them, or fewer at the end
   * of the word. An infeasible or unbounded plan throws a `UserError` that names the step and the reason.
   */
  decide(k: number, config: Config, coming: readonly Coming[]): Plan;
}
