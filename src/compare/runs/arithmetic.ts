/** Exact arithmetic at the speed of doubles, for as long as they hold every value without rounding. */
import { EXACT, type Numbers } from "../../algebra/domain";
import { lcm, Value } from "../../algebra/value";

/** A value that the doubles cannot hold. A scale that is a multiple of `scale` may, if that is given. */
class Inexact {
  constructor(readonly scale?: bigint) {}
}

const LARGEST_SCALE = 10n ** 10n;

function checked(x: number): number {
  if (Math.abs(x) > Number.MAX_SAFE_INTEGER && Number.isFinite(x)) throw new Inexact();
  return x;
}

/** Whole multiples of 1/`scale`. Any operation whose result is not one, or is too large, throws `Inexact`. */
function wholeNumbers(scale: bigint): Numbers<number> {
  const plus = (a: number, b: number) => {
    const sum = a + b;
    return Math.abs(sum) <= Number.MAX_SAFE_INTEGER ? sum : Number.isNaN(sum) ? -Infinity : checked(sum);
  };
  const whole = (integer: bigint) => checked(Value.of(integer).toNumber());
  return {
    constant: (value) => {
      if (!value.isFinite) return value.toNumber();
      if (scale % value.den !== 0n) throw new Inexact(value.den);
      return whole(value.scaled(scale));
    },
    max: (a, b) => Math.max(a, b),
    min: (a, b) => Math.min(a, b),
    plus,
    times: (factor) => {
      const [up, down] = [whole(factor.num), whole(factor.den)];
      return (a) => {
        if (up === 0) return 0;
        if (Number.isFinite(a) && a % down !== 0) throw new Inexact(scale * factor.den);
        return checked((a / down) * up) + 0;
      };
    },
    equals: (a, b) => a === b,
    compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
    isFinite: Number.isFinite,
    isEpsilon: (a) => a === -Infinity,
    toValue: (a) => Value.of(a, scale),
  };
}

export type Computation<R> = <T>(numbers: Numbers<T>) => R;

/** Runs computations in the fastest numbers that have been exact so far, and again in finer ones if need be. */
export class Arithmetic {
  #scale = 1n;
  #doubles: Numbers<number> | undefined = wholeNumbers(1n);

  /** `compute` may be called several times, so it must leave nothing half done. */
  run<R>(compute: Computation<R>): R {
    while (this.#doubles) {
      try {
        return compute(this.#doubles);
      } catch (error) {
        if (!(error instanceof Inexact)) throw error;
        this.#scale = lcm(this.#scale, error.scale ?? LARGEST_SCALE + 1n);
        this.#doubles = this.#scale <= LARGEST_SCALE ? wholeNumbers(this.#scale) : undefined;
      }
    }
    return compute(EXACT);
  }
}
