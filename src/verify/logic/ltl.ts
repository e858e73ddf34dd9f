/** Linear temporal logic in negation normal form, and its truth on a finite run or one that ends in a loop. */

import type { Temporal } from "../../expression/ast";
import { hasTemporalOperator } from "../../expression/temporal";
import { conjunction, disjunction, type Formula, negation } from "../../semantics/formula";

/** A condition on one step. Its atoms are numbered by a `Monitor`. */
export type StepCondition = Formula<number>;

/** `left release right`: `right` holds up to and including the first step at which `left` does, if there is one. */
export type Ltl =
  | { readonly op: "now"; readonly condition: StepCondition }
  | { readonly op: "and" | "or"; readonly args: readonly Ltl[] }
  | { readonly op: "next"; readonly steps: number; readonly arg: Ltl }
  | { readonly op: "until" | "release"; readonly left: Ltl; readonly right: Ltl };

export const now = (condition: StepCondition): Ltl => ({ op: "now", condition });
export const after = (steps: number, arg: Ltl): Ltl => (steps === 0 ? arg : { op: "next", steps, arg });
export const eventually = (right: Ltl): Ltl => ({ op: "until", left: now(true), right });
const always = (right: Ltl): Ltl => ({ op: "release", left: now(false), right });

function joined(op: "and" | "or", parts: readonly Ltl[]): Ltl {
  const conditions = parts.flatMap((part) => (part.op === "now" ? [part.condition] : []));
  const present = now((op === "and" ? conjunction : disjunction)(conditions));
  const args = [...(conditions.length > 0 ? [present] : []), ...parts.filter((part) => part.op !== "now")];
  return args.length > 1 ? { op, args } : (args[0] ?? present);
}

export const allOf = (parts: readonly Ltl[]): Ltl => joined("and", parts);

type Leaf = Exclude<Temporal, { op: "and" | "or" | "not" | "always" | "eventually" | "next" | "until" | "implies" }>;

/** `formula`, or its negation, with `leaf` giving each atom its condition. */
export function normalForm(formula: Temporal, isNegated: boolean, leaf: (atom: Leaf) => StepCondition): Ltl {
  const inner = (part: Temporal, negated = isNegated) => normalForm(part, negated, leaf);
  switch (formula.op) {
    case "not":
      return inner(formula.arg, !isNegated);
    case "and":
    case "or":
      return joined(
        (formula.op === "and") !== isNegated ? "and" : "or",
        formula.args.map((arg) => inner(arg)),
      );
    case "implies":
      return joined(isNegated ? "and" : "or", [inner(formula.left, !isNegated), inner(formula.right)]);
    case "next":
      return after(1, inner(formula.arg));
    case "always":
    case "eventually":
      return ((formula.op === "always") !== isNegated ? always : eventually)(inner(formula.arg));
    case "until":
      return { op: isNegated ? "release" : "until", left: inner(formula.left), right: inner(formula.right) };
    default:
      return now(isNegated ? negation(leaf(formula)) : leaf(formula));
  }
}

/** Whether each run that satisfies `formula` does so by what happens in finitely many steps. */
export function isCoSafe(formula: Ltl): boolean {
  if (formula.op === "now" || formula.op === "release") return formula.op === "now";
  if ("args" in formula) return formula.args.every(isCoSafe);
  return "arg" in formula ? isCoSafe(formula.arg) : isCoSafe(formula.left) && isCoSafe(formula.right);
}

/** Truth values, be they booleans or formulas. */
export interface Logic<B> {
  all(parts: readonly B[]): B;
  any(parts: readonly B[]): B;
}

export const BOOLEANS: Logic<boolean> = { all: (parts) => parts.every(Boolean), any: (parts) => parts.some(Boolean) };

/**
 * What follows the last step: the step that the run goes back to; or nothing, with every claim about later steps
 * false (`strong`: the formula is already true) or true (`weak`: it is not yet false).
 */
export type Ending = number | "strong" | "weak";

/** The truth of `formula` at step 0 of a run with the steps 0 to `last`. Linear in the steps times the formula. */
export function truthOn<B>(
  formula: Ltl,
  last: number,
  ending: Ending,
  logic: Logic<B>,
  holds: (condition: StepCondition, step: number) => B,
): B {
  const { all, any } = logic;
  const beyond = ending === "weak" ? all([]) : any([]);
  const wrapped = (step: number) =>
    step <= last || typeof ending !== "number" ? step : ending + ((step - ending) % (last + 1 - ending));
  const compile = (part: Ltl): ((step: number) => B) => {
    const known: B[] = [];
    if (part.op === "now") return (step) => (known[step] ??= holds(part.condition, step));
    if ("args" in part) {
      const args = part.args.map(compile);
      return (step) => (known[step] ??= (part.op === "and" ? all : any)(args.map((arg) => arg(step))));
    }
    if (part.op === "next") {
      const arg = compile(part.arg);
      return (step) => (wrapped(step + part.steps) > last ? beyond : arg(wrapped(step + part.steps)));
    }
    const [left, right] = [compile(part.left), compile(part.right)];
    const back = (step: number, later: B) =>
      part.op === "until" ? any([right(step), all([left(step), later])]) : all([right(step), any([left(step), later])]);
    let [first, later] = [last + 1, beyond];
    return (step) => {
      if (first > last && typeof ending === "number") {
        // One turn of the loop settles what holds at its first step.
        later = part.op === "until" ? any([]) : all([]);
        for (let at = last; at >= ending; at--) later = back(at, later);
      }
      while (first > step) later = known[--first] = back(first, later);
      return known[step];
    };
  };
  return compile(formula)(0);
}

/** The least step from `low` to `high` at which `test` holds, given that it does at `high` and then for good. */
export function firstStepWhere(low: number, high: number, test: (step: number) => boolean): number {
  let [from, to] = [low, high];
  for (let stride = 1; from < to; stride *= 2) {
    const middle = Math.min(from + stride - 1, (from + to) >> 1);
    if (test(middle)) to = middle;
    else from = middle + 1;
  }
  return to;
}

/** The left side of each `->` in `formula`, as a formula that says that it holds at a step where it is asked. */
export function premisesOf(formula: Temporal): { readonly premise: Temporal; readonly happens: Temporal }[] {
  const visit = (part: Temporal, nexts: number): ReturnType<typeof premisesOf> => {
    if ("args" in part) return part.args.flatMap((arg) => visit(arg, nexts));
    if (part.op === "not" || part.op === "next") return visit(part.arg, nexts + Number(part.op === "next"));
    if (part.op === "always" || part.op === "eventually") return visit(part.arg, Infinity);
    if (part.op === "until") return [part.left, part.right].flatMap((arg) => visit(arg, Infinity));
    if (part.op !== "implies") return [];
    let happens: Temporal = nexts === Infinity ? { op: "eventually", arg: part.left } : part.left;
    for (let i = 0; i < nexts && nexts < Infinity; i++) happens = { op: "next", arg: happens };
    return [{ premise: part.left, happens }, ...visit(part.left, nexts), ...visit(part.right, nexts)];
  };
  return visit(formula, hasTemporalOperator(formula) ? 0 : Infinity);
}
