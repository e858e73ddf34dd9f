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
import { type ChargedSteps, chargedMatrices, type Placed } from "./charged";
import { exactFrontiers, type Frontier, isNoLater, ranked, shapeOf } from "./frontier";
import { Window } from "./window";

/** The sizes of the windows, in units of the largest weight. */
const SIZES = [2, 3, 4, 8, 16, 32];
const COMPARISONS_PER_WORK = 4;
/** Steps by matrices take less time for their work, and so get more of it. */
const SHARE_OF_FRONTIERS = 1 / 2;

/** States of one shape, of which none is earlier than another. Their doubles lie in one list, for a quick scan. */
class Antichain<T extends Placed> {
  readonly #states: T[] = [];
  readonly #near: number[] = [];

  /** `dropped` receives each state that an earlier one replaces. */
  constructor(
    readonly dropped: Set<T>,
    readonly budget: Budget,
  ) {}

  /** False if some state is no later than this one. That is most often a recent one. */
  add(state: T): boolean {
    const [states, all, { near }] = [this.#states, this.#near, state];
    const width = near.length;
    const later: number[] = [];
    let member = states.length - 1;
    for (; member >= 0; member--) {
      const first = member * width;
      let below = 0;
      let above = 0;
      while (below < width && all[first + below] <= near[below]) below++;
      if (below === width && isNoLater(states[member], state)) break;
      while (above < width && all[first + above] >= near[above]) above++;
      if (above === width && isNoLater(state, states[member])) later.push(member);
    }
    this.budget.spend(width + (states.length - member) / COMPARISONS_PER_WORK);
    if (member >= 0) return false;
    for (const position of later) this.#drop(position, width);
    states.push(state);
    for (const time of near) all.push(time);
    return true;
  }

  /** The last state takes its place. */
  #drop(position: number, width: number): void {
    const [states, all] = [this.#states, this.#near];
    const last = states.length - 1;
    this.dropped.add(states[position]);
    states[position] = states[last];
    for (let i = 0; i < width; i++) all[position * width + i] = all[last * width + i];
    [states.length, all.length] = [last, last * width];
  }
}

function staysWithin<T extends Placed>({ starts, after }: ChargedSteps<T>, budget: Budget): boolean {
  const [states, dropped, heap] = [[] as T[], new Set<T>(), new Heap()];
  const antichains = new Map<Placed["shape"], Antichain<T>>();
  const add = (state: T) => {
    if (!cached(antichains, state.shape, () => new Antichain(dropped, budget)).add(state)) return;
    heap.push(states.push(state) - 1, state.total);
    budget.hold(states.length);
  };
  starts.forEach(add);
  while (heap.size > 0) {
    const state = states[heap.pop()];
    const next = dropped.has(state) ? [] : after(state);
    if (!next) return false;
    next.forEach(add);
  }
  return true;
}

function chargedFrontiers(
  problem: Problem,
  rate: Value,
  size: Value,
  budget: Budget,
): ChargedSteps<Placed & { frontier: Frontier }> {
  const { system, reach } = problem;
  const window = new Window("lower", size, reach, new Uint8Array());
  const frontiers = exactFrontiers(problem, budget);
  const due = system.machine.letters.map((_, letter) => rate.times(system.reward(letter)));
  const placed = (frontier: Frontier) => ({
    frontier,
    shape: frontier.map((config) => shapeOf(config, EXACT)).join("|"),
    ...ranked(frontier),
  });
  return {
    starts: [placed(window.start(frontiers.initial))],
    after({ frontier }) {
      const { accepted, largest } = frontiers.outcome(frontier);
      if (accepted && window.isLost(largest)) return undefined;
      return due.flatMap((shift, letter) => {
        const next = frontiers.after(frontier, { letter });
        return next.length > 0 ? [placed(window.clamped(next, shift))] : [];
      });
    },
  };
}

/** True only if every long accepted word of the monotone `problem` takes at least `rate`. */
export function isNeverFaster(problem: Problem, rate: Value, budget: Budget): boolean {
  const sizes = SIZES.map((size) => problem.heaviest.times(Value.of(size)));
  const matrices = chargedMatrices(problem, rate, sizes[sizes.length - 1], budget);
  if (matrices) return sizes.some((size) => staysWithin(matrices(size), budget));
  const share = budget.share(budget.workLeft * SHARE_OF_FRONTIERS);
  return sizes.some((size) => staysWithin(chargedFrontiers(problem, rate, size, share), share));
}
