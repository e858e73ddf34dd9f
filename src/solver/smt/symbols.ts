/**
 * Max-min-plus-scaling expressions over unknowns that may be ε or ⊤, in a normal form: nested maxima and minima
 * are flat, constants and factors sit at the leaves, and equal parts are one object. Each rewrite holds for ε and
 * ⊤ too. Equal forms mean equal values; `Comparisons` decides the rest.
 */

import { BudgetExceeded } from "../../budget/budget";
import type { Arcs } from "../../graph/arcs";
import type { Domain, Product } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";
import { ALWAYS, type Formula, type Formulas, NEVER, negation } from "./formulas";
import type { Solution } from "./satisfy";

/** `core` plus a finite `offset`; without a core, the constant `offset`. */
export interface Sym {
  readonly core?: Core;
  readonly offset: Value;
}

export type Extremum = "max" | "min";
type Summand = readonly [factor: Value, core: Core];

type Shape =
  | { readonly op: "unknown"; readonly real: number }
  | { readonly op: Extremum; readonly args: readonly Sym[] }
  | { readonly op: "sum"; readonly parts: readonly Summand[] };

/** When a value is ε, and when it is ⊤. The two never hold together. */
interface Infinities {
  readonly epsilon: Formula;
  readonly top: Formula;
}

export type Core = Shape & Infinities & { readonly id: number; readonly depth: number };

/** A sum is taken into a maximum or minimum of at most this many arguments. */
const MOST_TO_DISTRIBUTE = 64;
/** Expressions are walked by recursion, so they may not be nested deeper than this. */
const DEEPEST = 400;

export const symKey = ({ core, offset }: Sym): string => `${core?.id ?? ""}+${offset.toFraction()}`;
export const sameSym = (a: Sym, b: Sym): boolean => a.core === b.core && a.offset.equals(b.offset);
export const shiftSym = (a: Sym, by: Value): Sym => (by.sign === 0 ? a : { core: a.core, offset: a.offset.plus(by) });
export const whenEpsilon = ({ core, offset }: Sym): Formula => core?.epsilon ?? (offset.isEpsilon ? ALWAYS : NEVER);
export const whenTop = ({ core, offset }: Sym): Formula => core?.top ?? (offset.isTop ? ALWAYS : NEVER);

/** The value in `solution` of a constant, or of what `Symbols.unknown` gave. */
export function solvedValue({ core, offset }: Sym, solution: Solution): Value {
  if (core?.op !== "unknown") return offset;
  if (solution.holds(core.epsilon)) return Value.EPSILON;
  return solution.holds(core.top) ? Value.TOP : solution.real(core.real).plus(offset);
}

const bare = (core: Core): Sym => ({ core, offset: Value.ZERO });
const summandsOf = (core: Core): readonly Summand[] => (core.op === "sum" ? core.parts : [[Value.ONE, core]]);
const epsilonOf = ([factor, core]: Summand) => (factor.sign > 0 ? core.epsilon : core.top);
const topOf = ([factor, core]: Summand) => (factor.sign > 0 ? core.top : core.epsilon);
const neverInfinite = (core: Core) => core.epsilon === NEVER && core.top === NEVER;

export class Symbols {
  readonly #cores = new Map<string, Core>();
  readonly #multiples = new Map<string, Sym>();
  #count = 0;

  readonly domain: Domain<Sym> = {
    constant: (value) => ({ offset: value }),
    max: (a, b) => this.extremum("max", [a, b]),
    min: (a, b) => this.extremum("min", [a, b]),
    plus: (a, b) => this.#plus(a, b),
    times: (factor) => this.#times(factor),
    equals: sameSym,
    isEpsilon: (a) => a.offset.isEpsilon,
    product: (arcs) => this.#product(arcs),
  };

  constructor(readonly formulas: Formulas) {}

