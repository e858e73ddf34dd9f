import { Value } from "../../numbers/value";

/** A sum of multiples of the variables of a programme, plus a constant, in ordinary algebra. Immutable. */
export class Affine {
  static readonly ZERO = new Affine(new Map(), Value.ZERO);

  private constructor(
    /** Variable → its factor, which is never 0. */
    readonly terms: ReadonlyMap<number, Value>,
    readonly constant: Value,
    /** Equal for two sums exactly if they differ by a constant. */
    readonly key: string = [...terms]
      .sort(([a], [b]) => a - b)
      .map(([variable, factor]) => `${variable}:${factor.toFraction()}`)
      .join(),
  ) {}

  static variable(variable: number): Affine {
    return new Affine(new Map([[variable, Value.ONE]]), Value.ZERO);
  }

  static constant(value: Value): Affine {
    return Affine.ZERO.shifted(value);
  }

  static sum(parts: readonly Affine[]): Affine {
    const terms = new Map<number, Value>();
    let constant = Value.ZERO;
    for (const part of parts) {
      constant = constant.plus(part.constant);
      for (const [variable, factor] of part.terms) {
        const total = factor.plus(terms.get(variable) ?? Value.ZERO);
        if (total.sign === 0) terms.delete(variable);
        else terms.set(variable, total);
      }
    }
    return new Affine(terms, constant);
  }

  get isConstant(): boolean {
    return this.terms.size === 0;
  }

  withConstant(constant: Value): Affine {
    return new Affine(this.terms, constant, this.key);
  }

  shifted(by: Value): Affine {
    return this.withConstant(this.constant.plus(by));
  }

  plus(other: Affine): Affine {
    if (other.isConstant) return this.shifted(other.constant);
    return this.isConstant ? other.shifted(this.constant) : Affine.sum([this, other]);
  }

  times(factor: Value): Affine {
    if (factor.sign === 0) return Affine.ZERO;
    return new Affine(new Map([...this.terms].map(([v, own]) => [v, own.times(factor)])), this.constant.times(factor));
  }

  negated(): Affine {
    return this.times(Value.of(-1));
  }

  minus(other: Affine): Affine {
    return this.plus(other.negated());
  }

  at(point: readonly Value[]): Value {
    let sum = this.constant;
    for (const [variable, factor] of this.terms) sum = sum.plus(point[variable].times(factor));
    return sum;
  }
}
