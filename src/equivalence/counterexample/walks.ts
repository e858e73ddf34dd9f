import { type Automaton, sourcesOf } from "../../automata/automaton";
import { type Groups, groupBy, shortestPath, stronglyConnected } from "../../graph/graph";
import { range } from "../../util/lists";

/** Towards the start of a word, or towards its end. */
export type Heading = "back" | "on";

/**
 * The graph of a trim automaton, with one more node for the outside. Its arcs are the transitions under their own
 * numbers, then an arc from the outside to each initial state, and then one from each final state to the outside.
 */
export class Walks {
  readonly outside: number;
  readonly count: number;
  /** By heading and arc: the node that it leads to. */
  readonly end: Record<Heading, Int32Array>;
  /** By heading and node: its arcs, and the first of a shortest way to the outside. */
  readonly #arcs: Record<Heading, Groups>;
  readonly #wayOut: Record<Heading, Int32Array>;
  readonly #component: Int32Array;

  constructor(readonly automaton: Automaton) {
    const { stateCount, initial, final, target } = automaton;
    const finals = range(stateCount).filter((state) => final[state]);
    const outside = (states: ArrayLike<number>) => new Array<number>(states.length).fill(stateCount);
    const from = Int32Array.from([...sourcesOf(automaton), ...outside(initial), ...finals]);
    const to = Int32Array.from([...target, ...initial, ...outside(finals)]);
    this.outside = stateCount;
    this.count = from.length;
    this.end = { back: from, on: to };
    this.#arcs = { back: groupBy(to, stateCount + 1), on: groupBy(from, stateCount + 1) };
    this.#wayOut = { back: this.#shortestWays("on"), on: this.#shortestWays("back") };
    this.#component = stronglyConnected(automaton).component;
  }

  arcsAt(node: number, heading: Heading): Int32Array {
    const { offset, order } = this.#arcs[heading];
    return order.subarray(offset[node], offset[node + 1]);
  }

  /** One letter for a transition, and none for the other arcs. */
  lettersOf(arc: number): number[] {
    return arc < this.automaton.letter.length ? [this.automaton.letter[arc]] : [];
  }

  /** In reading order: up to `free` arcs from `start` that `choose` picks, and a shortest way out. */
  arcsOut(start: number, heading: Heading, free: number, choose: (arcs: Int32Array) => number): number[] {
    const arcs: number[] = [];
    for (let node = start; node !== this.outside; node = this.end[heading][arcs[arcs.length - 1]]) {
      arcs.push(arcs.length < free ? choose(this.arcsAt(node, heading)) : this.#wayOut[heading][node]);
    }
    return heading === "on" ? arcs : arcs.reverse();
  }

  /** The letters of `arcsOut`. */
  walk(start: number, heading: Heading, free: number, choose: (arcs: Int32Array) => number): number[] {
    return this.arcsOut(start, heading, free, choose).flatMap((arc) => this.lettersOf(arc));
  }

  isOnCircuit(arc: number): boolean {
    return (
      arc < this.automaton.letter.length && this.#component[this.end.back[arc]] === this.#component[this.end.on[arc]]
    );
  }

  /** A circuit that begins with `first`, takes `free` arcs that `choose` picks, and then the shortest way. */
  circuitArcs(first: number, free: number, choose: (arcs: Int32Array) => number): number[] {
    const { automaton, end } = this;
    const arcs = [first];
    const reached = () => end.on[arcs[arcs.length - 1]];
    while (arcs.length <= free && reached() !== end.back[first]) {
      arcs.push(choose(this.arcsAt(reached(), "on").filter((arc) => this.isOnCircuit(arc))));
    }
    const rest = reached() === end.back[first] ? [] : (shortestPath(automaton, reached(), end.back[first]) ?? []);
    return arcs.concat(rest);
  }

  /** Breadth first from the outside: by node, the arc that reaches it. */
  #shortestWays(heading: Heading): Int32Array {
    const reachedBy = new Int32Array(this.outside + 1).fill(-1);
    const queue = [this.outside];
    for (const node of queue) {
      for (const arc of this.arcsAt(node, heading)) {
        const next = this.end[heading][arc];
        if (next === this.outside || reachedBy[next] >= 0) continue;
        reachedBy[next] = arc;
        queue.push(next);
      }
    }
    return reachedBy;
  }
}
