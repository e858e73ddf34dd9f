import { type Atom, allOf, anyOf, type Condition, type Expr, not, type Reference } from "./ast";

export function operandsOf(expr: Expr): readonly Expr[] {
  if ("args" in expr) return expr.args;
  if ("arg" in expr) return [expr.arg];
  return "left" in expr ? [expr.left, expr.right] : [];
}

/** Every name that `expr` reads, in order, with repeats. */
export function referencesOf(expr: Expr, into: Reference[] = []): Reference[] {
  if ("name" in expr) into.push(expr);
  else for (const operand of operandsOf(expr)) referencesOf(operand, into);
  return into;
}

/** `expr` with each reference replaced by what `replace` gives for it, or kept where that is undefined. */
export function substitute(expr: Expr, replace: (reference: Reference) => Expr | undefined): Expr {
  if ("name" in expr) return replace(expr) ?? expr;
  if ("args" in expr) return { op: expr.op, args: expr.args.map((arg) => substitute(arg, replace)) };
  if ("arg" in expr) return { op: "neg", arg: substitute(expr.arg, replace) };
  if (expr.op === "value") return expr;
  return { op: expr.op, left: substitute(expr.left, replace), right: substitute(expr.right, replace) };
}

export function atomsOf(condition: Condition, into: Atom[] = []): Atom[] {
  if ("args" in condition) for (const arg of condition.args) atomsOf(arg, into);
  else if (condition.op === "not") atomsOf(condition.arg, into);
  else into.push(condition);
  return into;
}

/** The expressions that `condition` compares or tests. */
export const expressionsOf = (condition: Condition): Expr[] =>
  atomsOf(condition).flatMap((atom) =>
    atom.op === "compare" ? [atom.left, atom.right] : atom.op === "finite" ? [atom.arg] : [],
  );

/** `condition` with each atom replaced, and `true` and `false` folded away. */
export function mapAtoms(condition: Condition, replace: (atom: Atom) => Condition): Condition {
  if ("args" in condition) {
    return (condition.op === "and" ? allOf : anyOf)(condition.args.map((arg) => mapAtoms(arg, replace)));
  }
  return condition.op === "not" ? not(mapAtoms(condition.arg, replace)) : replace(condition);
}

/** `substitute`, in each expression of a condition. */
export const substituteIn = (condition: Condition, replace: (reference: Reference) => Expr | undefined): Condition =>
  mapAtoms(condition, (atom) => {
    if (atom.op === "finite") return { op: "finite", arg: substitute(atom.arg, replace) };
    if (atom.op !== "compare") return atom;
    return { ...atom, left: substitute(atom.left, replace), right: substitute(atom.right, replace) };
  });
