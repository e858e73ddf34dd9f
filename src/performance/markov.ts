/** The long run of a finite Markov chain, exactly, by eliminating its states one by one. */

import type { Budget } from "../budget/budget";
import { commonDenominator, gcd, Value } from "../numbers/value";
import { range } from "../util/lists";

export interface Transition {
  readonly from: number;
  readonly to: number;
  readonly probability: Value;
  readonly gain: Value;
  readonly cost: Value;
}

/** A closed class of states. Within it, the gain per cost tends to `gain`/`cost` almost surely. */
export interface Outcome {
  /** One of its states. */
  readonly state: number;
  /** That the chain ends up in it. */
  readonly probability: Value;
  readonly gain: Value;
  readonly cost: Value;
}

/** The odds of each other state being the next, and the expected gain and cost, all times one positive number. */
interface Row {
  readonly odds: Map<number, bigint>;
  gain: bigint;
  cost: bigint;
}

const sumOf = (numbers: Iterable<bigint>) => [...numbers].reduce((a, b) => a + b, 0n);

class Chain {
  readonly rows: Row[];
  readonly sources: Set<number>[];

  constructor(
    states: number,
    readonly budget: Budget,
  ) {
    this.rows = range(states).map(() => ({ odds: new Map(), gain: 0n, cost: 0n }));
    this.sources = range(states).map(() => new Set());
  }

  /** A return to the same state only adds to its gain and cost. */
  link(from: number, to: number, odds: bigint): void {
    if (from === to) return;
    const row = this.rows[from].odds;
    row.set(to, (row.get(to) ?? 0n) + odds);
    this.sources[to].add(from);
  }

  /** Lets each transition into `state`, which must have a way out, lead on to where it goes next. */
  eliminate(state: number): void {
    const gone = this.rows[state];
    const total = sumOf(gone.odds.values());
    for (const source of this.sources[state]) {
      const row = this.rows[source];
      const into = row.odds.get(state) as bigint;
      row.odds.delete(state);
      for (const [to, odds] of row.odds) row.odds.set(to, odds * total);
      for (const [to, odds] of gone.odds) this.link(source, to, odds * into);
      row.gain = row.gain * total + gone.gain * into;
      row.cost = row.cost * total + gone.cost * into;
      this.#reduce(row);
    }
    for (const to of gone.odds.keys()) this.sources[to].delete(state);
  }

  #reduce(row: Row): void {
    const words = row.cost.toString(16).length >> 4;
    this.budget.spend((4 + words) * (row.odds.size + 8) + 16 * words * words);
    let divisor = gcd(row.cost, row.gain);
    for (const odds of row.odds.values()) divisor = gcd(odds, divisor);
    if (divisor <= 1n) return;
    for (const [to, odds] of row.odds) row.odds.set(to, odds / divisor);
    row.gain /= divisor;
    row.cost /= divisor;
  }
}

/** Where a chain that starts in state 0 can end up. Every state must be reachable and have transitions. */
export function outcomesOf(states: number, transitions: readonly Transition[], budget: Budget): Outcome[] {
  const scale = commonDenominator(transitions.map(({ probability }) => probability));
  const unit = commonDenominator(transitions.flatMap(({ gain, cost }) => [gain, cost]));
  const chain = new Chain(states + 1, budget);
  chain.link(states, 0, 1n);
  for (const { from, to, probability, gain, cost } of transitions) {
    const odds = probability.scaled(scale);
    chain.link(from, to, odds);
    chain.rows[from].gain += odds * gain.scaled(unit);
    chain.rows[from].cost += odds * cost.scaled(unit);
  }
  // States that join few others go first, which keeps the rows short.
  const waiting = new Set(range(states).reverse());
  for (let most = 1; waiting.size > 0; most = Math.ceil(most * 1.5)) {
    for (const state of waiting) {
      const { size } = chain.rows[state].odds;
      if (size * chain.sources[state].size > most) continue;
      if (size > 0) chain.eliminate(state);
      waiting.delete(state);
    }
  }
  const { odds } = chain.rows[states];
  const total = sumOf(odds.values());
  return Array.from(odds, ([state, own]) => {
    const { gain, cost } = chain.rows[state];
    return { state, probability: Value.of(own, total), gain: Value.of(gain), cost: Value.of(cost) };
  });
}
