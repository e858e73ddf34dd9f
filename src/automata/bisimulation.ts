import type { Budget } from "../budget/budget";
import { groupBy } from "../graph/graph";
import { gather, IntList } from "../util/lists";
import { type Automaton, sourcesOf } from "./automaton";
import { Partition } from "./partition";

export interface Classes {
  readonly count: number;
  /** By state. Classes are numbered in the order of their first states. */
  readonly classOf: Int32Array;
  /**
   * When two states were told apart: 0 if their colours differ, and `Infinity` if they are bisimilar. Otherwise one
   * of them has a transition to which every answer of the other leads to a pair with a smaller number.
   */
  separation(p: number, q: number): number;
}

/**
 * Splits blocks of states by bundles of transitions. The transitions of one state that were last used in the same
 * bundle share a tally, which tells whether the state has any left there once some have moved to a new bundle.
 */
class Splitter {
  readonly #source: Int32Array;
  readonly #tallyOf: Int32Array;
  readonly #tally = new IntList();
  readonly #spareTallies = new IntList();
  /** By state, during one split: its tally in the new bundle, or −1. */
  readonly #newTally: Int32Array;
  readonly #touched = new IntList();
  readonly #emptied = new IntList();

  constructor(automaton: Automaton) {
    const { stateCount, offset } = automaton;
    this.#source = sourcesOf(automaton);
    this.#tallyOf = this.#source.slice();
    this.#newTally = new Int32Array(stateCount).fill(-1);
    for (let state = 0; state < stateCount; state++) this.#tally.push(offset[state + 1] - offset[state]);
  }

  /** Parts the states with transitions in `bundle` from those without, and then by what they have left behind. */
  split(blocks: Partition, bundles: Partition, bundle: number): void {
    for (let i = bundles.start[bundle]; i < bundles.end[bundle]; i++) this.#move(bundles.items[i]);
    for (let i = 0; i < this.#touched.length; i++) this.#newTally[this.#touched.items[i]] = -1;
    if (this.#emptied.length < this.#touched.length) splitOff(blocks, this.#emptied);
    splitOff(blocks, this.#touched);
    this.#touched.length = this.#emptied.length = 0;
  }

  #move(transition: number): void {
    const state = this.#source[transition];
    const tally = this.#tally;
    const spare = this.#spareTallies;
    if (--tally.items[this.#tallyOf[transition]] === 0) {
      spare.push(this.#tallyOf[transition]);
      this.#emptied.push(state);
    }
    if (this.#newTally[state] < 0) {
      if (spare.length === 0) {
        spare.push(tally.length);
        tally.push(0);
      }
      this.#newTally[state] = spare.items[--spare.length];
      this.#touched.push(state);
    }
    this.#tallyOf[transition] = this.#newTally[state];
    tally.items[this.#newTally[state]]++;
  }
}

function splitOff(blocks: Partition, states: IntList): void {
  for (let i = 0; i < states.length; i++) blocks.mark(states.items[i]);
  blocks.split();
}

/** Blocks are numbered as they arise, so two states parted when the first block that only one was ever in arose. */
function separationIn({ blockOf, parent }: Partition, p: number, q: number): number {
  let time = Infinity;
  for (let a = blockOf[p], b = blockOf[q]; a !== b; ) {
    time = Math.max(a, b);
    if (parent[time] < 0) return 0;
    [a, b] = [Math.min(a, b), parent[time]];
  }
  return time;
}

function classesOf(blocks: Partition): Classes {
  const { blockOf, count } = blocks;
  const number = new Int32Array(count).fill(-1);
  let next = 0;
  for (let state = 0; state < blockOf.length; state++) if (number[blockOf[state]] < 0) number[blockOf[state]] = next++;
  return { count, classOf: gather(number, blockOf), separation: (p, q) => separationIn(blocks, p, q) };
}

/**
 * The coarsest bisimulation in which related states have the same `colour`, a small number that is by default
 * whether they are final. O(transitions · log states). Paige and Tarjan (1987), SIAM J. Computing 16; on a
 * deterministic automaton it is Hopcroft's algorithm (1971).
 */
export function bisimilarStates(
  automaton: Automaton,
  budget: Budget,
  colour: Int32Array = new Int32Array(automaton.final),
): Classes {
  const blocks = new Partition(colour, colour.reduce((most, each) => Math.max(most, each), 0) + 1);
  // In the end, a bundle is the transitions on one letter into one block.
  const bundles = new Partition(automaton.letter, automaton.letterCount);
  const into = groupBy(automaton.target, automaton.stateCount);
  const splitter = new Splitter(automaton);
  for (let bundle = 0, block = 1; bundle < bundles.count; bundle++) {
    budget.spend(2 * (bundles.end[bundle] - bundles.start[bundle]));
    splitter.split(blocks, bundles, bundle);
    for (; block < blocks.count; block++) {
      for (let i = blocks.start[block]; i < blocks.end[block]; i++) {
        const state = blocks.items[i];
        for (let j = into.offset[state]; j < into.offset[state + 1]; j++) bundles.mark(into.order[j]);
      }
      bundles.split();
    }
  }
  return classesOf(blocks);
}
