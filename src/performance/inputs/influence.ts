/** How the inputs whose ranges are covered act on a machine. */

import type { Leaf, Term } from "../../expression/term";
import { graphOf, reachable } from "../../graph/graph";
import { isNumericComparison } from "../../machine/classify";
import type { Machine, Test } from "../../machine/machine";
import { termsOf } from "../../machine/test";
import { IntList } from "../../util/lists";
import { functionsOf, inputsOf, leavesOf, programTermsOf, readsNoState } from "../terms";

export interface Influence {
  /** The largest parts of the dynamics that read covered inputs and no state; of a sum, its summands. */
  readonly terms: readonly Term[];
  /** The comparisons that read covered inputs and no state. */
  readonly tests: readonly (Test & { readonly op: "compare" })[];
  /** Whether some other comparison depends on covered inputs, at once or through the state. */
  readonly reachesGuards: boolean;
  /** Whether larger values of `terms` never make a variable or an output smaller. */
  readonly isMonotone: boolean;
  /** Whether a minimum depends on them. Without one, and if they are monotone, all values are convex in `terms`. */
  readonly reachesMinima: boolean;
}

/** By variable, and then by input: 1 if it may depend on one of `covered`. */
function dependentsOf(machine: Machine, covered: readonly number[], nodeOf: (leaf: Leaf) => number): Uint8Array {
  const { length } = machine.variables;
  const { updates, resets, settings } = machine.parts();
  const [from, to] = [new IntList(), new IntList()];
  const link = (source: number, target: number) => {
    from.push(source);
    to.push(target);
  };
  for (const fn of new Set([...updates, ...resets])) {
    if (fn.kind === "program") {
      for (const [row, term] of fn.terms.entries()) for (const leaf of leavesOf(term)) link(nodeOf(leaf), row);
      continue;
    }
    for (const arcs of [fn.a0, ...fn.terms.map(({ state }) => state)]) {
      for (const [arc, row] of arcs.to.entries()) link(arcs.from[arc], row);
    }
    for (const { input } of fn.terms) for (const [arc, row] of input.to.entries()) link(length + input.from[arc], row);
  }
  for (const leaf of settings.flatMap(leavesOf)) {
    for (const input of machine.controlled) link(nodeOf(leaf), length + input);
  }
  const starts = covered.map((input) => length + input);
  return reachable(graphOf(length + machine.inputs.length, from.view(), to.view()), starts);
}

export function influenceOf(machine: Machine, covered: readonly number[]): Influence {
  const { length } = machine.variables;
  const nodeOf = ({ op, index, past }: Leaf) => (op === "input" ? length + index : (past?.variable ?? index));
  const dependents = dependentsOf(machine, covered, nodeOf);
  const depends = (term: Term) => leavesOf(term).some((leaf) => dependents[nodeOf(leaf)]);
  const terms: Term[] = [];
  let [isMonotone, reachesMinima] = [true, false];
  const visit = (term: Term) => {
    if (!depends(term)) return;
    if (term.op !== "sum" && readsNoState(term, machine)) return void terms.push(term);
    isMonotone &&= term.op !== "scale" || term.factor.sign >= 0;
    reachesMinima ||= term.op === "min";
    for (const part of "args" in term ? term.args : "arg" in term ? [term.arg] : []) visit(part);
  };
  programTermsOf(machine).forEach(visit);
  for (const fn of functionsOf(machine)) {
    if (fn.kind === "program") continue;
    reachesMinima ||= fn.terms.length > 1;
    for (const index of new Set(inputsOf(fn))) visit({ op: "input", index });
  }
  const comparisons = machine
    .parts()
    .tests.filter((test) => test.op === "compare")
    .filter((test) => isNumericComparison(test) && termsOf(test).some(depends));
  const tests = comparisons.filter((test) => termsOf(test).every((term) => readsNoState(term, machine)));
  return { terms, tests, reachesGuards: tests.length < comparisons.length, isMonotone, reachesMinima };
}
