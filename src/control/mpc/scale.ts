import { type Term, visitTerm } from "../../expression/term";
import type { Machine } from "../../machine/machine";
import type { Column } from "../../numbers/column";
import type { Value } from "../../numbers/value";

/** The median size of the constants in the dynamics of `machine`, zeros and infinities aside; 1 if there are none. */
export function typicalWeight(machine: Machine): number {
  const { updates, outputs } = machine.parts();
  const sizes: number[] = [];
  const add = (value: Value) => value.isFinite && value.sign !== 0 && sizes.push(Math.abs(value.toNumber()));
  const addAll = (weights: Column) => weights.toArray().forEach(add);
  const addInside = (term: Term) => visitTerm(term, (part) => part.op === "constant" && add(part.value));
  for (const fn of new Set([...updates, ...outputs])) {
    if (fn.kind === "program") fn.terms.forEach(addInside);
    else for (const { weight } of [fn.a0, ...fn.terms.flatMap(({ state, input }) => [state, input])]) addAll(weight);
  }
  return sizes.sort((a, b) => a - b)[(sizes.length - 1) >> 1] ?? 1;
}
