/** The search for a word to which one max-plus automaton gives more weight than another. */
import type { Budget } from "../../search/budget";
import type { Offsets } from "./simulation";
import { isBelow, Reader, type Vector } from "./vector";
import { NONE, UNBOUNDED, type Whole, type WholeAutomaton } from "./whole";

/** A path of the smaller automaton, with the vector that its word reaches in the larger one. */
export interface Node {
  readonly state: number;
  readonly weight: Whole;
  readonly vector: Vector;
  readonly parent?: Node;
  readonly letter: number;
  readonly depth: number;
  /** Set when a node that is no deeper has made it needless. */
  superseded: boolean;
}

export interface SearchOptions {
  /** Longer words are not searched. */
  readonly maxLength?: number;
  /** Told each length up to which no word has an excess above `allowed`. */
  readonly agreeUpTo?: (length: number) => void;
  /** A simulation of the smaller automaton by the larger: what it settles is not searched. */
  readonly future?: Offsets;
  /** The excess that a word may have; by default 0. */
  readonly allowed?: Whole;
}

export type SearchResult =
  /** `excess` is the largest that was met, which without `future` is the largest that there is. */
  | { readonly kind: "holds"; readonly excess: Whole }
  | { readonly kind: "fails"; readonly word: number[] }
  | { readonly kind: "cut" };

export function wordTo(node: Node): number[] {
  const word: number[] = [];
  for (let at = node; at.parent; at = at.parent) word.push(at.letter);
  return word.reverse();
}

/** Whether the larger automaton is nowhere further ahead at `node` than at `other`, of the same state. */
const isTighter = (node: Node, other: Node): boolean => isBelow(node.vector, other.vector, node.weight - other.weight);

/** For each state, the nodes than which no other is tighter. */
class Antichains {
  readonly #nodes = new Map<number, Node[]>();
  #count = 0;

  constructor(readonly budget: Budget) {}

  /** Adds `node`, unless a known one is at least as tight. */
  add(node: Node): boolean {
    const known = this.#nodes.get(node.state) ?? [];
    this.budget.spend(4 + known.length);
    if (known.some((other) => isTighter(other, node))) return false;
    let kept = 0;
    for (const other of known) {
      if (!isTighter(node, other)) known[kept++] = other;
      // A node of less depth is still expanded, or the counterexample might not be a shortest one.
      else if (other.depth >= node.depth) other.superseded = true;
    }
    known[kept] = node;
    known.length = kept + 1;
    this.#nodes.set(node.state, known);
    this.budget.hold(++this.#count);
    return true;
  }
}

/**
 * Whether no word weighs more in the trim automaton `smaller` than in `larger`; if one does, a shortest such word.
 *
 * It is a breadth-first search over pairs of vectors up to a shift in time, with the first vector split into its
 * entries. A node is dropped if a known one is tighter, which covers every pair in the max-plus span of the known
 * pairs. It need not end: the problem is undecidable.
 */
export function searchExcess(
  smaller: WholeAutomaton,
  larger: WholeAutomaton,
  budget: Budget,
  { maxLength = Infinity, agreeUpTo, future, allowed = smaller.units.zero }: SearchOptions = {},
): SearchResult {
  const { offset, letter, target, weight, final, finalWeight, initialWeight } = smaller;
  const reader = new Reader(larger, budget);
  const antichains = new Antichains(budget);
  const isSimulated = ({ state, weight, vector }: Node) =>
    future !== undefined &&
    future.partners[state].length > 0 &&
    vector.states.some((q, i) => future.between(state, q) <= vector.weights[i] - weight);
  let largest = NONE;
  let level: Node[] = [];
  /** Whether `node` is a counterexample. */
  const reach = (node: Node): boolean => {
    if (final[node.state]) {
      const theirs = reader.output(node.vector);
      const excess = theirs === NONE ? UNBOUNDED : node.weight + finalWeight[node.state] - theirs;
      if (excess > allowed) return true;
      if (excess > largest) largest = excess;
    }
    if (!isSimulated(node) && antichains.add(node)) level.push(node);
    return false;
  };

  for (const state of smaller.initial) {
    const node = {
      state,
      weight: initialWeight[state],
      vector: reader.start,
      parent: undefined,
      letter: -1,
      depth: 0,
      superseded: false,
    };
    if (reach(node)) return { kind: "fails", word: [] };
  }
  for (let depth = 0; level.length > 0; depth++) {
    agreeUpTo?.(depth);
    if (depth >= maxLength) return { kind: "cut" };
    smaller.units.requireRoom(4 * depth + 16);
    const parents = level;
    level = [];
    for (const parent of parents) {
      if (parent.superseded) continue;
      for (let t = offset[parent.state], vector = parent.vector; t < offset[parent.state + 1]; t++) {
        if (t === offset[parent.state] || letter[t] !== letter[t - 1]) vector = reader.after(parent.vector, letter[t]);
        const node = {
          state: target[t],
          weight: parent.weight + weight[t],
          vector,
          parent,
          letter: letter[t],
          depth: depth + 1,
          superseded: false,
        };
        if (reach(node)) return { kind: "fails", word: wordTo(node) };
      }
    }
  }
  return { kind: "holds", excess: largest };
}
