/** Turns the functions of a machine into nodes that take a maximum or a minimum, and arcs that add a constant. */

import type { Term } from "../../expression/term";
import type { Arcs } from "../../graph/arcs";
import type { Fn, LinearTerm } from "../../machine/machine";
import { ColumnBuilder } from "../../numbers/column";
import { totalOf, Value } from "../../numbers/value";
import { IntList, range } from "../../util/lists";

/** The value that `node` had `lag` steps before, plus `offset`. Those steps take the control edge `action`. */
export interface Reading {
  readonly node: number;
  readonly lag: number;
  readonly action: number;
  readonly offset: Value;
}

/** A quantity about which nothing is known, such as a sum of two variables. */
const OPAQUE = "opaque";

export type Operand = Value | Reading | typeof OPAQUE;

export const readingOf = (node: number, lag = 0, action = -1): Reading => ({ node, lag, action, offset: Value.ZERO });

/** What a function reads. */
export interface Sources {
  state(variable: number, lag: number): Operand;
  /** Set if `state(i, n)` is always this reading, i nodes further on and with n times its lag. */
  readonly first?: Reading;
  input(input: number): Operand;
  /** A reading that is 0 at all times, to which finite constants are tied. */
  origin(): Reading;
}

const isReading = (operand: Operand): operand is Reading => operand !== OPAQUE && !(operand instanceof Value);

export class DependencyGraph {
  readonly from: IntList;
  readonly to: IntList;
  readonly lag: IntList;
  readonly action: IntList;
  readonly weight: ColumnBuilder;
  /** The nodes that take the minimum of their arcs. */
  readonly minima: number[] = [];
  /** The nodes that something opaque flows into. */
  readonly opaque: number[] = [];
  /** Whether nothing had to be taken as opaque. */
  isMaxMinPlus = true;

  /** `finiteReadings` says that every reading is finite. Otherwise it may be ε as well, and ⊤ is opaque. */
  constructor(
    public nodes: number,
    readonly finiteReadings: boolean,
    capacity: number,
  ) {
    [this.from, this.to, this.lag, this.action] = range(4).map(() => new IntList(capacity));
    this.weight = new ColumnBuilder(capacity);
  }

  /** Lets `operand` flow into `node`. */
  connect(operand: Operand, node: number, sources: Sources): void {
    if (operand === OPAQUE || (operand === Value.TOP && !this.finiteReadings)) {
      this.isMaxMinPlus = false;
      this.opaque.push(node);
    } else if (isReading(operand)) {
      this.#add(operand, node);
      this.weight.push(operand.offset);
    } else if (operand.isFinite) {
      this.connect({ ...sources.origin(), offset: operand }, node, sources);
    }
  }

  /** Lets each row of `fn` flow into its node. The arcs of `A0` are left to the caller. */
  connectRows(fn: Fn, sources: Sources, nodeOf: (row: number) => number): void {
    if (fn.kind === "matrices" && fn.terms.length === 1) {
      this.connectState(fn.terms[0].state, sources, nodeOf);
      this.#connectMatrix(fn.terms[0].input, sources.input, nodeOf, sources);
      return;
    }
    for (const [row, operand] of this.rows(fn, sources).entries()) this.connect(operand, nodeOf(row), sources);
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
    this.action.extend(length).fill(first.action);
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
    read: (column: number, lag: number) => Operand,
    nodeOf: (row: number) => number,
    sources: Sources,
  ): void {
    for (let arc = 0; arc < from.length; arc++) {
      const operand = read(from[arc], lag ? lag[arc] : 1);
      if (isReading(operand) && operand.offset === Value.ZERO && !weight.isTop(arc)) {
        this.#add(operand, nodeOf(to[arc]));
        this.weight.pushFrom(weight, arc);
      } else {
        this.connect(this.#sum([operand, weight.at(arc)]), nodeOf(to[arc]), sources);
      }
    }
  }

  rows(fn: Fn, sources: Sources): Operand[] {
    if (fn.kind === "matrices") {
      const terms = fn.terms.map((term) => this.#product(term, fn.rows, sources));
      const across = (row: number) => terms.map((rows) => rows[row]);
      return range(fn.rows).map((row) => this.combine("min", across(row), sources));
    }
    const next = new Array<Operand>(fn.rows);
    for (const row of fn.order) next[row] = this.term(fn.terms[row], sources, next);
    return next;
  }

  term(term: Term, sources: Sources, next: readonly Operand[] = []): Operand {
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

  /** The maximum or minimum of `operands`. A minimum is at most its parts that are not opaque. */
  combine(op: "max" | "min", operands: readonly Operand[], sources: Sources): Operand {
    const [neutral, absorbing] = op === "max" ? [Value.EPSILON, Value.TOP] : [Value.TOP, Value.EPSILON];
    const constant = operands.filter((operand) => operand instanceof Value).reduce((a, b) => a[op](b), neutral);
    if (constant === absorbing) return constant;
    const parts: Operand[] = operands.filter(isReading);
    if (constant !== neutral) parts.push(constant);
    if (operands.includes(OPAQUE) && (op === "max" || parts.length === 0)) return OPAQUE;
    // Were a constant taken for the minimum of itself and something opaque, scaling would turn the bound around.
    if (parts.length <= 1 && !operands.includes(OPAQUE)) return parts[0] ?? neutral;
    const node = this.nodes++;
    if (op === "min") this.minima.push(node);
    for (const part of parts) this.connect(part, node, sources);
    return readingOf(node);
  }

  #product({ state, input }: LinearTerm, rows: number, sources: Sources): Operand[] {
    const parts = range(rows).map((): Operand[] => []);
    for (const [{ from, to, lag, weight }, read] of [
      [state, sources.state],
      [input, sources.input],
    ] as const) {
      for (const [arc, row] of to.entries()) {
        parts[row].push(this.#sum([read(from[arc], lag?.[arc] ?? 1), weight.at(arc)]));
      }
    }
    return parts.map((operands) => this.combine("max", operands, sources));
  }

  #sum(operands: readonly Operand[]): Operand {
    const constant = totalOf(operands.filter((operand) => operand instanceof Value));
    const [part, ...more] = operands.filter((operand) => !(operand instanceof Value));
    if (part === undefined || constant.isEpsilon) return constant;
    if (more.length > 0 || !isReading(part)) return this.#giveUp();
    if (constant.isTop) return this.finiteReadings && this.isMaxMinPlus ? constant : this.#giveUp();
    return { ...part, offset: part.offset.plus(constant) };
  }

  #giveUp(): Operand {
    this.isMaxMinPlus = false;
    return OPAQUE;
  }

  #add({ node, lag, action }: Reading, into: number): void {
    this.from.push(node);
    this.to.push(into);
    this.lag.push(lag);
    this.action.push(action);
  }
}
