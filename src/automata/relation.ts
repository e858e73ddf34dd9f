/** Simulation and bisimulation between two finite graphs whose arcs have letters and whose states have outputs. */

import type { Budget } from "../budget/budget";
import { gather } from "../util/lists";
import { type Automaton, firstTransition } from "./automaton";
import { bisimilarStates } from "./bisimulation";
import { product } from "./product";
import { type Rank, simulationRanks } from "./simulation";
import { quotient, sideBySide } from "./transform";

export interface RelationProblem {
  /** Two automata over one alphabet. In a simulation, `right` answers the moves of `left`. */
  readonly left: Automaton;
  readonly right: Automaton;
  readonly relation: "simulation" | "bisimulation";
  /**
   * A small number for the output of each state of `left` and then of `right`; related states have the same. Without
   * it, a state that is final must be answered by one that is final.
   */
  readonly colour?: Int32Array;
}

/** One player goes to the state `to`, and the other follows to the state `answer`. */
export interface Round {
  readonly mover: "left" | "right";
  /** −1 in the first round, which picks the initial states. */
  readonly letter: number;
  readonly to: number;
  /** How many answers there are. Each of them loses. */
  readonly answers: number;
  /** The one that holds out longest; −1 if there is none. */
  readonly answer: number;
}

export type RelationResult =
  /** `pairs` gives the related states that a word reaches together. */
  | { readonly holds: true; pairs(budget: Budget): { readonly left: Int32Array; readonly right: Int32Array } }
  /** The last round has no answer, or ends in states whose outputs differ. */
  | { readonly holds: false; readonly rounds: readonly Round[] };

/** The game, in the numbering of the two automata side by side. */
class Play {
  constructor(
    readonly problem: RelationProblem,
    readonly both: Automaton,
    readonly rank: Rank,
    readonly budget: Budget,
  ) {}

  /** The rounds from `start` on that refute the relation, with the states as their own automata number them. */
  refutation(start: Round): Round[] {
    const rounds: Round[] = [];
    for (let round: Round | undefined = start; round; round = this.#after(round)) rounds.push(round);
    const shift = this.problem.left.stateCount;
    const own = (state: number) => (state >= shift ? state - shift : state);
    return rounds.map((round) => ({ ...round, to: own(round.to), answer: own(round.answer) }));
  }

  /** The round in which `mover` goes to `to`, with the answer of the highest rank. */
  round(mover: Round["mover"], letter: number, to: number, answers: Int32Array): Round {
    let [answer, highest] = [-1, -1];
    for (let i = 0; i < answers.length && highest < Infinity; i++) {
      const rank = this.rank(to, answers[i]);
      if (rank > highest) [answer, highest] = [answers[i], rank];
      this.budget.spend();
    }
    return { mover, letter, to, answers: answers.length, answer };
  }

  /** Of `rounds`, the one that leaves the other player least; undefined if each has a good answer. */
  strongest(rounds: Iterable<Round>): Round | undefined {
    let [best, lowest] = [undefined as Round | undefined, Infinity];
    for (const round of rounds) {
      const rank = round.answer < 0 ? -1 : this.rank(round.to, round.answer);
      if (rank < lowest) [best, lowest] = [round, rank];
    }
    return best;
  }

  #after({ mover, to, answer }: Round): Round | undefined {
    if (answer < 0 || this.rank(to, answer) === 0) return undefined;
    const [p, q] = mover === "left" ? [to, answer] : [answer, to];
    const theirs = this.problem.relation === "bisimulation" ? this.#moves("right", q, p) : [];
    return this.strongest([...this.#moves("left", p, q), ...theirs]);
  }

  *#moves(mover: Round["mover"], from: number, other: number): Iterable<Round> {
    const { both } = this;
    for (let t = both.offset[from]; t < both.offset[from + 1]; t++) {
      const letter = both.letter[t];
      const answers = both.target.subarray(
        firstTransition(both, other, letter),
        firstTransition(both, other, letter + 1),
      );
      yield this.round(mover, letter, both.target[t], answers);
    }
  }
}

/**
 * Decides the relation, in which each initial state must be related to an initial state. Bisimilar states are merged
 * first, which settles bisimulation in O(transitions · log states); simulation then takes O(transitions²) at worst.
 */
export function relate(problem: RelationProblem, budget: Budget): RelationResult {
  const { left, right, relation, colour } = problem;
  const both = sideBySide(left, right);
  const initial = { left: left.initial, right: both.initial.subarray(left.initial.length) };
  const { classOf, count, separation } = bisimilarStates(both, budget, colour);
  const unmatched = (ours: Int32Array, theirs: Int32Array) => {
    const classes = new Set(gather(classOf, theirs));
    return ours.filter((state) => !classes.has(classOf[state]));
  };
  const open = {
    left: unmatched(initial.left, initial.right),
    right: relation === "bisimulation" ? unmatched(initial.right, initial.left) : [],
  };
  let rank: Rank = separation;
  if (relation === "simulation" && open.left.length > 0) {
    const merged = quotient(both, classOf, count);
    const colourOf = new Int32Array(count);
    for (const [state, each] of (colour ?? both.final).entries()) colourOf[classOf[state]] = each;
    const allowed = (p: number, q: number) => colourOf[p] === colourOf[q] || (!colour && colourOf[p] === 0);
    const starts = [new Set(gather(classOf, open.left)), new Set(gather(classOf, initial.right))] as const;
    const ofClasses = simulationRanks(merged, starts, allowed, budget);
    rank = (p, q) => ofClasses(classOf[p], classOf[q]);
  }
  const play = new Play(problem, both, rank, budget);
  const start = play.strongest([
    ...Array.from(open.left, (state) => play.round("left", -1, state, initial.right)),
    ...Array.from(open.right, (state) => play.round("right", -1, state, initial.left)),
  ]);
  if (start) return { holds: false, rounds: play.refutation(start) };
  return {
    holds: true,
    pairs: (later) => product(left, right, later, (p, q) => rank(p, left.stateCount + q) === Infinity),
  };
}
