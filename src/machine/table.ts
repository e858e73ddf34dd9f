import { firstTransition, type WeightedAutomaton } from "../automata/automaton";
import { constantsIn, type Numbers } from "../maxplus/domain";
import { Value } from "../numbers/value";
import type { Config } from "./config";

const NONE: readonly never[] = [];

/** Steps an automaton on sparse vectors, at a cost in proportion to the transitions that a step takes. */
export class TableStepper<T> {
  readonly #weight: ArrayLike<T>;
  readonly #finalWeight: ArrayLike<T>;
  readonly #epsilon: T;
  /** By state; all ε between steps. */
  readonly #reached: T[];

  constructor(
    readonly automaton: WeightedAutomaton,
    readonly numbers: Numbers<T>,
  ) {
    this.#weight = constantsIn(numbers, automaton.weight);
    this.#finalWeight = constantsIn(numbers, automaton.finalWeight);
    this.#epsilon = numbers.constant(Value.EPSILON);
    this.#reached = new Array<T>(automaton.stateCount).fill(this.#epsilon);
  }

  initial(): Config<T> {
    const support = Array.from(this.automaton.initial);
    const state = support.map((s) => this.numbers.constant(this.automaton.initialWeight.at(s)));
    return { mode: 0, choice: -1, state, support, held: NONE };
  }

  /** Undefined where the run is blocked. */
  after({ state, support = NONE }: Config<T>, wanted: number): Config<T> | undefined {
    const { automaton, numbers } = this;
    const { offset, letter, target } = automaton;
    const reached = this.#reached;
    const found: number[] = [];
    for (let i = 0; i < support.length; i++) {
      const end = offset[support[i] + 1];
      for (let t = firstTransition(automaton, support[i], wanted); t < end && letter[t] === wanted; t++) {
        if (numbers.isEpsilon(reached[target[t]])) found.push(target[t]);
        reached[target[t]] = numbers.max(reached[target[t]], numbers.plus(state[i], this.#weight[t]));
      }
    }
    if (found.length === 0) return undefined;
    const values = found.sort((a, b) => a - b).map((s) => reached[s]);
    for (const s of found) reached[s] = this.#epsilon;
    return { mode: 0, choice: -1, state: values, support: found, held: NONE };
  }

  output({ state, support = NONE }: Config<T>): T {
    const { numbers } = this;
    let y = this.#epsilon;
    for (let i = 0; i < support.length; i++) y = numbers.max(y, numbers.plus(state[i], this.#finalWeight[support[i]]));
    return y;
  }
}
