/** Automata made from others by renaming and turning their parts. Each takes O(states + letters + transitions). */
import { gather, positionsWhere } from "../util/lists";
import {
  type Automaton,
  buildAutomaton,
  initialMarks,
  sourcesOf,
  type TransitionList,
  transitionsOf,
} from "./automaton";

const turned = (automaton: Automaton): TransitionList => ({
  from: automaton.target,
  letter: automaton.letter,
  to: sourcesOf(automaton),
});

/** Accepts the words of `automaton` read backwards. States keep their numbers. */
export const reverse = (automaton: Automaton): Automaton =>
  buildAutomaton(automaton.letterCount, automaton.final, initialMarks(automaton), turned(automaton));

/** The same automaton over another alphabet, in which its letter a is `letterOf[a]`. */
export function relabel(automaton: Automaton, letterOf: Int32Array, letterCount: number): Automaton {
  if (letterOf.every((letter, old) => letter === old)) return { ...automaton, letterCount };
  const transitions = { ...transitionsOf(automaton), letter: gather(letterOf, automaton.letter) };
  return buildAutomaton(letterCount, initialMarks(automaton), automaton.final, transitions);
}

function joined(first: Int32Array, second: Int32Array, shift: number): Int32Array {
  const both = new Int32Array(first.length + second.length);
  both.set(first);
  for (let i = 0; i < second.length; i++) both[first.length + i] = second[i] + shift;
  return both;
}

/** Two automata over one alphabet as one: the states of `left`, and then those of `right`. */
export function sideBySide(left: Automaton, right: Automaton): Automaton {
  const final = new Uint8Array(left.stateCount + right.stateCount);
  final.set(left.final);
  final.set(right.final, left.stateCount);
  return {
    stateCount: final.length,
    letterCount: left.letterCount,
    initial: joined(left.initial, right.initial, left.stateCount),
    final,
    offset: joined(left.offset, right.offset.subarray(1), left.target.length),
    letter: joined(left.letter, right.letter, 0),
    target: joined(left.target, right.target, left.stateCount),
  };
}

/** The same words, but with the empty word if `accepted`, and else without. It has one more state. */
export function withEmptyWord(automaton: Automaton, accepted: boolean): Automaton {
  const { stateCount: start, letterCount } = automaton;
  const [initial, final] = [new Uint8Array(start + 1), new Uint8Array(start + 1)];
  final.set(automaton.final);
  [initial[start], final[start]] = [1, +accepted];
  const { from, letter, to } = transitionsOf(automaton);
  const wasInitial = initialMarks(automaton);
  const first = positionsWhere(from.length, (t) => wasInitial[from[t]] !== 0);
  return buildAutomaton(letterCount, initial, final, {
    from: joined(from, new Int32Array(first.length), start),
    letter: joined(letter, gather(letter, first), 0),
    to: joined(to, gather(to, first), 0),
  });
}

/** Merges the states of each class. A class is initial or final if one of its states is. */
export function quotient(automaton: Automaton, classOf: Int32Array, classCount: number): Automaton {
  const [initial, final] = [new Uint8Array(classCount), new Uint8Array(classCount)];
  for (const state of automaton.initial) initial[classOf[state]] = 1;
  for (let state = 0; state < automaton.stateCount; state++) final[classOf[state]] |= automaton.final[state];
  const { from, letter, to } = transitionsOf(automaton);
  const transitions = { from: gather(classOf, from), letter, to: gather(classOf, to) };
  return buildAutomaton(automaton.letterCount, initial, final, transitions);
}
