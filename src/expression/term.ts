import type { Domain } from "../maxplus/domain";
import { abs, Value } from "../numbers/value";
import { LIMITS } from "../util/limits";
import { quoted } from "../util/text";
import type { Expr, Reference } from "./ast";
import { ExpressionError } from "./tokens";

/**
 * An expression with its names resolved and its constant parts computed. `state` reads a cell of the state that
 * a function is applied to, and `next` a variable after the step.
 */
export type Term =
  | { readonly op: "constant"; readonly value: Value }
  | Leaf
  | { readonly op: "max" | "min" | "sum"; readonly args: readonly Term[] }
  | { readonly op: "scale"; readonly factor: Value; readonly arg: Term };

export interface Leaf {
  readonly op: "state" | "next" | "input";
  readonly index: number;
  /** What the cell holds, if it is not a variable but an earlier value of one. */
  readonly past?: { readonly variable: number; readonly lag: number };
}

export const constantTerm = (value: Value): Term => ({ op: "constant", value });

const FOLD = { max: Value.prototype.max, min: Value.prototype.min, sum: Value.prototype.plus };
const NEUTRAL = { max: Value.EPSILON, min: Value.TOP, sum: Value.ZERO };
let tooManyDigits: bigint | undefined;

function checked(value: Value, at = 0): Value {
  if (abs(value.num) > Number.MAX_VALUE || value.den > Number.MAX_VALUE) {
    tooManyDigits ??= 10n ** BigInt(LIMITS.digits + LIMITS.exponent);
    if (abs(value.num) >= tooManyDigits || value.den >= tooManyDigits) {
      throw new ExpressionError(`a constant grows past the limit of ${LIMITS.digits} digits`, at);
    }
  }
  return value;
}

/** `op` of `parts`, flattened, with its constants folded into one that comes last. */
export function combineTerms(op: "max" | "min" | "sum", parts: readonly Term[]): Term {
  const args: Term[] = [];
  let constant = NEUTRAL[op];
  const add = (part: Term) => {
    if (part.op === "constant") constant = checked(FOLD[op].call(constant, part.value));
    else args.push(part);
  };
  for (const part of parts) {
    if (part.op === op) part.args.forEach(add);
    else add(part);
  }
  if (args.length === 0 || !constant.equals(NEUTRAL[op])) args.push(constantTerm(constant));
  return args.length === 1 ? args[0] : { op, args };
}

function scaleTerm(factor: Value, arg: Term, at?: number): Term {
  if (arg.op === "constant") return constantTerm(checked(arg.value.times(factor), at));
  if (!factor.isFinite) throw new ExpressionError("a variable cannot be multiplied by ε or ⊤", at ?? 0);
  return factor.equals(Value.ONE) ? arg : { op: "scale", factor, arg };
}

/**
 * Resolves `expr`, with `leaf` giving each name its term. Throws an `ExpressionError` for a product of variables
 * and for a division by a variable, by 0, by ε or by ⊤.
 */
export function resolve(expr: Expr, leaf: (reference: Reference) => Term): Term {
  if ("name" in expr) return leaf(expr);
  if ("args" in expr) {
    const parts = expr.args.map((arg) => resolve(arg, leaf));
    return combineTerms(expr.op, parts);
  }
  if (expr.op === "value") return constantTerm(expr.value);
  if (expr.op === "neg") return scaleTerm(Value.of(-1), resolve(expr.arg, leaf));
  const [left, right, at] = [resolve(expr.left, leaf), resolve(expr.right, leaf), expr.at ?? 0];
  if (expr.op === "mul") {
    if (left.op === "constant") return scaleTerm(left.value, right, at);
    if (right.op === "constant") return scaleTerm(right.value, left, at);
    const hint = "one factor must be a constant; the max-plus product of two variables is written + or ⊗";
    throw new ExpressionError("a product of variables is not max-min-plus-scaling", at, hint);
  }
  if (right.op !== "constant") throw new ExpressionError("division by a variable", at, "divide by a constant");
  if (!right.value.isFinite || right.value.sign === 0) throw new ExpressionError(`division by ${right.value}`, at);
  return scaleTerm(Value.ONE.dividedBy(right.value), left, at);
}

/** The value of an expression whose names are all in `known`. Throws an `ExpressionError` otherwise. */
export function evaluateConstant(expr: Expr, known: ReadonlyMap<string, Value>): Value {
  const term = resolve(expr, ({ op, name, at }) => {
    const value = op === "name" ? known.get(name) : undefined;
    if (!value) throw new ExpressionError(`${quoted(name)} is not a parameter`, at ?? 0);
    return constantTerm(value);
  });
  return (term as { value: Value }).value;
}

/** The vectors that the leaves of a term read. */
export interface Frame<T> {
  readonly state: readonly T[];
  readonly next: readonly T[];
  readonly input: readonly T[];
}

/** `term` as a function over `domain`. */
export function compileTerm<T>(term: Term, domain: Domain<T>): (frame: Frame<T>) => T {
  switch (term.op) {
    case "constant": {
      const value = domain.constant(term.value);
      return () => value;
    }
    case "state":
      return (frame) => frame.state[term.index];
    case "next":
      return (frame) => frame.next[term.index];
    case "input":
      return (frame) => frame.input[term.index];
    case "scale": {
      const [arg, scale] = [compileTerm(term.arg, domain), domain.times(term.factor)];
      return (frame) => scale(arg(frame));
    }
    default:
      return compileCombination(term.op, term.args, domain);
  }
}

/** A variable plus a constant is the commonest term by far, so it takes one call and not three. */
function compileCombination<T>(op: "max" | "min" | "sum", terms: readonly Term[], domain: Domain<T>) {
  const [first, second] = terms;
  if (op === "sum" && terms.length === 2 && first.op === "state" && second.op === "constant") {
    const [{ index }, weight] = [first, domain.constant(second.value)];
    return (frame: Frame<T>) => domain.plus(frame.state[index], weight);
  }
  const args = terms.map((arg) => compileTerm(arg, domain));
  return (frame: Frame<T>) => {
    let result = args[0](frame);
    for (let i = 1; i < args.length; i++) {
      const arg = args[i](frame);
      result =
        op === "sum" ? domain.plus(result, arg) : op === "max" ? domain.max(result, arg) : domain.min(result, arg);
    }
    return result;
  };
}

/** Calls `visit` on `term` and on everything inside it. */
export function visitTerm(term: Term, visit: (part: Term) => void): void {
  visit(term);
  if ("args" in term) for (const arg of term.args) visitTerm(arg, visit);
  else if ("arg" in term) visitTerm(term.arg, visit);
}

/** The finite constants in `terms`. */
export function constantsOf(terms: readonly Term[]): Value[] {
  const constants: Value[] = [];
  for (const term of terms) {
    visitTerm(term, (part) => part.op === "constant" && part.value.isFinite && constants.push(part.value));
  }
  return constants;
}
