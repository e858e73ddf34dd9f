/** Depth-first branch and bound over the orders of a mix, which fixes letters at either end of the word. */

import type { Incumbent, Steps } from "./incumbent";
import type { Orders, States } from "./orders";
import type { Relaxation } from "./relaxation";

/** What the searches on a relaxation share. Letters are positions in `counts`. */
export interface Shop {
  readonly counts: readonly number[];
  readonly length: number;
  readonly relaxation: Relaxation;
  readonly orders?: Orders;
  readonly incumbent: Incumbent;
  /** Offers a word to the incumbent with its true figure, which is no better than `cost`. */
  evaluate(word: readonly number[], cost: number): void;
}

/** The ways to go on at one end of a word, by letter. */
export interface Children {
  readonly vectors: Float64Array[];
  readonly costs: Float64Array;
}

/** A word with a gap of at least two letters, as a bound sees it. */
export interface Gap {
  /** By letter: how many are yet to be placed; and their sum. */
  readonly left: Int32Array;
  readonly size: number;
  /** The first `count` are those of which some are left. */
  readonly letters: Int32Array;
  readonly count: number;
  readonly fronts: Children;
  readonly backs: Children;
}

export interface Bounding {
  /** If not, words grow from the start only, and `backs` is not filled. */
  readonly usesBothEnds: boolean;
  /** The operations for one child. */
  readonly work: number;
  /** Sets the cost of each child, from its vector, to a bound on the costs of all its words. */
  bound(gap: Gap): void;
}

const WORK_BETWEEN_PAUSES = 20_000;
const NODE_WORK = 60;

class Level implements Gap {
  readonly letters: Int32Array;
  count = 0;
  readonly fronts: Children;
  readonly backs: Children;
  front: Float64Array;
  back: Float64Array;
  from?: States;
  to?: States;
  /** The length of the prefix. */
  start = 0;
  /** The side that is branched on, whose children are then the first `count` letters, best first. */
  side: Children;
  next = 0;

  constructor(
    readonly left: Int32Array,
    readonly size: number,
    { relaxation, orders }: Shop,
  ) {
    this.letters = new Int32Array(left.length);
    [this.fronts, this.backs] = [0, 1].map(() => ({ vectors: [], costs: new Float64Array(left.length) }));
    this.side = this.fronts;
    [this.front, this.back, this.from, this.to] = [
      relaxation.initial,
      relaxation.final,
      orders?.initial,
      orders?.final,
    ];
  }

  /** Keeps the children below `limit` at the end that has fewer of them, or else the larger bounds. */
  choose(usesBothEnds: boolean, limit: number): void {
    const { letters, fronts, backs } = this;
    let surplus = 0;
    let lead = 0;
    for (let i = 0; usesBothEnds && i < this.count; i++) {
      const first = fronts.costs[letters[i]];
      const last = backs.costs[letters[i]];
      if (first < limit) [surplus, lead] = [surplus + 1, lead + first];
      if (last < limit) [surplus, lead] = [surplus - 1, lead - last];
    }
    this.side = surplus > 0 || (surplus === 0 && lead < 0) ? backs : fronts;
    const { costs } = this.side;
    let kept = 0;
    for (let i = 0; i < this.count; i++) {
      const letter = letters[i];
      if (costs[letter] >= limit) continue;
      let place = kept++;
      for (; place > 0 && costs[letters[place - 1]] > costs[letter]; place--) letters[place] = letters[place - 1];
      letters[place] = letter;
    }
    this.count = kept;
    this.next = 0;
  }
}

class Search {
  readonly #left: Int32Array;
  readonly #word: number[];
  readonly #levels: Level[];
  #depth = 0;
  #work = 0;

  constructor(
    readonly shop: Shop,
    readonly bounding: Bounding,
  ) {
    this.#left = Int32Array.from(shop.counts);
    this.#word = new Array(shop.length).fill(0);
    this.#levels = [new Level(this.#left, shop.length, shop)];
    this.#expand(this.#levels[0]);
  }

