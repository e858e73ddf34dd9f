import type { Leaf, Term } from "../expression/term";
import type { Arcs } from "../graph/arcs";
import { ColumnBuilder } from "../numbers/column";
import { Value } from "../numbers/value";
import { cached, IntList } from "../util/lists";
import type { Fn, MatrixFn, ProgramFn } from "./machine";

class ArcsBuilder {
  readonly #from = new IntList();
  readonly #to = new IntList();
  readonly #lag = new IntList();
  readonly #weight = new ColumnBuilder();

  add({ index, past }: Leaf, row: number, weight: Value): void {
    this.#from.push(past?.variable ?? index);
    this.#to.push(row);
    this.#lag.push(past?.lag ?? 1);
    this.#weight.push(weight);
  }

  build(): Arcs {
    const lag = this.#lag.view();
    const arcs = { from: this.#from.view(), to: this.#to.view(), weight: this.#weight.build() };
    return lag.some((steps) => steps > 1) ? { ...arcs, lag } : arcs;
  }
}

/** Splits a sum into its one part that is no constant and that constant, if it has this form. */
export function asShifted(term: Term): readonly [arg: Term, by: Value] | undefined {
  if (term.op !== "sum" || term.args.length !== 2) return undefined;
  const [arg, by] = term.args;
  return by.op === "constant" ? [arg, by.value] : undefined;
}

/** Calls `add` for each leaf of a max-plus linear term, with its weight; false if the term is not linear. */
function spread(term: Term, weight: Value, add: (leaf: Leaf, weight: Value) => void): boolean {
  if (weight.isEpsilon) return true;
  if (term.op === "constant") return term.value.isEpsilon;
  if (term.op === "max") return term.args.every((arg) => spread(arg, weight, add));
  if ("index" in term) {
    add(term, weight);
    return true;
  }
  const shifted = asShifted(term);
  return shifted !== undefined && spread(shifted[0], weight.plus(shifted[1]), add);
}

function linearProgram({ rows, terms }: ProgramFn): MatrixFn | null {
  const arcs = { state: new ArcsBuilder(), next: new ArcsBuilder(), input: new ArcsBuilder() };
  const linear = terms.every((term, row) => spread(term, Value.ZERO, (leaf, w) => arcs[leaf.op].add(leaf, row, w)));
  if (!linear) return null;
  const term = { state: arcs.state.build(), input: arcs.input.build() };
  return { kind: "matrices", rows, terms: [term], a0: arcs.next.build() };
}

const known = new WeakMap<ProgramFn, MatrixFn | null>();

/**
 * `fn` as matrices with exactly one term, if it is written as a max-plus linear function: primed variables become
 * `a0`. Parallel arcs may occur, and a weight may be ⊤.
 */
export function asLinear(fn: Fn): MatrixFn | undefined {
  if (fn.kind === "matrices") return fn.terms.length === 1 ? fn : undefined;
  return cached(known, fn, linearProgram) ?? undefined;
}
