/** Weighted simulation: by how much one state of a max-plus automaton can outweigh another, move for move. */

import type { Budget } from "../../budget/budget";
import { IntList, range } from "../../util/lists";
import { firstTransition } from "../automaton";
import { PairNumbering } from "../numbering";
import { type EnergyGame, leastCredits } from "./energy-game";
import { distancesToFinal } from "./paths";
import { NONE, UNBOUNDED, type Whole, type WholeAutomaton, wholes } from "./whole";

/** Offsets between the states p of one automaton and q of another: from p no word weighs more than offset + from q. */
export class Offsets {
  /** By p: each q that has an offset, with that offset. */
  readonly partners: { readonly state: number; readonly offset: Whole }[][];
  readonly #pairs: PairNumbering;
  readonly #offsets: readonly Whole[];

  constructor(stateCount: number, pairs: PairNumbering, offsets: readonly Whole[]) {
    this.#pairs = pairs;
    this.#offsets = offsets;
    this.partners = Array.from({ length: stateCount }, () => []);
    offsets.forEach((offset, pair) => {
      if (offset !== UNBOUNDED)
        this.partners[pairs.first.items[pair]].push({ state: pairs.second.items[pair], offset });
    });
  }

  /** `UNBOUNDED` if none is known. */
  between(p: number, q: number): Whole {
    const pair = this.#pairs.find(p, q);
    return pair < 0 ? UNBOUNDED : this.#offsets[pair];
  }
}

class GraphBuilder {
  readonly #offset = new IntList();
  readonly #target = new IntList();
  readonly #weight = wholes(0);

  constructor() {
    this.endNode();
  }

  arc(target: number, weight: Whole): void {
    this.#target.push(target);
    this.#weight.push(weight);
  }

  endNode(): void {
    this.#offset.push(this.#target.length);
  }

  build() {
    return { offset: this.#offset.view(), target: this.#target.view(), weight: this.#weight };
  }
}

/** Whether `q` is final if `p` is, and has every letter that `p` has. */
function canFollow(smaller: WholeAutomaton, p: number, larger: WholeAutomaton, q: number): boolean {
  if (smaller.final[p] > larger.final[q]) return false;
  for (let s = smaller.offset[p]; s < smaller.offset[p + 1]; s++) {
    const t = firstTransition(larger, q, smaller.letter[s]);
    if (t === larger.offset[q + 1] || larger.letter[t] !== smaller.letter[s]) return false;
  }
  return true;
}

/**
 * The game on `pairs` and on all that they lead to, which are added to them. A challenge is the state to which
 * `smaller` has moved, with the first of the transitions by which `larger` can answer.
 */
function arena(smaller: WholeAutomaton, larger: WholeAutomaton, pairs: PairNumbering, budget: Budget): EnergyGame {
  const [moves, replies, challenges] = [new GraphBuilder(), new GraphBuilder(), new PairNumbering()];
  const stop = wholes(0);
  const challenge = (s: number, q: number): number => {
    const first = firstTransition(larger, q, smaller.letter[s]);
    const known = challenges.count;
    const number = challenges.add(smaller.target[s], first);
    if (number < known) return number;
    let t = first;
    for (; t < larger.offset[q + 1] && larger.letter[t] === smaller.letter[s]; t++) {
      replies.arc(pairs.add(smaller.target[s], larger.target[t]), smaller.units.zero - larger.weight[t]);
    }
    replies.endNode();
    budget.spend(3 * (t - first));
    return number;
  };
  for (let pair = 0; pair < pairs.count; pair++) {
    const p = pairs.first.items[pair];
    const q = pairs.second.items[pair];
    if (canFollow(smaller, p, larger, q)) {
      stop.push(smaller.final[p] ? smaller.finalWeight[p] - larger.finalWeight[q] : NONE);
      for (let s = smaller.offset[p]; s < smaller.offset[p + 1]; s++) moves.arc(challenge(s, q), smaller.weight[s]);
      budget.spend(3 * (smaller.offset[p + 1] - smaller.offset[p]));
    } else {
      stop.push(UNBOUNDED);
    }
    moves.endNode();
    budget.hold(pairs.count);
  }
  const distance = distancesToFinal(smaller);
  const rank = pairs.first.view().map((p) => distance[p]);
  return { units: smaller.units, moves: moves.build(), replies: replies.build(), stop, rank };
}

function offsetsFrom(
  [lefts, rights]: readonly Iterable<number>[],
  smaller: WholeAutomaton,
  larger: WholeAutomaton,
  budget: Budget,
): Offsets {
  const pairs = new PairNumbering();
  for (const p of lefts) {
    for (const q of rights) {
      if (canFollow(smaller, p, larger, q)) pairs.add(p, q);
      budget.spend(2);
    }
  }
  return new Offsets(smaller.stateCount, pairs, leastCredits(arena(smaller, larger, pairs, budget), budget));
}

/**
 * The least offsets with which `larger` answers each move of the trim automaton `smaller`, for the pairs that play
 * reaches from the initial states. Chatterjee, Doyen and Henzinger (2010), ACM Trans. Computational Logic 11.
 */
export const simulationFromStart = (smaller: WholeAutomaton, larger: WholeAutomaton, budget: Budget): Offsets =>
  offsetsFrom([smaller.initial, larger.initial], smaller, larger, budget);

/** The same for all pairs of states. Quadratic in the states. */
export function simulationOfAllPairs(smaller: WholeAutomaton, larger: WholeAutomaton, budget: Budget): Offsets {
  budget.spend(smaller.stateCount * larger.stateCount);
  const states = [smaller, larger].map(({ stateCount }) => range(stateCount));
  return offsetsFrom(states, smaller, larger, budget);
}
