/** Sparse max-plus linear algebra on constants, which keeps their formulas. */

import type { Budget } from "../budget/budget";
import { type Expr, literal, maxOf, sumOf } from "../expression/ast";
import { printExpression } from "../expression/print";
import { graphOf, groupBy, stronglyConnected } from "../graph/graph";
import { Value } from "../numbers/value";
import { cached, gather, IntList } from "../util/lists";
import { type Constant, ConstantsBuilder, exprOf } from "./constants";
import type { Matrix } from "./model";

/** A row of a matrix: column → weight. What is missing is ε. */
export type Row = Map<number, Constant>;

export const UNIT: Constant = { value: Value.ZERO };

/** The operands of `op` in `a` and `b`: those with names, and the numbers as one. */
function operands(op: "sum" | "max", a: Constant, b: Constant): [formulas: Expr[], number: Expr] {
  const formulas: Expr[] = [];
  let number = op === "sum" ? Value.ZERO : Value.EPSILON;
  for (const part of [exprOf(a), exprOf(b)].flatMap((expr) => (expr.op === op ? expr.args : [expr]))) {
    if (part.op !== "value") formulas.push(part);
    else number = op === "sum" ? number.plus(part.value) : number.max(part.value);
  }
  return [formulas, literal(number)];
}

/** a ⊗ b. */
export function product(a: Constant, b: Constant): Constant {
  const value = a.value.plus(b.value);
  if (!a.formula && !b.formula) return { value };
  const [formulas, number] = operands("sum", a, b);
  return { value, formula: sumOf([...formulas, number]) };
}

/** a ⊕ b. Formulas can grow fast, so their length counts as work. */
function larger(a: Constant, b: Constant, budget: Budget): Constant {
  const value = a.value.max(b.value);
  if (!a.formula && !b.formula) return { value };
  const [formulas, number] = operands("max", a, b);
  const distinct = new Map(formulas.map((formula) => [printExpression(formula), formula]));
  for (const text of distinct.keys()) budget.spend(text.length);
  return { value, formula: maxOf([...distinct.values(), number]) };
}

/** Adds (⊕) `weight` to one entry of `row`. */
export function addEntry(row: Row, column: number, weight: Constant, budget: Budget): void {
  budget.spend(4);
  if (weight.value.isEpsilon && !weight.formula) return;
  const old = row.get(column);
  row.set(column, old ? larger(old, weight, budget) : weight);
}

/** Adds (⊕) `weight` ⊗ `row` to `into`. */
export function addRow(into: Row, weight: Constant, row: Row, budget: Budget): void {
  for (const [column, entry] of row) addEntry(into, column, product(entry, weight), budget);
}

export class MatrixBuilder {
  readonly #from = new IntList();
  readonly #to = new IntList();
  readonly #weight = new ConstantsBuilder();

  addRow(to: number, row: Row): void {
    for (const [from, weight] of row) {
      this.#from.push(from);
      this.#to.push(to);
      this.#weight.push(weight);
    }
  }

  /** Adds the arcs of `matrix` that are not absent, each from the `column` that it is given, if any. */
  addArcs({ to, weight }: Matrix, column: (arc: number) => number | undefined): void {
    for (let arc = 0; arc < to.length; arc++) {
      const from = weight.isAbsent(arc) ? undefined : column(arc);
      if (from === undefined) continue;
      this.#from.push(from);
      this.#to.push(to[arc]);
      this.#weight.pushFrom(weight, arc);
    }
  }

  build(): Matrix {
    return { from: this.#from.view(), to: this.#to.view(), weight: this.#weight.build() };
  }
}

/** Collects arcs that may have a lag and a name. */
export class LaggedMatrixBuilder {
  readonly #from = new IntList();
  readonly #to = new IntList();
  readonly #lag = new IntList();
  readonly #weight = new ConstantsBuilder();
  readonly #label: string[] = [];

  add(from: number, to: number, weight: Constant, lag = 1, label = ""): void {
    this.#from.push(from);
    this.#to.push(to);
    this.#lag.push(lag);
    this.#weight.push(weight);
    this.#label.push(label);
  }

  build(): Matrix {
    const [from, to, lag] = [this.#from.view(), this.#to.view(), this.#lag.view()];
    const label = this.#label.some(Boolean) ? this.#label : undefined;
    return { from, to, weight: this.#weight.build(), ...(lag.some((steps) => steps !== 1) && { lag }), label };
  }
}

/**
 * One unknown of x = A0 ⊗ x ⊕ b without circles. With e_i = b_i ⊕ `earlier` ⊗ x, the unknown is
 * x_i = e_i ⊕ `within` ⊗ e.
 */
export interface Unknown {
  readonly index: number;
  /** The entries of its row of A0 that come from earlier stages. */
  readonly earlier: Row;
  /** The heaviest paths to it from the other unknowns of its stage. */
  readonly within: Row;
}

/** Closes `within` under paths by Kleene's elimination. Circuits weigh at most 0, so they are left out. */
function closeStage(stage: readonly Unknown[], budget: Budget): void {
  for (const via of stage) {
    budget.spend(stage.length);
    for (const { index, within } of stage) {
      const last = within.get(via.index);
      if (!last) continue;
      addRow(within, last, via.within, budget);
      within.delete(index);
    }
  }
}

/**
 * The strongly connected components of `a0` that some arc enters, in the order in which they can be solved. Linear
 * if there are no circuits, and cubic in the size of a component.
 */
export function* stagesOf(size: number, { from, to, weight }: Matrix, budget: Budget): Generator<Unknown[]> {
  if (from.length === 0) return;
  const { component, count } = stronglyConnected(graphOf(size, from, to));
  const { offset, order } = groupBy(gather(component, to), count);
  for (let current = 0; current < count; current++) {
    if (offset[current] === offset[current + 1]) continue;
    const unknowns = new Map<number, Unknown>();
    for (const arc of order.subarray(offset[current], offset[current + 1])) {
      if (from[arc] === to[arc]) continue;
      const unknown = cached(unknowns, to[arc], (index) => ({ index, earlier: new Map(), within: new Map() }));
      addEntry(component[from[arc]] === current ? unknown.within : unknown.earlier, from[arc], weight.at(arc), budget);
    }
    const stage = [...unknowns.values()];
    closeStage(stage, budget);
    yield stage;
  }
}
