/** What one cell does on its own in a step of max-min-plus dynamics: whatever the other cells are, it does no less. */

import type { Budget } from "../budget/budget";
import type { Fn, Move } from "../machine/machine";
import { workOf } from "../machine/work";
import { Value } from "../numbers/value";
import { cached } from "../util/lists";
import type { Problem } from "./problem";
import type { Action } from "./words";

export interface Effect {
  /** By cell after the step: how much later than this one it is at least. */
  readonly gains: ReadonlyMap<number, Value>;
  /** Whether some output after the step follows it. */
  readonly shows: boolean;
}

export class Effects {
  readonly #known = new Map<Move, Map<number, Effect>>();

  constructor(
    readonly problem: Problem,
    readonly budget: Budget,
  ) {}

  of({ move, letter }: Required<Action>, cell: number): Effect {
    const byCell = cached(this.#known, move, () => new Map<number, Effect>());
    return cached(byCell, cell, () =>
      this.problem.system.machine.automaton ? this.#inAutomaton(letter, cell) : this.#inSystem(move, cell),
    );
  }

  #inAutomaton(letter: number, cell: number): Effect {
    const alone = { mode: 0, choice: -1, state: [Value.ZERO], support: [cell], held: [] };
    const [step] = this.problem.system.exact.stepper.steps(alone, letter, []);
    const gains = new Map(step?.config.support?.map((target, i) => [target, step.config.state[i]]));
    this.budget.spend(8 * (1 + gains.size));
    return { gains, shows: step?.output[0].isFinite ?? false };
  }

  /** With all else at ε, and the cell so late that no constant counts, only its own effect is left. */
  #inSystem(move: Move, cell: number): Effect {
    const { system, reach } = this.problem;
    this.budget.spend(system.width);
    const { machine, exact, width } = system;
    const { evaluator } = exact.stepper;
    const late = reach.times(Value.of(4));
    const alone = new Array<Value>(width).fill(Value.EPSILON).with(cell, late);
    const inputs = exact.inputs.map((value, input) => (machine.controlled.includes(input) ? Value.EPSILON : value));
    const follows = (time: Value) => time.isFinite && time.compare(reach) > 0;
    const apply = (fn: Fn, state: readonly Value[]) => {
      this.budget.spend(workOf(fn));
      return evaluator.apply(fn, state, inputs);
    };
    const next = evaluator.advance(alone, apply(move.update, evaluator.afterReset(move, alone, inputs)));
    const gains = new Map<number, Value>();
    for (const [target, time] of next.entries()) if (follows(time)) gains.set(target, time.minus(late));
    return { gains, shows: apply(machine.output(move.to), next).some(follows) };
  }
}
