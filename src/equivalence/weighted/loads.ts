/**
 * A *load* of a max-plus automaton is what a state gains that has a loop on every letter, such as a machine that each
 * job keeps busy for a time. A weighted average of the loads of the larger automaton may be above the smaller one. If
 * none is, then some mix of the smaller one's circuits outgrows every load, and is likely to be a counterexample.
 */

import { firstTransition, sourcesOf } from "../../automata/automaton";
import { plainWord } from "../../automata/weighted/excess";
import type { Answer, Inequality } from "../../automata/weighted/inequality";
import { saturated } from "../../automata/weighted/reduce";
import { withoutEmptyWord } from "../../automata/weighted/restrict";
import { simulationFromStart } from "../../automata/weighted/simulation";
import { NONE, reversed, type Whole, type WholeAutomaton } from "../../automata/weighted/whole";
import type { Budget } from "../../budget/budget";
import { balancedWord, type CircuitMix, countsOf, solveCircuitGame } from "../../maxplus/circuit-game";
import { Value } from "../../numbers/value";
import { range } from "../../util/lists";
import { NestedRefuter, type NestedWord } from "../counterexample/nested-words";
import { Walks } from "../counterexample/walks";
import { methodOf } from "./methods";

/** By letter. */
type Load = readonly Whole[];

const MOST_STATES = 100;
const MOST_LOADS = 24;
/** The proportions of a mix are rounded so that one round of it has about this many circuits at most. */
const LONGEST_ROUND = 5000;
const OPEN: Answer = { kind: "open" };

/** The distinct loads of `larger` on the letters that `smaller` has. */
function loadsOf({ smaller, larger }: Inequality): Load[] {
  const { offset, letter, target, weight, units } = larger;
  const used = new Set(smaller.letter);
  const loopOf = (state: number, on: number) => {
    for (let t = firstTransition(larger, state, on); t < offset[state + 1] && letter[t] === on; t++) {
      if (target[t] === state) return weight[t];
    }
    return NONE;
  };
  const loads = range(larger.stateCount)
    .map((state) => range(larger.letterCount).map((on) => (used.has(on) ? loopOf(state, on) : units.zero)))
    .filter((load) => !load.includes(NONE));
  return [...new Map(loads.map((load) => [load.join(), load])).values()];
}

/** The most by which `low` can outweigh `high`, as far as a simulation shows; ⊤ if there is none. */
function leadOver(low: WholeAutomaton, high: WholeAutomaton, budget: Budget): Value {
  const { partners } = simulationFromStart(low, high, budget);
  const leadFrom = (p: number) =>
    partners[p]
      .filter(({ state }) => high.initialWeight[state] !== NONE)
      .map(({ state, offset }) => low.units.toValue(low.initialWeight[p] + offset - high.initialWeight[state]))
      .reduce((a, b) => a.min(b), Value.TOP);
  return Array.from(low.initial, leadFrom).reduce((a, b) => a.max(b));
}

/** For each load, a constant by which it is never more above `larger`, on the words of `smaller`; or ⊤. */
function leadsOf({ smaller, larger }: Inequality, loads: readonly Load[], budget: Budget): Value[] {
  const atZero = (list: readonly Whole[]) => list.map((weight) => (weight === NONE ? weight : smaller.units.zero));
  const [initialWeight, finalWeight] = [smaller.initialWeight, smaller.finalWeight].map(atZero);
  // A machine in the middle of a line has to be reached, and then its time has to reach the output.
  const withEnds = reversed(saturated(reversed(withoutEmptyWord(larger)), budget));
  return loads.map((load) => {
    const low = { ...smaller, initialWeight, finalWeight, weight: Array.from(smaller.letter, (on) => load[on]) };
    return leadOver(low, larger, budget)
      .min(leadOver(reversed(low), reversed(larger), budget))
      .min(leadOver(low, withEnds, budget));
  });
}

