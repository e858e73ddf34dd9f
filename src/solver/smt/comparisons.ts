import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";
import { type Affine, ALWAYS, addMultiple, type Formula, type Formulas, negation } from "./formulas";
import { type Core, type Extremum, type Sym, sameSym, shiftSym, whenEpsilon, whenTop } from "./symbols";

/** Maxima and minima that are nested deeper than this, on both sides together, get an unknown of their own. */
const DEEPEST_SPLIT = 6;
/** So does a maximum that would take more inequalities than this to compare with another, argument by argument. */
const MOST_PAIRS = 400;
const NO_FACTORS = new Map<number, Value>();

const argsOf = ({ core, offset }: Sym, op: Extremum): Sym[] | undefined =>
  core?.op === op ? core.args.map((arg) => shiftSym(arg, offset)) : undefined;

const single = (real: number): Affine => ({ factors: new Map([[real, Value.ONE]]), constant: Value.ZERO });

/** Turns comparisons of expressions into formulas, in the order ε < finite < ⊤. */
export class Comparisons {
  readonly #known = new Map<string, Formula>();
  readonly #affine = new Map<Core, Affine>();

  constructor(readonly formulas: Formulas) {}

  finite(a: Sym): Formula {
    return negation(this.formulas.any([whenEpsilon(a), whenTop(a)]));
  }

  equal(a: Sym, b: Sym): Formula {
    return sameSym(a, b) ? ALWAYS : this.formulas.all([this.atMost(a, b), this.atMost(b, a)]);
  }

  atMost(a: Sym, b: Sym): Formula {
    if (a.offset.isEpsilon || b.offset.isTop) return ALWAYS;
    if (a.offset.isTop) return whenTop(b);
    if (b.offset.isEpsilon) return whenEpsilon(a);
    if (a.core === b.core) return a.offset.compare(b.offset) <= 0 ? ALWAYS : negation(this.finite(a));
    this.formulas.budget.spend(75);
    const key = `${a.core?.id},${b.core?.id},${b.offset.minus(a.offset).toFraction()}`;
    return cached(this.#known, key, () => this.#split(a, b) ?? this.#compareWhole(a, b));
  }

  /** Argument by argument, which leaves only inequalities between the leaves. */
  #split(a: Sym, b: Sym): Formula | undefined {
    if ((a.core?.depth ?? 0) + (b.core?.depth ?? 0) > DEEPEST_SPLIT) return undefined;
    const { formulas } = this;
    const [allBelow, allAbove] = [argsOf(a, "max"), argsOf(b, "min")];
    const [anyBelow, anyAbove] = [argsOf(a, "min"), argsOf(b, "max")];
    if (allBelow) {
      const open = this.#undominated(allBelow, anyAbove, 1);
      const isLarge = open.length * (anyAbove?.length ?? 0) > MOST_PAIRS;
      return formulas.all(open.map((arg) => (isLarge ? this.#compareWhole(arg, b) : this.atMost(arg, b))));
    }
    if (allAbove) return formulas.all(this.#undominated(allAbove, anyBelow, -1).map((arg) => this.atMost(a, arg)));
    if (anyAbove) return this.#some(anyAbove, (arg) => this.atMost(a, arg));
    return anyBelow && this.#some(anyBelow, (arg) => this.atMost(arg, b));
  }

  /** Those of `args` that are not among `others` with an offset at least as far in the direction `sign`. */
  #undominated(args: readonly Sym[], others: readonly Sym[] | undefined, sign: number): Sym[] {
    const offsets = new Map(others?.map(({ core, offset }) => [core, offset]));
    this.formulas.budget.spend(24 * (args.length + offsets.size));
    return args.filter(({ core, offset }) => sign * (offsets.get(core)?.compare(offset) ?? -sign) < 0);
  }

  #some(args: readonly Sym[], test: (arg: Sym) => Formula): Formula {
    const cases: Formula[] = [];
    for (const arg of args) if (cases[cases.push(test(arg)) - 1] === ALWAYS) return ALWAYS;
    return this.formulas.any(cases);
  }

  #compareWhole(a: Sym, b: Sym): Formula {
    const { formulas } = this;
    const numbers = formulas.atMost(this.#whenFinite(a), this.#whenFinite(b));
    const ordinary = formulas.all([negation(whenTop(a)), negation(whenEpsilon(b)), numbers]);
    return formulas.any([whenEpsilon(a), whenTop(b), ordinary]);
  }

  /** The value of `a` wherever it is finite. */
  #whenFinite({ core, offset }: Sym): Affine {
    if (!core) return { factors: NO_FACTORS, constant: offset };
    const { factors, constant } = cached(this.#affine, core, () => this.#linearize(core));
    return { factors, constant: constant.plus(offset) };
  }

  #linearize(core: Core): Affine {
    if (core.op === "unknown") return single(core.real);
    if (core.op !== "sum") return single(this.formulas.real((real) => this.#define(single(real), core)));
    const factors = new Map<number, Value>();
    for (const [factor, part] of core.parts) {
      addMultiple(factors, this.#whenFinite({ core: part, offset: Value.ZERO }).factors, factor);
    }
    return { factors, constant: Value.ZERO };
  }

  /** If the maximum `core` is finite, `value` is above all its finite arguments and equals one; dually for min. */
  #define(value: Affine, core: Core & { op: Extremum }): Formula {
    const { formulas } = this;
    const below = (a: Affine, b: Affine) => (core.op === "max" ? formulas.atMost(a, b) : formulas.atMost(b, a));
    const absent = core.args.map(core.op === "max" ? whenEpsilon : whenTop);
    const args = core.args.map((arg) => this.#whenFinite(arg));
    const bounds = args.map((arg, i) => formulas.any([absent[i], below(arg, value)]));
    const attained = formulas.any(args.map((arg, i) => formulas.all([negation(absent[i]), below(value, arg)])));
    return formulas.any([core.epsilon, core.top, formulas.all([...bounds, attained])]);
  }
}
