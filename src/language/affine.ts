import type { AbstractDomain } from "../abstract/branches";
import type { Formula } from "../abstract/formula";
import { Value } from "../algebra/value";
import { cached } from "../base/lists";
import { type Relation, relationHolds } from "../expression/ast";
import type { Budget } from "../search/budget";

/** A constant plus multiples of finite unknowns, none of them 0. ε and ⊤ are constants without unknowns. */
export interface Affine {
  readonly constant: Value;
  readonly factors: ReadonlyMap<number, Value>;
}

/** A sum of multiples of unknowns whose first factor is 1. Equal sums are one object. */
export type Axis = ReadonlyMap<number, Value>;

/** The place where a value changes its sign: where `axis` is `at`. */
export interface Threshold {
  readonly axis: Axis;
  readonly at: Value;
}

/** `axis` stands in `relation` to `at`; or, with `sign` −1, the other way round. */
export interface Comparison extends Threshold {
  readonly relation: Relation;
  readonly sign: number;
}

/** This unknown is larger than anything made of the others. */
export const HUGE = 0;

const NO_FACTORS = new Map<number, Value>();
const MINUS_ONE = Value.of(-1);

export const affineConstant = (constant: Value): Affine => ({ constant, factors: NO_FACTORS });
export const affineUnknown = (unknown: number): Affine => ({
  constant: Value.ZERO,
  factors: new Map([[unknown, Value.ONE]]),
});

export function scaled({ constant, factors }: Affine, by: Value): Affine {
  if (by.sign === 0) return affineConstant(Value.ZERO);
  return { constant: constant.times(by), factors: new Map([...factors].map(([x, factor]) => [x, factor.times(by)])) };
}

export const affineKey = ({ constant, factors }: Affine): string =>
  `${constant.toFraction()};${[...factors].map(([x, factor]) => `${x}*${factor.toFraction()}`).sort()}`;

/**
 * Values as affine sums of unknowns. A maximum that can go either way brings in a new unknown, the same one for the
 * same difference. So `x - y > 3` and `x <= y + 3` are seen to be about one quantity.
 */
export class AffineDomain implements AbstractDomain<Affine, Comparison> {
  /** Those of every maximum, minimum and comparison so far. */
  readonly thresholds: Threshold[] = [];
  readonly #axes = new Map<string, Axis>();
  /** The unknown that stands for max(sum, 0). */
  readonly #ramps = new Map<string, Affine>();
  #unknowns = HUGE + 1;

  constructor(readonly budget: Budget) {}

  /** The number of a new unknown. */
  unknown(): number {
    return this.#unknowns++;
  }

  constant(value: Value): Affine {
    return affineConstant(value);
  }

  isFinite({ constant }: Affine): boolean {
    return constant.isFinite;
  }

  plus(a: Affine, b: Affine): Affine {
    const constant = a.constant.plus(b.constant);
    this.budget.spend(10 * (1 + a.factors.size + b.factors.size));
    if (!constant.isFinite) return affineConstant(constant);
    if (a.factors.size === 0 || b.factors.size === 0)
      return { constant, factors: (a.factors.size > 0 ? a : b).factors };
    const factors = new Map(a.factors);
    for (const [x, factor] of b.factors) {
      const sum = factor.plus(factors.get(x) ?? Value.ZERO);
      if (sum.sign === 0) factors.delete(x);
      else factors.set(x, sum);
    }
    return { constant, factors };
  }

  times(factor: Value): (a: Affine) => Affine {
    return (a) => scaled(a, factor);
  }

  max(a: Affine, b: Affine): Affine {
    if (!a.constant.isFinite || !b.constant.isFinite) return a.constant.compare(b.constant) >= 0 ? a : b;
    const difference = this.#minus(a, b);
    const sign = signOf(difference);
    if (sign !== undefined) return sign >= 0 ? a : b;
    const { unit, lead } = this.#normalized(difference);
    const ramp = cached(this.#ramps, affineKey(unit), () => affineUnknown(this.unknown()));
    return lead.sign > 0 ? this.plus(b, scaled(ramp, lead)) : this.plus(a, scaled(ramp, lead.negated()));
  }

  min(a: Affine, b: Affine): Affine {
    return scaled(this.max(scaled(a, MINUS_ONE), scaled(b, MINUS_ONE)), MINUS_ONE);
  }

  holds(relation: Relation, a: Affine, b: Affine): Formula<Comparison> {
    if (!a.constant.isFinite || !b.constant.isFinite) return relationHolds(relation, a.constant.compare(b.constant));
    const difference = this.#minus(a, b);
    const sign = signOf(difference);
    if (sign !== undefined) return relationHolds(relation, sign);
    const { threshold, lead } = this.#normalized(difference);
    return { op: "atom", atom: { ...threshold, relation, sign: lead.sign } };
  }

  #minus(a: Affine, b: Affine): Affine {
    return this.plus(a, scaled(b, MINUS_ONE));
  }

  /** `sum` as `lead` times a sum whose first factor is 1. Its threshold is noted. */
  #normalized(sum: Affine): { unit: Affine; lead: Value; threshold: Threshold } {
    const [, lead] = [...sum.factors].reduce((first, each) => (each[0] < first[0] ? each : first));
    const unit = scaled(sum, Value.ONE.dividedBy(lead));
    const axis = cached(this.#axes, affineKey({ ...unit, constant: Value.ZERO }), () => unit.factors);
    const threshold = { axis, at: unit.constant.negated() };
    this.thresholds.push(threshold);
    this.budget.spend(100 * axis.size);
    return { unit, lead, threshold };
  }
}

/** The sign of `sum`, if it is the same for all values of the unknowns. */
const signOf = ({ constant, factors }: Affine): number | undefined =>
  factors.size === 0 ? constant.sign : factors.get(HUGE)?.sign;
