/**
 * Proves that no word is faster than a rate. Each step is charged that rate, and the times are kept in a window. For
 * monotone dynamics only the earliest states matter, so they form an antichain. If its search ends and no accepted
 * state has dropped out of the window, then outputs are never more than a constant ahead of the rate.
 */

import type { Budget } from "../../budget/budget";
import { EXACT } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import { Heap } from "../../util/heap";
import { cached } from "../../util/lists";
import type { Problem } from "../problem";
import { exactFrontiers, type Frontier, isNoLater, type Ranked, ranked, shapeOf } from "./frontier";
import { Window } from "./window";

/** The sizes of the windows, in units of the largest weight. */
const SIZES = [2, 4, 8, 16, 32];
const COMPARISONS_PER_WORK = 4;

interface Entry extends Ranked {
  readonly frontier: Frontier;
  isCovered?: boolean;
}

function staysWithin(window: Window, problem: Problem, rate: Value, budget: Budget): boolean {
  const { system } = problem;
  const frontiers = exactFrontiers(problem, budget);
  const due = system.machine.letters.map((_, letter) => rate.times(system.reward(letter)));
  const [entries, antichains, heap] = [[] as Entry[], new Map<string, Entry[]>(), new Heap()];
  const add = (frontier: Frontier) => {
    const entry: Entry = { frontier, ...ranked(frontier) };
    const shape = frontier.map((config) => shapeOf(config, EXACT)).join("|");
    const antichain = cached(antichains, shape, (): Entry[] => []);
    budget.spend(entry.times.length + antichain.length / COMPARISONS_PER_WORK);
    if (antichain.some((other) => isNoLater(other, entry))) return;
    for (const other of antichain) other.isCovered = isNoLater(entry, other);
    antichains.set(shape, [...antichain.filter(({ isCovered }) => !isCovered), entry]);
    heap.push(entries.push(entry) - 1, entry.total);
    budget.hold(entries.length);
  };
  add(window.start(frontiers.initial));
  while (heap.size > 0) {
    const { frontier, isCovered } = entries[heap.pop()];
    if (isCovered) continue;
    const { accepted, largest } = frontiers.outcome(frontier);
    if (accepted && window.isLost(largest)) return false;
    for (const [letter, shift] of due.entries()) {
      const after = frontiers.after(frontier, { letter });
      if (after.length > 0) add(window.clamped(after, shift));
    }
  }
  return true;
}

/** True only if every long accepted word of the monotone `problem` takes at least `rate`. */
export function isNeverFaster(problem: Problem, rate: Value, budget: Budget): boolean {
  const { heaviest, reach } = problem;
  const windowOf = (size: number) => new Window("lower", heaviest.times(Value.of(size)), reach, new Uint8Array());
  return SIZES.some((size) => staysWithin(windowOf(size), problem, rate, budget));
}
