/** Depth-first branch and bound over the orders of a mix, which fixes letters at either end of the word. */

import type { ChainedMatrix } from "../../maxplus/chained";
import type { Incumbent, Steps } from "./incumbent";
import { FIRST, LAST, type Orders, type States } from "./orders";
import type { Relaxation } from "./relaxation";

/** What the searches on a relaxation share. Letters are positions in `counts`. */
export interface SearchContext {
  readonly counts: readonly number[];
  readonly length: number;
  readonly relaxation: Relaxation;
  readonly orders?: Orders;
  readonly incumbent: Incumbent;
  /** Offers a word to the incumbent with its true figure, which is no better than `cost`. */
  evaluate(word: readonly number[], cost: number): void;
}

/** The ways to go on at one end of a word. */
export class Children {
  /** The first `count` are the letters that may still lead to a better word. */
  readonly letters: Int32Array;
  count = 0;
  /** By letter, as are the vectors. */
  readonly costs: Float64Array;
  vectors: Float64Array[] = [];
  readonly #own: Float64Array[] = [];

  constructor(letters: number) {
    this.letters = new Int32Array(letters);
    this.costs = new Float64Array(letters);
  }

  /** A child for each letter that is `left`. */
  extend(vector: Float64Array, matrices: readonly ChainedMatrix[], left: Int32Array): void {
    this.vectors = this.#own;
    this.count = 0;
    for (let letter = 0; letter < left.length; letter++) {
      if (left[letter] === 0) continue;
      this.letters[this.count++] = letter;
      this.#own[letter] ??= new Float64Array(vector.length);
      matrices[letter].apply(vector, this.#own[letter]);
    }
  }

  /** While a word grows at its other end, what was ruled out at this one stays so. */
  inherit({ letters, count, vectors }: Children, left: Int32Array): void {
    this.vectors = vectors;
    this.count = 0;
    for (let i = 0; i < count; i++) if (left[letters[i]] > 0) this.letters[this.count++] = letters[i];
  }

  keep(holds: (letter: number) => boolean): void {
    const { letters, count } = this;
    this.count = 0;
    for (let i = 0; i < count; i++) if (holds(letters[i])) letters[this.count++] = letters[i];
  }

  /** The sum of the costs. */
  get total(): number {
    let sum = 0;
    for (let i = 0; i < this.count; i++) sum += this.costs[this.letters[i]];
    return sum;
  }

  sortByCost(): void {
    const { letters, costs } = this;
    for (let i = 1; i < this.count; i++) {
      const letter = letters[i];
      let place = i;
      for (; place > 0 && costs[letters[place - 1]] > costs[letter]; place--) letters[place] = letters[place - 1];
      letters[place] = letter;
    }
  }
}

/** A word with a gap of at least two letters, as a bound sees it. */
export interface Gap {
  /** By letter: how many are yet to be placed. */
  readonly left: Int32Array;
  readonly fronts: Children;
  readonly backs: Children;
  /** The end at which the last letter was placed. */
  readonly grown: Children;
}

export interface Bounding {
  /** If not, words grow from the start only, and `backs` is not filled. */
  readonly usesBothEnds: boolean;
  /** The operations for one child. */
  readonly work: number;
  /** Gives each child a bound on the costs of all its words. It may drop those that reach `limit`. */
  bound(gap: Gap, limit: number): void;
}

const WORK_BETWEEN_PAUSES = 20_000;
const NODE_WORK = 60;

class Level implements Gap {
  readonly fronts: Children;
  readonly backs: Children;
  grown: Children;
  front: Float64Array;
  back: Float64Array;
  from?: States;
  to?: States;
  /** The length of the prefix. */
  start = 0;
  /** The end that is branched on, and the position of its next child. */
  side: Children;
  next = 0;

  /** `size` is that of the gap. */
  constructor(
    readonly left: Int32Array,
    readonly size: number,
    { relaxation, orders }: SearchContext,
  ) {
    this.fronts = new Children(left.length);
    this.backs = new Children(left.length);
    this.side = this.grown = this.fronts;
    this.front = relaxation.initial;
    this.back = relaxation.final;
    this.from = orders?.initial;
    this.to = orders?.final;
  }

  /** The least cost of the children that are yet to be searched. */
  get open(): number {
    const { letters, costs, count } = this.side;
    return this.next < count ? costs[letters[this.next]] : Infinity;
  }
}

class Search {
  readonly #left: Int32Array;
  readonly #word: number[];
  readonly #levels: Level[];
  #depth = 0;
  #work = 0;