  /** The least cost of what has not been searched. */
  get open(): number {
    let least = Infinity;
    for (let depth = 0; depth <= this.#depth; depth++) {
      const { side, letters, next, count } = this.#levels[depth];
      if (next < count) least = Math.min(least, side.costs[letters[next]]);
    }
    return least;
  }

  /** Searches for a while, or up to the next whole word, and gives the work. */
  advance(): number {
    const { shop } = this;
    const left = this.#left;
    for (this.#work = this.#depth; this.#depth >= 0 && this.#work < WORK_BETWEEN_PAUSES; ) {
      const level = this.#levels[this.#depth];
      const letter = level.letters[level.next];
      if (level.next === level.count || level.side.costs[letter] >= shop.incumbent.limit) {
        if (--this.#depth < 0) break;
        const parent = this.#levels[this.#depth];
        left[parent.letters[parent.next - 1]]++;
        continue;
      }
      level.next++;
      this.#word[level.side === level.fronts ? level.start : level.start + level.size - 1] = letter;
      if (level.size === 1) {
        shop.evaluate(this.#word, level.side.costs[letter]);
        break;
      }
      left[letter]--;
      this.#expand(this.#child(level, letter));
    }
    return this.#work;
  }

  #child(level: Level, letter: number): Level {
    const { orders } = this.shop;
    this.#levels[++this.#depth] ??= new Level(this.#left, level.size - 1, this.shop);
    const child = this.#levels[this.#depth];
    const isFront = level.side === level.fronts;
    child.start = level.start + Number(isFront);
    child.front = isFront ? level.side.vectors[letter] : level.front;
    child.back = isFront ? level.back : level.side.vectors[letter];
    child.from = isFront ? orders?.after(level.from as States, letter) : level.from;
    child.to = isFront ? level.to : orders?.before(level.to as States, letter);
    return child;
  }

  #expand(level: Level): void {
    const { relaxation, orders, incumbent } = this.shop;
    const { left, letters, fronts, backs, size } = level;
    const usesBothEnds = this.bounding.usesBothEnds && size > 1;
    const ends = orders?.possible(level.from as States, level.to as States, left);
    this.#work += NODE_WORK + (orders?.work ?? 0);
    level.count = level.next = 0;
    if (orders && !ends) return;
    for (let letter = 0; letter < left.length; letter++) {
      if (left[letter] === 0) continue;
      letters[level.count++] = letter;
      fronts.vectors[letter] ??= relaxation.vector();
      relaxation.forward[letter].apply(level.front, fronts.vectors[letter]);
      if (!usesBothEnds) continue;
      backs.vectors[letter] ??= relaxation.vector();
      relaxation.backward[letter].apply(level.back, backs.vectors[letter]);
    }
    this.#work += level.count * ((usesBothEnds ? 2 : 1) * relaxation.work + this.bounding.work);
    if (size > 1) this.bounding.bound(level);
    else {
      const figure = relaxation.join(fronts.vectors[letters[0]], level.back);
      const isRejected = figure === -Infinity && relaxation.isTight && !relaxation.isCyclic;
      const cost = relaxation.cells.length === 0 ? -Infinity : -incumbent.sign * figure;
      fronts.costs[letters[0]] = isRejected ? Infinity : cost;
      this.#work += relaxation.joinWork;
    }
    for (let i = 0; i < level.count; i++) {
      const letter = letters[i];
      if ((ends && !(ends[letter] & 1)) || relaxation.isDead(fronts.vectors[letter])) fronts.costs[letter] = Infinity;
      if (!usesBothEnds) continue;
      if ((ends && !(ends[letter] & 2)) || relaxation.isDead(backs.vectors[letter])) backs.costs[letter] = Infinity;
    }
    level.choose(usesBothEnds, incumbent.limit);
  }
}

/** Ends with the incumbent settled. At each pause, the incumbent has the least bound of what is still open. */
export function* branchAndBound(shop: Shop, bounding: Bounding): Steps {
  const search = new Search(shop, bounding);
  for (;;) {
    shop.incumbent.prove(search.open);
    if (shop.incumbent.isSettled) return;
    yield search.advance();
  }
}
