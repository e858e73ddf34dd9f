/** The operations of `calc` on scalars and matrices, with their checks. All compute in the max-plus algebra. */
import { type Arcs, filterArcs } from "../graph/arcs";
import type { Meter } from "../graph/cycles/network";
import {
  arcsOf,
  closure,
  diagonalOf,
  entrywise,
  equal,
  identity,
  leftResidual,
  type Matrix,
  matrixOfArcs,
  matrixOfRows,
  negated,
  power,
  product,
  rightResidual,
  transposed,
} from "../maxplus/matrix";
import { cycleMean, type Eigenspace, eigenspaces } from "../maxplus/spectrum";
import { largestOf, Value } from "../numbers/value";
import { OptionError, option } from "../util/errors";
import { grouped, LIMITS } from "../util/limits";

/** A square matrix that stays sparse for as long as it can. An arc with a lag is a place with that many tokens. */
export interface Sparse {
  readonly size: number;
  readonly arcs: Arcs;
}

export type Operand = Value | Matrix | Sparse;

const isScalar = (x: Operand): x is Value => x instanceof Value;
const shapeOf = ({ height, width }: Matrix) => `${grouped(height)}×${grouped(width)}`;

/** The arcs of `x` whose lag is `lag`. */
const withLag = ({ arcs }: Sparse, lag: number) => filterArcs(arcs, (arc) => (arcs.lag?.[arc] ?? 1) === lag);

/** The opposite of each entry, which carries an operand between the max-plus and the min-plus algebra. */
export function dual(x: Operand): Operand {
  if (isScalar(x)) return x.negated();
  return "arcs" in x ? { ...x, arcs: { ...x.arcs, weight: x.arcs.weight.negated() } } : negated(x);
}

/** Each throws an `OptionError` for operands that do not fit. */
export class Operations {
  /** With `isDual`, the operands are the opposites of those that the user has in the min-plus algebra. */
  constructor(
    readonly meter: Meter,
    readonly isDual: boolean,
  ) {}

  /** A scalar is a matrix of 1×1. Arcs within a step are folded in, as A0* ⊗ A. */
  matrix(x: Operand): Matrix {
    if (isScalar(x)) return matrixOfRows([[x]]);
    if (!("arcs" in x)) return x;
    if (x.arcs.lag?.some((lag) => lag > 1)) {
      throw new OptionError("a graph with several tokens on an arc is no matrix", "only cyclemean takes it");
    }
    const [within, between] = [withLag(x, 0), matrixOfArcs(x.size, withLag(x, 1))];
    if (within.from.length === 0) return between;
    return product(closure("star", matrixOfArcs(x.size, within), this.meter), between, this.meter);
  }

  sum(a: Operand, b: Operand): Operand {
    return this.#entrywise("max", a, b);
  }

  /** The ordinary maximum or minimum, in either algebra. */
  extreme(op: "max" | "min", a: Operand, b: Operand): Operand {
    return this.#entrywise((op === "max") === this.isDual ? "min" : "max", a, b);
  }

  product(a: Operand, b: Operand): Operand {
    if (isScalar(a) || isScalar(b)) return this.#entrywise("plus", a, b);
    const [left, right] = this.#fitting(a, b, ["width", "height"], "as many columns on the left as rows on the right");
    return product(left, right, this.meter);
  }

