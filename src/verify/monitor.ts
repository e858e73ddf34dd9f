/**
 * A machine together with what some formulas need to be checked on it: their atoms, as tests of one step, and cells
 * for the earlier values and the step number that they read.
 */

import type { Atom, Expr, Reference, Relation, Subject, Temporal } from "../expression/ast";
import { combineTerms, constantTerm, resolve, type Term, visitTerm } from "../expression/term";
import { expressionsOf, referencesOf } from "../expression/walk";
import type { Fn, Machine, Test } from "../machine/machine";
import { termsOf } from "../machine/test";
import { FormulaScope } from "../model/requirements";
import { Value } from "../numbers/value";
import { conjunction, disjunction } from "../semantics/formula";
import { UserError } from "../util/errors";
import { grouped, LIMITS } from "../util/limits";
import { cached, range } from "../util/lists";
import { MIRRORED, machineWithoutDifferences, withoutDifferences } from "./logic/differences";
import { after, type Ltl, normalForm, type StepCondition } from "./logic/ltl";

/**
 * In a term of a monitor, `state` reads a cell before the step, `input` an input of the step, and `next` a variable
 * after it or, past the variables, an output. `stuck` says that no step seems possible after this one.
 */
export type MonitorAtom =
  | { readonly kind: "test"; readonly test: Test }
  | { readonly kind: "among"; readonly subject: Subject; readonly members: ReadonlySet<number> }
  | { readonly kind: "step"; readonly relation: Relation; readonly bound: Value }
  | { readonly kind: "stuck" };

/** A cell beyond those of the machine. After each step it holds `feed`. */
export interface ExtraCell {
  /** What it holds after step k: `rate` · k, or a signal as it was `lag` steps before. */
  readonly holds:
    | { readonly kind: "clock"; readonly rate: Value }
    | { readonly kind: "variable" | "input" | "output"; readonly index: number; readonly lag: number };
  readonly feed: Term;
}

/** Up to this bound, a comparison of k with a constant is settled by counting the steps. */
const MOST_COUNTED_STEPS = 5000;
/** Stands for k while a term is resolved. */
const STEP: Term = { op: "state", index: -1 };

/** `term` as `rate` · k + `offset`, if it is. */
function affineInStep(term: Term): readonly [rate: Value, offset: Value] | undefined {
  if (term === STEP) return [Value.ONE, Value.ZERO];
  if (term.op === "constant") return term.value.isFinite ? [Value.ZERO, term.value] : undefined;
  const parts = (term.op === "sum" ? term.args : term.op === "scale" ? [term.arg] : [undefined]).map(
    (part) => part && affineInStep(part),
  );
  if (parts.includes(undefined)) return undefined;
  const total = (side: number) => parts.reduce((sum, part) => sum.plus(part?.[side] as Value), Value.ZERO);
  const factor = term.op === "scale" ? term.factor : Value.ONE;
  return [total(0).times(factor), total(1).times(factor)];
}

/** `term`, with `change` tried on each part from the outside in. */
function mapTerm(term: Term, change: (part: Term) => Term | undefined): Term {
  const changed = change(term);
  if (changed || !("args" in term || "arg" in term)) return changed ?? term;
  if ("arg" in term) return { ...term, arg: mapTerm(term.arg, change) };
  const args = term.args.map((arg) => mapTerm(arg, change));
  return combineTerms(term.op, args);
}

/** Add every formula before the first step is taken. */
export class Monitor {
  readonly machine: Machine;
  readonly atoms: MonitorAtom[] = [];
  /** The cells are those of `Machine.memory`, then the controlled inputs, then these. */
  readonly extras: ExtraCell[] = [];
  /** By input: its value, if that is fixed. */
  readonly fixed: ReadonlyMap<number, Term>;
  /** The positions, among the inputs and then the picks, that may have any finite value in their range. */
  readonly open: readonly number[];
  /** Steps are counted up to this, from which on all comparisons of k with a constant stay as they are. */
  lastPhase = 0;
  readsOutputs = false;
  readonly #scope: FormulaScope;
  readonly #cells = new Map<string, number>();

  constructor(
    readonly original: Machine,
    fixed: ReadonlyMap<number, Expr>,
  ) {
    this.machine = machineWithoutDifferences(original);
    this.#scope = FormulaScope.of(original.model);
    this.fixed = new Map(Array.from(fixed, ([input, expr]) => [input, this.term(expr, 0)]));
    const picks = original.picked.map((_, i) => original.inputs.length + i);
    this.open = [...original.free.filter((input) => !fixed.has(input)), ...picks];
  }

  get firstExtra(): number {
    return this.machine.memory.width + this.machine.controlled.length;
  }

  get width(): number {
    return this.firstExtra + this.extras.length;
  }

  /** The range of an input or a pick. */
  rangeOf(position: number): { readonly low: Value; readonly high: Value } {
    return this.machine.inputs[position] ?? { low: Value.EPSILON, high: Value.TOP };
  }

  /** The terms that the atoms compare. */
  terms(): Term[] {
    return this.atoms.flatMap((atom) => (atom.kind === "test" ? termsOf(atom.test) : []));
  }

  /** A power of ten above every constant of the atoms. */
  magnitude(): Value {
    let magnitude = Value.of(10);
    const cover = (part: Term) => {
      if (part.op !== "constant" || !part.value.isFinite) return;
      while (magnitude.compare(part.value.max(part.value.negated())) <= 0) magnitude = magnitude.times(Value.of(10));
    };
    for (const term of this.terms()) visitTerm(term, cover);
    return magnitude;
  }

