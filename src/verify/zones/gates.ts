/** A circuit in the terms that zones can follow: maxima and minima of other gates, each plus a duration. */

import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";
import { inOrder, inputsOf, type Node } from "../circuit";

export interface Interval {
  readonly low: Value;
  readonly high: Value;
}

/** Another gate plus some amount in an interval. */
export interface Delayed extends Interval {
  readonly gate: Gate;
}

/** A gate without arguments is a cell, the number 0, an open input, or something of which nothing is known. */
export interface Gate {
  readonly node?: Node;
  readonly op: "max" | "min";
  readonly args: Delayed[];
}

export const ANYTHING: Interval = { low: Value.EPSILON, high: Value.TOP };
const point = (value: Value): Interval => ({ low: value, high: value });
const sum = (a: Interval, b: Interval): Interval => ({ low: a.low.plus(b.low), high: a.high.plus(b.high) });
const finiteEnds = ({ low, high }: Interval) => Number(low.isFinite) + Number(high.isFinite);

/** The gates of `roots`, and that of 0 under `undefined`. `rangeOf` bounds the open inputs. */
export function gatesOf(roots: readonly Node[], rangeOf: (open: number) => Interval): Map<Node | undefined, Gate> {
  const nodes = inOrder(roots, inputsOf);
  const uses = new Map<Node | undefined, number>(roots.map((root) => [root, 2]));
  const intervals = new Map<Node | undefined, Interval>([[undefined, point(Value.ZERO)]]);
  const intervalOf = (node?: Node) => intervals.get(node) as Interval;
  const computed = (node: Node): Interval => {
    if ("index" in node) return node.op === "open" ? rangeOf(node.index) : ANYTHING;
    if (node.op === "scale") {
      const [a, b] = [intervalOf(node.arg).low, intervalOf(node.arg).high].map((end) => end.times(node.factor));
      return { low: a.min(b), high: a.max(b) };
    }
    const [a, b] = node.args.map((arg) => sum(intervalOf(arg.node), point(arg.offset)));
    return node.op === "sum" ? sum(a, b) : { low: a.low[node.op](b.low), high: a.high[node.op](b.high) };
  };
  for (const node of nodes) {
    intervals.set(node, computed(node));
    for (const input of inputsOf(node)) uses.set(input, (uses.get(input) ?? 0) + 1);
  }
  /** What `node` is the maximum or minimum of. Of a sum, the part that is better bounded counts as a duration. */
  const partsOf = (node: Node): (readonly [Node | undefined, Interval])[] => {
    if (node.op === "max" || node.op === "min") return node.args.map((arg) => [arg.node, point(arg.offset)]);
    if (node.op === "scale") return finiteEnds(intervalOf(node)) > 0 ? [[undefined, intervalOf(node)]] : [];
    const [time, duration] = inputsOf(node).sort((a, b) => finiteEnds(intervalOf(a)) - finiteEnds(intervalOf(b)));
    return duration && finiteEnds(intervalOf(duration)) > 0 ? [[time, intervalOf(duration)]] : [];
  };
  const gates = new Map<Node | undefined, Gate>();
  const gateOf = (node?: Node) =>
    cached(gates, node, (): Gate => ({ node, op: node?.op === "min" ? "min" : "max", args: [] }));
  for (const root of [undefined, ...roots]) gateOf(root);
  for (const [node, gate] of gates) {
    const open = node ? partsOf(node) : [];
    // A part that nothing else reads is taken in, so that a row of a matrix is one gate.
    for (let top = open.pop(); top; top = open.pop()) {
      const [part, delay] = top;
      const inner = part && uses.get(part) === 1 && (part.op === gate.op || part.op === "sum") ? partsOf(part) : [];
      if (inner.length === 0) gate.args.push({ gate: gateOf(part), ...delay });
      for (const [deeper, more] of inner) open.push([deeper, sum(delay, more)]);
    }
  }
  return gates;
}
