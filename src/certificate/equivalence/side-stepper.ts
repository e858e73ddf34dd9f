import type { Budget } from "../../budget/budget";
import type { Side } from "../../equivalence/question";
import { outputsFor } from "../../equivalence/runs/runner";
import type { Config } from "../../machine/config";
import { Evaluator } from "../../machine/evaluate";
import { EXACT } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import { finiteValueOf } from "../../performance/inputs/settings";
import { Brancher } from "../../semantics/branches";
import { NUMBERS } from "../../verify/steps";
import type { CounterCells } from "../counters";

/** Where a start or a step ends. */
export interface End {
  readonly config: Config;
  /** In the order of the question. */
  readonly output: readonly Value[];
}

export const cellsOf = ({ state, held }: Config): Value[] => [...state, ...held];

/** The exact steps of one side on dense states, whatever the ranges of the inputs are. */
export class SideStepper {
  readonly #brancher: Brancher<Value, never>;
  readonly #evaluator: Evaluator<Value>;

  constructor(
    readonly side: Side,
    readonly counters: CounterCells,
    readonly budget: Budget,
  ) {
    this.#brancher = new Brancher(side.machine, NUMBERS);
    this.#evaluator = new Evaluator(side.machine, EXACT);
  }

  starts(): End[] {
    const { initial, initialChoice: choice, initialHeld: held, inputs } = this.side.machine;
    const none = inputs.map(() => Value.EPSILON);
    return initial.map(({ mode, state }) =>
      this.#end({ mode, choice, held, state: this.#evaluator.initialState(state) }, none),
    );
  }

  /** `inputs` is by input of the question. */
  steps(config: Config, letter: number, inputs: readonly Value[] = []): End[] {
    const { side } = this;
    if (side.letter[letter] < 0) return [];
    const own = side.machine.inputs.map((input, i) => inputs[side.input.indexOf(i)] ?? finiteValueOf(input));
    const branches = this.#brancher.branches(config, side.letter[letter], own);
    this.budget.spend(40 * (1 + branches.length) * (1 + config.state.length));
    return branches.map((branch) => this.#end(branch.end(), branch.inputs));
  }

  /** `config` with `value` for each finite cell that is no counter. */
  filled(config: Config, value: (cell: number, own: Value) => Value): Config {
    const cells = cellsOf(config).map((own, cell) =>
      own.isFinite && !this.counters.cells.has(cell) ? value(cell, own) : own,
    );
    return { ...config, state: cells.slice(0, config.state.length), held: cells.slice(config.state.length) };
  }

  #end(config: Config, inputs: readonly Value[]): End {
    const output = this.#evaluator.apply(this.side.machine.output(config.mode), config.state, inputs);
    return {
      config: this.side.machine.ignoresMode ? { ...config, mode: 0 } : config,
      output: outputsFor(this.side, output),
    };
  }
}
