/**
 * Searches for a counterexample between two max-plus automata that needs several circuits pumped, one after or inside
 * another. It draws a path of the smaller automaton with such circuits, weighs it at large exponents, where constants
 * no longer count, and climbs towards the best proportions between them.
 */

import type { WholeAutomaton } from "../../automata/weighted/whole";
import { Budget } from "../../budget/budget";
import { Random } from "../../util/random";
import {
  type Exponents,
  LONGEST,
  lettersOf,
  NestedRefuter,
  type NestedWord,
  nestedLength,
  type Repetition,
  scaled,
} from "./nested-words";
import { Walks } from "./walks";

/** The exponent with which a repetition starts, before all are scaled to fit the length. */
const FIRST_EXPONENT = 1000;
const FACTORS = [1 / 30, 1 / 4, 1 / 2, 2 / 3, 0.9, 0.98, 1.02, 1.1, 3 / 2, 2, 4, 30];
const MOST_CLIMBS = 200;
/** Replaying a long word costs more than this much search for a shorter one, per letter. */
const WORK_PER_LETTER = 100;

export class NestedSearch {
  readonly #random = new Random(3);
  readonly #walks: Walks;
  readonly #refuter: NestedRefuter;
  #longest: number;
  /** The repetitions of the word that is being drawn. */
  #count = 0;
  /** The best lead per letter that a word has had before its climb. */
  #record = -Infinity;

  /** Both automata must be trim, and the smaller not empty. */
  constructor(smaller: WholeAutomaton, larger: WholeAutomaton, longest: number) {
    this.#walks = new Walks(smaller);
    this.#refuter = new NestedRefuter(smaller, larger);
    this.#longest = Math.min(longest, LONGEST);
  }

  /** Goes on from where it stopped, until it has a word or `budget` is spent. */
  run(budget: Budget): number[] {
    for (let word = this.#next(budget); ; ) {
      this.#longest = word.length - 1;
      const shorter = new Budget().within(WORK_PER_LETTER * Math.min(word.length, 50_000), (share) =>
        this.#next(share),
      );
      if (!shorter) return word;
      word = shorter;
    }
  }

  #next(budget: Budget): number[] {
    const [random, walks] = [this.#random, this.#walks];
    for (;;) {
      this.#count = 0;
      const start = random.pick(Array.from(walks.arcsAt(walks.outside, "on")));
      const path = [start, ...walks.arcsOut(walks.end.on[start], "on", random.pick([0, 1, 2, 4, 8]), this.#anyArc)];
      const word = this.#withCircuits(path, random.between(1, 4), random.pick([1, 2, 2, 3]));
      budget.spend(200 + 20 * path.length + 100 * this.#count);
      const exponents = this.#count > 0 ? this.#climb(word, budget) : undefined;
      if (exponents) return lettersOf(word, this.#refuter.shrunk(word, exponents, budget));
    }
  }

  readonly #anyArc = (arcs: Int32Array): number => arcs[this.#random.below(arcs.length)];

  /** The letters of `arcs`, with up to `count` repeated circuits between them, nested `depth` deep at most. */
  #withCircuits(arcs: readonly number[], count: number, depth: number): NestedWord {
    const [random, walks] = [this.#random, this.#walks];
    const parts = arcs.map((arc): (number | Repetition)[] => walks.lettersOf(arc));
    for (let left = depth > 0 ? count : 0; left > 0; left--) {
      const position = random.below(arcs.length);
      const firsts = walks.arcsAt(walks.end.on[arcs[position]], "on").filter((arc) => walks.isOnCircuit(arc));
      if (firsts.length === 0) continue;
      const circuit = walks.circuitArcs(this.#anyArc(firsts), random.pick([0, 0, 1, 3]), this.#anyArc);
      const tail = random.chance(0.3) ? this.#anyCircuitAfter(circuit) : [];
      const body = this.#withCircuits([...circuit, ...tail], random.between(0, 2), depth - 1);
      parts[position].push({ body, exponent: this.#count++ });
    }
    return parts.flat();
  }

  /** Another circuit through the state at which `circuit` ends. */
  #anyCircuitAfter(circuit: readonly number[]): number[] {
    const walks = this.#walks;
    const firsts = walks.arcsAt(walks.end.back[circuit[0]], "on").filter((arc) => walks.isOnCircuit(arc));
    return walks.circuitArcs(this.#anyArc(firsts), 0, this.#anyArc);
  }

  /** `exponents` in the same proportions, but small enough for the longest word allowed, if any are. */
  #fitted(word: NestedWord, exponents: Exponents): Exponents | undefined {
    for (let factor = 1; factor > 1e-7; factor *= 0.8) {
      const smaller = scaled(exponents, factor);
      if (nestedLength(word, smaller) <= this.#longest) return smaller;
    }
    return undefined;
  }

  /** Exponents at which `word` is a counterexample. A word that starts well has more tries without progress. */
  #climb(word: NestedWord, budget: Budget): Exponents | undefined {
    const random = this.#random;
    const perLetter = (exponents: Exponents) =>
      this.#refuter.lead(word, exponents, budget) / nestedLength(word, exponents);
    const first = random.pick([FIRST_EXPONENT, FIRST_EXPONENT, this.#longest]);
    let best = this.#fitted(word, new Array<number>(this.#count).fill(first));
    if (!best) return undefined;
    let score = perLetter(best);
    const patience = this.#count * (score >= this.#record || random.chance(0.1) ? 12 : 1);
    this.#record = Math.max(this.#record, score);
    for (let idle = 0, climbs = 0; !(score > 0); idle++) {
      if (idle >= patience || climbs++ === MOST_CLIMBS) return undefined;
      const position = random.below(best.length);
      const next = this.#fitted(word, best.with(position, Math.ceil(best[position] * random.pick(FACTORS))));
      const reached = next ? perLetter(next) : -Infinity;
      if (next && reached > score) [best, score, idle] = [next, reached, 0];
    }
    return best;
  }
}
