import { type Expr, literal } from "../expression/ast";
import { Column, ColumnBuilder } from "../numbers/column";
import type { Value } from "../numbers/value";

/** A constant of a model: its value at the current parameters, and its formula unless it is a plain number. */
export interface Constant {
  readonly value: Value;
  readonly formula?: Expr;
}

export const exprOf = (constant: Constant): Expr => constant.formula ?? literal(constant.value);

/** A list of constants, compact enough for millions. */
export class Constants {
  constructor(
    readonly values: Column,
    readonly formulas: ReadonlyMap<number, Expr> = new Map(),
  ) {}

  static of(constants: Iterable<Constant>): Constants {
    const builder = new ConstantsBuilder();
    for (const constant of constants) builder.push(constant);
    return builder.build();
  }

  /** `length` times one whole or infinite number. */
  static filled(length: number, whole: number): Constants {
    return new Constants(Column.filled(length, whole));
  }

  get length(): number {
    return this.values.length;
  }

  at(i: number): Constant {
    return { value: this.values.at(i), formula: this.formulas.get(i) };
  }

  /** Whether entry `i` is ε whatever the parameters are. Only such an entry may be dropped from a model. */
  isAbsent(i: number): boolean {
    return this.values.isEpsilon(i) && !this.formulas.has(i);
  }

  /** The entries at `indices`, in that order. */
  select(indices: ArrayLike<number>): Constants {
    const builder = new ConstantsBuilder(indices.length);
    for (let i = 0; i < indices.length; i++) builder.pushFrom(this, indices[i]);
    return builder.build();
  }
}

export class ConstantsBuilder {
  /** Plain numbers may be pushed here directly. */
  readonly values: ColumnBuilder;
  readonly #formulas = new Map<number, Expr>();

  constructor(capacity?: number) {
    this.values = new ColumnBuilder(capacity);
  }

  push({ value, formula }: Constant): void {
    if (formula) this.#formulas.set(this.values.length, formula);
    this.values.push(value);
  }

  pushFrom(constants: Constants, i: number): void {
    const formula = constants.formulas.size > 0 ? constants.formulas.get(i) : undefined;
    if (formula) this.#formulas.set(this.values.length, formula);
    this.values.pushFrom(constants.values, i);
  }

  build(): Constants {
    return new Constants(this.values.build(), this.#formulas);
  }
}
