/**
 * One step as a circuit of maxima, minima, sums and multiples. Every node is finite: what is ε or ⊤ is known before
 * the circuit is built, and is folded away.
 */

import { type Relation, relationHolds } from "../expression/ast";
import { Value } from "../numbers/value";
import type { AbstractDomain } from "../semantics/branches";
import { conjunction, type Formula, negation } from "../semantics/formula";

/** A `cell` before the step; an `open` input, or at step 0 a free variable; or a gate. */
export type Node =
  | { readonly op: "cell" | "open"; readonly index: number }
  | { readonly op: "max" | "min" | "sum"; readonly args: readonly [Wire, Wire] }
  | { readonly op: "scale"; readonly factor: Value; readonly arg: Node };

/** `node` plus a finite `offset`; without a node, the constant `offset`. */
export interface Wire {
  readonly node?: Node;
  readonly offset: Value;
}

/** `below` ≤ `above`, of two finite wires with different nodes. */
export interface AtMost {
  readonly below: Wire;
  readonly above: Wire;
}

const wireOf = (node: Node): Wire => ({ node, offset: Value.ZERO });

export const sources = (op: "cell" | "open", count: number): Wire[] =>
  Array.from({ length: count }, (_, index) => wireOf({ op, index }));

/** The nodes that `node` reads. */
export const inputsOf = (node: Node): Node[] =>
  "args" in node ? node.args.flatMap((arg) => arg.node ?? []) : "arg" in node ? [node.arg] : [];

/** `roots` and all that they read through `inputs`, each after what it reads. */
export function inOrder<N>(roots: Iterable<N>, inputs: (node: N) => readonly N[]): N[] {
  const [order, seen] = [[] as N[], new Set<N>()];
  const stack = Array.from(roots, (node): [N, boolean] => [node, false]).reverse();
  for (let top = stack.pop(); top; top = stack.pop()) {
    const [node, isReady] = top;
    if (isReady) order.push(node);
    if (isReady || seen.has(node)) continue;
    seen.add(node);
    stack.push([node, true]);
    for (const input of inputs(node)) if (!seen.has(input)) stack.push([input, false]);
  }
  return order;
}

/** Whether the offsets alone give the order of two wires. */
const areComparable = (a: Wire, b: Wire) => a.node === b.node || !a.offset.isFinite || !b.offset.isFinite;

function extremum(op: "max" | "min", a: Wire, b: Wire): Wire {
  if (!areComparable(a, b)) return wireOf({ op, args: [a, b] });
  return a.offset[op](b.offset) === a.offset ? a : b;
}

function holds(relation: Relation, a: Wire, b: Wire): Formula<AtMost> {
  if (areComparable(a, b)) return relationHolds(relation, a.offset.compare(b.offset));
  if (relation === "<=") return { op: "atom", atom: { below: a, above: b } };
  if (relation === ">=") return holds("<=", b, a);
  if (relation === "==") return conjunction([holds("<=", a, b), holds("<=", b, a)]);
  return negation(holds(relation === "<" ? ">=" : relation === ">" ? "<=" : "==", a, b));
}

export const CIRCUITS: AbstractDomain<Wire, AtMost> = {
  constant: (offset) => ({ offset }),
  max: (a, b) => extremum("max", a, b),
  min: (a, b) => extremum("min", a, b),
  plus: (a, b) => {
    const offset = a.offset.plus(b.offset);
    if (!offset.isFinite) return { offset };
    return {
      node: a.node && b.node ? { op: "sum", args: [wireOf(a.node), wireOf(b.node)] } : (a.node ?? b.node),
      offset,
    };
  },
  times:
    (factor) =>
    ({ node, offset }) => ({
      node: node && factor.sign !== 0 ? { op: "scale", factor, arg: node } : undefined,
      offset: offset.times(factor),
    }),
  isEpsilon: (a) => a.offset.isEpsilon,
  isFinite: (a) => a.offset.isFinite,
  holds,
};

/** The comparisons in `formula`. */
export function atomsIn(formula: Formula<AtMost>): AtMost[] {
  if (typeof formula === "boolean") return [];
  return formula.op === "atom" ? [formula.atom] : ("args" in formula ? formula.args : [formula.arg]).flatMap(atomsIn);
}
