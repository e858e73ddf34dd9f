/** Reads the dynamics of a system as matrices over its cells, where they are max-plus linear. */

import type { Budget } from "../budget/budget";
import type { Expr, Reference } from "../expression/ast";
import { evaluateConstant } from "../expression/term";
import { referencesOf } from "../expression/walk";
import { type Constant, Constants } from "../model/constants";
import type { Matrix, MatrixOutput, MatrixUpdate, Output, System, Update } from "../model/model";
import { citedEquation } from "../model/places";
import { addEntry, MatrixBuilder, product, type Row, UNIT } from "../model/rows";
import type { Value } from "../numbers/value";
import { grouped, LIMITS } from "../util/limits";
import { cached, IntList, range } from "../util/lists";
import { indexByName } from "../util/text";

/** A system has no linear automaton. The message is a clause that names what is in the way. */
export class NotLinear extends Error {}

/**
 * Everything that a step reads: the variables, the inputs, a cell that always holds 0, and the earlier values that
 * lags ask for. A column below 0 stands for the variable `~column` after the step.
 */
export class Cells {
  readonly zero: number;
  /** By cell: its variable, or −1; and how many steps back it holds that variable, where 1 is the variable itself. */
  readonly variable = new IntList();
  readonly lag = new IntList();
  /** By variable: the cells of lag 2, 3, … */
  readonly #earlier = new Map<number, number[]>();

  constructor(
    readonly variableCount: number,
    inputCount: number,
  ) {
    this.zero = variableCount + inputCount;
    for (let cell = 0; cell <= this.zero; cell++) this.#add(cell < variableCount ? cell : -1, 1);
  }

  get count(): number {
    return this.variable.length;
  }

  ofInput(input: number): number {
    return this.variableCount + input;
  }

  ofVariable(variable: number, lag: number): number {
    if (lag < 2) return lag === 0 ? ~variable : variable;
    const cells = cached(this.#earlier, variable, (): number[] => []);
    if (this.count + lag - cells.length > LIMITS.variables) {
      throw new NotLinear(`the lags would take more than the limit of ${grouped(LIMITS.variables)} states`);
    }
    while (cells.length < lag - 1) cells.push(this.#add(variable, cells.length + 2));
    return cells[lag - 2];
  }

  /** The cell that takes over the value of a variable's `cell` in a step; −1 if no lag reads it. */
  older(cell: number): number {
    return this.#earlier.get(this.variable.items[cell])?.[this.lag.items[cell] - 1] ?? -1;
  }

  #add(variable: number, lag: number): number {
    this.variable.push(variable);
    this.lag.push(lag);
    return this.count - 1;
  }
}

/** A method throws `NotLinear`, with `place` in its message, for what is not linear. */
export class LinearReader {
  readonly cells: Cells;
  /** The first place that was seen to hold ⊤. */
  top: string | undefined;
  readonly #parameters: Map<string, Value>;
  readonly #inputs: Map<string, number>;
  #variables: Map<string, number> | undefined;

  /** Without `formulas`, parameters are read as their values. */
  constructor(
    readonly system: System,
    readonly formulas: boolean,
    readonly budget: Budget,
  ) {
    this.cells = new Cells(system.states.length, system.inputs.length);
    this.#parameters = new Map(system.parameters.map(({ name, value }) => [name, value]));
    this.#inputs = indexByName(system.inputs.map(({ name }) => name));
  }

  constants(constants: Constants, place: string): Constants {
    if (constants.values.hasTop) this.top ??= place;
    return this.formulas ? constants : new Constants(constants.values);
  }

  /** An update or an output, whose rows are called `names`. */
  dynamics(given: Update | Output, names: readonly string[], place: string): Matrix {
    if (given.form === "matrices") return this.#matrices(given, place);
    if (given.form === "equations") return this.equations(given.equations.entries(), names, place);
    const all = Int32Array.from(range(names.length));
    return { from: all, to: all, weight: Constants.filled(all.length, 0) };
  }

  equations(equations: Iterable<readonly [number, Expr]>, names: readonly string[], place: string): Matrix {
    const builder = new MatrixBuilder();
    for (const [index, expr] of equations) {
      const row: Row = new Map();
      const described = () => `${citedEquation(names[index], expr)} in ${place}`;
      if (!this.#spread(expr, UNIT, row)) throw new NotLinear(`${described()} is not max-plus linear`);
      for (const { value } of row.values()) if (value.isTop) this.top ??= described();
      builder.addRow(index, row);
    }
    return builder.build();
  }

  #matrices(given: MatrixUpdate | MatrixOutput, place: string): Matrix {
    if (given.terms.length > 1) throw new NotLinear(`${place} takes a minimum of matrices`);
    const all: Partial<Record<"A" | "B" | "A0" | "C" | "D", Matrix>> = { ...given, ...given.terms[0] };
    const builder = new MatrixBuilder();
    for (const key of ["A", "C", "A0", "B", "D"] as const) {
      const matrix = all[key];
      if (!matrix) continue;
      const { from, lag } = matrix;
      this.budget.spend(from.length);
      builder.addArcs({ ...matrix, weight: this.constants(matrix.weight, `${key} of ${place}`) }, (arc) =>
        key === "B" || key === "D"
          ? this.cells.ofInput(from[arc])
          : this.cells.ofVariable(from[arc], key === "A0" ? 0 : (lag?.[arc] ?? 1)),
      );
    }
    return builder.build();
  }

  /** Adds `weight` ⊗ `expr` to `row`; false if `expr` is not a maximum of cells plus constants. */
  #spread(expr: Expr, weight: Constant, row: Row): boolean {
    const constant = this.#constant(expr);
    if (constant) addEntry(row, this.cells.zero, product(constant, weight), this.budget);
    else if ("name" in expr) addEntry(row, this.#column(expr), weight, this.budget);
    else if (expr.op === "max") return expr.args.every((arg) => this.#spread(arg, weight, row));
    else return expr.op === "sum" && this.#spreadSum(expr.args, weight, row);
    return true;
  }

  #spreadSum(args: readonly Expr[], weight: Constant, row: Row): boolean {
    const constants = args.map((arg) => this.#constant(arg));
    const rest = args.filter((_, i) => !constants[i]);
    const total = [...constants.filter((constant) => constant !== undefined), weight].reduce(product);
    return rest.length === 1 && this.#spread(rest[0], total, row);
  }

  #constant(expr: Expr): Constant | undefined {
    if (expr.op === "value") return { value: expr.value };
    const references = referencesOf(expr);
    if (!references.every(({ name }) => this.#parameters.has(name))) return undefined;
    const value = evaluateConstant(expr, this.#parameters);
    return this.formulas && references.length > 0 ? { value, formula: expr } : { value };
  }

  #column(reference: Reference): number {
    const input = this.#inputs.get(reference.name);
    if (input !== undefined) return this.cells.ofInput(input);
    this.#variables ??= indexByName(this.system.states);
    const lag = reference.op === "lag" ? reference.lag : reference.op === "primed" ? 0 : 1;
    return this.cells.ofVariable(this.#variables.get(reference.name) as number, lag);
  }
}
