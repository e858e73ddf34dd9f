import { Budget } from "../../budget/budget";
import { dual, type Operand, Operations } from "../../calc/operations";
import type { Eigenspace } from "../../maxplus/spectrum";
import { Value } from "../../numbers/value";
import { OptionError, option } from "../../util/errors";
import { checkOptions, flag, type Numeric, text } from "../checks";
import type { ModelInput } from "../model";
import { type MatrixData, operandOf, readOperand } from "./operands";
import { calculationOf, type MatrixResult, plainCalculation, type ScalarResult, type SpectrumResult } from "./result";

export interface MatrixOptions {
  /** Computes in the min-plus algebra, where +∞ means "no arc". */
  readonly minPlus?: boolean;
  /** For a model: the mode or letter whose matrix is meant. */
  readonly mode?: string;
}

/** Another matrix of the same algebra, what `Matrix.from` takes, or a scalar. */
export type MatrixLike = Matrix | MatrixData | Numeric;

function countOf(given: Numeric): Value {
  const count = Value.parse(`${given}`);
  if (count) return count;
  throw new OptionError("a size or an exponent must be a number");
}

/** An exact matrix that never changes, with the operations of `calc`. They are synchronous, and have no time-out. */
export class Matrix {
  /** In the max-plus algebra, and so the opposite of a min-plus matrix. */
  readonly #operand: Operand;
  readonly #operations: Operations;

  private constructor(
    operand: unknown,
    readonly minPlus: boolean,
  ) {
    this.#operand = operand as Operand;
    this.#operations = new Operations(new Budget(), minPlus);
  }

  /** From rows, a text such as "[1 2; eps 1/3]", the content of a file, or a model. */
  static from(data: MatrixData | ModelInput, options?: MatrixOptions): Matrix {
    const { minPlus = false, mode } = checkOptions(options, { minPlus: flag, mode: text });
    const operand = operandOf(readOperand("matrix", data, {}, {}), "the model", mode);
    const matrix = new Matrix(minPlus ? dual(operand) : operand, minPlus);
    return operand instanceof Value ? matrix.#with(matrix.#operations.matrix(matrix.#operand)) : matrix;
  }

  static eye(size: number, options?: Pick<MatrixOptions, "minPlus">): Matrix {
    const { minPlus = false } = checkOptions(options, { minPlus: flag });
    return new Matrix(new Operations(new Budget(), minPlus).identity(countOf(size)), minPlus);
  }

  /** This ⊕ `other`. */
  oplus(other: MatrixLike): Matrix {
    return this.#with(this.#operations.sum(this.#operand, this.#read(other)));
  }

  /** This ⊗ `other`. */
  otimes(other: MatrixLike): Matrix {
    return this.#with(this.#operations.product(this.#operand, this.#read(other)));
  }

  /** The ordinary minimum, entry by entry. */
  min(other: MatrixLike): Matrix {
    return this.#with(this.#operations.extreme("min", this.#operand, this.#read(other)));
  }

  /** The ordinary maximum, entry by entry. */
  max(other: MatrixLike): Matrix {
    return this.#with(this.#operations.extreme("max", this.#operand, this.#read(other)));
  }

  transpose(): Matrix {
    return this.#with(this.#operations.transposed(this.#operand));
  }

  /** `exponent` is a whole number from 0 to 10¹⁸. */
  power(exponent: Numeric): Matrix {
    return this.#with(this.#operations.power(this.#operand, countOf(exponent)));
  }

  /** This \ `b`: the greatest X with this ⊗ X ≤ `b`. */
  leftResidual(b: MatrixLike): Matrix {
    return this.#with(this.#operations.residual("left", this.#operand, this.#read(b)));
  }

  /** This / `a`: the greatest X with X ⊗ `a` ≤ this. */
  rightResidual(a: MatrixLike): Matrix {
    return this.#with(this.#operations.residual("right", this.#read(a), this.#operand));
  }

  star(): Matrix {
    return this.#with(this.#operations.closure("star", this.#operand));
  }

  /** This ⊗ its star. */
  plus(): Matrix {
    return this.#with(this.#operations.closure("plus", this.#operand));
  }

  trace(): ScalarResult {
    return this.#result(this.#operations.trace(this.#operand)) as ScalarResult;
  }

  cycleMean(): ScalarResult {
    return this.#result(this.#operations.cycleMean(this.#operand)) as ScalarResult;
  }

  eig(): SpectrumResult {
    return this.#result(this.#operations.eigenspaces(this.#operand)) as SpectrumResult;
  }

  equals(other: MatrixLike): boolean {
    return this.#operations.equal(this.#operand, this.#read(other));
  }

  toJSON(): MatrixResult {
    return this.#result(this.#operand) as MatrixResult;
  }

  /** What Node's `console.log` shows. */
  protected [Symbol.for("nodejs.util.inspect.custom")](): MatrixResult {
    return this.toJSON();
  }

  #with(operand: Operand): Matrix {
    return new Matrix(operand, this.minPlus);
  }

  #read(other: MatrixLike): Operand {
    if (other instanceof Matrix) {
      if (other.minPlus === this.minPlus) return other.#operand;
      throw new OptionError(`only one of the two matrices has ${option("minPlus")}`);
    }
    const operand = operandOf(readOperand("matrix", other, {}, {}), "the model");
    return this.minPlus ? dual(operand) : operand;
  }

  #result(found: Operand | Eigenspace[]) {
    return plainCalculation(calculationOf(found, this.#operations));
  }
}
