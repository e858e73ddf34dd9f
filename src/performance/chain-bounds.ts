/** Proved bounds on the long run of a Markov chain that is too large to solve in fractions. */

import type { Budget } from "../budget/budget";
import { Value } from "../numbers/value";
import type { Bounds } from "./figure";
import type { Transition } from "./markov";

const MOST_SWEEPS = 5000;
const PRECISION = 2 ** -42;
/** Transitions in doubles per unit of work, and work per transition in fractions. */
const SPEED = 16;
const EXACT_WORK = 12;

/** Biases under which the expected gain of a step is nearly the same in all states, by value iteration in doubles. */
function biasesOf(states: number, transitions: readonly Transition[], budget: Budget): Float64Array {
  const [from, to] = [
    Int32Array.from(transitions, (each) => each.from),
    Int32Array.from(transitions, (each) => each.to),
  ];
  const chance = Float64Array.from(transitions, ({ probability }) => probability.toNumber());
  const gain = Float64Array.from(transitions, (each) => each.gain.toNumber());
  const sweeps = Math.min(MOST_SWEEPS, (SPEED * budget.workLeft) / (3 * transitions.length));
  const [bias, step] = [new Float64Array(states), new Float64Array(states)];
  for (let sweep = 0; sweep < sweeps; sweep++) {
    budget.spend(transitions.length / SPEED);
    step.fill(0);
    for (let i = 0; i < from.length; i++) step[from[i]] += chance[i] * (gain[i] + bias[to[i]] - bias[from[i]]);
    let [least, most] = [Infinity, -Infinity];
    for (let i = 0; i < from.length; i++)
      [least, most] = [Math.min(least, step[from[i]]), Math.max(most, step[from[i]])];
    if (most - least <= PRECISION * Math.abs(most)) break;
    // Half a step, since a chain with a period would swing for ever.
    for (let state = 0; state < states; state++) bias[state] += (step[state] - least) / 2;
  }
  return bias;
}

/**
 * Bounds on the gain per step of a chain that stays among the sources of `transitions`. For any biases, it lies between
 * the least and the most that a state expects of its gain plus the change in bias. Doubles only propose the biases.
 */
export function gainBounds(states: number, transitions: readonly Transition[], budget: Budget): Bounds {
  const bias = Array.from(biasesOf(states, transitions, budget), (x) => Value.nearest(Number.isFinite(x) ? x : 0));
  budget.spend(EXACT_WORK * transitions.length);
  const expected = new Map<number, Value>();
  for (const { from, to, probability, gain } of transitions) {
    const own = probability.times(gain.plus(bias[to]).minus(bias[from]));
    expected.set(from, own.plus(expected.get(from) ?? Value.ZERO));
  }
  const all = [...expected.values()];
  return { lower: all.reduce((a, b) => a.min(b)), upper: all.reduce((a, b) => a.max(b)) };
}
