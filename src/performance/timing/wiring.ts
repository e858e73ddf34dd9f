/** Turns the functions of a machine into nodes that take a maximum or a minimum, and arcs that add a constant. */

import type { Term } from "../../expression/term";
import type { Arcs } from "../../graph/arcs";
import type { Fn, LinearTerm } from "../../machine/machine";
import { ColumnBuilder } from "../../numbers/column";
import { Value } from "../../numbers/value";
import { IntList, range } from "../../util/lists";

/** The value that `node` had `lag` steps before, plus `offset`. Those steps take the control edge `turn`. */
export interface Reading {
  readonly node: number;
  readonly lag: number;
  readonly turn: number;
  readonly offset: Value;
}

/** A quantity about which nothing is known, such as a sum of two variables. */
const WILD = "wild";

export type Signal = Value | Reading | typeof WILD;

export const readingOf = (node: number, lag = 0, turn = -1): Reading => ({ node, lag, turn, offset: Value.ZERO });

/** What a function reads. */
export interface Sources {
  state(variable: number, lag: number): Signal;
  /** Set if `state(i, n)` is always this reading, i nodes further on and with n times its lag. */
  readonly first?: Reading;
  input(input: number): Signal;
  /** A reading that is 0 at all times, to which finite constants are tied. */
  origin(): Reading;
}

const isReading = (signal: Signal): signal is Reading => signal !== WILD && !(signal instanceof Value);

export class Wiring {
  readonly from: IntList;
  readonly to: IntList;
  readonly lag: IntList;
  readonly turn: IntList;
  readonly weight: ColumnBuilder;
  /** The nodes that take the minimum of their arcs. */
  readonly minima: number[] = [];
  /** The nodes that something wild flows into. */
  readonly wild: number[] = [];
  /** Whether nothing had to be taken as wild. */
  faithful = true;

  /** `finiteReadings` says that every reading is finite. Otherwise it may be ε as well, and ⊤ is wild. */
  constructor(
    public nodes: number,
    readonly finiteReadings: boolean,
    capacity: number,
  ) {
    [this.from, this.to, this.lag, this.turn] = range(4).map(() => new IntList(capacity));
    this.weight = new ColumnBuilder(capacity);
  }

  /** Lets `signal` flow into `node`. */
  connect(signal: Signal, node: number, sources: Sources): void {
    if (signal === WILD || (signal === Value.TOP && !this.finiteReadings)) {
      this.faithful = false;
      this.wild.push(node);
    } else if (isReading(signal)) {
      this.#add(signal, node);
      this.weight.push(signal.offset);
    } else if (signal.isFinite) {
      this.connect({ ...sources.origin(), offset: signal }, node, sources);
    }
  }

  /** Lets each row of `fn` flow into its node. The arcs of `A0` are left to the caller. */
  connectRows(fn: Fn, sources: Sources, nodeOf: (row: number) => number): void {
    if (fn.kind === "matrices" && fn.terms.length === 1) {
      this.connectState(fn.terms[0].state, sources, nodeOf);
      this.#connectMatrix(fn.terms[0].input, sources.input, nodeOf, sources);
      return;
    }
    for (const [row, signal] of this.rows(fn, sources).entries()) this.connect(signal, nodeOf(row), sources);
  }

  /** Lets the product of `arcs` and the state flow into the node of each row. */
  connectState(arcs: Arcs, sources: Sources, nodeOf: (row: number) => number): void {
    const { first } = sources;
    if (!first || arcs.weight.hasTop) {
      this.#connectMatrix(arcs, sources.state, nodeOf, sources);
      return;
    }
    const { length } = arcs.from;
    const [from, to, lag] = [this.from, this.to, this.lag].map((list) => list.extend(length));
    this.turn.extend(length).fill(first.turn);
    this.weight.pushAll(arcs.weight);
    if (arcs.lag && first.lag > 0) lag.set(arcs.lag);
    else lag.fill(first.lag);
    for (let arc = 0; arc < length; arc++) {
      from[arc] = first.node + arcs.from[arc];
      to[arc] = nodeOf(arcs.to[arc]);
    }
  }

