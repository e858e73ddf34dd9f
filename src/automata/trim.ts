import { graphOf, reachable, spread } from "../graph/graph";
import { gather, IntList, positionsWhere } from "../util/lists";
import { type Automaton, sourcesOf } from "./automaton";

/** A part of an automaton. States and transitions keep their order. */
export interface Part {
  readonly automaton: Automaton;
  /** By state of the part: the state that it was. */
  readonly states: Int32Array;
  /** By transition of the part: the transition that it was. */
  readonly transitions: Int32Array;
}

/** 1 for each state from which a final state can be reached. O(states + transitions). */
function canAccept(automaton: Automaton): Uint8Array {
  const { stateCount, final, target } = automaton;
  return spread(graphOf(stateCount, target, sourcesOf(automaton)), final.map(Math.sign));
}

/** The states with a 1 in `keep`, and the transitions between them. O(states + transitions). */
function restrict(automaton: Automaton, keep: Uint8Array): Part {
  const states = positionsWhere(automaton.stateCount, (state) => keep[state] !== 0);
  const number = new Int32Array(automaton.stateCount);
  const offset = new Int32Array(states.length + 1);
  const final = new Uint8Array(states.length);
  const kept = new IntList(automaton.target.length);
  for (let i = 0; i < states.length; i++) {
    const state = states[i];
    number[state] = i;
    final[i] = automaton.final[state];
    for (let t = automaton.offset[state]; t < automaton.offset[state + 1]; t++) {
      if (keep[automaton.target[t]]) kept.push(t);
    }
    offset[i + 1] = kept.length;
  }
  const transitions = kept.view();
  const initial = automaton.initial.filter((state) => keep[state]).map((state) => number[state]);
  const letter = gather(automaton.letter, transitions);
  const target = gather(number, gather(automaton.target, transitions));
  const { letterCount } = automaton;
  const part = { stateCount: states.length, letterCount, initial, final, offset, letter, target };
  return { automaton: part, states, transitions };
}

/** The states that lie on a path from an initial state to a final one. O(states + transitions). */
export function trim(automaton: Automaton): Part {
  const useful = canAccept(automaton);
  const reached = reachable(automaton, automaton.initial);
  for (let state = 0; state < useful.length; state++) useful[state] &= reached[state];
  return restrict(automaton, useful);
}
