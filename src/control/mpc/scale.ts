/** The sizes by which a plan is judged. All grow with the model's numbers, so the unit of time does not matter. */
import { constantsOf } from "../../expression/term";
import type { Machine } from "../../machine/machine";
import { termsOf } from "../../machine/test";
import { gcd, lcm, Value } from "../../numbers/value";

const MARGINS_PER_GRID = Value.of(1000);
/** For numbers with noise, whose grid is next to nothing. */
const MOST_MARGINS_PER_WEIGHT = Value.of(1e9);

const isSized = (value: Value) => value.isFinite && value.sign !== 0;

/** The largest number of which each finite one of `values` is a whole multiple; 0 if they are all 0. */
export function gridOf(values: readonly Value[]): Value {
  let [above, below] = [0n, 1n];
  for (const { num, den } of values.filter(isSized)) [above, below] = [gcd(above, num), lcm(below, den)];
  return Value.of(above, below);
}

export class Scale {
  /** The median size of the constants in the dynamics, zeros and infinities aside; 0 if there are none. */
  readonly #weight: Value;
  readonly #grid: Value;

  constructor(machine: Machine) {
    const { updates, outputs, tests } = machine.parts();
    const weights = [...new Set([...updates, ...outputs])].flatMap((fn) =>
      fn.kind === "program"
        ? constantsOf(fn.terms)
        : [fn.a0, ...fn.terms.flatMap(({ state, input }) => [state, input])].flatMap(({ weight }) => weight.toArray()),
    );
    const sizes = weights.filter(isSized).map((weight) => weight.max(weight.negated()));
    this.#weight = sizes.sort((a, b) => a.compare(b))[(sizes.length - 1) >> 1] ?? Value.ZERO;
    this.#grid = gridOf([...weights, ...constantsOf(tests.flatMap(termsOf))]);
  }

  /** For a plan that is `given` these due dates and other inputs: a typical weight, and the usual strict margin. */
  of(given: readonly Value[]): { unit: number; margin: Value } {
    const [grid, unit] = [gridOf([this.#grid, ...given]), this.#weight].map((size) => (size.sign ? size : undefined));
    const margin = (grid ?? Value.ONE).dividedBy(MARGINS_PER_GRID).max(this.#weight.dividedBy(MOST_MARGINS_PER_WEIGHT));
    return { unit: (unit ?? grid ?? Value.ONE).toNumber(), margin };
  }
}
