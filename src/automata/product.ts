import type { Budget } from "../budget/budget";
import { IntList } from "../util/lists";
import { type Automaton, buildAutomaton, firstTransition } from "./automaton";
import { PairNumbering } from "./numbering";

/** Calls `visit` on each pair of transitions with one letter, out of `p` in `left` and `q` in `right`. */
export function forEachJointStep(
  left: Automaton,
  p: number,
  right: Automaton,
  q: number,
  visit: (leftTransition: number, rightTransition: number) => void,
): void {
  const [leftEnd, rightEnd] = [left.offset[p + 1], right.offset[q + 1]];
  for (let s = left.offset[p], first = right.offset[q]; s < leftEnd && first < rightEnd; ) {
    const letter = left.letter[s];
    if (right.letter[first] < letter) first = firstTransition(right, q, letter);
    else if (right.letter[first] > letter) s = firstTransition(left, p, right.letter[first]);
    else {
      for (let t = first; t < rightEnd && right.letter[t] === letter; t++) visit(s, t);
      s++;
    }
  }
}

export interface Product {
  /** A pair is final if both its states are. */
  readonly automaton: Automaton;
  /** By state of the product: its two states. */
  readonly left: Int32Array;
  readonly right: Int32Array;
}

/**
 * The pairs of states that a word reaches in two automata over one alphabet, in breadth-first order. With
 * `allowed`, it stays within those pairs. Linear in the size of the result.
 */
export function product(
  left: Automaton,
  right: Automaton,
  budget: Budget,
  allowed: (p: number, q: number) => boolean = () => true,
): Product {
  const pairs = new PairNumbering();
  for (const p of left.initial) {
    for (const q of right.initial) {
      if (allowed(p, q)) pairs.add(p, q);
      budget.hold(pairs.count);
    }
  }
  const initialCount = pairs.count;
  const [from, letter, to] = [new IntList(), new IntList(), new IntList()];
  for (let pair = 0; pair < pairs.count; pair++) {
    forEachJointStep(left, pairs.first.items[pair], right, pairs.second.items[pair], (s, t) => {
      if (allowed(left.target[s], right.target[t])) {
        from.push(pair);
        letter.push(left.letter[s]);
        to.push(pairs.add(left.target[s], right.target[t]));
      }
      budget.hold(pairs.count);
    });
  }
  const [first, second] = [pairs.first.view(), pairs.second.view()];
  const initial = new Uint8Array(pairs.count).fill(1, 0, initialCount);
  const final = initial.map((_, pair) => left.final[first[pair]] & right.final[second[pair]]);
  const transitions = { from: from.view(), letter: letter.view(), to: to.view() };
  return { automaton: buildAutomaton(left.letterCount, initial, final, transitions), left: first, right: second };
}
