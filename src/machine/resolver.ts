import { type Atom, type Condition, type Expr, type Reference, relationHolds, type Subject } from "../expression/ast";
import { constantTerm, resolve, type Term, visitTerm } from "../expression/term";
import { type Arcs, filterArcs, joinArcs, NO_ARCS } from "../graph/arcs";
import { graphOf, groupBy, stronglyConnected } from "../graph/graph";
import type { Edge, Matrix, MatrixUpdate, Output, System, Update } from "../model/model";
import { isBetween } from "../model/sets";
import { Column } from "../numbers/column";
import { cached, IntList, range } from "../util/lists";
import { indexByName } from "../util/text";
import { clamped } from "./intervals";
import type { Fn, Interval, MatrixFn, Memory, ProgramFn, Test } from "./machine";
import { memoryOf } from "./memory";

export const ALWAYS: Test = { op: "bool", value: true };
const NEVER: Test = { op: "bool", value: false };
const truth = (value: boolean): Test => (value ? ALWAYS : NEVER);

/** The names of the letter, mode and choice at which a condition is tested. */
export type Situation = Readonly<Record<Subject, string | undefined>>;

export interface Reset {
  /** Absent for the identity. It reads a pick for each of `between`. */
  readonly fn?: ProgramFn;
  readonly between: readonly Interval[];
  /** As `Parts.resets` has it. */
  readonly ends: readonly ProgramFn[];
}

const NO_RESET: Reset = { between: [], ends: [] };

function pickedVariables(system: System): number[] {
  const resets = system.kind === "maha" ? system.edges.flatMap(({ reset }) => [...reset]) : [];
  return [...new Set(resets.flatMap(([variable, value]) => (isBetween(value) ? variable : [])))].sort((a, b) => a - b);
}

function programOf(terms: readonly Term[]): ProgramFn {
  const [from, to] = [new IntList(), new IntList()];
  for (const [row, term] of terms.entries()) {
    visitTerm(term, (part) => {
      if (part.op !== "next") return;
      from.push(part.index);
      to.push(row);
    });
  }
  const rows = terms.length;
  if (from.length === 0) return { kind: "program", rows, terms, order: range(rows) };
  const { component, count } = stronglyConnected(graphOf(rows, from.view(), to.view()));
  return { kind: "program", rows, terms, order: Array.from(groupBy(component, count).order) };
}

/** Turns the dynamics and conditions of a system into the functions and tests of its machine, each once. */
export class Resolver {
  /** As in `Machine`. */
  readonly picked: readonly number[];
  readonly #system: System;
  readonly #terms = new Map<Expr, Term>();
  readonly #atoms = new Map<Atom, Test>();
  readonly #arcs = new Map<Matrix, Arcs>();
  readonly #functions = new Map<object, Fn>();
  readonly #resets = new Map<object, Reset>();
  #memory: Memory | undefined;
  #variables: Map<string, number> | undefined;
  readonly #others = new Map<string, Term>();

  constructor(system: System) {
    this.#system = system;
    this.picked = pickedVariables(system);
    for (const { name, value } of system.parameters) this.#others.set(name, constantTerm(value));
    for (const [index, { name }] of system.inputs.entries()) this.#others.set(name, { op: "input", index });
  }

  get memory(): Memory {
    this.#memory ??= memoryOf(this.#system);
    return this.#memory;
  }

  term(expr: Expr): Term {
    return cached(this.#terms, expr, () => resolve(expr, (reference) => this.#leaf(reference)));
  }

  /** `condition` with the tests of the letter, mode and choice, and those of constants, folded away. */
  test(condition: Condition, situation: Situation): Test {
    if ("args" in condition) {
      const neutral = condition.op === "and";
      const args: Test[] = [];
      for (const part of condition.args) {
        const arg = this.test(part, situation);
        if (arg.op !== "bool") args.push(arg);
        else if (arg.value !== neutral) return arg;
      }
      return args.length === 0 ? truth(neutral) : args.length === 1 ? args[0] : { op: condition.op, args };
    }
    if (condition.op === "not") {
      const arg = this.test(condition.arg, situation);
      return arg.op === "bool" ? truth(!arg.value) : arg.op === "not" ? arg.arg : { op: "not", arg };
    }
    if (condition.op === "among") return truth(condition.names.includes(situation[condition.subject] as string));
    return this.atom(condition);
  }

  atom(atom: Exclude<Atom, { op: "among" }>): Test {
    return cached(this.#atoms, atom, (): Test => {
      if (atom.op === "bool") return truth(atom.value);
      if (atom.op === "alive") return { op: "alive" };
      if (atom.op === "finite") {
        const arg = this.term(atom.arg);
        return arg.op === "constant" ? truth(arg.value.isFinite) : { op: "finite", arg };
      }
      const [left, right] = [this.term(atom.left), this.term(atom.right)];
      return left.op === "constant" && right.op === "constant"
        ? truth(relationHolds(atom.relation, left.value.compare(right.value)))
        : { op: "compare", relation: atom.relation, left, right };
    });
  }

