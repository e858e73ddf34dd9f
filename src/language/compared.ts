import { type Term, visitTerm } from "../expression/term";
import { graphOf, reachable } from "../graph/graph";
import { isNumericComparison } from "../machine/classify";
import type { Fn, Machine } from "../machine/machine";
import { termsOf } from "../machine/test";
import { IntList } from "../util/lists";

/** 1 for each variable, and each input, whose finite value can reach a comparison. Of the others, only the support matters. */
export interface Compared {
  readonly variables: Uint8Array;
  readonly inputs: Uint8Array;
}

/** Linear in the size of the machine. */
export function comparedValues(machine: Machine): Compared {
  const firstInput = machine.variables.length;
  const comparisons = firstInput + machine.inputs.length;
  const [reader, read] = [new IntList(), new IntList()];
  const link = (from: number, to: number) => {
    reader.push(from);
    read.push(to);
  };
  const linkTerm = (from: number, term: Term) =>
    visitTerm(term, (leaf) => {
      if ("index" in leaf)
        link(from, leaf.op === "input" ? firstInput + leaf.index : (leaf.past?.variable ?? leaf.index));
    });
  const linkFn = (fn: Fn) => {
    if (fn.kind === "program") {
      for (const [row, term] of fn.terms.entries()) linkTerm(row, term);
      return;
    }
    for (const { from, to } of [fn.a0, ...fn.terms.map(({ state }) => state)]) {
      for (let arc = 0; arc < from.length; arc++) link(to[arc], from[arc]);
    }
    for (const { from, to } of fn.terms.map(({ input }) => input)) {
      for (let arc = 0; arc < from.length; arc++) link(to[arc], firstInput + from[arc]);
    }
  };
  const { updates, resets, tests, settings } = machine.parts();
  for (const term of tests.filter(isNumericComparison).flatMap(termsOf)) linkTerm(comparisons, term);
  if (reader.length > 0) for (const fn of new Set([...updates, ...resets])) linkFn(fn);
  const { controlled } = machine;
  for (const [i, term] of settings.entries()) linkTerm(firstInput + controlled[i % controlled.length], term);
  const reached = reachable(graphOf(comparisons + 1, reader.view(), read.view()), [comparisons]);
  return { variables: reached.subarray(0, firstInput), inputs: reached.subarray(firstInput, comparisons) };
}
