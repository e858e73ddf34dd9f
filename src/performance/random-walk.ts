/** The Markov chain that random letters make of a graph of states, and the rate at which it gains time. */

import type { Budget } from "../budget/budget";
import { graphOf, stronglyConnected } from "../graph/graph";
import { Value } from "../numbers/value";
import { gainBounds } from "./chain-bounds";
import { type ClosedSystem, quotient } from "./closed-system";
import { type Bounds, UNKNOWN } from "./figure";
import { outcomesOf, type Transition } from "./markov";
import type { StateGraph } from "./states/graph";

/** The expected rate, as bounds, and a bound on the rate of any closed class. */
export interface WalkRate extends Bounds {
  readonly most: Value;
}

/** Chains of up to this many states are solved in fractions at once. */
const SMALL = 200;
/** A larger one is too if that takes no more work than this for each transition, as a long ring does. */
const SPARSE_WORK = 150;

export const expectation = (probabilities: readonly Value[], of: (letter: number) => Value): Value =>
  probabilities.reduce((sum, chance, letter) => sum.plus(chance.times(of(letter))), Value.ZERO);

export class RandomWalk {
  readonly #transitions: readonly Transition[];
  readonly #component: Int32Array;
  /** By component: the largest that `shownAt` gives in it. */
  readonly #shown = new Map<number, Value>();

  /**
   * A closed class has its rate if `shownAt` is finite for some end in it and never ⊤. Otherwise it counts as ε or ⊤.
   * An arc of weight ε loses a finite time: that does no harm once, but makes the rate ε within a closed class.
   */
  constructor(
    readonly system: ClosedSystem,
    readonly probabilities: readonly Value[],
    readonly graph: StateGraph,
    shownAt: (end: StateGraph["ends"][number]) => Value,
  ) {
    this.#component = stronglyConnected(graphOf(graph.nodes, graph.from, graph.to)).component;
    for (const end of graph.ends) this.#shown.set(this.#component[end.node], shownAt(end).max(this.#shownIn(end.node)));
    for (const [arc, from] of graph.from.entries()) {
      const own = this.#component[from];
      if (graph.weight.isEpsilon(arc) && own === this.#component[graph.to[arc]]) this.#shown.delete(own);
    }
    this.#transitions = graph.actions.map(({ letter }, arc) => ({
      from: graph.from[arc],
      to: graph.to[arc],
      probability: probabilities[letter],
      gain: graph.weight.isEpsilon(arc) ? Value.ZERO : graph.weight.at(arc),
      cost: system.reward(letter),
    }));
  }

  /** Exact for a small or sparse chain, and else within bounds that are cheap. */
  rate(budget: Budget): WalkRate {
    if (this.graph.nodes <= SMALL) return this.exactRate(budget);
    const exact = budget.within(SPARSE_WORK * this.#transitions.length, (part) => this.exactRate(part));
    if (exact) return exact;
    const component = this.#component;
    const left = new Set(
      this.#transitions.flatMap(({ from, to }) => (component[from] === component[to] ? [] : component[from])),
    );
    const closed = this.#transitions.filter(({ from }) => !left.has(component[from]));
    const reward = expectation(this.probabilities, (letter) => this.system.reward(letter));
    if (reward.sign === 0 || !closed.every(({ from }) => this.#shownIn(from).isFinite))
      return { ...UNKNOWN, most: Value.TOP };
    const { lower, upper } = gainBounds(this.graph.nodes, closed, budget);
    return { lower: lower.dividedBy(reward), upper: upper.dividedBy(reward), most: upper.dividedBy(reward) };
  }

  exactRate(budget: Budget): WalkRate {
    let [mean, most] = [Value.ZERO, Value.EPSILON];
    for (const { state, probability, gain, cost } of outcomesOf(this.graph.nodes, this.#transitions, budget)) {
      const rate = this.#shownIn(state).isFinite ? quotient(gain, cost) : this.#shownIn(state);
      [mean, most] = [mean.plus(rate.times(probability)), most.max(rate)];
    }
    return { lower: mean, upper: mean, most };
  }

  #shownIn(node: number): Value {
    return this.#shown.get(this.#component[node]) ?? Value.EPSILON;
  }
}
