/** What the terms and functions of a machine read. */

import { type Leaf, type Term, visitTerm } from "../expression/term";
import type { Fn, Machine } from "../machine/machine";
import { Value } from "../numbers/value";

export function leavesOf(term: Term): Leaf[] {
  const leaves: Leaf[] = [];
  visitTerm(term, (part) => "index" in part && leaves.push(part));
  return leaves;
}

export function functionsOf(machine: Machine): Fn[] {
  const { updates, outputs, resets } = machine.parts();
  return [...new Set([...updates, ...outputs, ...resets])];
}

/** The terms of all equations, resets and settings of the controller. */
export const programTermsOf = (machine: Machine): Term[] => [
  ...functionsOf(machine).flatMap((fn) => (fn.kind === "program" ? fn.terms : [])),
  ...machine.parts().settings,
];

/** The inputs that `fn` reads. */
export const inputsOf = (fn: Fn): number[] =>
  fn.kind === "matrices"
    ? fn.terms.flatMap(({ input }) => [...input.from])
    : fn.terms.flatMap(leavesOf).flatMap(({ op, index }) => (op === "input" ? [index] : []));

/** Whether `term` reads free inputs at most. */
export const readsNoState = (term: Term, { controlled }: Machine): boolean =>
  leavesOf(term).every(({ op, index }) => op === "input" && !controlled.includes(index));

export const largestMagnitude = (values: readonly Value[]): Value =>
  values.reduce((most, value) => most.max(value).max(value.negated()), Value.ZERO);

/** The unions of the `sets` that overlap, directly or through others. */
export function mergeOverlapping(sets: readonly (readonly number[])[]): number[][] {
  let groups: number[][] = [];
  for (const set of sets) {
    const overlaps = (group: number[]) => group.some((item) => set.includes(item));
    groups = [...groups.filter((group) => !overlaps(group)), [...new Set([...groups.filter(overlaps).flat(), ...set])]];
  }
  return groups;
}