  #connectMatrix(
    { from, to, lag, weight }: Arcs,
    read: (column: number, lag: number) => Signal,
    nodeOf: (row: number) => number,
    sources: Sources,
  ): void {
    for (let arc = 0; arc < from.length; arc++) {
      const signal = read(from[arc], lag ? lag[arc] : 1);
      if (isReading(signal) && signal.offset === Value.ZERO && !weight.isTop(arc)) {
        this.#add(signal, nodeOf(to[arc]));
        this.weight.pushFrom(weight, arc);
      } else {
        this.connect(this.#sum([signal, weight.at(arc)]), nodeOf(to[arc]), sources);
      }
    }
  }

  rows(fn: Fn, sources: Sources): Signal[] {
    if (fn.kind === "matrices") {
      const terms = fn.terms.map((term) => this.#product(term, fn.rows, sources));
      const across = (row: number) => terms.map((rows) => rows[row]);
      return range(fn.rows).map((row) => this.combine("min", across(row), sources));
    }
    const next = new Array<Signal>(fn.rows);
    for (const row of fn.order) next[row] = this.term(fn.terms[row], sources, next);
    return next;
  }

  term(term: Term, sources: Sources, next: readonly Signal[] = []): Signal {
    switch (term.op) {
      case "constant":
        return term.value;
      case "state":
        return sources.state(term.past?.variable ?? term.index, term.past?.lag ?? 1);
      case "next":
        return next[term.index];
      case "input":
        return sources.input(term.index);
      case "scale": {
        const arg = term.factor.sign === 0 ? Value.ZERO : this.term(term.arg, sources, next);
        return arg instanceof Value ? arg.times(term.factor) : this.#giveUp();
      }
      default: {
        const args = term.args.map((arg) => this.term(arg, sources, next));
        return term.op === "sum" ? this.#sum(args) : this.combine(term.op, args, sources);
      }
    }
  }

  /** The maximum or minimum of `signals`. A minimum is at most its parts that are not wild. */
  combine(op: "max" | "min", signals: readonly Signal[], sources: Sources): Signal {
    const [neutral, absorbing] = op === "max" ? [Value.EPSILON, Value.TOP] : [Value.TOP, Value.EPSILON];
    const constant = signals.filter((signal) => signal instanceof Value).reduce((a, b) => a[op](b), neutral);
    if (constant === absorbing) return constant;
    const parts: Signal[] = signals.filter(isReading);
    if (constant !== neutral) parts.push(constant);
    if (signals.includes(WILD) && (op === "max" || parts.length === 0)) return WILD;
    // Were a constant taken for the minimum of itself and something wild, scaling would turn the bound around.
    if (parts.length <= 1 && !signals.includes(WILD)) return parts[0] ?? neutral;
    const node = this.nodes++;
    if (op === "min") this.minima.push(node);
    for (const part of parts) this.connect(part, node, sources);
    return readingOf(node);
  }

  #product({ state, input }: LinearTerm, rows: number, sources: Sources): Signal[] {
    const parts = range(rows).map((): Signal[] => []);
    for (const [{ from, to, lag, weight }, read] of [
      [state, sources.state],
      [input, sources.input],
    ] as const) {
      for (const [arc, row] of to.entries()) {
        parts[row].push(this.#sum([read(from[arc], lag?.[arc] ?? 1), weight.at(arc)]));
      }
    }
    return parts.map((signals) => this.combine("max", signals, sources));
  }

  #sum(signals: readonly Signal[]): Signal {
    const constant = signals.filter((signal) => signal instanceof Value).reduce((a, b) => a.plus(b), Value.ZERO);
    const [part, ...more] = signals.filter((signal) => !(signal instanceof Value));
    if (part === undefined || constant.isEpsilon) return constant;
    if (more.length > 0 || !isReading(part)) return this.#giveUp();
    if (constant.isTop) return this.finiteReadings && this.faithful ? constant : this.#giveUp();
    return { ...part, offset: part.offset.plus(constant) };
  }

  #giveUp(): Signal {
    this.faithful = false;
    return WILD;
  }

  #add({ node, lag, turn }: Reading, into: number): void {
    this.from.push(node);
    this.to.push(into);
    this.lag.push(lag);
    this.turn.push(turn);
  }
}