  constructor(
    readonly context: SearchContext,
    readonly bounding: Bounding,
  ) {
    this.#left = Int32Array.from(context.counts);
    this.#word = new Array(context.length).fill(0);
    this.#levels = [new Level(this.#left, context.length, context)];
    this.#expand(this.#levels[0]);
  }

  /** The least cost of what has not been searched. */
  get open(): number {
    let least = Infinity;
    for (let depth = 0; depth <= this.#depth; depth++) least = Math.min(least, this.#levels[depth].open);
    return least;
  }

  /** Searches for a while, or up to the next whole word, and gives the work. */
  advance(): number {
    const { context } = this;
    const left = this.#left;
    for (this.#work = this.#depth; this.#work < WORK_BETWEEN_PAUSES; ) {
      const level = this.#levels[this.#depth];
      if (level.open >= context.incumbent.limit) {
        if (--this.#depth < 0) break;
        const parent = this.#levels[this.#depth];
        left[parent.side.letters[parent.next - 1]]++;
        continue;
      }
      const letter = level.side.letters[level.next++];
      this.#word[level.side === level.fronts ? level.start : level.start + level.size - 1] = letter;
      if (level.size === 1) {
        context.evaluate(this.#word, level.side.costs[letter]);
        break;
      }
      left[letter]--;
      this.#expand(this.#child(level, letter), level);
    }
    return this.#work;
  }

  #child(level: Level, letter: number): Level {
    const { orders } = this.context;
    this.#levels[++this.#depth] ??= new Level(this.#left, level.size - 1, this.context);
    const child = this.#levels[this.#depth];
    const isFront = level.side === level.fronts;
    child.grown = isFront ? child.fronts : child.backs;
    child.start = level.start + Number(isFront);
    child.front = isFront ? level.side.vectors[letter] : level.front;
    child.back = isFront ? level.back : level.side.vectors[letter];
    child.from = isFront ? orders?.after(level.from as States, letter) : level.from;
    child.to = isFront ? level.to : orders?.before(level.to as States, letter);
    return child;
  }

  /** Branches at the end that has fewer children left, or else the larger bounds. */
  #expand(level: Level, parent?: Level): void {
    const { relaxation, orders, incumbent } = this.context;
    const { left, fronts, backs, size, grown } = level;
    const usesBothEnds = this.bounding.usesBothEnds && size > 1;
    if (parent && grown === backs) fronts.inherit(parent.fronts, left);
    else fronts.extend(level.front, relaxation.forward, left);
    if (!usesBothEnds) backs.count = 0;
    else if (parent && grown === fronts) backs.inherit(parent.backs, left);
    else backs.extend(level.back, relaxation.backward, left);
    this.#work += NODE_WORK + (orders?.work ?? 0) + grown.count * (relaxation.work + this.bounding.work);
    if (orders || relaxation.mayDie) this.#dropRejected(level);
    if (size > 1) this.bounding.bound(level, incumbent.limit);
    else if (fronts.count > 0)
      fronts.costs[fronts.letters[0]] = this.#costOf(fronts.vectors[fronts.letters[0]], level.back);
    const prefersBack = usesBothEnds && (backs.count - fronts.count || fronts.total - backs.total) < 0;
    level.side = prefersBack ? backs : fronts;
    level.side.sortByCost();
    level.next = 0;
  }

  #dropRejected({ from, to, left, fronts, backs }: Level): void {
    const { relaxation, orders } = this.context;
    const ends = orders?.possible(from as States, to as States, left);
    const isAllowed = (letter: number, end: number) => !orders || ((ends?.[letter] ?? 0) & end) > 0;
    fronts.keep((letter) => isAllowed(letter, FIRST) && !relaxation.isDead(fronts.vectors[letter]));
    backs.keep((letter) => isAllowed(letter, LAST) && !relaxation.isDead(backs.vectors[letter]));
  }

  #costOf(front: Float64Array, back: Float64Array): number {
    const { relaxation, incumbent } = this.context;
    this.#work += relaxation.joinWork;
    const figure = relaxation.join(front, back);
    if (figure === -Infinity && relaxation.mayDie) return Infinity;
    return relaxation.cells.length === 0 ? -Infinity : -incumbent.sign * figure;
  }
}

/** Ends with the incumbent settled. At each pause, the incumbent has the least bound of what is still open. */
export function* branchAndBound(context: SearchContext, bounding: Bounding): Steps {
  const search = new Search(context, bounding);
  for (;;) {
    context.incumbent.prove(search.open);
    if (context.incumbent.isSettled) return;
    yield search.advance();
  }
}
