import type { Budget } from "../../budget/budget";
import type { Config } from "../../machine/config";
import type { Move } from "../../machine/machine";
import type { Numbers } from "../../maxplus/domain";
import type { Value } from "../../numbers/value";
import { Runs } from "../../semantics/runs";
import { cached } from "../../util/lists";
import type { Side } from "../question";

/** The steps of a run, last first, without their states. */
export interface Trail<T> {
  /** In the order of the question; in the machine's own where outputs are not compared. */
  readonly output: readonly T[];
  /** Absent at step 0. */
  readonly move?: Move;
  readonly before?: Trail<T>;
}

export interface Run<T> {
  readonly config: Config<T>;
  readonly trail: Trail<T>;
}

/** A run in `config` whose past does not matter. */
export const runAt = <T>(config: Config<T>): Run<T> => ({ config, trail: { output: [] } });

/** From step 0 on. */
export function stepsOf<T>(trail: Trail<T>): Trail<T>[] {
  const steps: Trail<T>[] = [];
  for (let at: Trail<T> | undefined = trail; at; at = at.before) steps.push(at);
  return steps.reverse();
}

/** The question's input whose value is outside the range that `side` gives it; −1 if there is none. */
export const outOfRange = ({ input, machine }: Side, values: readonly Value[]): number =>
  values.findIndex((value, i) => {
    const declared = machine.inputs[input[i]];
    return declared !== undefined && (value.compare(declared.low) < 0 || value.compare(declared.high) > 0);
  });

/** `output` of the machine of `side`, in the order of the question if that compares outputs. */
export const outputsFor = <T>(side: Side, output: readonly T[]): readonly T[] =>
  side.output.length === 0 ? output : side.output.map((index) => output[index]);

const runners = new WeakMap<object, WeakMap<Side, unknown>>();

/** One side of a question, stepped with the question's letters and inputs. */
export class Runner<T> {
  readonly #runs: Runs<T>;

  private constructor(
    readonly side: Side,
    readonly numbers: Numbers<T>,
  ) {
    this.#runs = new Runs(side.machine, numbers);
  }

  static of<T>(side: Side, numbers: Numbers<T>): Runner<T> {
    const bySide = cached(runners, numbers, () => new WeakMap());
    return cached(bySide, side, () => new Runner(side, numbers)) as Runner<T>;
  }

  start(): Run<T>[] {
    return this.#runs.initial.map(({ config, output }) => ({
      config,
      trail: { output: outputsFor(this.side, output) },
    }));
  }

  /** Every step from each of `runs`, with repeats. A letter that the side lacks, or an input out of range, blocks. */
  advance(runs: readonly Run<T>[], letter: number, inputs: readonly Value[], budget: Budget): Run<T>[] {
    const { side } = this;
    const own = side.letter[letter];
    if (own < 0 || outOfRange(side, inputs) >= 0) return [];
    const values = new Array<T>(side.machine.inputs.length);
    for (const [i, input] of side.input.entries()) if (input >= 0) values[input] = this.numbers.constant(inputs[i]);
    const next: Run<T>[] = [];
    for (const { config, trail } of runs) {
      for (const { config: after, output, move } of this.#runs.steps(config, own, values, budget)) {
        next.push({ config: after, trail: { output: outputsFor(side, output), move, before: trail } });
      }
    }
    return next;
  }
}