  /** The greatest x with a ⊗ x ≤ b; or, for the side `right`, with x ⊗ a ≤ b. */
  residual(side: "left" | "right", a: Operand, b: Operand): Operand {
    if (isScalar(a)) return dual(this.product(a, dual(isScalar(b) ? b : this.matrix(b))));
    if (side === "left")
      return leftResidual(...this.#fitting(a, b, ["height", "height"], "as many rows on each side"), this.meter);
    return rightResidual(...this.#fitting(b, a, ["width", "width"], "as many columns on each side"), this.meter);
  }

  /** Whether a ⊗ x = b, or x ⊗ a = b. */
  solves(side: "left" | "right", a: Operand, x: Operand, b: Operand): boolean {
    return this.equal(side === "left" ? this.product(a, x) : this.product(x, a), b);
  }

  equal(a: Operand, b: Operand): boolean {
    const [left, right] = [this.matrix(a), this.matrix(b)];
    return left.height === right.height && left.width === right.width && equal(left, right);
  }

  transposed(x: Operand): Operand {
    if (isScalar(x)) return x;
    const isPlain = "arcs" in x && !x.arcs.lag?.includes(0);
    return isPlain ? { ...x, arcs: { ...x.arcs, from: x.arcs.to, to: x.arcs.from } } : transposed(this.matrix(x));
  }

  /** `exponent` is an ordinary number. For a scalar it may be any finite one. */
  power(x: Operand, exponent: Value): Operand {
    if (isScalar(x) && exponent.isFinite) return x.times(exponent);
    if (!exponent.isInteger || exponent.sign < 0 || exponent.num > LIMITS.matrixPower) {
      const hint =
        exponent.sign < 0 ? "few matrices have an inverse; A \\ B solves A ⊗ X = B where that can be done" : undefined;
      throw new OptionError(`the exponent must be a whole number from 0 to 10¹⁸, not ${exponent}`, hint);
    }
    return power(this.#square(x), exponent.num, this.meter);
  }

  identity(size: Value): Operand {
    if (size.isInteger && size.sign > 0) return identity(size.toNumber());
    throw new OptionError(`the size must be a whole number of at least 1, not ${size}`);
  }

  trace(x: Operand): Value {
    return largestOf(diagonalOf(this.#square(x)));
  }

  closure(kind: "star" | "plus", x: Operand): Operand {
    const closed = closure(kind, this.#square(x), this.meter);
    return isScalar(x) ? closed.entries.at(0) : closed;
  }

  cycleMean(x: Operand): Value {
    const { size, arcs } = !isScalar(x) && "arcs" in x ? x : this.#sparse(x);
    return cycleMean(size, arcs, this.meter);
  }

  eigenspaces(x: Operand): Eigenspace[] {
    const isPlain = !isScalar(x) && "arcs" in x && withLag(x, 1) === x.arcs;
    const { size, arcs } = isPlain ? x : this.#sparse(x);
    return eigenspaces(size, arcs, this.meter);
  }

  #sparse(x: Operand): Sparse {
    const matrix = this.#square(x);
    return { size: matrix.height, arcs: arcsOf(matrix) };
  }

  #square(x: Operand): Matrix {
    const matrix = this.matrix(x);
    if (matrix.height === matrix.width) return matrix;
    const mayBeArcs = matrix.width >= 3 && matrix.width <= 4 && matrix.height > matrix.width;
    const hint = mayBeArcs ? `if its rows are arcs, add ${option("from", "arcs")}` : undefined;
    throw new OptionError(`the matrix must be square, and is ${shapeOf(matrix)}`, hint);
  }

  #entrywise(op: "max" | "min" | "plus", a: Operand, b: Operand): Operand {
    if (isScalar(a)) return isScalar(b) ? a[op](b) : entrywise(op, this.matrix(b), a);
    if (isScalar(b)) return entrywise(op, this.matrix(a), b);
    const [left, right] = this.#fitting(a, b, ["height", "height"], "the same shape on each side");
    return entrywise(op, ...this.#fitting(left, right, ["width", "width"], "the same shape on each side"));
  }

  #fitting(a: Operand, b: Operand, sides: readonly ("height" | "width")[], needed: string): [Matrix, Matrix] {
    const [left, right] = [this.matrix(a), this.matrix(b)];
    if (left[sides[0]] === right[sides[1]]) return [left, right];
    throw new OptionError(`the sizes do not fit: ${shapeOf(left)} and ${shapeOf(right)}`, `it needs ${needed}`);
  }
}