/** By transition of `smaller`: how much more `load` gains. */
const gainsOver = ({ weight, letter, units }: WholeAutomaton, load: Load): Value[] =>
  weight.map((own, t) => units.toValue(load[letter[t]] - own));

/** Through the node for the outside, each accepting path is a circuit too. So none of those may be below 0. */
function isBelowAverage(inequality: Inequality, loads: readonly Load[], budget: Budget): boolean {
  const { smaller } = inequality;
  const { units, initialWeight, finalWeight } = smaller;
  const lossesOf = (weights: readonly Whole[]) =>
    weights.filter((weight) => weight !== NONE).map((weight) => units.toValue(weight).negated());
  const gains = leadsOf(inequality, loads, budget).flatMap((lead, i) => {
    const atStart = lossesOf(initialWeight).map((loss) => loss.minus(lead));
    return lead.isFinite ? [[...gainsOver(smaller, loads[i]), ...atStart, ...lossesOf(finalWeight)]] : [];
  });
  if (gains.length === 0) return false;
  const { outside, end } = new Walks(smaller);
  const mix = solveCircuitGame({ nodes: outside + 1, from: end.back, to: end.on }, gains, () => Value.ONE, budget);
  return mix !== undefined && mix.value.sign >= 0;
}

/** Words that have the circuits in the proportions of the mix, evenly spread or in blocks; none unless they meet. */
function wordsOf(smaller: WholeAutomaton, { circuits }: CircuitMix, budget: Budget): NestedWord[] {
  const walks = new Walks(smaller);
  const sources = circuits.map(({ arcs }) => arcs.map((arc) => walks.end.back[arc]));
  const base = sources[0].find((state) => sources.every((own) => own.includes(state)));
  if (base === undefined) return [];
  const bodies = circuits.map(({ arcs }, i) => {
    const first = sources[i].indexOf(base);
    return [...arcs.slice(first), ...arcs.slice(0, first)].map((arc) => smaller.letter[arc]);
  });
  const frequencies = circuits.map(({ frequency }) => frequency);
  const exact = countsOf(frequencies);
  const isShort = exact.reduce((a, b) => a + b) <= LONGEST_ROUND;
  const counts = isShort ? exact : frequencies.map((frequency) => Math.ceil(frequency.toNumber() * LONGEST_ROUND));
  const blocks = bodies
    .map((body, i) => ({ body: range(counts[i]).flatMap(() => body), exponent: 0 }))
    .sort((a, b) => a.body[0] - b.body[0]);
  const spread = { body: balancedWord(counts, budget).flatMap((i) => bodies[i]), exponent: 0 };
  const [prefix, suffix] = (["back", "on"] as const).map((heading) => walks.walk(base, heading, 0, ([arc]) => arc));
  return [[spread], blocks, blocks.toReversed()].map((middle) => [...prefix, ...middle, ...suffix]);
}

export const LOADS = methodOf("a linear programme over the loads", (inequality, budget, { upTo }) => {
  const { smaller, larger } = inequality;
  if (smaller.stateCount === 0 || larger.stateCount > MOST_STATES) return OPEN;
  budget.spend(larger.stateCount * larger.letterCount + smaller.target.length);
  const loads = loadsOf(inequality);
  if (loads.length < 2 || loads.length > MOST_LOADS) return OPEN;
  const graph = { nodes: smaller.stateCount, from: sourcesOf(smaller), to: smaller.target };
  const gains = loads.map((load) => gainsOver(smaller, load));
  const mix = solveCircuitGame(graph, gains, () => Value.ONE, budget);
  if (!mix) return OPEN;
  if (mix.value.sign >= 0) return isBelowAverage(inequality, loads, budget) ? { kind: "holds" } : OPEN;
  if (smaller.stateCount > MOST_STATES) return OPEN;
  const refuter = new NestedRefuter(smaller, larger);
  for (const word of wordsOf(smaller, mix, budget)) {
    const letters = refuter.pumped(word, upTo, budget);
    if (letters) return { kind: "fails", word: plainWord(letters) };
  }
  return OPEN;
});
