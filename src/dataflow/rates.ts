/** The tokens that one end of a channel moves at each firing of its actor. Firings are counted from 0. */
export class Rates {
  /** The phases that repeat. */
  readonly phases: number;
  /** The tokens of one cycle of those phases. */
  readonly perCycle: number;
  /** By phase, and one more: the tokens of all earlier phases. */
  readonly #sums = [0];

  /** The first `initial` of `values` apply once, and the rest repeat. */
  constructor(
    readonly values: readonly number[],
    readonly initial = 0,
  ) {
    for (let i = 0; i < values.length; i++) this.#sums.push(this.#sums[i] + values[i]);
    this.phases = values.length - initial;
    this.perCycle = this.#sums[values.length] - this.#sums[initial];
  }

  at(firing: number): number {
    return this.values[phaseOf(this, firing)];
  }

  /** The tokens of the first `firings` firings. */
  total(firings: number): number {
    if (this.values.length === 1) return firings * this.perCycle;
    if (firings <= this.initial) return this.#sums[firings];
    const cycles = Math.floor((firings - this.initial) / this.phases);
    return cycles * this.perCycle + this.#sums[firings - cycles * this.phases];
  }

  /** The firing that moves the token at `position`, from 0: so many firings move at most `position` tokens. */
  firingOf(position: number): number {
    if (this.values.length === 1 && this.perCycle > 0) return Math.floor(position / this.perCycle);
    const sums = this.#sums;
    const once = sums[this.initial];
    if (position >= once && this.perCycle === 0) return Infinity;
    const cycles = position < once ? 0 : Math.floor((position - once) / this.perCycle);
    const rest = position - cycles * this.perCycle;
    let low = 0;
    for (let high = sums.length - 2; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (sums[middle] <= rest) low = middle;
      else high = middle - 1;
    }
    return cycles * this.phases + low;
  }
}

export interface Phased {
  /** The phases that run once, and those that then repeat. */
  readonly initial: number;
  readonly phases: number;
}

/** The position of a firing's phase in a list of the initial phases and then the others. */
export const phaseOf = ({ initial, phases }: Phased, firing: number): number =>
  firing < initial ? firing : initial + ((firing - initial) % phases);
