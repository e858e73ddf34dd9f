/** The values that some variables of a switching system take together, found by running only their equations. */

import type { Budget } from "../../budget/budget";
import { type Condition, type Expr, FALSE, isFalse, literal, relationHolds, TRUE } from "../../expression/ast";
import { compileTerm, type Frame } from "../../expression/term";
import { mapAtoms, operandsOf } from "../../expression/walk";
import { vectorKey } from "../../machine/config";
import { Resolver } from "../../machine/resolver";
import { EXACT } from "../../maxplus/domain";
import { onlyState } from "../../model/sets";
import { abs, type Value } from "../../numbers/value";
import { cached } from "../../util/lists";
import { indexByName } from "../../util/text";
import { Variants } from "../copies";
import type { EquationWriter } from "../equations";
import type { PlainSmpl } from "../variables";

/** A rule, taken where the counters have the valuation `before`. */
export interface CounterStep {
  readonly rule: number;
  readonly before: number;
  readonly after: number;
  /** What is left of its condition. */
  readonly when: Condition;
  /** The modes in which a run may take it. */
  readonly from: number[];
}

/** Scaling makes numbers longer at each step. Such a variable is no counter, and dear to follow up to the limit on modes. */
const LONGEST = 1n << 128n;
const isLong = ({ num, den }: Value) => den > LONGEST || abs(num) > LONGEST;

/** Some variables whose equations read only each other. A *valuation* gives each a value, and goes by its number. */
export class CounterUnfolding {
  readonly valuations = new Variants<readonly Value[]>(vectorKey);
  /** Of each initial pair of the system, its valuation. */
  readonly starts: readonly number[];
  readonly #names: Map<string, number>;
  readonly #parameters: Set<string>;
  readonly #resolver: Resolver;
  readonly #compiled = new Map<Expr, (frame: Frame<Value>) => Value>();
  readonly #known = new Map<Expr, boolean>();

  constructor(
    readonly smpl: PlainSmpl,
    readonly counters: readonly number[],
    readonly writer: EquationWriter,
    readonly budget: Budget,
  ) {
    this.#names = indexByName(counters.map((variable) => smpl.states[variable]));
    this.#parameters = new Set(smpl.parameters.map(({ name }) => name));
    this.#resolver = new Resolver(smpl);
    this.starts = smpl.initial.map((start) =>
      this.valuations.numberOf(counters.map((i) => onlyState(start).values.at(i))),
    );
  }

  /**
   * Every step that a run can take, and more where a condition reads other variables. Undefined if that leads to more
   * pairs of a mode and a valuation than the limit allows, or to very long numbers.
   */
  steps(mostModes: number): CounterStep[] | undefined {
    const { switching, initial, modes } = this.smpl;
    const rulesFrom = modes.map((): number[] => []);
    const everywhere: number[] = [];
    for (const [rule, { from }] of switching.entries()) {
      if (!from) everywhere.push(rule);
      else for (const mode of new Set(from)) rulesFrom[mode].push(rule);
    }
    const reached = new Set(initial.flatMap((pair, i) => pair.modes.map((m) => this.starts[i] * modes.length + m)));
    const steps = new Map<number, CounterStep | null>();
    for (const node of reached) {
      const [mode, before] = [node % modes.length, Math.floor(node / modes.length)];
      for (const rule of [...everywhere, ...rulesFrom[mode]]) {
        this.budget.spend(10);
        const step = cached(steps, before * switching.length + rule, () => this.#step(rule, before));
        if (!step) continue;
        if (this.valuations.list[step.after].some(isLong)) return undefined;
        step.from.push(mode);
        if (reached.add(step.after * modes.length + switching[rule].to).size > mostModes) return undefined;
      }
    }
    return [...steps].sort(([a], [b]) => a - b).flatMap(([, step]) => step ?? []);
  }

  /** `expr` with a number for each part that reads only counters: `before` the step, and `after` it if primed. */
  folded(expr: Expr, before: readonly Value[], after: readonly Value[]): Expr {
    const fold = (part: Expr): Expr => {
      this.budget.spend(10);
      if (!this.#readsCounter(part)) return part;
      if (this.#isKnown(part)) return literal(this.#valueOf(part, before, after));
      if ("args" in part) return { op: part.op, args: part.args.map(fold) };
      if ("arg" in part) return { op: "neg", arg: fold(part.arg) };
      return "left" in part ? { op: part.op, left: fold(part.left), right: fold(part.right) } : part;
    };
    return fold(expr);
  }

  #step(rule: number, before: number): CounterStep | null {
    const { to, when } = this.smpl.switching[rule];
    const old = this.valuations.list[before];
    const next = this.#next(this.writer.update(this.smpl.modes[to].update), old);
    const rest = this.#decided(when, old, next);
    return isFalse(rest) ? null : { rule, before, after: this.valuations.numberOf(next), when: rest, from: [] };
  }

  #next(equations: readonly Expr[], old: readonly Value[]): Value[] {
    const next: Value[] = [];
    const computePrimed = (expr: Expr): void => {
      if (expr.op === "primed") compute(this.#names.get(expr.name) as number);
      else operandsOf(expr).forEach(computePrimed);
    };
    const compute = (i: number): void => {
      if (next[i]) return;
      computePrimed(equations[this.counters[i]]);
      next[i] = this.#valueOf(equations[this.counters[i]], old, next);
    };
    for (const i of this.counters.keys()) compute(i);
    return next;
  }

  #decided(condition: Condition, before: readonly Value[], after: readonly Value[]): Condition {
    const truth = (holds: boolean) => (holds ? TRUE : FALSE);
    const value = (expr: Expr) => this.#valueOf(expr, before, after);
    return mapAtoms(condition, (atom) => {
      if (atom.op === "alive") return after.some((each) => each.isFinite) ? TRUE : atom;
      if (atom.op === "finite") {
        const { arg } = atom;
        return this.#isKnown(arg) ? truth(value(arg).isFinite) : { op: "finite", arg: this.folded(arg, before, after) };
      }
      if (atom.op !== "compare") return atom;
      const { relation, left, right } = atom;
      if (this.#isKnown(left) && this.#isKnown(right))
        return truth(relationHolds(relation, value(left).compare(value(right))));
      return { ...atom, left: this.folded(left, before, after), right: this.folded(right, before, after) };
    });
  }

  #valueOf(expr: Expr, before: readonly Value[], after: readonly Value[]): Value {
    this.budget.spend(40 + 10 * this.counters.length);
    const [state, next]: Value[][] = [[], []];
    for (const [i, variable] of this.counters.entries()) [state[variable], next[variable]] = [before[i], after[i]];
    return cached(this.#compiled, expr, () => compileTerm(this.#resolver.term(expr), EXACT))({
      state,
      next,
      input: [],
    });
  }

  #readsCounter(expr: Expr): boolean {
    return "name" in expr ? this.#names.has(expr.name) : operandsOf(expr).some((part) => this.#readsCounter(part));
  }

  /** Whether the valuations fix `expr`. */
  #isKnown(expr: Expr): boolean {
    if ("name" in expr) return this.#names.has(expr.name) || this.#parameters.has(expr.name);
    return cached(this.#known, expr, () => operandsOf(expr).every((part) => this.#isKnown(part)));
  }
}
