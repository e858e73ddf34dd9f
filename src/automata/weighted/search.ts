/** The search for a word to which one max-plus automaton gives more weight than another. */
import type { Budget } from "../../budget/budget";
import { Frontier, type Node, pathTo } from "./frontier";
import type { Offsets } from "./simulation";
import { NONE, type Whole, type WholeAutomaton } from "./whole";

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
  | { readonly kind: "holds"; readonly excess: Whole; readonly nodes: readonly Node[] }
  | { readonly kind: "fails"; readonly word: number[] }
  | { readonly kind: "cut" };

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
  const frontier = new Frontier(smaller, larger, budget, future);
  let largest = NONE;
  for (const node of frontier.nodes(maxLength, agreeUpTo)) {
    const excess = frontier.excessAt(node);
    if (excess > allowed) return { kind: "fails", word: pathTo(node).map((t) => smaller.letter[t]) };
    if (excess > largest) largest = excess;
    frontier.keep(node);
  }
  return frontier.isExhausted ? { kind: "holds", excess: largest, nodes: frontier.kept } : { kind: "cut" };
}
