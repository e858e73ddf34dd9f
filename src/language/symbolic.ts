import { type Branch, Brancher } from "../abstract/branches";
import { conjunction, type Formula } from "../abstract/formula";
import { Value } from "../algebra/value";
import type { Config } from "../machine/config";
import type { Machine } from "../machine/machine";
import type { Budget } from "../search/budget";
import {
  type Affine,
  AffineDomain,
  affineConstant,
  affineKey,
  affineUnknown,
  type Comparison,
  HUGE,
  scaled,
} from "./affine";

/** At most this many ways to set the inputs are tried in one step. */
const MOST_CHOICES = 48;
const HALF = Value.of(1, 2);

/** At most `most` of `items`, spread evenly from the first on. */
export const thinned = <T>(items: readonly T[], most: number): readonly T[] =>
  items.length <= most ? items : Array.from({ length: most }, (_, i) => items[Math.floor((i * items.length) / most)]);

/** Steps of a system whose state and inputs are affine sums of unknowns. */
export class SymbolicSteps {
  readonly domain: AffineDomain;
  /** An unknown for each input. */
  readonly unknownInputs: readonly Affine[];
  readonly #brancher: Brancher<Affine, Comparison>;
  readonly #unknownOf: readonly number[];

  constructor(
    readonly machine: Machine,
    budget: Budget,
  ) {
    this.domain = new AffineDomain(budget);
    this.#brancher = new Brancher(machine, this.domain);
    this.#unknownOf = machine.inputs.map(() => this.domain.unknown());
    this.unknownInputs = this.#unknownOf.map(affineUnknown);
  }

  /** The condition of each includes that the free inputs are within their ranges. */
  branches(config: Config<Affine>, letter: number, inputs: readonly Affine[]): Branch<Affine, Comparison>[] {
    const inRange = this.#inRange(inputs);
    return this.#brancher
      .branches(config, letter, inputs)
      .map((branch) => ({ ...branch, condition: conjunction([inRange, branch.condition]) }));
  }

  /**
   * Ways to set the free inputs that make the conditions of a step come out differently: the ends of each range, the
   * values at which a comparison or maximum turns, and those halfway between. Ferrante and Rackoff (1975), SIAM J.
   * Computing 4. Some may be out of range.
   */
  inputChoices(config: Config<Affine>, letter: number): readonly (readonly Affine[])[] {
    let choices: readonly (readonly Affine[])[] = [this.unknownInputs];
    for (const input of this.machine.free) {
      const all = choices.flatMap((inputs) =>
        this.#valuesFor(input, config, letter, inputs).map((value) => inputs.with(input, value)),
      );
      choices = thinned(all, MOST_CHOICES);
    }
    return choices;
  }

  #valuesFor(input: number, config: Config<Affine>, letter: number, inputs: readonly Affine[]): readonly Affine[] {
    const { domain } = this;
    const unknown = this.#unknownOf[input];
    const { low, high } = this.machine.inputs[input];
    domain.thresholds.length = 0;
    this.branches(config, letter, inputs);
    const turns = distinct(
      domain.thresholds.flatMap(({ axis, at }) => {
        const factor = axis.get(unknown);
        if (!factor || this.#unknownOf.some((other) => other !== unknown && axis.has(other))) return [];
        const rest = new Map([...axis].filter(([x]) => x !== unknown));
        return scaled({ constant: at.negated(), factors: rest }, Value.of(-1).dividedBy(factor));
      }),
    );
    const between = turns.flatMap((a, i) => turns.slice(0, i).map((b) => scaled(domain.plus(a, b), HALF)));
    const end = (bound: Value) =>
      bound.isFinite ? affineConstant(bound) : scaled(affineUnknown(HUGE), Value.of(bound.sign));
    return distinct([...turns, end(high), end(low), ...thinned(between, MOST_CHOICES)]);
  }

  #inRange(inputs: readonly Affine[]): Formula<Comparison> {
    const { domain, machine } = this;
    return conjunction(
      machine.free.flatMap((input) => [
        domain.holds(">=", inputs[input], affineConstant(machine.inputs[input].low)),
        domain.holds("<=", inputs[input], affineConstant(machine.inputs[input].high)),
      ]),
    );
  }
}

const distinct = (values: readonly Affine[]): Affine[] => [
  ...new Map(values.map((value) => [affineKey(value), value])).values(),
];
