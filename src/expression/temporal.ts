/** Walks over temporal formulas. */

import type { Atom, Condition, Expr, Reference, Temporal } from "./ast";
import { expressionsOf, referencesOf, substitute } from "./walk";

export function subformulasOf(formula: Temporal): readonly Temporal[] {
  if ("args" in formula) return formula.args;
  if (formula.op === "until" || formula.op === "implies") return [formula.left, formula.right];
  return formula.op !== "finite" && "arg" in formula ? [formula.arg] : [];
}

const TEMPORAL_OPS: readonly Temporal["op"][] = ["always", "eventually", "next", "until"];

/** Whether `formula` looks at more than one step, other than through lags. `->` alone does not. */
export const hasTemporalOperator = (formula: Temporal): boolean =>
  TEMPORAL_OPS.includes(formula.op) || subformulasOf(formula).some(hasTemporalOperator);

/** Whether `formula` has neither a temporal operator nor `->`. */
export const isCondition = (formula: Temporal): formula is Condition =>
  formula.op !== "implies" && !TEMPORAL_OPS.includes(formula.op) && subformulasOf(formula).every(isCondition);

/** What a requirement or an assumption says at its first step: one with no temporal operator means "always". */
export const withImpliedAlways = (formula: Temporal): Temporal =>
  hasTemporalOperator(formula) ? formula : { op: "always", arg: formula };

export const temporalAtoms = (formula: Temporal): Atom[] =>
  "args" in formula || subformulasOf(formula).length > 0
    ? subformulasOf(formula).flatMap(temporalAtoms)
    : [formula as Atom];

/** Every name that `formula` reads, in order, with repeats. */
export const temporalReferences = (formula: Temporal): Reference[] =>
  temporalAtoms(formula)
    .flatMap(expressionsOf)
    .flatMap((expr) => referencesOf(expr));

/** `formula` with each atom replaced. Nothing is folded away, since what a formula reads decides where it starts. */
export function mapTemporalAtoms(formula: Temporal, replace: (atom: Atom) => Temporal): Temporal {
  const inner = (part: Temporal) => mapTemporalAtoms(part, replace);
  if ("args" in formula) return { op: formula.op, args: formula.args.map(inner) };
  if (formula.op === "until" || formula.op === "implies") {
    return { op: formula.op, left: inner(formula.left), right: inner(formula.right) };
  }
  if (formula.op !== "finite" && "arg" in formula) return { op: formula.op, arg: inner(formula.arg) };
  return replace(formula as Atom);
}

/** `substitute`, in each expression of a formula. */
export const substituteInTemporal = (
  formula: Temporal,
  replace: (reference: Reference) => Expr | undefined,
): Temporal =>
  mapTemporalAtoms(formula, (atom) => {
    if (atom.op === "finite") return { op: "finite", arg: substitute(atom.arg, replace) };
    if (atom.op !== "compare") return atom;
    return { ...atom, left: substitute(atom.left, replace), right: substitute(atom.right, replace) };
  });
