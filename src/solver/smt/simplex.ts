/**
 * Decides whether bounds on sums of rationals can all hold, as bounds come and go. Exact. Dutertre and de Moura
 * (2006), "A fast linear-arithmetic solver for DPLL(T)", with Bland's rule so that it ends.
 */

import type { Budget } from "../../budget/budget";
import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";
import { addMultiple, type Combination, type Inequality } from "./formulas";
import type { Supremum, Theory } from "./theory";

/** `main` + `tiny` · δ, for a δ above 0 and as small as need be. It makes strict bounds into weak ones. */
type Near = readonly [main: Value, tiny: Value];

const ORIGIN: Near = [Value.ZERO, Value.ZERO];
const compare = (a: Near, b: Near): number => a[0].compare(b[0]) || a[1].compare(b[1]);
const plusMultiple = (a: Near, b: Near, factor: Value): Near => [
  a[0].plus(b[0].times(factor)),
  b[1].sign === 0 ? a[1] : a[1].plus(b[1].times(factor)),
];

interface Bound {
  readonly at: Near;
  /** The caller's name for it. */
  readonly reason: number;
}

type End = "lower" | "upper";

interface Variable {
  value: Near;
  lower?: Bound;
  upper?: Bound;
  /** If it is basic: what it equals, in variables that are not. */
  row?: Map<number, Value>;
  /** If it is not basic: the variables whose rows have it. */
  readonly usedBy: Set<number>;
}

/** Whether `a` is strictly outside the bound `b` at that end. */
const beyond = (end: End, a: Near, b: Near): boolean => (end === "upper" ? compare(a, b) > 0 : compare(a, b) < 0);
const opposite = (end: End): End => (end === "upper" ? "lower" : "upper");

export class Simplex implements Theory {
  readonly #variables: Variable[] = [];
  readonly #ofReal = new Map<number, number>();
  readonly #ofSum = new Map<Combination, number>();
  readonly #history: [Variable, End, Bound | undefined][] = [];
  /** Includes every basic variable that is outside its bounds. */
  readonly #suspects = new Set<number>();

  constructor(readonly budget: Budget) {}

  get mark(): number {
    return this.#history.length;
  }

