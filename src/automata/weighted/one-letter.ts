/** Comparing max-plus automata over one letter, whose series are in the end maxima of periodic lines. */

import type { Budget } from "../../budget/budget";
import { lcm } from "../../numbers/value";
import { range } from "../../util/lists";
import { sourcesOf } from "../automaton";
import { HeaviestPaths, heaviestCircuit } from "./heaviest";
import { Reader, type Vector } from "./vector";
import { trimmed, type Whole, type WholeAutomaton, WholeBuilder } from "./whole";

/**
 * The heaviest accepting paths through one state. That of n = k·`period` + r letters weighs `base[r]` + k·`gain`
 * from n = `start` on, and there is none where `base[r]` is undefined.
 */
interface Line {
  readonly start: number;
  readonly period: number;
  readonly gain: bigint;
  readonly base: readonly (bigint | undefined)[];
}

/** The paths of `automaton` that visit `state`, in a copy for before and one for after; or those that avoid it. */
function pathsAt(automaton: WholeAutomaton, state: number, which: "through" | "avoiding"): WholeAutomaton {
  const { stateCount, letter, target, weight, initialWeight, finalWeight } = automaton;
  const builder = new WholeBuilder(automaton);
  const entering = (to: number) => (to === state ? to + stateCount : to);
  for (let s = 0; s < stateCount; s++) {
    builder.initial(entering(s), initialWeight[s]);
    builder.final(which === "through" ? s + stateCount : s, finalWeight[s]);
  }
  sourcesOf(automaton).forEach((from, t) => {
    builder.transition(from, letter[t], entering(target[t]), weight[t]);
    builder.transition(from + stateCount, letter[t], target[t] + stateCount, weight[t]);
  });
  return trimmed(builder.build(2 * stateCount));
}

/** A copy of the states for each length modulo `period`, which gives up `gain` each time the length comes round. */
function byResidue(automaton: WholeAutomaton, period: number, gain: Whole, budget: Budget): WholeAutomaton {
  const { stateCount, letter, target, weight, initialWeight, finalWeight, units } = automaton;
  budget.spend(3 * period * (stateCount + target.length));
  units.requireRoom(2 * period * (stateCount + 1) + 4);
  const builder = new WholeBuilder(automaton);
  const sources = sourcesOf(automaton);
  for (const state of automaton.initial) builder.initial(state, initialWeight[state]);
  for (let residue = 0; residue < period; residue++) {
    const [here, next] = [residue * stateCount, ((residue + 1) % period) * stateCount];
    for (let state = 0; state < stateCount; state++) builder.final(here + state, finalWeight[state]);
    sources.forEach((from, t) => {
      builder.transition(here + from, letter[t], next + target[t], next === 0 ? weight[t] - gain : weight[t]);
    });
    budget.hold(here + stateCount);
  }
  return builder.build(period * stateCount);
}

/**
 * The line of `state`, which lies on `circuit`, a circuit of the largest mean. No path is above the line, and the
 * heaviest one of each residue stays on it by going round the circuit.
 */
function lineOf(automaton: WholeAutomaton, state: number, circuit: readonly number[], budget: Budget): Line {
  const period = circuit.length;
  const gain = circuit.reduce((sum, t) => sum + automaton.weight[t], automaton.units.zero);
  const through = pathsAt(automaton, state, "through");
  const paths = new HeaviestPaths(byResidue(through, period, gain, budget), budget);
  const best = range(period).map((r) => paths.endingIn(r * through.stateCount, (r + 1) * through.stateCount));
  const start = best.reduce((latest, path) => Math.max(latest, path?.word.length ?? 0), 0);
  return { start, period, gain: BigInt(gain), base: best.map((path) => path && BigInt(path.weight)) };
}

/** Lines whose maximum is the series, for words longer than the count of states. Nachtigall (1997), MMOR 46. */
function linesOf(automaton: WholeAutomaton, budget: Budget): Line[] {
  const lines: Line[] = [];
  for (let rest = automaton; ; ) {
    const { circuit } = heaviestCircuit(rest, budget);
    if (circuit.length === 0) return lines;
    const state = rest.target[circuit[0]];
    lines.push(lineOf(rest, state, circuit, budget));
    rest = pathsAt(rest, state, "avoiding");
  }
}

/** `line` at the lengths `first` + j·`step`, as value + j·slope. `step` is a multiple of its period. */
function along({ period, gain, base }: Line, first: bigint, step: bigint) {
  const value = base[Number(first % BigInt(period))];
  if (value === undefined) return undefined;
  return { value: value + (first / BigInt(period)) * gain, slope: (step / BigInt(period)) * gain };
}

/** The least of the lengths `first` + j·`step` at which `line` is above all of `others`. */
function firstAbove(line: Line, others: readonly Line[], first: bigint, step: bigint): bigint | undefined {
  const ours = along(line, first, step);
  if (!ours) return undefined;
  const theirs = others.flatMap((other) => along(other, first, step) ?? []);
  let j = 0n;
  for (const { value, slope } of theirs) {
    if (slope >= ours.slope || value < ours.value) continue;
    const overtakes = (value - ours.value) / (ours.slope - slope) + 1n;
    if (overtakes > j) j = overtakes;
  }
  const isAbove = theirs.every(({ value, slope }) => ours.value + j * ours.slope > value + j * slope);
  return isAbove ? first + j * step : undefined;
}

/** Whether `high` is nowhere below `low` from `start` on. */
function liesUnder(low: Line, high: Line, start: bigint, budget: Budget): boolean {
  const step = lcm(BigInt(low.period), BigInt(high.period));
  for (let first = start; first < start + step; first++) {
    budget.spend(40);
    if (firstAbove(low, [high], first, step) !== undefined) return false;
  }
  return true;
}

/**
 * The length of a word of `letter` to which `smaller` gives more weight than `larger` does; undefined if there is
 * none. Both are trim and have no other letter. The time does not depend on the weights, but may grow with the least
 * common multiple of the lengths of circuits.
 */
export function lengthAbove(
  smaller: WholeAutomaton,
  larger: WholeAutomaton,
  letter: number,
  budget: Budget,
): bigint | undefined {
  const readers = [smaller, larger].map((automaton) => new Reader(automaton, budget));
  let vectors: Vector[] = readers.map(({ start }) => start);
  let length = 0;
  const differsBefore = (end: number): boolean => {
    smaller.units.requireRoom(end + 2);
    for (; length < end; length++) {
      if (readers[0].output(vectors[0]) > readers[1].output(vectors[1])) return true;
      vectors = vectors.map((vector, side) => readers[side].after(vector, letter));
    }
    return false;
  };
  if (differsBefore(smaller.stateCount + larger.stateCount)) return BigInt(length);
  const [ours, theirs] = [smaller, larger].map((automaton) => linesOf(automaton, budget));
  if (differsBefore([...ours, ...theirs].reduce((latest, { start }) => Math.max(latest, start), 0)))
    return BigInt(length);

  const start = BigInt(length);
  let least: bigint | undefined;
  for (const line of ours) {
    if (theirs.some((other) => liesUnder(line, other, start, budget))) continue;
    const step = theirs.reduce((common, { period }) => lcm(common, BigInt(period)), BigInt(line.period));
    for (let first = start; first < start + step && (least === undefined || first < least); first++) {
      budget.spend(20 * (1 + theirs.length));
      const above = firstAbove(line, theirs, first, step);
      if (above !== undefined && (least === undefined || above < least)) least = above;
    }
  }
  return least;
}