  update(update: Update): Fn {
    return cached(this.#functions, update, () =>
      update.form === "equations" ? this.#program(update.equations) : this.#matrixUpdate(update),
    );
  }

  output(output: Output): Fn {
    return cached(this.#functions, output, (): Fn => {
      if (output.form === "equations") return this.#program(output.equations);
      const shape = { kind: "matrices", rows: this.#system.outputs.length, a0: NO_ARCS } as const;
      return output.form === "matrices"
        ? { ...shape, terms: output.terms.map(({ C, D }) => ({ state: this.#arcsOf(C), input: this.#arcsOf(D) })) }
        : { ...shape, terms: [{ state: identity(shape.rows), input: NO_ARCS }], isIdentity: true };
    });
  }

  reset(reset: Edge["reset"]): Reset {
    return reset.size === 0 ? NO_RESET : cached(this.#resets, reset, () => this.#reset(reset));
  }

  #reset(reset: Edge["reset"]): Reset {
    const { states, inputs } = this.#system;
    const intervals = new Map<number, Interval>();
    const terms = states.map((_, index): Term => {
      const value = reset.get(index);
      if (value && !isBetween(value)) return this.term(value);
      if (value) intervals.set(index, { variable: index, low: this.term(value.low), high: this.term(value.high) });
      return { op: "state", index };
    });
    const to = (value: (interval: Interval) => Term) =>
      programOf(terms.map((term, i) => (intervals.has(i) ? value(intervals.get(i) as Interval) : term)));
    if (intervals.size === 0) {
      const fn = programOf(terms);
      return { fn, between: [], ends: [fn] };
    }
    const pick = (variable: number): Term => ({ op: "input", index: inputs.length + this.picked.indexOf(variable) });
    return {
      fn: to((interval) => clamped(pick(interval.variable), interval)),
      between: [...intervals.values()],
      ends: [to(({ low }) => low), to(({ high }) => high)],
    };
  }

  #program(equations: readonly Expr[]): ProgramFn {
    return programOf(equations.map((equation) => this.term(equation)));
  }

  #matrixUpdate({ terms, A0 }: MatrixUpdate): MatrixFn {
    const instant = [this.#arcsOf(A0)];
    const delayed = terms.map(({ A, B }) => {
      const arcs = this.#arcsOf(A);
      const { lag } = arcs;
      if (!lag) return { state: arcs, input: this.#arcsOf(B) };
      if (lag.includes(0)) instant.push({ ...filterArcs(arcs, (arc) => lag[arc] === 0), lag: undefined });
      const state = filterArcs(arcs, (arc) => lag[arc] > 0);
      const hasMemory = state.lag?.some((steps) => steps > 1);
      return { state: hasMemory ? state : { ...state, lag: undefined }, input: this.#arcsOf(B) };
    });
    return { kind: "matrices", rows: this.#system.states.length, terms: delayed, a0: joinArcs(instant) };
  }

  #arcsOf(matrix: Matrix | undefined): Arcs {
    if (!matrix) return NO_ARCS;
    return cached(this.#arcs, matrix, ({ from, to, lag, weight: { values } }) => {
      const arcs = { from, to, lag, weight: values };
      return values.hasEpsilon ? filterArcs(arcs, (arc) => !values.isEpsilon(arc)) : arcs;
    });
  }

  #leaf(reference: Reference): Term {
    const other = this.#others.get(reference.name);
    if (other) return other;
    this.#variables ??= indexByName(this.#system.states);
    const variable = this.#variables.get(reference.name) as number;
    if (reference.op !== "lag") return { op: reference.op === "primed" ? "next" : "state", index: variable };
    const { lag } = reference;
    return { op: "state", index: this.memory.cell(variable, lag), past: { variable, lag } };
  }
}

function identity(size: number): Arcs {
  const from = new Int32Array(size);
  for (let i = 0; i < size; i++) from[i] = i;
  return { from, to: from, weight: Column.filled(size, 0) };
}
