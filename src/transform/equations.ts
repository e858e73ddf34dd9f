/** Dynamics as equations, whichever way the file gave them. */

import type { Budget } from "../budget/budget";
import { anyOf, type Condition, type Expr, lagged, maxOf, minOf, named, primed, sumOf } from "../expression/ast";
import { mapAtoms } from "../expression/walk";
import { exprOf } from "../model/constants";
import type { Equations, Matrix, MatrixUpdate, Output, System, Update } from "../model/model";
import { MatrixBuilder, type Row, stagesOf } from "../model/rows";
import { cached } from "../util/lists";

export const asEquations = (equations: readonly Expr[]): Equations => ({ form: "equations", equations });

/** Says what `alive` does, for a system that has more variables than `states`. */
export const aliveAmong = (states: readonly string[], condition: Condition): Condition =>
  mapAtoms(condition, (atom) =>
    atom.op === "alive" ? anyOf(states.map((name) => ({ op: "finite", arg: primed(name) }))) : atom,
  );

/** Writes the matrices of one system as equations, with the formulas of their entries. */
export class EquationWriter {
  readonly #written = new Map<Update | Output, readonly Expr[]>();

  constructor(
    readonly system: System,
    readonly budget: Budget,
  ) {}

  /** One equation per variable. Their primed variables form no circle, even if `A0` has circuits. */
  update(update: Update): readonly Expr[] {
    if (update.form === "equations") return update.equations;
    return cached(this.#written, update, () => {
      const terms = update.terms.map(({ A, B }) => this.#product(this.system.states.length, A, B));
      return this.#withA0(minima(terms), update);
    });
  }

  /** One equation per output. */
  output(output: Output): readonly Expr[] {
    if (output.form === "equations") return output.equations;
    return cached(this.#written, output, () =>
      output.form === "state"
        ? this.system.states.map(named)
        : minima(output.terms.map(({ C, D }) => this.#product(this.system.outputs.length, C, D))),
    );
  }

  /** `onState` ⊗ x ⊕ `onInput` ⊗ u, without the arcs of lag 0. */
  #product(rows: number, onState: Matrix | undefined, onInput: Matrix | undefined): Expr[] {
    const { states, inputs } = this.system;
    const parts = Array.from({ length: rows }, (): Expr[] => []);
    const add = (matrix: Matrix | undefined, read: (column: number, lag: number) => Expr) =>
      matrix?.from.forEach((column, arc) => {
        const lag = matrix.lag?.[arc] ?? 1;
        if (lag === 0 || matrix.weight.isAbsent(arc)) return;
        this.budget.spend(4);
        parts[matrix.to[arc]].push(sumOf([read(column, lag), exprOf(matrix.weight.at(arc))]));
      });
    add(onState, (variable, lag) => lagged(states[variable], lag));
    add(onInput, (input) => named(inputs[input].name));
    return parts.map(maxOf);
  }

  #withA0(equations: Expr[], update: MatrixUpdate): Expr[] {
    const { states } = this.system;
    const terms = (row: Row, read: (variable: number) => Expr) =>
      [...row].map(([variable, weight]) => sumOf([read(variable), exprOf(weight)]));
    for (const stage of stagesOf(states.length, instantArcs(update), this.budget)) {
      const entering = new Map<number, Expr>();
      for (const { index, earlier } of stage) {
        entering.set(index, maxOf([equations[index], ...terms(earlier, (variable) => primed(states[variable]))]));
      }
      const enters = (variable: number) => entering.get(variable) as Expr;
      for (const { index, within } of stage) equations[index] = maxOf([enters(index), ...terms(within, enters)]);
    }
    return equations;
  }
}

/** `A0`, with the arcs of `A` that have lag 0. */
function instantArcs({ A0, terms }: MatrixUpdate): Matrix {
  const builder = new MatrixBuilder();
  if (A0) builder.addArcs(A0, (arc) => A0.from[arc]);
  for (const { A } of terms) if (A?.lag) builder.addArcs(A, (arc) => (A.lag?.[arc] === 0 ? A.from[arc] : undefined));
  return builder.build();
}

const minima = (terms: readonly Expr[][]): Expr[] =>
  terms.length === 1 ? terms[0] : terms[0].map((_, row) => minOf(terms.map((term) => term[row])));
