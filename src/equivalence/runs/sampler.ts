import type { Config } from "../../machine/config";
import type { Numbers } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import { range } from "../../util/lists";
import type { Random } from "../../util/random";
import type { Question, Side } from "../question";

/** How the values of one input are drawn for a while. */
const MANNERS = ["near", "near", "small", "low", "high"] as const;
export type Manner = (typeof MANNERS)[number];

const SPREADS = [3, 10, 10, 30, 100, 1000];

type Interval = readonly [low: Value, high: Value];

function intervalOf({ machine, input }: Side, i: number): Interval {
  const declared = machine.inputs[input[i]];
  return declared ? [declared.low, declared.high] : [Value.EPSILON, Value.TOP];
}

/** Random letters and inputs for the smaller side of a question. */
export class StepSampler {
  /** The letters that the smaller side has. */
  readonly letters: readonly number[];
  /** By input: the range of the smaller side. */
  readonly intervals: readonly Interval[];

  constructor(
    { smaller, letters, inputs }: Question,
    readonly random: Random,
  ) {
    this.letters = range(letters.length).filter((letter) => smaller.letter[letter] >= 0);
    this.intervals = inputs.map((_, i) => intervalOf(smaller, i));
  }

  manner(): Manner {
    return this.random.pick(MANNERS);
  }

  /** A value within range for each input, for a step from `config`. */
  inputs<T>(config: Config<T>, numbers: Numbers<T>, manners?: readonly Manner[]): Value[] {
    return this.intervals.map((interval, i) => {
      const cell = this.random.pick(config.state);
      const time = cell !== undefined && numbers.isFinite(cell) ? numbers.toValue(cell) : Value.ZERO;
      return this.#value(interval, manners?.[i] ?? this.manner(), time);
    });
  }

  #value([low, high]: Interval, manner: Manner, time: Value): Value {
    const { random } = this;
    const spread = random.pick(SPREADS);
    const noise = Value.of(random.between(-spread, spread));
    if (manner === "low")
      return low.isFinite
        ? low
        : time
            .min(high)
            .min(Value.ZERO)
            .minus(Value.of(10 * spread));
    if (manner === "high") return high.isFinite ? high : time.max(low).plus(Value.of(2 * spread));
    const wanted = manner === "near" ? time.plus(noise) : noise;
    if (wanted.compare(low) >= 0 && wanted.compare(high) <= 0) return wanted;
    if (!low.isFinite || !high.isFinite)
      return low.isFinite ? low.plus(noise.max(noise.negated())) : high.minus(noise.max(noise.negated()));
    return low.plus(high.minus(low).times(Value.of(random.between(0, 20), 20)));
  }
}
