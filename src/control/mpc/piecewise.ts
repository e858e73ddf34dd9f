import type { Budget } from "../../budget/budget";
import type { Arcs } from "../../graph/arcs";
import type { Domain, Product } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import { Affine } from "../../solver/lp/affine";
import { cached } from "../../util/lists";
import { ON, type Programme, type Switch } from "./programme";

/**
 * A quantity of a plan: the maximum of some affine sums, each under its key. It is finite at every point, unless it
 * is `EPSILON` or `TOP` itself.
 */
export type Piecewise = ReadonlyMap<string, Affine>;

export const piece = (sum: Affine): Piecewise => new Map([[sum.key, sum]]);
export const partsOf = (a: Piecewise): Affine[] => [...a.values()];

const EPSILON: Piecewise = new Map();
const TOP = piece(Affine.constant(Value.TOP));

/** ε or ⊤ if `a` is that, and 0 for anything finite. */
export const kindOf = (a: Piecewise): Value => (a === EPSILON ? Value.EPSILON : a === TOP ? Value.TOP : Value.ZERO);

function raise(parts: Map<string, Affine>, part: Affine): void {
  const old = parts.get(part.key);
  if (!old || old.constant.compare(part.constant) < 0) parts.set(part.key, part);
}

function maximum(parts: Iterable<Affine>): Piecewise {
  const result = new Map<string, Affine>();
  for (const part of parts) raise(result, part);
  return result;
}

const same = (a: Piecewise, b: Piecewise): boolean =>
  a === b || (a.size === b.size && partsOf(a).every(({ key, constant }) => b.get(key)?.constant.equals(constant)));

/** Max-min-plus-scaling arithmetic on the quantities of a plan. What is no plain maximum gets a variable. */
export class PiecewiseDomain implements Domain<Piecewise> {
  readonly #named = new WeakMap<Piecewise, Affine>();

  constructor(
    readonly programme: Programme,
    readonly budget: Budget,
  ) {}

  constant(value: Value): Piecewise {
    return value.isEpsilon ? EPSILON : value.isTop ? TOP : piece(Affine.constant(value));
  }

  isEpsilon(a: Piecewise): boolean {
    return a === EPSILON;
  }

  equals(a: Piecewise, b: Piecewise): boolean {
    return same(a, b);
  }

  max(a: Piecewise, b: Piecewise): Piecewise {
    if (a === TOP || b === EPSILON) return a;
    if (b === TOP || a === EPSILON) return b;
    this.budget.spend(a.size + b.size);
    return maximum([...a.values(), ...b.values()]);
  }

  min(a: Piecewise, b: Piecewise): Piecewise {
    if (a === EPSILON || b === TOP || same(a, b)) return a;
    if (b === EPSILON || a === TOP) return b;
    const parts = [this.named(a), this.named(b)];
    if (parts[0].key === parts[1].key) return parts[0].constant.compare(parts[1].constant) <= 0 ? a : b;
    return piece(this.programme.add({ cases: [{ when: ON, op: "min", parts }] }));
  }

  plus(a: Piecewise, b: Piecewise): Piecewise {
    if (a === EPSILON || b === EPSILON) return EPSILON;
    if (a === TOP || b === TOP) return TOP;
    const [many, one] = a.size >= b.size ? [a, this.named(b)] : [b, this.named(a)];
    return maximum(partsOf(many).map((part) => part.plus(one)));
  }

  times(factor: Value): (a: Piecewise) => Piecewise {
    return (a) => {
      if (!kindOf(a).isFinite) return this.constant(kindOf(a).times(factor));
      return maximum((factor.sign < 0 ? [this.named(a)] : partsOf(a)).map((part) => part.times(factor)));
    };
  }

  /** As arc by arc, but without a copy of the row for each. */
  product({ from, to, weight }: Arcs): Product<Piecewise> {
    const weights = weight.toArray();
    return (x, into) => {
      const rows = new Map<number, Map<string, Affine>>();
      for (const [arc, delay] of weights.entries()) {
        const entry = x[from[arc]];
        if (entry === EPSILON || delay.isEpsilon) continue;
        this.budget.spend(entry.size);
        if (entry === TOP || delay.isTop) into[to[arc]] = TOP;
        else
          for (const part of entry.values())
            raise(
              cached(rows, to[arc], () => new Map()),
              part.shifted(delay),
            );
      }
      for (const [row, parts] of rows) into[row] = this.max(into[row], parts);
    };
  }

  /** The finite quantity `a` as one affine sum. */
  named(a: Piecewise): Affine {
    if (a.size === 1) return partsOf(a)[0];
    return cached(this.#named, a, () => this.programme.add({ cases: [{ when: ON, op: "max", parts: partsOf(a) }] }));
  }

  /** By case: `values[i]` while `whens[i]` is on. All the finite ones become one quantity. */
  join(values: readonly Piecewise[], whens: readonly Switch[]): Piecewise[] {
    const isNumber = (a: Piecewise) => kindOf(a).isFinite;
    const finite = values.filter(isNumber);
    const cases = values.flatMap((a, i) =>
      isNumber(a) ? { when: whens[i], op: "max" as const, parts: partsOf(a) } : [],
    );
    const joined = finite.every((a) => same(a, finite[0])) ? finite[0] : piece(this.programme.add({ cases }));
    return values.map((a) => (isNumber(a) ? joined : a));
  }
}
