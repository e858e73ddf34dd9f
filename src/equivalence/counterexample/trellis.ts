import { firstTransition } from "../../automata/automaton";
import type { WholeAutomaton } from "../../automata/weighted/whole";
import type { Budget } from "../../budget/budget";

/**
 * The trellis of the Viterbi algorithm: all paths of an automaton on one word, in doubles.
 * A node is a state after some letters, and a link is a
 * transition between two nodes. Reading costs as much as there are links, however large the automaton is.
 */
export class Trellis {
  readonly weight: Float64Array;
  readonly initialWeight: Float64Array;
  readonly finalWeight: Float64Array;
  /** By node: its state, and the heaviest path to it. */
  readonly #state: number[] = [];
  readonly #value: number[] = [];
  #nodes = 0;
  /** The first node of the last level. */
  #front = 0;
  /** By state: its latest node, which may be long gone. */
  readonly #nodeOf: Int32Array;
  /** Three entries for each link: its transition, and the nodes that it leaves and enters. */
  readonly #links: number[] = [];
  #linkEntries = 0;
  /** By letter read: where its links end. */
  readonly #levelEnds: number[] = [];

  constructor(readonly automaton: WholeAutomaton) {
    const doubles = (wholes: readonly number[]) => Float64Array.from(wholes, Number);
    this.weight = doubles(automaton.weight);
    this.initialWeight = doubles(automaton.initialWeight);
    this.finalWeight = doubles(automaton.finalWeight);
    this.#nodeOf = new Int32Array(automaton.stateCount);
  }

  start(): void {
    this.#nodes = this.#front = this.#linkEntries = this.#levelEnds.length = 0;
    for (const state of this.automaton.initial) this.#create(state, this.initialWeight[state]);
  }

  step(wanted: number, budget: Budget): void {
    const { automaton, weight } = this;
    const { offset, letter, target } = automaton;
    const [states, values, links] = [this.#state, this.#value, this.#links];
    const [first, end, entries] = [this.#front, this.#nodes, this.#linkEntries];
    let entry = entries;
    this.#front = end;
    for (let from = first; from < end; from++) {
      const last = offset[states[from] + 1];
      for (let t = firstTransition(automaton, states[from], wanted); t < last && letter[t] === wanted; t++) {
        const value = values[from] + weight[t];
        let to = this.#frontNode(target[t]);
        if (to < 0) to = this.#create(target[t], value);
        else if (value > values[to]) values[to] = value;
        links[entry++] = t;
        links[entry++] = from;
        links[entry++] = to;
      }
    }
    this.#levelEnds.push(entry);
    this.#linkEntries = entry;
    budget.spend(2 + end - first + ((entry - entries) >> 2));
  }

  /** Starts over, and reads `word`. */
  read(word: readonly number[], budget: Budget): void {
    this.start();
    for (const letter of word) this.step(letter, budget);
  }

  /** Drops all but the last level, so that a long word takes no memory. */
  forget(): void {
    const [first, end] = [this.#front, this.#nodes];
    this.#nodes = this.#front = this.#linkEntries = this.#levelEnds.length = 0;
    for (let node = first; node < end; node++) this.#create(this.#state[node], this.#value[node]);
  }

  /** The heaviest path to `state` on the letters so far. */
  valueAt(state: number): number {
    const node = this.#frontNode(state);
    return node < 0 ? -Infinity : this.#value[node];
  }

  /** The heaviest path on the letters so far, if it goes on with `rest(state)`. */
  total(rest = (state: number) => this.finalWeight[state]): number {
    let total = -Infinity;
    for (let node = this.#front; node < this.#nodes; node++)
      total = Math.max(total, this.#value[node] + rest(this.#state[node]));
    return total;
  }

  /** Reports the heaviest accepting path through each link, and from each initial state. */
  through(
    onLink: (transition: number, position: number, weight: number) => void,
    onStart: (state: number, weight: number) => void,
  ): void {
    const [links, values] = [this.#links, this.#value];
    const rest = new Array<number>(this.#nodes).fill(-Infinity);
    for (let node = this.#front; node < this.#nodes; node++) rest[node] = this.finalWeight[this.#state[node]];
    for (let position = this.#levelEnds.length - 1; position >= 0; position--) {
      for (
        let entry = position > 0 ? this.#levelEnds[position - 1] : 0;
        entry < this.#levelEnds[position];
        entry += 3
      ) {
        const onward = this.weight[links[entry]] + rest[links[entry + 2]];
        if (onward === -Infinity) continue;
        const from = links[entry + 1];
        if (onward > rest[from]) rest[from] = onward;
        onLink(links[entry], position, values[from] + onward);
      }
    }
    for (const [node, state] of this.automaton.initial.entries()) onStart(state, values[node] + rest[node]);
  }

  #frontNode(state: number): number {
    const node = this.#nodeOf[state];
    return node >= this.#front && node < this.#nodes && this.#state[node] === state ? node : -1;
  }

  #create(state: number, value: number): number {
    this.#state[this.#nodes] = state;
    this.#value[this.#nodes] = value;
    this.#nodeOf[state] = this.#nodes;
    return this.#nodes++;
  }
}