  undo(mark: number): void {
    for (const [variable, end, bound] of this.#history.splice(mark).reverse()) variable[end] = bound;
  }

  /** Assumes the inequality or its negation. If that clashes with one earlier bound, gives the two reasons. */
  assume({ sum, limit, strict }: Inequality, holds: boolean, reason: number): number[] | undefined {
    const index = cached(this.#ofSum, sum, () => this.#variableFor(sum));
    const variable = this.#variables[index];
    const end = holds ? "upper" : "lower";
    const at: Near = [limit, holds !== strict ? Value.ZERO : holds ? Value.MINUS_ONE : Value.ONE];
    const [same, other] = [variable[end], variable[opposite(end)]];
    this.budget.spend(30);
    if (same && !beyond(end, same.at, at)) return undefined;
    if (other && beyond(end, other.at, at)) return [reason, other.reason];
    this.#history.push([variable, end, same]);
    variable[end] = { at, reason };
    if (variable.row) this.#suspects.add(index);
    else if (beyond(end, variable.value, at)) this.#move(index, plusMultiple(at, variable.value, Value.MINUS_ONE));
    return undefined;
  }

  check(): number[] | undefined {
    for (let found = this.#firstOutside(); found; found = this.#firstOutside()) {
      const [basic, end] = found;
      const variable = this.#variables[basic];
      const [row, bound] = [variable.row as Map<number, Value>, variable[end] as Bound];
      const reasons = [bound.reason];
      let entering = Infinity;
      for (const [index, factor] of row) {
        const other = this.#variables[index];
        const stop = other[factor.sign > 0 ? opposite(end) : end];
        if (stop && compare(other.value, stop.at) === 0) reasons.push(stop.reason);
        else entering = Math.min(entering, index);
      }
      if (entering === Infinity) return reasons;
      const gap = plusMultiple(bound.at, variable.value, Value.MINUS_ONE);
      this.#move(entering, plusMultiple(ORIGIN, gap, Value.ONE.dividedBy(row.get(entering) as Value)));
      this.#pivot(basic, entering);
    }
    return undefined;
  }

  fits({ sum, limit, strict }: Inequality, holds: boolean): boolean {
    const index = this.#ofSum.get(sum);
    if (index === undefined) return true;
    const order = compare(this.#variables[index].value, [limit, Value.ZERO]);
    return (strict ? order < 0 : order <= 0) === holds;
  }

  supremum(high: number, low: number): Supremum {
    const difference = new Map([[high, Value.ONE]]).set(low, Value.MINUS_ONE);
    const objective = this.#variables[this.#variableFor(difference)];
    for (;;) {
      let entering: [index: number, end: End] | undefined;
      for (const [index, factor] of objective.row as Map<number, Value>) {
        const end = factor.sign > 0 ? "upper" : "lower";
        const { value, [end]: stop } = this.#variables[index];
        const isFree = !stop || compare(value, stop.at) !== 0;
        if (isFree && (!entering || index < entering[0])) entering = [index, end];
      }
      if (!entering) return { value: objective.value[0], isAttained: objective.value[1].sign === 0 };
      if (!this.#push(...entering)) return { value: Value.TOP, isAttained: false };
    }
  }

  /** Moves a variable that is not basic towards `end` until some bound stops it; false if none does. */
  #push(entering: number, end: End): boolean {
    const moved = this.#variables[entering];
    let nearest: { index: number; by: Near } | undefined;
    for (const index of [entering, ...moved.usedBy]) {
      const variable = this.#variables[index];
      const factor = variable.row?.get(entering) ?? Value.ONE;
      const stop = variable[factor.sign > 0 ? end : opposite(end)];
      if (!stop) continue;
      const by = plusMultiple(
        ORIGIN,
        plusMultiple(stop.at, variable.value, Value.MINUS_ONE),
        Value.ONE.dividedBy(factor),
      );
      const isNearer = !nearest || beyond(end, nearest.by, by) || (!compare(nearest.by, by) && index < nearest.index);
      if (isNearer) nearest = { index, by };
    }
    if (!nearest) return false;
    this.#move(entering, nearest.by);
    if (nearest.index !== entering) this.#pivot(nearest.index, entering);
    return true;
  }

  solution(): Map<number, Value> {
    let delta = Value.ONE;
    const at = ([main, tiny]: Near) => main.plus(tiny.times(delta));
    for (const { value, lower, upper } of this.#variables) {
      while ((lower && at(value).compare(at(lower.at)) < 0) || (upper && at(value).compare(at(upper.at)) > 0)) {
        delta = delta.times(Value.of(1, 10));
      }
    }
    return new Map([...this.#ofReal].map(([real, index]) => [real, at(this.#variables[index].value)]));
  }

  #create(): number {
    return this.#variables.push({ value: ORIGIN, usedBy: new Set() }) - 1;
  }

  #variableFor(sum: Combination): number {
    const parts = [...sum].map(([real, factor]) => [cached(this.#ofReal, real, () => this.#create()), factor] as const);
    if (parts.length === 1) return parts[0][0];
    const index = this.#create();
    const variable = this.#variables[index];
    variable.row = new Map();
    for (const [part, factor] of parts) {
      const { row, value } = this.#variables[part];
      this.#addToRow(index, row ?? new Map([[part, Value.ONE]]), factor);
      variable.value = plusMultiple(variable.value, value, factor);
    }
    return index;
  }

  #addToRow(basic: number, part: Combination, factor: Value): void {
    const row = this.#variables[basic].row as Map<number, Value>;
    this.budget.spend(45 * part.size);
    addMultiple(row, part, factor);
    for (const index of part.keys()) {
      if (row.has(index)) this.#variables[index].usedBy.add(basic);
      else this.#variables[index].usedBy.delete(basic);
    }
  }

  #firstOutside(): [number, End] | undefined {
    let first: [number, End] | undefined;
    this.budget.spend(9 * this.#suspects.size);
    for (const index of this.#suspects) {
      const { row, value, lower, upper } = this.#variables[index];
      const end = lower && compare(value, lower.at) < 0 ? "lower" : upper && compare(value, upper.at) > 0 && "upper";
      if (!row || !end) this.#suspects.delete(index);
      else if (!first || index < first[0]) first = [index, end];
    }
    return first;
  }

  /** Adds `by` to a variable that is not basic. */
  #move(index: number, by: Near): void {
    const moved = this.#variables[index];
    moved.value = plusMultiple(moved.value, by, Value.ONE);
    this.budget.spend(36 * (1 + moved.usedBy.size));
    for (const basic of moved.usedBy) {
      const variable = this.#variables[basic];
      variable.value = plusMultiple(variable.value, by, variable.row?.get(index) as Value);
      this.#suspects.add(basic);
    }
  }

  #pivot(leaving: number, entering: number): void {
    const [left, entered] = [this.#variables[leaving], this.#variables[entering]];
    const old = left.row as Map<number, Value>;
    for (const index of old.keys()) this.#variables[index].usedBy.delete(leaving);
    const factor = Value.ONE.dividedBy(old.get(entering) as Value).negated();
    old.delete(entering);
    old.set(leaving, Value.MINUS_ONE);
    left.row = undefined;
    entered.row = new Map();
    this.#addToRow(entering, old, factor);
    for (const basic of entered.usedBy) {
      const row = this.#variables[basic].row as Map<number, Value>;
      const weight = row.get(entering) as Value;
      row.delete(entering);
      this.#addToRow(basic, entered.row, weight);
    }
    entered.usedBy.clear();
    this.#suspects.add(entering);
  }
}
