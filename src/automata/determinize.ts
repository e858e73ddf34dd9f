import type { Budget } from "../budget/budget";
import { IntList, lowerBound } from "../util/lists";
import type { Automaton } from "./automaton";
import { ListNumbering } from "./numbering";

/** Up to this length, sorting by insertion beats a call of the built-in sort. */
const SHORT = 24;

function sortPrefix(items: Int32Array, length: number): void {
  if (length > SHORT) {
    items.subarray(0, length).sort();
    return;
  }
  for (let i = 1; i < length; i++) {
    const item = items[i];
    let j = i;
    for (; j > 0 && items[j - 1] > item; j--) items[j] = items[j - 1];
    items[j] = item;
  }
}

/**
 * The subset construction, carried out only as far as it is asked for. Sets of states are numbered as they are
 * found, and set 0 is that of the initial states. No transition leads to the empty set.
 */
export class Subsets {
  /** The states of each set, in ascending order. */
  readonly sets = new ListNumbering();
  /** By set: 1 if it has a final state. */
  readonly final = new IntList();
  /** By set: bit s mod 32 for each of its states s. A subset has no other bits. */
  readonly bits = new IntList();
  /** The transitions found so far. Those of one set lie together, sorted by letter. */
  readonly letter = new IntList();
  readonly target = new IntList();
  /** By set: its first transition, or −1 until it is expanded; and the end of its transitions. */
  readonly #first = new IntList();
  readonly #end = new IntList();
  /** While a set is expanded, its transitions on each letter form a linked list. */
  readonly #lastOn: Int32Array;
  readonly #previous: Int32Array;
  readonly #letters: Int32Array;
  readonly #members: Int32Array;
  readonly #isMember: Uint8Array;

  constructor(
    readonly source: Automaton,
    readonly budget: Budget,
  ) {
    this.#lastOn = new Int32Array(source.letterCount).fill(-1);
    this.#previous = new Int32Array(source.target.length);
    this.#letters = new Int32Array(source.letterCount);
    this.#members = new Int32Array(source.stateCount);
    this.#isMember = new Uint8Array(source.stateCount);
    this.add(source.initial);
  }

  /** The number of the set of the first `size` of `states`, which are in ascending order. */
  add(states: Int32Array, size = states.length): number {
    const set = this.sets.add(states, size);
    if (set < this.final.length) return set;
    let final = 0;
    let bits = 0;
    for (let i = 0; i < size; i++) {
      final |= this.source.final[states[i]];
      bits |= 1 << (states[i] & 31);
    }
    this.bits.push(bits);
    this.final.push(final);
    this.#first.push(-1);
    this.#end.push(-1);
    this.budget.hold(set + 1);
    return set;
  }

  /** The first transition of `set`. Its transitions are computed on the first call. */
  first(set: number): number {
    if (this.#first.items[set] < 0) this.#expand(set);
    return this.#first.items[set];
  }

  /** The end of the transitions of `set`. */
  end(set: number): number {
    if (this.#first.items[set] < 0) this.#expand(set);
    return this.#end.items[set];
  }

  /** The set that `wanted` leads to from `set`; −1 if that is empty. */
  after(set: number, wanted: number): number {
    const end = this.end(set);
    const t = lowerBound(this.letter.items, wanted, this.first(set), end);
    return t < end && this.letter.items[t] === wanted ? this.target.items[t] : -1;
  }

  has(set: number, state: number): boolean {
    const { items, offset } = this.sets;
    const end = offset.items[set + 1];
    const i = lowerBound(items.items, state, offset.items[set], end);
    return i < end && items.items[i] === state;
  }

  #expand(set: number): void {
    const letterCount = this.#linkByLetter(set);
    sortPrefix(this.#letters, letterCount);
    const first = this.letter.length;
    for (let i = 0; i < letterCount; i++) {
      this.letter.push(this.#letters[i]);
      this.target.push(this.add(this.#members, this.#takeTargets(this.#letters[i])));
    }
    this.#first.items[set] = first;
    this.#end.items[set] = this.letter.length;
  }

  /** Links the transitions out of `set`, puts their letters in `#letters`, and gives the count of those. */
  #linkByLetter(set: number): number {
    const { offset, letter } = this.source;
    const lastOn = this.#lastOn;
    const previous = this.#previous;
    const states = this.sets.items.items;
    const start = this.sets.offset.items[set];
    let count = 0;
    let work = 1;
    for (let i = this.sets.offset.items[set + 1] - 1; i >= start; i--) {
      const first = offset[states[i]];
      const end = offset[states[i] + 1];
      for (let t = end - 1; t >= first; t--) {
        const last = lastOn[letter[t]];
        if (last < 0) this.#letters[count++] = letter[t];
        previous[t] = last;
        lastOn[letter[t]] = t;
      }
      work += 1 + end - first;
    }
    this.budget.spend(work);
    return count;
  }

  /** Moves the targets of the list of `letter` to `#members`, sorted and each once, and gives their count. */
  #takeTargets(letter: number): number {
    const { target } = this.source;
    const members = this.#members;
    const isMember = this.#isMember;
    const previous = this.#previous;
    let size = 0;
    for (let t = this.#lastOn[letter]; t >= 0; t = previous[t]) {
      if (isMember[target[t]]) continue;
      isMember[target[t]] = 1;
      members[size++] = target[t];
    }
    this.#lastOn[letter] = -1;
    for (let i = 0; i < size; i++) isMember[members[i]] = 0;
    sortPrefix(members, size);
    return size;
  }
}

/**
 * The subset construction, which can take exponential time. With `maxLength`, the result may lack longer words.
 * State 0 is the initial one, the others follow in breadth-first order, and a state may lack letters.
 * Rabin and Scott (1959), IBM J. Res. Dev. 3.
 */
export function determinize(source: Automaton, budget: Budget, maxLength = Infinity): Automaton {
  const subsets = new Subsets(source, budget);
  const offset = new IntList();
  offset.push(0);
  for (let set = 0, depth = 0, depthEnd = 1; set < subsets.sets.count; set++) {
    if (set === depthEnd) [depth, depthEnd] = [depth + 1, subsets.sets.count];
    offset.push(depth < maxLength ? subsets.end(set) : subsets.letter.length);
  }
  return {
    stateCount: subsets.sets.count,
    letterCount: source.letterCount,
    initial: Int32Array.of(0),
    final: new Uint8Array(subsets.final.view()),
    offset: offset.view(),
    letter: subsets.letter.view(),
    target: subsets.target.view(),
  };
}
