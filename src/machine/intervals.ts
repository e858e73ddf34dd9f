/** Resets to any value of an interval. */

import { combineTerms, type Term } from "../expression/term";
import { Value } from "../numbers/value";
import type { Interval, Test } from "./machine";

function sameTerm(a: Term, b: Term): boolean {
  if (a.op !== b.op) return false;
  if ("index" in a) return a.index === (b as typeof a).index;
  if (a.op === "constant") return a.value.equals((b as typeof a).value);
  if (a.op === "scale") return a.factor.equals((b as typeof a).factor) && sameTerm(a.arg, (b as typeof a).arg);
  const { args } = b as typeof a;
  return a.args.length === args.length && a.args.every((arg, i) => sameTerm(arg, args[i]));
}

/** `term` as the sum of a part that varies and a constant. */
function split(term: Term): [varying: Term, constant: Value] {
  if (term.op === "constant") return [combineTerms("sum", []), term.value];
  const last = term.op === "sum" ? term.args.at(-1) : undefined;
  if (term.op !== "sum" || last?.op !== "constant") return [term, Value.ZERO];
  return [combineTerms("sum", term.args.slice(0, -1)), last.value];
}

/** When `interval` has a value. It compares nothing where the ends show the answer, as in `[x + 1, x + 3]`. */
export function nonEmpty({ low, high }: Interval): Test {
  const [[lowPart, lowOffset], [highPart, highOffset]] = [split(low), split(high)];
  const isOrdered = lowOffset.compare(highOffset) <= 0;
  if (low.op === "constant" && high.op === "constant") return { op: "bool", value: isOrdered };
  const isOpen = lowOffset.isEpsilon || (high.op === "constant" && highOffset.isTop);
  if (isOpen || (isOrdered && sameTerm(lowPart, highPart))) return { op: "bool", value: true };
  return { op: "compare", relation: "<=", left: low, right: high };
}

/** The value of `interval` that is nearest to `pick`. As `pick` takes every finite value, this takes all of them. */
export const clamped = (pick: Term, { low, high }: Interval): Term =>
  combineTerms("min", [combineTerms("max", [pick, low]), high]);

/** Whether the ends are a finite constant apart, and in order, wherever they are finite. */
export function hasKnownWidth({ low, high }: Interval): boolean {
  const [[lowPart, lowOffset], [highPart, highOffset]] = [split(low), split(high)];
  return lowOffset.isFinite && highOffset.isFinite && lowOffset.compare(highOffset) <= 0 && sameTerm(lowPart, highPart);
}
