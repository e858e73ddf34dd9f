/** Max-plus polynomials: maxima of *monomials*, each a constant plus multiples of some unknowns. */

import type { Budget } from "../budget/budget";
import { Value } from "../numbers/value";
import type { Domain } from "./domain";

/** Exponents are whole multiples of one over this, so that halves, thirds and tenths are exact in doubles. */
export const EXPONENT_SCALE = 25_200;

export interface Monomial {
  /** By unknown, times `EXPONENT_SCALE`. */
  readonly exponents: readonly number[];
  /** Finite. */
  readonly constant: Value;
}

/** By the text of their exponents. ε has none. */
export type Polynomial = ReadonlyMap<string, Monomial>;

/** An operation has left the polynomials: a minimum, ⊤, or a negative multiple of a maximum. */
export class NotPolynomial {}

const LARGEST_EXPONENT = 2 ** 50;

const LARGEST_CODE = 0xffff;

/** Small whole exponents, which are the rule, take one character each. */
function keyOf(exponents: readonly number[]): string {
  const codes = [0];
  for (const exponent of exponents) {
    if (!Number.isInteger(exponent) || Math.abs(exponent) >= LARGEST_EXPONENT) throw new NotPolynomial();
    const code = exponent / EXPONENT_SCALE;
    if (code === (code & LARGEST_CODE)) codes.push(code);
  }
  return codes.length > exponents.length ? String.fromCharCode(...codes) : exponents.join();
}

function polynomialOf(monomials: Iterable<Monomial>): Polynomial {
  const polynomial = new Map<string, Monomial>();
  for (const monomial of monomials) {
    const { exponents, constant } = monomial;
    const key = keyOf(exponents);
    if (constant.compare(polynomial.get(key)?.constant ?? Value.EPSILON) > 0) polynomial.set(key, monomial);
  }
  return polynomial;
}

/**
 * Polynomials in `count` unknowns, of which the first `finite` are never ε; the others keep exponents of at least 0.
 * With `negated`, each stands for its negative, so that minima are allowed in place of maxima, and ⊤ in place of ε.
 */
export class Polynomials implements Domain<Polynomial> {
  constructor(
    readonly count: number,
    readonly finite: number,
    readonly negated: boolean,
    readonly budget: Budget,
  ) {}

  /** Under `negated`, the negative of that unknown. */
  unknown(index: number): Polynomial {
    const exponents = new Array<number>(this.count).fill(0).with(index, EXPONENT_SCALE);
    return polynomialOf([{ exponents, constant: Value.ZERO }]);
  }

  constant(value: Value): Polynomial {
    const constant = this.negated ? value.negated() : value;
    // The evaluator fills its vectors with ε before it writes them.
    if (constant.isTop) return UNUSABLE;
    return polynomialOf([{ exponents: new Array<number>(this.count).fill(0), constant }]);
  }

  max(a: Polynomial, b: Polynomial): Polynomial {
    if (this.negated) throw new NotPolynomial();
    return this.#union(a, b);
  }

  min(a: Polynomial, b: Polynomial): Polynomial {
    if (!this.negated) throw new NotPolynomial();
    return this.#union(a, b);
  }

  plus(a: Polynomial, b: Polynomial): Polynomial {
    this.#spend(usable(a).size * usable(b).size);
    const products = [...a.values()].flatMap((x) =>
      Array.from(b.values(), (y) => ({
        exponents: x.exponents.map((e, i) => e + y.exponents[i]),
        constant: y.constant.sign === 0 ? x.constant : x.constant.plus(y.constant),
      })),
    );
    return polynomialOf(products);
  }

  times(factor: Value): (a: Polynomial) => Polynomial {
    const exponentOf = (e: number) => {
      const product = Value.of(e).times(factor);
      return product.isInteger ? product.toNumber() : Number.NaN;
    };
    return (a) => {
      const monomials = [...usable(a).values()];
      this.#spend(4 * monomials.length);
      const neverEpsilon = monomials.length === 1 && monomials[0].exponents.every((e, i) => e === 0 || i < this.finite);
      if (factor.sign <= 0 && !neverEpsilon) throw new NotPolynomial();
      return polynomialOf(
        monomials.map((m) => ({ exponents: m.exponents.map(exponentOf), constant: m.constant.times(factor) })),
      );
    };
  }

  #union(a: Polynomial, b: Polynomial): Polynomial {
    this.budget.spend(4 + 2 * (usable(a).size + usable(b).size));
    const union = new Map(a);
    for (const [key, monomial] of b) {
      if (monomial.constant.compare(union.get(key)?.constant ?? Value.EPSILON) > 0) union.set(key, monomial);
    }
    return union;
  }

  #spend(monomials: number): void {
    this.budget.spend(4 + monomials * (2 + (this.count >> 1)));
  }
}

const UNUSABLE: Polynomial = new Map();

/** `polynomial`, unless it is the constant that has none. */
export function usable(polynomial: Polynomial): Polynomial {
  if (polynomial === UNUSABLE) throw new NotPolynomial();
  return polynomial;
}
