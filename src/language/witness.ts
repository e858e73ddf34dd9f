import { SUPPORTS } from "../abstract/support";
import { Value } from "../algebra/value";
import { cached } from "../base/lists";
import { Random } from "../base/random";
import { visitTerm } from "../expression/term";
import { type Config, configKey, latestTime, vectorKey } from "../machine/config";
import type { Machine } from "../machine/machine";
import { termsOf } from "../machine/test";
import type { Budget } from "../search/budget";
import { type Affine, affineConstant, HUGE } from "./affine";
import { isAccepting, type RunEnd, Runs } from "./runs";
import { SymbolicSteps, thinned } from "./symbolic";

/** By step, then by free input of the machine. */
export type Witness = readonly (readonly Value[])[];

interface Trail extends RunEnd {
  readonly inputs?: readonly Value[];
  readonly before?: Trail;
}

/** The search keeps this many runs at each step, and starts over with the next number if it finds nothing. */
const WIDTHS = [1, 12, 150];
const SEED = 1;

/** The magnitudes of the constants in conditions, with 1; from the smallest up. */
function distancesOf(machine: Machine): readonly Value[] {
  const found = new Map([["1", Value.ONE]]);
  for (const term of machine.parts().tests.flatMap(termsOf)) {
    visitTerm(term, (part) => {
      if (part.op !== "constant" || !part.value.isFinite) return;
      const size = part.value.max(part.value.negated());
      found.set(size.toFraction(), size);
    });
  }
  return [...found.values()].sort((a, b) => a.compare(b));
}

class WitnessSearch {
  readonly #runs: Runs;
  readonly #distances: readonly Value[];

  constructor(readonly machine: Machine) {
    this.#runs = new Runs(machine);
    this.#distances = distancesOf(machine);
  }

  find(word: ArrayLike<number>, budget: Budget): Witness | undefined {
    const steps = new SymbolicSteps(this.machine, budget);
    for (const width of WIDTHS) {
      const random = new Random(SEED);
      let trails: readonly Trail[] = this.#runs.initial;
      for (let k = 0; k < word.length; k++) {
        const kept = k === 0 ? trails : varied(trails, width, random);
        trails = kept.flatMap((before) => {
          const choices = width === 1 ? [this.#runs.plainInputs] : this.#choices(before.config, word[k], steps);
          return choices.flatMap((inputs) =>
            this.#runs.after(before, word[k], budget, inputs).map((end) => ({ ...end, inputs, before })),
          );
        });
      }
      const accepting = trails.find(isAccepting);
      if (accepting) return this.#inputsOf(accepting);
    }
    return undefined;
  }

  /** The plain inputs; those that turn this step's conditions; and some that may turn later ones. All are in range. */
  #choices(config: Config, letter: number, steps: SymbolicSteps): (readonly Value[])[] {
    const { inputs, free } = this.machine;
    const plain = this.#runs.plainInputs;
    const latest = latestTime(config).max(Value.ZERO);
    const largest = [...config.state, ...config.held].reduce(
      (most, value) => (value.isFinite ? most.max(value).max(value.negated()) : most),
      Value.ZERO,
    );
    const huge = largest
      .plus(this.#distances[this.#distances.length - 1])
      .times(Value.of(3))
      .plus(Value.of(20))
      .rounded(0);
    const concrete = ({ constant, factors }: Affine) => constant.plus(huge.times(factors.get(HUGE) ?? Value.ZERO));
    const symbolic = { ...config, state: config.state.map(affineConstant), held: config.held.map(affineConstant) };
    const turning = steps.inputChoices(symbolic, letter).map((choice) => choice.map(concrete));
    const near = thinned([Value.ZERO, ...this.#distances], 5).flatMap((distance) => [
      distance,
      latest.plus(distance),
      latest.minus(distance),
    ]);
    const further = near.flatMap((value) => [plain.map(() => value), ...free.map((input) => plain.with(input, value))]);
    const all = [plain, ...turning, ...further].map((choice) =>
      choice.map((value, i) => value.max(inputs[i].low).min(inputs[i].high)),
    );
    return [...new Map(all.map((choice) => [vectorKey(choice), choice])).values()];
  }

  #inputsOf(last: Trail): Witness {
    const steps: Value[][] = [];
    for (let trail = last; trail.before; trail = trail.before) {
      const inputs = trail.inputs as readonly Value[];
      steps.push(this.machine.free.map((input) => inputs[input]));
    }
    return steps.reverse();
  }
}

/** About `width` different runs, shared evenly among the modes and supports that occur, with the first of each. */
function varied(trails: readonly Trail[], width: number, random: Random): Trail[] {
  const kinds = new Map<string, Map<string, Trail>>();
  for (const trail of trails) {
    const { mode, choice, state } = trail.config;
    const kind = cached(kinds, `${mode};${choice};${state.map(SUPPORTS.constant)}`, () => new Map());
    cached(kind, configKey(trail.config), () => trail);
  }
  const each = Math.ceil(width / kinds.size);
  return thinned([...kinds.values()], 4 * width).flatMap((kind) => {
    const [first, ...others] = kind.values();
    return [first, ...random.shuffled(others).slice(0, each - 1)];
  });
}

const searches = new WeakMap<Machine, WitnessSearch>();

/** Inputs with which a system accepts a word. What it finds is a real run; finding nothing proves nothing. */
export const findWitness = (machine: Machine, word: ArrayLike<number>, budget: Budget): Witness | undefined =>
  cached(searches, machine, () => new WitnessSearch(machine)).find(word, budget);