  /** That `formula`, or its negation, holds at the step `first`. */
  formula(formula: Temporal, first: number, isNegated = false): Ltl {
    return after(
      first,
      normalForm(formula, isNegated, (atom) => this.#condition(atom)),
    );
  }

  atom(atom: MonitorAtom): StepCondition {
    return { op: "atom", atom: this.atoms.push(atom) - 1 };
  }

  /** `expr` at a step that ends in `mode`. */
  term(expr: Expr, mode: number): Term {
    return mapTerm(this.#resolve(expr, mode), (part) => {
      const [rate, offset] = affineInStep(part) ?? [];
      if (!rate || !offset) return undefined;
      if (rate.sign === 0) return constantTerm(offset);
      const clock = this.#clock(rate.max(rate.negated()));
      const signed: Term = rate.sign > 0 ? clock : { op: "scale", factor: Value.of(-1), arg: clock };
      return combineTerms("sum", [signed, constantTerm(offset)]);
    });
  }

  #resolve(expr: Expr, mode: number): Term {
    return resolve(expr, (reference) => this.#leaf(reference, mode));
  }

  #condition(atom: Atom): StepCondition {
    const { machine } = this;
    if (atom.op === "bool") return atom.value;
    if (atom.op === "among") {
      const names = { letter: machine.letters, mode: machine.modes, choice: machine.choices }[atom.subject];
      const members = new Set(atom.names.map((name) => names.indexOf(name)));
      return this.atom({ kind: "among", subject: atom.subject, members });
    }
    if (atom.op === "alive") {
      const args = machine.variables.map((_, index): Test => ({ op: "finite", arg: { op: "next", index } }));
      return this.atom({ kind: "test", test: { op: "or", args } });
    }
    // An output stands for its equation, so that one which is a difference is known as such.
    const references = expressionsOf(atom).flatMap((expr) => referencesOf(expr));
    const readsOutput = references.some((reference) => this.#scope.signalOf(reference).kind === "output");
    const groups = new Map<Fn | undefined, number[]>();
    for (const mode of range(readsOutput ? machine.modes.length : 1)) {
      const fn = machine.output(mode);
      cached(groups, fn.kind === "program" ? fn : undefined, () => []).push(mode);
    }
    const inModes = (modes: number[]) =>
      groups.size === 1 || this.atom({ kind: "among", subject: "mode", members: new Set(modes) });
    return disjunction(
      Array.from(groups.values(), (modes) => conjunction([inModes(modes), this.#test(atom, modes[0])])),
    );
  }

  #test(atom: Atom & { op: "compare" | "finite" }, mode: number): StepCondition {
    if (atom.op === "finite")
      return this.atom({ kind: "test", test: { op: "finite", arg: this.term(atom.arg, mode) } });
    const [left, right] = [atom.left, atom.right].map((side) => affineInStep(this.#resolve(side, mode)));
    const rate = left && right && left[0].minus(right[0]);
    if (left && right && rate && rate.sign !== 0) {
      const bound = right[1].minus(left[1]).dividedBy(rate);
      if (bound.toNumber() < MOST_COUNTED_STEPS) {
        this.lastPhase = Math.max(this.lastPhase, Math.ceil(bound.toNumber()) + 1);
        return this.atom({ kind: "step", relation: rate.sign > 0 ? atom.relation : MIRRORED[atom.relation], bound });
      }
    }
    const sides = { left: this.term(atom.left, mode), right: this.term(atom.right, mode) };
    return this.atom({ kind: "test", test: withoutDifferences({ op: "compare", relation: atom.relation, ...sides }) });
  }

  #leaf(reference: Reference, mode: number): Term {
    const signal = this.#scope.signalOf(reference);
    if (signal.kind === "parameter") return constantTerm(signal.value);
    if (signal.kind === "step") return STEP;
    const { kind, index, lag } = signal;
    if (lag > LIMITS.formulaLag) {
      throw new UserError(
        `a formula reads ${grouped(lag)} steps back, past the limit of ${grouped(LIMITS.formulaLag)}`,
      );
    }
    const output = kind === "output" ? this.machine.output(mode) : undefined;
    if (output?.kind === "program" && lag === 0) {
      return mapTerm(output.terms[index], (part) =>
        part.op === "state" ? { op: "next", index: part.index } : undefined,
      );
    }
    const { memory, variables } = this.machine;
    this.readsOutputs ||= kind === "output";
    const kept = kind === "variable" ? Math.min(lag, memory.depth[index]) : 0;
    let term: Term =
      kind === "input"
        ? { op: "input", index }
        : kept > 0
          ? { op: "state", index: memory.cell(index, kept) }
          : { op: "next", index: kind === "output" ? variables.length + index : index };
    for (let back = kept; back < lag; back++) {
      const feed: Term = term;
      term = this.#cell(`${kind} ${index} ${back}`, () => ({ holds: { kind, index, lag: back }, feed }));
    }
    return term;
  }

  /** `rate` · k. */
  #clock(rate: Value): Term {
    const ticked = (cell: Term) => combineTerms("sum", [cell, constantTerm(rate)]);
    return ticked(this.#cell(rate.toFraction(), (cell) => ({ holds: { kind: "clock", rate }, feed: ticked(cell) })));
  }

  #cell(key: string, make: (cell: Term) => ExtraCell): Term {
    const add = () => this.firstExtra + this.extras.push(make({ op: "state", index: this.width })) - 1;
    return { op: "state", index: cached(this.#cells, key, add) };
  }
}
