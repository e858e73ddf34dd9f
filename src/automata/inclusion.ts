import { IntList } from "../base/lists";
import type { Budget } from "../search/budget";
import type { Automaton } from "./automaton";
import { Subsets } from "./determinize";

export interface InclusionOptions {
  /** Whether the empty word counts; by default it does. */
  readonly emptyWord?: boolean;
  /** Longer words are not searched. */
  readonly maxLength?: number;
  /** Told each length up to which the inclusion is proved. */
  readonly agreeUpTo?: (length: number) => void;
}

/** `cut`: there is no counterexample within `maxLength`, and longer words were left unseen. */
export type Inclusion = { readonly kind: "holds" | "cut" } | { readonly kind: "fails"; readonly word: number[] };

/**
 * The pairs of a state of the smaller automaton and a set of states of the larger one that a search has reached, in
 * that order. A pair is not added if its state already has a subset of its set, which fails on every word that it
 * fails on.
 */
class Antichains {
  readonly state = new IntList();
  readonly set = new IntList();
  /** By pair: 1 if a pair of the same depth has made it needless. */
  readonly superseded = new IntList();
  /** The first pair of the depth that is being added. */
  depthStart = 0;
  readonly #parent = new IntList();
  readonly #letter = new IntList();
  /** The pairs of each state whose sets are minimal, as a linked list. */
  readonly #head: Int32Array;
  readonly #next = new IntList();

  constructor(
    stateCount: number,
    readonly subsets: Subsets,
    readonly budget: Budget,
  ) {
    this.#head = new Int32Array(stateCount).fill(-1);
  }

  get count(): number {
    return this.state.length;
  }

  add(state: number, set: number, parent: number, letter: number): void {
    const next = this.#next.items;
    let work = 1;
    for (let pair = this.#head[state], before = -1; pair >= 0; pair = next[pair], work++) {
      const known = this.set.items[pair];
      if (this.#isSubset(known, set)) {
        this.budget.spend(work);
        return;
      }
      if (!this.#isSubset(set, known)) {
        before = pair;
        continue;
      }
      // A pair of less depth is still expanded, or the counterexample might not be a shortest one.
      if (pair >= this.depthStart) this.superseded.items[pair] = 1;
      if (before < 0) this.#head[state] = next[pair];
      else next[before] = next[pair];
    }
    this.#next.push(this.#head[state]);
    this.#head[state] = this.count;
    this.state.push(state);
    this.set.push(set);
    this.superseded.push(0);
    this.#parent.push(parent);
    this.#letter.push(letter);
    this.budget.spend(work);
    this.budget.hold(this.count);
  }

  wordTo(pair: number): number[] {
    const word: number[] = [];
    for (let at = pair; this.#parent.items[at] >= 0; at = this.#parent.items[at]) word.push(this.#letter.items[at]);
    return word.reverse();
  }

  #isSubset(small: number, large: number): boolean {
    if (small === large) return true;
    const items = this.subsets.sets.items.items;
    const offset = this.subsets.sets.offset.items;
    const smallEnd = offset[small + 1];
    const largeEnd = offset[large + 1];
    let i = offset[small];
    for (let j = offset[large]; i < smallEnd; j++) {
      if (smallEnd - i > largeEnd - j || items[j] > items[i]) return false;
      if (items[j] === items[i]) i++;
    }
    return true;
  }
}

/**
 * Whether `larger` accepts every word that `smaller` does; if not, a shortest word that shows it. Both have the
 * same alphabet, and are best trimmed. Exponential at worst. Breadth-first search with antichains: De Wulf, Doyen,
 * Henzinger and Raskin (2006), CAV.
 */
export function checkInclusion(
  smaller: Automaton,
  larger: Automaton,
  budget: Budget,
  { emptyWord = true, maxLength = Infinity, agreeUpTo }: InclusionOptions = {},
): Inclusion {
  const { offset, letter, target, final } = smaller;
  const subsets = new Subsets(larger, budget);
  const empty = subsets.add(new Int32Array());
  if (emptyWord && !subsets.final.items[0] && smaller.initial.some((state) => final[state])) {
    return { kind: "fails", word: [] };
  }
  const pairs = new Antichains(smaller.stateCount, subsets, budget);
  for (const state of smaller.initial) pairs.add(state, 0, -1, -1);
  for (let pair = 0, depth = -1; pair < pairs.count; pair++) {
    if (pair === pairs.depthStart) {
      pairs.depthStart = pairs.count;
      depth++;
      agreeUpTo?.(depth);
      if (depth >= maxLength) return { kind: "cut" };
    }
    if (pairs.superseded.items[pair]) continue;
    const state = pairs.state.items[pair];
    for (let t = offset[state], set = -1; t < offset[state + 1]; t++) {
      if (set < 0 || letter[t] !== letter[t - 1]) set = subsets.after(pairs.set.items[pair], letter[t]);
      if (set < 0) set = empty;
      if (final[target[t]] && !subsets.final.items[set])
        return { kind: "fails", word: [...pairs.wordTo(pair), letter[t]] };
      pairs.add(target[t], set, pair, letter[t]);
    }
  }
  return { kind: "holds" };
}
