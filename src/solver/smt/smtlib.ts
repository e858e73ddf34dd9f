/** Text in SMT-LIB 2, the language that other solvers read. */

import { abs, type Value } from "../../numbers/value";
import { ALWAYS, type Formula, type Formulas, type Inequality, NEVER } from "./formulas";

/** `(head arg …)`. */
export const application = (head: string, ...args: readonly string[]): string => `(${[head, ...args].join(" ")})`;

/** A finite value as a term of sort Real: `3.0`, `(- 4.5)` or `(/ 1.0 3.0)`. */
export function realText(value: Value): string {
  if (value.sign < 0) return application("-", realText(value.negated()));
  if (value.isInteger) return `${value.num}.0`;
  return value.toDecimal() ?? application("/", `${abs(value.num)}.0`, `${value.den}.0`);
}

/** `and`, `or` or `+` of any number of parts, where the language asks for two or more. */
export function joinedText(op: "and" | "or" | "+", parts: readonly string[]): string {
  if (parts.length > 1) return `(${op} ${parts.join(" ")})`;
  return parts[0] ?? { and: "true", or: "false", "+": "0.0" }[op];
}

function inequalityText({ sum, limit, strict }: Inequality): string {
  const parts = Array.from(sum, ([real, factor]) => application("*", realText(factor), `r${real}`));
  return application(strict ? "<" : "<=", joinedText("+", parts), realText(limit));
}

/** A script to which a solver answers `sat` exactly if `goal` has a solution. Each shared part is written once. */
export function scriptOf(formulas: Formulas, goal: Formula): string {
  const name = (formula: Formula): string => {
    if (formula === ALWAYS || formula === NEVER) return String(formula === ALWAYS);
    return formula & 1 ? application("not", `f${formula >> 1}`) : `f${formula >> 1}`;
  };
  const [nodes, reals] = [new Set([goal >> 1]), new Set<number>()];
  for (const index of nodes) {
    const node = formulas.node(2 * index);
    if (node.kind === "and") for (const arg of node.args) nodes.add(arg >> 1);
    if (node.kind !== "inequality") continue;
    for (const real of node.sum.keys()) {
      reals.add(real);
      nodes.add(formulas.definition(real) >> 1);
    }
  }
  const declaration = (index: number) => {
    const node = formulas.node(2 * index);
    if (node.kind === "flag") return `(declare-const f${index} Bool)`;
    const body = node.kind === "and" ? joinedText("and", node.args.map(name)) : inequalityText(node);
    return `(define-fun f${index} () Bool ${body})`;
  };
  return [
    "(set-logic QF_LRA)",
    ...Array.from(reals, (real) => `(declare-const r${real} Real)`),
    ...[...nodes].sort((a, b) => a - b).map(declaration),
    ...[...Array.from(reals, (real) => formulas.definition(real)), goal].map((part) => `(assert ${name(part)})`),
    "(check-sat)\n",
  ].join("\n");
}
