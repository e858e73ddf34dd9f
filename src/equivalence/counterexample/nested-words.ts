/** Words with repetitions inside repetitions, such as (aⁿb)ᵐ, weighed by powers of matrices and never spelt out. */

import { sourcesOf } from "../../automata/automaton";
import type { WholeAutomaton } from "../../automata/weighted/whole";
import type { Budget } from "../../budget/budget";
import { cached } from "../../util/lists";

/** `body`, repeated as often as the exponent at the position `exponent` says. */
export interface Repetition {
  readonly body: NestedWord;
  readonly exponent: number;
}

export type NestedWord = readonly (number | Repetition)[];
export type Exponents = readonly number[];

/** The most letters that a nested word is spelt out to. */
export const LONGEST = 1_000_000;

export const scaled = (exponents: Exponents, factor: number): number[] => exponents.map((n) => Math.ceil(n * factor));

export const nestedLength = (word: NestedWord, exponents: Exponents): number =>
  word.reduce<number>(
    (sum, part) => sum + (typeof part === "number" ? 1 : exponents[part.exponent] * nestedLength(part.body, exponents)),
    0,
  );

export function lettersOf(word: NestedWord, exponents: Exponents, into: number[] = []): number[] {
  for (const part of word) {
    if (typeof part === "number") into.push(part);
    else for (let round = 0; round < exponents[part.exponent]; round++) lettersOf(part.body, exponents, into);
  }
  return into;
}

/** Weighs nested words in one automaton of n states, in doubles. A repetition costs O(n³ log exponent). */
class NestedReader {
  readonly #size: number;
  readonly #byLetter = new Map<number, Float64Array>();
  readonly #none: Float64Array;

  constructor(readonly automaton: WholeAutomaton) {
    const { stateCount: size, letter, target, weight } = automaton;
    this.#size = size;
    this.#none = new Float64Array(size * size).fill(-Infinity);
    for (const [t, from] of sourcesOf(automaton).entries()) {
      cached(this.#byLetter, letter[t], () => this.#none.slice())[from * size + target[t]] = Number(weight[t]);
    }
  }

  weigh(word: NestedWord, exponents: Exponents, budget: Budget): number {
    const { initialWeight, finalWeight } = this.automaton;
    const reached = this.#after(Float64Array.from(initialWeight, Number), word, exponents, budget);
    return reached.reduce((most, weight, state) => Math.max(most, weight + Number(finalWeight[state])), -Infinity);
  }

  /** `rows`, a vector or a matrix, times the matrix of `word`. */
  #after(rows: Float64Array, word: NestedWord, exponents: Exponents, budget: Budget): Float64Array {
    let result = rows;
    for (const part of word) {
      if (typeof part === "number") {
        result = this.#product(result, this.#byLetter.get(part) ?? this.#none, budget);
        continue;
      }
      const identity = this.#none.map((none, i) => (i % (this.#size + 1) === 0 ? 0 : none));
      let square = this.#after(identity, part.body, exponents, budget);
      for (let left = exponents[part.exponent]; left > 0; left >>= 1) {
        if (left & 1) result = this.#product(result, square, budget);
        if (left > 1) square = this.#product(square, square, budget);
      }
    }
    return result;
  }

  #product(rows: Float64Array, matrix: Float64Array, budget: Budget): Float64Array {
    const size = this.#size;
    const result = this.#none.slice(0, rows.length);
    budget.spend(8 + ((rows.length * size) >> 3));
    for (let row = 0; row < rows.length; row += size) {
      for (let via = 0; via < size; via++) {
        const weight = rows[row + via];
        if (weight === -Infinity) continue;
        for (let to = 0; to < size; to++) {
          const sum = weight + matrix[via * size + to];
          if (sum > result[row + to]) result[row + to] = sum;
        }
      }
    }
    return result;
  }
}

/** Finds exponents at which a nested word weighs more in the smaller of two automata. */
export class NestedRefuter {
  readonly #readers: readonly NestedReader[];

  constructor(
    readonly smaller: WholeAutomaton,
    larger: WholeAutomaton,
  ) {
    this.#readers = [smaller, larger].map((automaton) => new NestedReader(automaton));
  }

  /** By how much the smaller automaton is ahead. Where doubles round, that has to be by more than they can. */
  lead(word: NestedWord, exponents: Exponents, budget: Budget): number {
    const [ours, theirs] = this.#readers.map((reader) => reader.weigh(word, exponents, budget));
    return ours - theirs - (this.smaller.units.big ? 1e-9 * Math.abs(ours) : 0);
  }

  /** The letters of `word`, which has one exponent, if it refutes when that takes it to about `longest` letters. */
  pumped(word: NestedWord, longest: number, budget: Budget): number[] | undefined {
    const [fixed, once] = [0, 1].map((exponent) => nestedLength(word, [exponent]));
    const most = [Math.floor((Math.min(longest, LONGEST) - fixed) / (once - fixed))];
    const refutes = most[0] > 0 && this.lead(word, most, budget) > 0;
    return refutes ? lettersOf(word, this.shrunk(word, most, budget)) : undefined;
  }

  /** Smaller exponents that still refute: all together, and then one by one. */
  shrunk(word: NestedWord, exponents: Exponents, budget: Budget): Exponents {
    let best = exponents;
    const bisect = (most: number, at: (n: number) => Exponents) => {
      for (let [low, high] = [0, most]; low < high; ) {
        const middle = (low + high) >> 1;
        if (this.lead(word, at(middle), budget) > 0) [high, best] = [middle, at(middle)];
        else low = middle + 1;
      }
    };
    const largest = Math.max(...exponents);
    bisect(largest, (n) => exponents.map((exponent) => Math.min(exponent, n)));
    const capped = best;
    bisect(Math.max(...capped), (n) => scaled(capped, n / Math.max(...capped)));
    for (const i of exponents.keys()) {
      const before = best;
      bisect(before[i], (n) => before.with(i, n));
    }
    return best;
  }
}
