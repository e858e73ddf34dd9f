/** Which orders of the letters the modes allow, as under a supervisor. Conditions on numbers are left open. */

import type { Budget } from "../../budget/budget";
import { cached, range } from "../../util/lists";

/** 1 for each state of a set. */
export type States = Uint8Array;

/** By state: the letter and the other end of each of its arcs, in a row. */
type Arcs = readonly (readonly number[])[];

/** The ends of a gap, as bits. */
export const FIRST = 1;
export const LAST = 2;

export class Orders {
  /** The operations of one call of `possible`. */
  readonly work: number;

  constructor(
    readonly initial: States,
    readonly final: States,
    readonly outgoing: Arcs,
    readonly incoming: Arcs,
  ) {
    this.work = 2 * outgoing.reduce((sum, { length }) => sum + length, 100);
  }

  after(states: States, letter: number, arcs = this.outgoing): States {
    const next = new Uint8Array(states.length);
    for (let state = 0; state < states.length; state++) {
      if (!states[state]) continue;
      const own = arcs[state];
      for (let i = 0; i < own.length; i += 2) if (own[i] === letter) next[own[i + 1]] = 1;
    }
    return next;
  }

  before(states: States, letter: number): States {
    return this.after(states, letter, this.incoming);
  }

  allows(word: readonly number[]): boolean {
    const ends = word.reduce((states, letter) => this.after(states, letter), this.initial);
    return ends.some((isIn, state) => isIn && this.final[state]);
  }

  /**
   * By letter: the ends at which it may come, on a path from `from` to `to` that has only the
   * letters which are `left`. Undefined if one of these is on no such path.
   */
  possible(from: States, to: States, left: Int32Array): Uint8Array | undefined {
    const [reached, reaching] = [spread(from, this.outgoing, left), spread(to, this.incoming, left)];
    const [ends, isUsed] = [new Uint8Array(left.length), new Uint8Array(left.length)];
    for (let state = 0; state < from.length; state++) {
      if (!reached[state]) continue;
      const own = this.outgoing[state];
      for (let i = 0; i < own.length; i += 2) {
        if (!reaching[own[i + 1]]) continue;
        isUsed[own[i]] = 1;
        ends[own[i]] |= FIRST * from[state] + LAST * to[own[i + 1]];
      }
    }
    return left.every((count, letter) => count === 0 || isUsed[letter]) ? ends : undefined;
  }
}

function spread(start: States, arcs: Arcs, left: Int32Array): States {
  const reached = start.slice();
  const queue: number[] = [];
  for (let state = 0; state < start.length; state++) if (start[state]) queue.push(state);
  for (const state of queue) {
    const own = arcs[state];
    for (let i = 0; i < own.length; i += 2) {
      if (left[own[i]] === 0 || reached[own[i + 1]]) continue;
      reached[own[i + 1]] = 1;
      queue.push(own[i + 1]);
    }
  }
  return reached;
}

export interface ControlGraph {
  readonly initial: readonly number[];
  /** By state: whether a word may end in it. */
  readonly isFinal: readonly boolean[];
  /** By letter of the mix. */
  readonly edges: readonly (readonly { readonly from: number; readonly to: number }[])[];
}

/** The graph with its bisimilar states merged; undefined if it allows every order. */
export function ordersOf({ initial, isFinal, edges }: ControlGraph, budget: Budget): Orders | undefined {
  const steps = isFinal.map((): (readonly [letter: number, to: number])[] => []);
  for (const [letter, own] of edges.entries()) for (const { from, to } of own) steps[from].push([letter, to]);
  let block = isFinal.map(Number);
  const arcsOf = (state: number) => [...new Set(steps[state].map(([letter, to]) => block[to] * edges.length + letter))];
  let count = 0;
  for (let before = -1; count > before; ) {
    const numbers = new Map<string, number>();
    block = block.map((own, state) => {
      budget.spend(1 + steps[state].length);
      return cached(numbers, `${own};${arcsOf(state).sort((a, b) => a - b)}`, () => numbers.size);
    });
    [before, count] = [count, numbers.size];
  }
  const [outgoing, incoming] = [0, 1].map(() => range(count).map((): number[] => []));
  const [first, last] = [new Uint8Array(count), new Uint8Array(count)];
  for (const state of initial) first[block[state]] = 1;
  for (const [own, state] of new Map(block.map((own, state) => [own, state]))) {
    last[own] = Number(isFinal[state]);
    for (const arc of arcsOf(state)) {
      const [letter, to] = [arc % edges.length, Math.floor(arc / edges.length)];
      outgoing[own].push(letter, to);
      incoming[to].push(letter, own);
    }
  }
  const isFree = count === 1 && last[0] === 1 && outgoing[0].length === 2 * edges.length;
  return isFree ? undefined : new Orders(first, last, outgoing, incoming);
}
