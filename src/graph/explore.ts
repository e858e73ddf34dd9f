import type { Budget } from "../budget/budget";
import { IntList } from "../util/lists";

/** Anything with states and labelled steps between them. States with the same key are the same. */
export interface TransitionSystem<State, Label> {
  readonly initial: Iterable<State>;
  successors(state: State): Iterable<readonly [Label, State]>;
  key(state: State): string;
}

/** What a breadth-first search has found. States are numbered in the order of their discovery. */
export class Exploration<State, Label> {
  readonly states: State[] = [];
  /** The number of each initial state, in the order given. */
  readonly initial: number[] = [];
  /** The first state that met the goal; −1 if none did, which means that every state was seen. */
  found = -1;
  readonly #numbers = new Map<string, number>();
  readonly #parent = new IntList();
  readonly #depth = new IntList();
  readonly #label: (Label | undefined)[] = [];

  /** The number of `state`, which is new if it equals the count of states before the call. */
  add(key: string, state: State, parent: number, label?: Label): number {
    const known = this.#numbers.get(key);
    if (known !== undefined) return known;
    this.#numbers.set(key, this.states.length);
    this.#parent.push(parent);
    this.#depth.push(parent < 0 ? 0 : this.depth(parent) + 1);
    this.#label.push(label);
    return this.states.push(state) - 1;
  }

  depth(state: number): number {
    return this.#depth.items[state];
  }

  /** The state from which `state` was first reached; −1 for an initial one. */
  parent(state: number): number {
    return this.#parent.items[state];
  }

  /** The labels of a shortest path from an initial state to `state`. */
  pathTo(state: number): Label[] {
    const labels: Label[] = [];
    for (let at = state; this.parent(at) >= 0; at = this.parent(at)) labels.push(this.#label[at] as Label);
    return labels.reverse();
  }
}

export interface Visitor<State, Label> {
  /** Ends the search at the first state for which it holds. */
  goal?(state: State): boolean;
  /** Sees every step, in the order of their sources. */
  step?(from: number, label: Label, to: number): void;
  /** Every state within `depth` steps has now been tested against the goal. */
  level?(depth: number): void;
  /** States at this depth are tested but not expanded. */
  readonly maxDepth?: number;
}

/** Breadth-first search. It throws `BudgetExceeded` and never returns a part of the states as if it were all. */
export function explore<State, Label>(
  system: TransitionSystem<State, Label>,
  budget: Budget,
  visitor: Visitor<State, Label> = {},
): Exploration<State, Label> {
  const result = new Exploration<State, Label>();
  const reach = (state: State, parent: number, label?: Label): number => {
    const key = system.key(state);
    const count = result.states.length;
    const number = result.add(key, state, parent, label);
    budget.spend(8 + (key.length >> 1));
    if (number === count) {
      budget.hold(count + 1);
      if (visitor.goal?.(state)) result.found = number;
    }
    return number;
  };
  for (const state of system.initial) {
    result.initial.push(reach(state, -1));
    if (result.found >= 0) return result;
  }
  for (let from = 0, depth = -1; from < result.states.length; from++) {
    if (result.depth(from) > depth) {
      depth++;
      visitor.level?.(depth);
      if (depth === visitor.maxDepth) break;
    }
    for (const [label, state] of system.successors(result.states[from])) {
      const to = reach(state, from, label);
      visitor.step?.(from, label, to);
      if (result.found >= 0) return result;
    }
  }
  return result;
}
