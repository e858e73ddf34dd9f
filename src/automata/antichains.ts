import type { Budget } from "../budget/budget";
import { IntList } from "../util/lists";
import type { Automaton } from "./automaton";
import type { Subsets } from "./determinize";

/**
 * The pairs of a state of the smaller automaton and a set of states of the larger one that a search has reached, in
 * that order. A pair is not added if its state already has a subset of its set, which fails on every word that it
 * fails on.
 */
export class Antichains {
  readonly #state = new IntList();
  readonly #set = new IntList();
  /** By pair: 1 if a pair of the same depth has made it needless. */
  readonly #superseded = new IntList();
  /** The first pair of the depth that is being added. */
  depthStart = 0;
  readonly #parent = new IntList();
  readonly #letter = new IntList();
  /** The pairs of each state whose sets are minimal, as a linked list. */
  readonly #head: Int32Array;
  readonly #next = new IntList();
  readonly #emptySet: number;
  /** Whether a state is the same in both automata. Then a pair whose set has its state cannot fail. */
  readonly #sharesTable: boolean;

  constructor(
    readonly smaller: Automaton,
    readonly subsets: Subsets,
    readonly budget: Budget,
  ) {
    this.#head = new Int32Array(smaller.stateCount).fill(-1);
    this.#emptySet = subsets.add(new Int32Array());
    this.#sharesTable = smaller.target === subsets.source.target && smaller.final === subsets.source.final;
  }

  get count(): number {
    return this.#state.length;
  }

  /** Adds the pairs that one letter leads to from `pair`, unless one of them fails: then it gives the word to that. */
  expand(pair: number): number[] | undefined {
    if (this.#superseded.items[pair]) return undefined;
    const { subsets } = this;
    const { offset, letter, target, final } = this.smaller;
    const state = this.#state.items[pair];
    for (let t = offset[state], set = -1; t < offset[state + 1]; t++) {
      if (set < 0 || letter[t] !== letter[t - 1]) set = subsets.after(this.#set.items[pair], letter[t]);
      if (set < 0) set = this.#emptySet;
      if (final[target[t]] && !subsets.final.items[set]) return [...this.#wordTo(pair), letter[t]];
      this.add(target[t], set, pair, letter[t]);
    }
    return undefined;
  }

  add(state: number, set: number, parent: number, letter: number): void {
    if (this.#sharesTable && this.subsets.has(set, state)) return;
    const next = this.#next.items;
    const sets = this.#set.items;
    const bits = this.subsets.bits.items;
    let work = 1;
    for (let pair = this.#head[state], before = -1; pair >= 0; pair = next[pair], work++) {
      const known = sets[pair];
      const common = bits[known] & bits[set];
      if (known === set || (common === bits[known] && this.#isSubset(known, set))) {
        this.budget.spend(work);
        return;
      }
      if (common !== bits[set] || !this.#isSubset(set, known)) {
        before = pair;
        continue;
      }
      // A pair of less depth is still expanded, or the counterexample might not be a shortest one.
      if (pair >= this.depthStart) this.#superseded.items[pair] = 1;
      if (before < 0) this.#head[state] = next[pair];
      else next[before] = next[pair];
    }
    this.#next.push(this.#head[state]);
    this.#head[state] = this.count;
    this.#state.push(state);
    this.#set.push(set);
    this.#superseded.push(0);
    this.#parent.push(parent);
    this.#letter.push(letter);
    this.budget.spend(work);
    this.budget.hold(this.count);
  }

  #wordTo(pair: number): number[] {
    const word: number[] = [];
    for (let at = pair; this.#parent.items[at] >= 0; at = this.#parent.items[at]) word.push(this.#letter.items[at]);
    return word.reverse();
  }

  #isSubset(small: number, large: number): boolean {
    const items = this.subsets.sets.items.items;
    const offset = this.subsets.sets.offset.items;
    const smallEnd = offset[small + 1];
    const largeEnd = offset[large + 1];
    let i = offset[small];
    this.budget.spend((smallEnd - i) >> 2);
    for (let j = offset[large]; i < smallEnd; j++) {
      if (smallEnd - i > largeEnd - j || items[j] > items[i]) return false;
      if (items[j] === items[i]) i++;
    }
    return true;
  }
}
