import { type Graph, groupBy } from "../graph/graph";
import type { Column } from "../numbers/column";
import { gather, lowerBound, positionsWhere } from "../util/lists";

/**
 * A finite automaton as one table by source and letter. The transitions out of state s are `offset[s]` up to
 * `offset[s + 1]`, sorted by letter and then by target, and no two are the same.
 */
export interface Automaton extends Graph {
  readonly stateCount: number;
  readonly letterCount: number;
  /** The initial states, in ascending order. */
  readonly initial: Int32Array;
  /** 1 for each final state. */
  readonly final: Uint8Array;
  readonly letter: Int32Array;
}

/** A max-plus automaton. The weights of its transitions, initial states and final states are finite. */
export interface WeightedAutomaton extends Automaton {
  readonly weight: Column;
  /** α by state: ε unless it is initial. */
  readonly initialWeight: Column;
  /** β by state: ε unless it is final. */
  readonly finalWeight: Column;
}

/** Transitions in any order, with repeats. */
export interface TransitionList {
  readonly from: Int32Array;
  readonly letter: Int32Array;
  readonly to: Int32Array;
}

/** The table of the transitions `among`, and which of them each entry is. Of parallel ones, `better` picks. */
export function tabulate(
  stateCount: number,
  letterCount: number,
  { from, letter, to }: TransitionList,
  among: Int32Array | undefined,
  better: (a: number, b: number) => number,
) {
  const byTarget = groupBy(to, stateCount, among).order;
  const { offset, order } = groupBy(from, stateCount, groupBy(letter, letterCount, byTarget).order);
  let count = 0;
  for (let state = 0, next = 0; state < stateCount; state++) {
    const first = count;
    for (; next < offset[state + 1]; next++) {
      const t = order[next];
      const last = count > first ? order[count - 1] : -1;
      if (last >= 0 && letter[t] === letter[last] && to[t] === to[last]) order[count - 1] = better(last, t);
      else order[count++] = t;
    }
    offset[state] = first;
  }
  offset[stateCount] = count;
  const kept = order.subarray(0, count);
  return { kept, table: { stateCount, letterCount, offset, letter: gather(letter, kept), target: gather(to, kept) } };
}

/** `initial` and `final` have a 1 for each such state. O(states + letters + transitions). */
export function buildAutomaton(
  letterCount: number,
  initial: Uint8Array,
  final: Uint8Array,
  transitions: TransitionList,
): Automaton {
  const { table } = tabulate(final.length, letterCount, transitions, undefined, (a) => a);
  return { ...table, initial: positionsWhere(initial.length, (state) => initial[state] !== 0), final };
}

/** Drops transitions of weight ε and keeps the heaviest of parallel ones. No weight may be ⊤. */
export function buildWeighted(
  letterCount: number,
  initialWeight: Column,
  finalWeight: Column,
  transitions: TransitionList,
  weight: Column,
): WeightedAutomaton {
  const stateCount = finalWeight.length;
  const present = weight.hasEpsilon ? positionsWhere(weight.length, (t) => !weight.isEpsilon(t)) : undefined;
  const heavier = (a: number, b: number) => (weight.at(a).compare(weight.at(b)) >= 0 ? a : b);
  const { kept, table } = tabulate(stateCount, letterCount, transitions, present, heavier);
  const final = new Uint8Array(stateCount);
  for (let state = 0; state < stateCount; state++) final[state] = finalWeight.isEpsilon(state) ? 0 : 1;
  const initial = positionsWhere(stateCount, (state) => !initialWeight.isEpsilon(state));
  return { ...table, initial, final, weight: weight.select(kept), initialWeight, finalWeight };
}

/** The first transition out of `state` whose letter is at least `wanted`; those on `wanted` follow it. */
export function firstTransition({ offset, letter }: Automaton, state: number, wanted: number): number {
  return lowerBound(letter, wanted, offset[state], offset[state + 1]);
}

/** Each transition's source. */
export function sourcesOf({ offset, target }: Graph): Int32Array {
  const from = new Int32Array(target.length);
  for (let state = 0; state + 1 < offset.length; state++) {
    for (let t = offset[state]; t < offset[state + 1]; t++) from[t] = state;
  }
  return from;
}

export const transitionsOf = (automaton: Automaton): TransitionList => ({
  from: sourcesOf(automaton),
  letter: automaton.letter,
  to: automaton.target,
});

/** 1 for each initial state. */
export function initialMarks({ stateCount, initial }: Automaton): Uint8Array {
  const marks = new Uint8Array(stateCount);
  for (const state of initial) marks[state] = 1;
  return marks;
}
