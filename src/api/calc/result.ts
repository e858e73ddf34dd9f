import { dual, type Operand, type Operations } from "../../calc/operations";
import type { Matrix } from "../../maxplus/matrix";
import type { Eigenspace } from "../../maxplus/spectrum";
import { largestMagnitude, SAFE_DIGITS } from "../../numbers/column";
import { Value } from "../../numbers/value";
import { range } from "../../util/lists";
import { plain, type Quantity, quantityOf, type WithFractions, withFractions } from "../result";

interface Residuation {
  /** If the expression is `A \ B` or `B / A`: whether the result solves the equation. */
  readonly solves?: boolean;
}

export interface MatrixResult extends WithFractions, Residuation {
  readonly rows: readonly (readonly Quantity[])[];
}

export interface ScalarResult<N = Quantity> extends WithFractions, Residuation {
  readonly value: N;
}

export interface SpectrumResult<N = Quantity> {
  /** The eigenvalues, largest first, each with a basis of its eigenvectors. */
  readonly spectrum: readonly (WithFractions & { readonly value: N; readonly vectors: readonly (readonly N[])[] })[];
}

/** One of the three; the keys of the other two are absent. */
export type Calculation = Partial<MatrixResult & ScalarResult & SpectrumResult>;

/** A matrix stays packed, since it may have millions of entries. `fractions` is computed when it is asked for. */
export type ExactCalculation =
  | ScalarResult<Value>
  | SpectrumResult<Value>
  | (Residuation & { readonly matrix: Matrix; fractions(): WithFractions["fractions"] });

const rowsOf = ({ height, width, entries }: Matrix): Value[][] =>
  range(height).map((row) => range(width).map((column) => entries.at(row * width + column)));

/** Only a decimal of more than 15 digits, or a fraction, can lose any. */
const fractionsOf = (matrix: Matrix) =>
  matrix.entries.rest.size > 0 ||
  (matrix.entries.denominator > 1n && largestMagnitude(matrix.entries.mantissa) >= 10 ** SAFE_DIGITS)
    ? (withFractions({ rows: rowsOf(matrix) }) as WithFractions).fractions
    : undefined;

/** What `operations` has computed, in the user's algebra. */
export function calculationOf(
  found: Operand | Eigenspace[],
  operations: Operations,
  solves?: boolean,
): ExactCalculation {
  const back = <T extends Operand>(x: T) => (operations.isDual ? (dual(x) as T) : x);
  if (found instanceof Value) return withFractions({ value: back(found), solves });
  if (Array.isArray(found)) {
    const spectrum = found.map(({ value, vectors }) => ({
      value: back(value),
      vectors: vectors.map((vector) => vector.map(back)),
    }));
    return withFractions({ spectrum });
  }
  const matrix = back(operations.matrix(found));
  return { matrix, solves, fractions: () => fractionsOf(matrix) };
}

export function plainCalculation(exact: ExactCalculation): Calculation {
  if (!("matrix" in exact)) return plain(exact);
  const { height, width, entries } = exact.matrix;
  const isWhole = (cell: number) => entries.places[cell] === 0 && Number.isFinite(entries.mantissa[cell]);
  const quantity = (cell: number) => (isWhole(cell) ? entries.mantissa[cell] : quantityOf(entries.at(cell)));
  const rows = range(height).map((row) => range(width).map((column) => quantity(row * width + column)));
  return { rows, ...plain({ fractions: exact.fractions(), solves: exact.solves }) };
}
