import { type Automaton, buildAutomaton } from "../../automata/automaton";
import type { Budget } from "../../budget/budget";
import { LimitError } from "../../util/errors";
import { grouped, LIMITS } from "../../util/limits";
import { IntList } from "../../util/lists";
import { FreshNames } from "../../util/names";

/** A finite automaton that stands for a model. */
export interface Abstraction {
  readonly automaton: Automaton;
  readonly letters: readonly string[];
  /** No two are the same. */
  stateNames(budget: Budget): readonly string[];
}

/** `count` names, with `_2`, `_3`, … after each that came before. */
export function distinctNames(count: number, nameOf: (state: number) => string, budget: Budget): string[] {
  const fresh = new FreshNames();
  return Array.from({ length: count }, (_, state) => {
    const name = nameOf(state);
    budget.spend(name.length);
    return fresh.take(name);
  });
}

/** Builds an automaton that has a state `mode.node` for each mode and each of some nodes, such as the variables. */
export class ModeGrid {
  readonly #initial: Uint8Array;
  readonly #final: Uint8Array;
  readonly #from = new IntList();
  readonly #letter = new IntList();
  readonly #to = new IntList();

  constructor(
    readonly modes: readonly string[],
    readonly nodes: readonly string[],
    readonly budget: Budget,
  ) {
    const count = modes.length * nodes.length;
    budget.hold(count);
    if (count > LIMITS.variables) {
      throw new LimitError(
        `the result would have ${grouped(count)} states, past the limit of ${grouped(LIMITS.variables)}`,
      );
    }
    this.#initial = new Uint8Array(count);
    this.#final = new Uint8Array(count);
  }

  state(mode: number, node: number): number {
    return mode * this.nodes.length + node;
  }

  markInitial(mode: number, node: number): void {
    this.#initial[this.state(mode, node)] = 1;
  }

  markFinal(mode: number, node: number): void {
    this.#final[this.state(mode, node)] = 1;
  }

  link(from: number, letter: number, to: number): void {
    this.#from.push(from);
    this.#letter.push(letter);
    this.#to.push(to);
    this.budget.spend();
  }

  build(letters: readonly string[]): Abstraction {
    const { modes, nodes } = this;
    const transitions = { from: this.#from.view(), letter: this.#letter.view(), to: this.#to.view() };
    const nameOf = (state: number) => `${modes[Math.floor(state / nodes.length)]}.${nodes[state % nodes.length]}`;
    return {
      automaton: buildAutomaton(letters.length, this.#initial, this.#final, transitions),
      letters,
      stateNames: (budget) => distinctNames(this.#final.length, nameOf, budget),
    };
  }
}
