import { Value } from "../../numbers/value";
import { type Bounds, boundsAt, UNKNOWN } from "../figure";
import type { Schedule } from "../schedule";
import { outward, type Sign } from "./relaxation";

/** A search that can be paused. It yields the operations on doubles that it has done since it last did. */
export type Steps = Generator<number, void>;

/** Doubles keep the order of fractions with denominators up to this, at the sizes of a relaxation. */
const SMALL_DENOMINATOR = 128n;

/**
 * The best word so far, and the bound that has been proved. Searches speak of *costs*, of which less is better: the
 * figure times `scale`, and negated where the largest is sought.
 */
export class Incumbent {
  word: readonly number[] | undefined;
  /** A word of this cost or more is no better. */
  limit = Infinity;
  #found = Value.TOP;
  /** No word that is yet to be tried costs less. */
  #proved = -Infinity;
  /** The least that a word which was tried may cost, where its figure is not known exactly. */
  #doubt = Value.TOP;
  readonly #factor: Value;

  constructor(
    readonly sign: Sign,
    scale: Value,
  ) {
    this.#factor = scale.times(Value.of(-sign));
  }

  /** Whether no word that is yet to be tried is better. */
  get isSettled(): boolean {
    return this.#proved >= this.limit;
  }

  /** `figure` is ε if the word is not accepted. */
  offer(word: readonly number[], { lower, upper }: Bounds): void {
    if (upper.isEpsilon) return;
    const [least, most] = (this.sign > 0 ? [upper, lower] : [lower, upper]).map((end) => end.times(this.#factor));
    this.#doubt = this.#doubt.min(least);
    if (lower.isEpsilon || (this.word && most.compare(this.#found) >= 0)) return;
    this.word = [...word];
    this.#found = most;
    this.limit = most.isFinite && most.den <= SMALL_DENOMINATOR ? most.toNumber() : outward(most, 1);
  }

  /** Says that each word which may be better, and has not been offered, has at least this cost. */
  prove(cost: number): void {
    if (cost > this.#proved) this.#proved = cost;
  }

  get schedule(): Schedule {
    const open = Number.isFinite(this.#proved) ? Value.of(Math.floor(this.#proved)) : Value.EPSILON;
    const least = this.isSettled ? this.#doubt : this.#doubt.min(open);
    if (!this.word && least.isTop) return boundsAt(Value.EPSILON);
    // A lower bound holds for accepted words, and the figure is ε if there is none.
    if (!this.word && this.sign < 0) return UNKNOWN;
    const [proved, found] = [least, this.#found].map((cost) => cost.times(Value.ONE.dividedBy(this.#factor)));
    return { ...(this.sign > 0 ? { lower: found, upper: proved } : { lower: proved, upper: found }), word: this.word };
  }
}