  /** A new unknown, which is finite unless it may be ε or ⊤. */
  unknown(mayBeEpsilon = false, mayBeTop = false): Sym {
    const { formulas } = this;
    const epsilon = mayBeEpsilon ? formulas.flag() : NEVER;
    const top = mayBeTop ? formulas.all([negation(epsilon), formulas.flag()]) : NEVER;
    return bare(this.#create({ op: "unknown", real: formulas.real() }, { epsilon, top }, []));
  }

  /** A new unknown that has these `infinities`. What `define` says of its finite value must leave it one. */
  defined(infinities: Infinities, define: (value: Sym) => Formula): Sym {
    const coreOf = (real: number, kinds: Infinities) => bare(this.#create({ op: "unknown", real }, kinds, []));
    const real = this.formulas.real((own) => define(coreOf(own, { epsilon: NEVER, top: NEVER })));
    return coreOf(real, infinities);
  }

  /** The maximum or minimum of any number of `parts`, at a cost that is linear in them. */
  extremum(op: Extremum, parts: readonly Sym[]): Sym {
    const neutral = op === "max" ? Value.EPSILON : Value.TOP;
    const offsets = new Map<Core | undefined, Value>();
    const add = (core: Core | undefined, offset: Value) => offsets.set(core, offset[op](offsets.get(core) ?? neutral));
    for (const { core, offset } of parts) {
      if (core?.op === op) for (const arg of core.args) add(arg.core, arg.offset.plus(offset));
      else if (offset !== neutral) add(core, offset);
    }
    this.formulas.budget.spend(12 * parts.length + 90 * offsets.size);
    const constant = offsets.get(undefined);
    if (constant && !constant.isFinite) return { offset: constant };
    const sorted = [...offsets].map(([core, offset]): Sym => ({ core, offset }));
    if (sorted.length <= 1) return sorted[0] ?? { offset: neutral };
    sorted.sort((a, b) => (a.core?.id ?? -1) - (b.core?.id ?? -1));
    const { offset } = sorted[0];
    const args = sorted.map((arg) => shiftSym(arg, offset.negated()));
    const core = cached(this.#cores, `${op}(${args.map(symKey).join()})`, () => {
      const [epsilons, tops, f] = [args.map(whenEpsilon), args.map(whenTop), this.formulas];
      const infinities =
        op === "max" ? { epsilon: f.all(epsilons), top: f.any(tops) } : { epsilon: f.any(epsilons), top: f.all(tops) };
      return this.#create({ op, args }, infinities, [...offsets.keys()]);
    });
    return { core, offset };
  }

  #plus(a: Sym, b: Sym): Sym {
    if (!a.core) return b.core ? this.#plus(b, a) : { offset: a.offset.plus(b.offset) };
    if (!b.core) return b.offset.isFinite ? shiftSym(a, b.offset) : b.offset.isTop ? this.#plusTop(a.core) : b;
    const sum = this.#distribute(a.core, b.core) ?? this.#distribute(b.core, a.core);
    return shiftSym(sum ?? this.#sum([...summandsOf(a.core), ...summandsOf(b.core)]), a.offset.plus(b.offset));
  }

  #times(factor: Value): (a: Sym) => Sym {
    return ({ core, offset }) => {
      if (!core || factor.sign === 0) return { offset: offset.times(factor) };
      const multiple = cached(this.#multiples, `${factor.toFraction()}*${core.id}`, () => this.#multiple(factor, core));
      return shiftSym(multiple, offset.times(factor));
    };
  }

  /** Row by row, so that a row costs its arcs and not their square. */
  #product({ from, to, weight }: Arcs): Product<Sym> {
    const weights = weight.toArray().map((value) => ({ offset: value }));
    return (x, into) => {
      const rows = new Map<number, Sym[]>();
      for (let arc = 0; arc < from.length; arc++) {
        cached(rows, to[arc], (row) => [into[row]]).push(this.#plus(x[from[arc]], weights[arc]));
      }
      for (const [row, parts] of rows) into[row] = this.extremum("max", parts);
    };
  }

  #create(shape: Shape, infinities: Infinities, children: readonly (Core | undefined)[]): Core {
    const depth = children.reduce((deepest, child) => Math.max(deepest, 1 + (child?.depth ?? 0)), 0);
    if (depth > DEEPEST) throw new BudgetExceeded("maxStates", DEEPEST, "nesting expressions");
    this.formulas.budget.spend(120);
    return { ...shape, ...infinities, id: this.#count++, depth };
  }

  /** ε where `core` is, and ⊤ elsewhere. */
  #plusTop({ epsilon }: Core): Sym {
    if (epsilon === NEVER) return { offset: Value.TOP };
    const make = () =>
      this.#create({ op: "unknown", real: this.formulas.real() }, { epsilon, top: negation(epsilon) }, []);
    return bare(cached(this.#cores, `top unless ${epsilon}`, make));
  }

  /** Adding a value keeps the order, so it commutes with max and min. */
  #distribute(outer: Core, added: Core): Sym | undefined {
    if (!("args" in outer) || "args" in added || outer.depth > 3 || outer.args.length > MOST_TO_DISTRIBUTE)
      return undefined;
    return this.extremum(
      outer.op,
      outer.args.map((arg) => this.#plus(arg, bare(added))),
    );
  }

  /** x − x is 0 only for a finite x; otherwise factors of opposite signs stay apart. */
  #sum(summands: readonly Summand[]): Sym {
    const merged = new Map<number, Summand>();
    this.formulas.budget.spend(90 * summands.length);
    for (const [factor, core] of summands) {
      const slot = 2 * core.id + (factor.sign < 0 && !neverInfinite(core) ? 1 : 0);
      merged.set(slot, [factor.plus(merged.get(slot)?.[0] ?? Value.ZERO), core]);
    }
    const parts = [...merged]
      .sort(([a], [b]) => a - b)
      .map(([, part]) => part)
      .filter(([factor]) => factor.sign !== 0);
    if (parts.length === 0) return { offset: Value.ZERO };
    if (parts.length === 1 && parts[0][0].equals(Value.ONE)) return bare(parts[0][1]);
    const key = parts.map(([factor, core]) => `${factor.toFraction()}*${core.id}`).join("+");
    const make = () => {
      const epsilon = this.formulas.any(parts.map(epsilonOf));
      const top = this.formulas.all([negation(epsilon), this.formulas.any(parts.map(topOf))]);
      const children = parts.map(([, core]) => core);
      return this.#create({ op: "sum", parts }, { epsilon, top }, children);
    };
    return bare(cached(this.#cores, key, make));
  }

  #multiple(factor: Value, core: Core): Sym {
    if ("args" in core) {
      const op = factor.sign > 0 === (core.op === "max") ? "max" : "min";
      return this.extremum(op, core.args.map(this.#times(factor)));
    }
    const parts = summandsOf(core);
    // −(ε + ⊤) is ⊤, but (−ε) + (−⊤) is ε.
    const mayClash =
      parts.length > 1 &&
      parts.some((part) => epsilonOf(part) !== NEVER) &&
      parts.some((part) => topOf(part) !== NEVER);
    if (factor.sign < 0 && mayClash) return this.#sum([[factor, core]]);
    return this.#sum(parts.map(([own, part]) => [own.times(factor), part]));
  }
}
