import { Subsets } from "../../automata/determinize";
import type { Budget } from "../../budget/budget";
import { automatonOf } from "../../model/automaton";
import type { Nfa } from "../../model/model";
import { indexByName } from "../../util/text";

/** A set of more states than this is named by its number. */
const LONGEST_NAME = 4;

/** An `nfa`, determinised as far as it is asked for, that reads the letters of a model. It starts in state 0. */
export class Supervisor {
  readonly #subsets: Subsets;
  /** By letter of the model: the supervisor's own, or −1. */
  readonly #own: readonly number[];

  constructor(
    readonly nfa: Nfa,
    alphabet: readonly string[],
    budget: Budget,
  ) {
    const index = indexByName(nfa.alphabet);
    this.#own = alphabet.map((letter) => index.get(letter) ?? -1);
    this.#subsets = new Subsets(automatonOf(nfa), budget);
  }

  /** The state after `letter`, or −1 where it forbids that letter. One that it does not know changes nothing. */
  after(state: number, letter: number): number {
    return this.#own[letter] < 0 ? state : this.#subsets.after(state, this.#own[letter]);
  }

  isFinal(state: number): boolean {
    return this.#subsets.final.items[state] !== 0;
  }

  nameOf(state: number): string {
    const members = this.#subsets.sets.at(state);
    if (members.length === 0 || members.length > LONGEST_NAME) return `set${state + 1}`;
    return Array.from(members, (member) => this.nfa.states[member]).join("+");
  }
}
