import { findPositiveCircuit } from "../../graph/cycles/positive";
import { groupBy } from "../../graph/graph";
import { zeroWhere } from "../../model/automaton";
import type { Nfa, Transitions } from "../../model/model";
import { Column, ColumnBuilder } from "../../numbers/column";
import { Value } from "../../numbers/value";
import { grouped, LIMITS } from "../../util/limits";
import { cached, gather, positionsWhere, range } from "../../util/lists";
import { counted, listed } from "../../util/text";
import { type Problems, WHOLE_FILE } from "./problems";
import { TransitionBuilder } from "./transitions";

/** The letter of a transition that reads none. */
export const EMPTY_MOVE = -1;

/** What people, other tools and some symbol tables call the empty move. */
export const LOOKS_EMPTY = /^(?:<?eps(?:ilon)?>?|[εϵ]|@0@|@_EPSILON_SYMBOL_@)$/i;

export interface Letters {
  readonly alphabet: readonly string[];
  /** By label: its position in the alphabet, or `EMPTY_MOVE`. */
  readonly letterOf: Int32Array;
}

/** The `labels` as letters, but for those that stand for an empty move. */
export function lettersOf(labels: readonly string[], empty: ReadonlySet<string>): Letters {
  const alphabet: string[] = [];
  const letterOf = Int32Array.from(labels, (label) => (empty.has(label) ? EMPTY_MOVE : alphabet.push(label) - 1));
  return { alphabet, letterOf };
}

interface Weighted {
  readonly states: readonly string[];
  readonly initial: Column;
  readonly final: Column;
  readonly transitions: Transitions;
  readonly weight: Column;
}

/** The heaviest paths of empty moves. */
class Closures {
  readonly #offset: Int32Array;
  readonly #target: Int32Array;
  readonly #weights: Value[];
  #work = 0;

  constructor(
    { states, transitions, weight }: Weighted,
    moves: Int32Array,
    readonly problems: Problems,
    gain: string,
  ) {
    this.spend(moves.length);
    const { offset, order } = groupBy(transitions.from, states.length, moves);
    const arcs = {
      from: gather(transitions.from, order),
      to: gather(transitions.to, order),
      weight: weight.select(order),
    };
    const circuit = findPositiveCircuit(states.length, arcs);
    if (circuit) {
      const through = listed(circuit.map((state) => states[state]));
      problems.fail(
        WHOLE_FILE,
        "EMPTY_CIRCUIT",
        `the empty moves through the states ${through} form a circuit of ${gain}`,
      );
    }
    [this.#offset, this.#target, this.#weights] = [offset, arcs.to, arcs.weight.toArray()];
  }

  leave(state: number): boolean {
    return this.#offset[state] < this.#offset[state + 1];
  }

  /** Extends `reached` along empty moves, by Bellman and Ford's method. */
  close(reached: Map<number, Value>): Map<number, Value> {
    const waiting = new Set(reached.keys());
    for (const state of waiting) {
      waiting.delete(state);
      for (let move = this.#offset[state]; move < this.#offset[state + 1]; move++) {
        this.spend(1);
        const [target, sum] = [this.#target[move], (reached.get(state) as Value).plus(this.#weights[move])];
        if (sum.compare(reached.get(target) ?? Value.EPSILON) <= 0) continue;
        reached.set(target, sum);
        waiting.add(target);
      }
    }
    return reached;
  }

  spend(arcs: number): void {
    this.#work += arcs;
    if (this.#work <= LIMITS.derivedArcs) return;
    this.problems.fail(
      WHOLE_FILE,
      "LIMIT",
      `removing the empty moves is past the limit of ${grouped(LIMITS.derivedArcs)} arcs`,
    );
  }
}

/**
 * An automaton that gives each word the same weight and has no empty moves. They are folded into the transition
 * before them, and not the one after, which in a back-off language model would copy every word to every state.
 * A circuit of them that gains weight is an error; `gain` is what the format calls that.
 */
export function withoutEmptyMoves(automaton: Weighted, problems: Problems, gain = "negative cost"): Weighted {
  const { states, initial, final, weight } = automaton;
  const { from, letter, to } = automaton.transitions;
  if (!letter.includes(EMPTY_MOVE)) return automaton;
  const moves = positionsWhere(letter.length, (t) => letter[t] === EMPTY_MOVE);
  const closures = new Closures(automaton, moves, problems, gain);
  const goesOn = Uint8Array.from(states, (_, state) => (final.isEpsilon(state) ? 0 : 1));
  const reading = positionsWhere(letter.length, (t) => letter[t] !== EMPTY_MOVE);
  for (const t of reading) goesOn[from[t]] = 1;

  const [transitions, weights] = [new TransitionBuilder(), new ColumnBuilder()];
  const ends = new Map<number, [number, Value][]>();
  const endsOf = (state: number) => [...closures.close(new Map([[state, Value.ZERO]]))].filter(([end]) => goesOn[end]);
  for (const t of reading) {
    if (!closures.leave(to[t])) {
      transitions.add(from[t], letter[t], to[t]);
      weights.pushFrom(weight, t);
      continue;
    }
    for (const [end, extra] of cached(ends, to[t], endsOf)) {
      closures.spend(1);
      transitions.add(from[t], letter[t], end);
      if (extra.sign === 0) weights.pushFrom(weight, t);
      else weights.push(weight.at(t).plus(extra));
    }
  }
  const starts = range(states.length).filter((state) => !initial.isEpsilon(state));
  const entered = closures.close(new Map(starts.map((state) => [state, initial.at(state)])));
  return {
    states,
    initial: Column.of(states.map((_, state) => (goesOn[state] && entered.get(state)) || Value.EPSILON)),
    final,
    transitions: transitions.build(),
    weight: weights.build(),
  };
}

/** The same for an automaton without weights. */
export function nfaWithoutEmptyMoves(
  { states, initial, final, transitions }: Pick<Nfa, "states" | "initial" | "final" | "transitions">,
  problems: Problems,
): Pick<Nfa, "initial" | "transitions"> {
  const weight = Column.filled(transitions.from.length, 0);
  const removed = withoutEmptyMoves(
    { states, initial: zeroWhere(initial), final: zeroWhere(final), transitions, weight },
    problems,
  );
  return {
    initial: initial.map((_, state) => (removed.initial.isEpsilon(state) ? 0 : 1)),
    transitions: removed.transitions,
  };
}

/** For the formats in which a user may not know that a label is an empty move. */
export function noteEmptyMoves({ letter }: Transitions, problems: Problems): void {
  if (!letter.includes(EMPTY_MOVE)) return;
  const count = letter.reduce((sum, each) => sum + (each === EMPTY_MOVE ? 1 : 0), 0);
  problems.note(WHOLE_FILE, "EMPTY_MOVES", `${counted(count, "empty move was", "empty moves were")} removed`);
}
