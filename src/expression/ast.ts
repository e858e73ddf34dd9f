import { Value } from "../numbers/value";

/** `at` is the offset in the text that a node was parsed from, for diagnostics only. */
interface Located {
  readonly at?: number;
}

/** A max-min-plus-scaling expression as written. `a - b` is the sum of `a` and `neg b`. */
export type Expr =
  | { readonly op: "value"; readonly value: Value }
  | Reference
  | { readonly op: "max" | "min" | "sum"; readonly args: readonly Expr[] }
  | { readonly op: "neg"; readonly arg: Expr }
  | (Located & { readonly op: "mul" | "div"; readonly left: Expr; readonly right: Expr });

/**
 * `name` is a parameter, variable or input; `primed` is `x'`; `lag` is `lag(x, n)`, with n ≥ 2 in an equation and
 * n ≥ 1 in a temporal formula. Only a temporal formula reads an `output`, `lag` ≥ 0 steps before.
 */
export type Reference =
  | (Located & { readonly op: "name" | "primed"; readonly name: string })
  | (Located & { readonly op: "lag" | "output"; readonly name: string; readonly lag: number });

export type Relation = "<" | "<=" | "==" | "!=" | ">=" | ">";
export type Subject = "letter" | "mode" | "choice";

/** A condition as written. `letter == a` is `among`, and `letter != a` its negation. */
export type Condition =
  | { readonly op: "bool"; readonly value: boolean }
  | { readonly op: "and" | "or"; readonly args: readonly Condition[] }
  | { readonly op: "not"; readonly arg: Condition }
  | { readonly op: "compare"; readonly relation: Relation; readonly left: Expr; readonly right: Expr }
  | { readonly op: "finite"; readonly arg: Expr }
  | (Located & { readonly op: "alive" })
  | (Located & { readonly op: "among"; readonly subject: Subject; readonly names: readonly string[] });

/** A condition that is not made of other conditions. */
export type Atom = Exclude<Condition, { op: "and" | "or" | "not" }>;

/** A temporal formula: a condition in which the temporal operators and `->` may stand too. */
export type Temporal =
  | Atom
  | { readonly op: "and" | "or"; readonly args: readonly Temporal[] }
  | { readonly op: "not" | "always" | "eventually" | "next"; readonly arg: Temporal }
  | { readonly op: "until" | "implies"; readonly left: Temporal; readonly right: Temporal };

export const TRUE: Condition = { op: "bool", value: true };
export const FALSE: Condition = { op: "bool", value: false };

export const literal = (value: Value): Expr => ({ op: "value", value });
export const named = (name: string): Expr => ({ op: "name", name });
export const primed = (name: string): Expr => ({ op: "primed", name });

/** The variable `name` as it was `lag` steps back: 0 is `x'` and 1 is `x`. */
export const lagged = (name: string, lag: number): Expr =>
  lag === 0 ? primed(name) : lag === 1 ? named(name) : { op: "lag", name, lag };

function combined(op: "max" | "min" | "sum", neutral: Value, parts: readonly Expr[]): Expr {
  const args: Expr[] = [];
  const add = (part: Expr) => (part.op !== "value" || !part.value.equals(neutral)) && args.push(part);
  for (const part of parts) {
    if (part.op === op) part.args.forEach(add);
    else add(part);
  }
  return args.length === 0 ? literal(neutral) : args.length === 1 ? args[0] : { op, args };
}

/** These three flatten their parts and drop the neutral ones. */
export const maxOf = (parts: readonly Expr[]): Expr => combined("max", Value.EPSILON, parts);
export const minOf = (parts: readonly Expr[]): Expr => combined("min", Value.TOP, parts);
export const sumOf = (parts: readonly Expr[]): Expr => combined("sum", Value.ZERO, parts);

export const isTrue = (condition: Condition): boolean => condition.op === "bool" && condition.value;
export const isFalse = (condition: Condition): boolean => condition.op === "bool" && !condition.value;

function joined(op: "and" | "or", parts: readonly Condition[]): Condition {
  const neutral = op === "and";
  const args = parts
    .flatMap((part) => (part.op === op ? part.args : [part]))
    .filter((part) => part.op !== "bool" || part.value !== neutral);
  if (args.some((part) => part.op === "bool")) return neutral ? FALSE : TRUE;
  return args.length === 0 ? (neutral ? TRUE : FALSE) : args.length === 1 ? args[0] : { op, args };
}

/** These fold `true` and `false` away. */
export const allOf = (parts: readonly Condition[]): Condition => joined("and", parts);
export const anyOf = (parts: readonly Condition[]): Condition => joined("or", parts);

export function not(arg: Condition): Condition {
  if (arg.op === "bool") return arg.value ? FALSE : TRUE;
  return arg.op === "not" ? arg.arg : { op: "not", arg };
}

export const among = (subject: Subject, names: readonly string[]): Condition =>
  names.length === 0 ? FALSE : { op: "among", subject, names };

/** The relation that holds exactly where each does not. */
export const OPPOSITE: Readonly<Record<Relation, Relation>> = {
  "<": ">=",
  "<=": ">",
  "==": "!=",
  "!=": "==",
  ">=": "<",
  ">": "<=",
};

/** Whether `relation` holds between two values whose comparison gave `order`. */
export function relationHolds(relation: Relation, order: number): boolean {
  if (order < 0) return relation === "<" || relation === "<=" || relation === "!=";
  if (order > 0) return relation === ">" || relation === ">=" || relation === "!=";
  return relation === "<=" || relation === "==" || relation === ">=";
}
