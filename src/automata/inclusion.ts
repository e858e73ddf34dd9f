import type { Budget } from "../budget/budget";
import { Antichains } from "./antichains";
import type { Automaton } from "./automaton";
import { bisimilarStates } from "./bisimulation";
import { Subsets } from "./determinize";
import { quotient, reverse, sideBySide } from "./transform";
import { trim } from "./trim";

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

/** A search that pauses now and then, so that several can take turns. */
type Search = Generator<void, Inclusion>;

const PAIRS_PER_TURN = 32;
/** Work per state and transition: for reading forwards alone, and then for each direction before the automata are reduced. */
const WORK_FORWARDS = 10;
const WORK_AS_GIVEN = 25;

/** Breadth first, so that the first word that fails is a shortest one. */
function* search(smaller: Automaton, larger: Automaton, budget: Budget, options: InclusionOptions): Search {
  const { emptyWord = true, maxLength = Infinity, agreeUpTo } = options;
  const subsets = new Subsets(larger, budget);
  if (emptyWord && !subsets.final.items[0] && smaller.initial.some((state) => smaller.final[state])) {
    return { kind: "fails", word: [] };
  }
  const pairs = new Antichains(smaller, subsets, budget);
  for (const state of smaller.initial) pairs.add(state, 0, -1, -1);
  for (let pair = 0, depth = -1; pair < pairs.count; pair++) {
    if (pair === pairs.depthStart) {
      pairs.depthStart = pairs.count;
      depth++;
      agreeUpTo?.(depth);
      if (depth >= maxLength) return { kind: "cut" };
    }
    const word = pairs.expand(pair);
    if (word) return { kind: "fails", word };
    if (pair % PAIRS_PER_TURN === 0) yield;
  }
  return { kind: "holds" };
}

/** The useful parts of both automata in one table, in which bisimilar states are one. Only the initial states differ. */
function merged(smaller: Automaton, larger: Automaton, budget: Budget): Automaton[] {
  const sides = [smaller, larger].map((automaton) => trim(automaton).automaton);
  const both = sideBySide(sides[0], sides[1]);
  const { classOf, count } = bisimilarStates(both, budget);
  const table = quotient(both, classOf, count);
  return sides.map(({ initial }, side) => {
    const classes = new Set(initial.map((state) => classOf[side * sides[0].stateCount + state]));
    return { ...table, initial: Int32Array.from(classes).sort() };
  });
}

function* searchMerged(smaller: Automaton, larger: Automaton, budget: Budget, options: InclusionOptions): Search {
  const [ours, theirs] = merged(smaller, larger, budget);
  return yield* search(ours, theirs, budget, options);
}

/** `way`, reading words forwards and backwards. One direction is often far cheaper than the other. */
function bothWays(way: typeof search, ...[smaller, larger, ...rest]: Parameters<typeof search>): Search[] {
  function* backwards(): Search {
    const result = yield* way(reverse(smaller), reverse(larger), ...rest);
    return result.kind === "fails" ? { kind: "fails", word: result.word.reverse() } : result;
  }
  return [way(smaller, larger, ...rest), backwards()];
}

/** The result of the first search to end, when the turn always goes to the one that has worked least. */
function race(searches: readonly Search[], budget: Budget, most = Infinity): Inclusion | undefined {
  const work = searches.map(() => 0);
  for (let turn = 0; work[turn] < most; turn = work.indexOf(Math.min(...work))) {
    const before = budget.spent;
    const step = searches[turn].next();
    if (step.done) return step.value;
    work[turn] += budget.spent - before;
  }
  return undefined;
}

/** `checkInclusion` for hard pairs: it pays for trimming and for merging bisimilar states. */
export const checkReduced = (
  smaller: Automaton,
  larger: Automaton,
  budget: Budget,
  options: InclusionOptions = {},
): Inclusion => race(bothWays(searchMerged, smaller, larger, budget, options), budget) as Inclusion;

const sizeOf = ({ stateCount, target }: Automaton) => stateCount + target.length;

/**
 * Whether `larger` accepts every word that `smaller` does, over one alphabet; if not, a shortest word that shows it.
 * Exponential at worst. Antichains: De Wulf, Doyen, Henzinger and Raskin (2006), CAV.
 */
export function checkInclusion(
  smaller: Automaton,
  larger: Automaton,
  budget: Budget,
  options: InclusionOptions = {},
): Inclusion {
  const size = sizeOf(smaller) + sizeOf(larger);
  const [forwards, backwards] = bothWays(search, smaller, larger, budget, options);
  return (
    race([forwards], budget, WORK_FORWARDS * size) ??
    race([forwards, backwards], budget, WORK_AS_GIVEN * size) ??
    checkReduced(smaller, larger, budget, options)
  );
}
