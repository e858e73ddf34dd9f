/** The bottleneck of a system with a timetable, without the variables that the timetable was flattened into. */

import type { Bottleneck, CircuitArc, VariableBottleneck } from "./bottleneck";

/** Of `states`, the first are `declared`. Undefined if only the period of the timetable sets the pace. */
export function withoutTimetable(
  any: VariableBottleneck,
  states: readonly string[],
  declared: number,
): Bottleneck | undefined {
  const found = any.among(declared);
  if (!found) return undefined;
  const generated = new Set(states.slice(declared));
  const arcs: CircuitArc[] = [];
  for (const arc of found.circuit()) {
    // A circuit starts at a declared variable and enters a copy only from its original.
    const into = generated.has(arc.from) ? arcs.pop() : undefined;
    arcs.push(into ? { ...arc, from: into.from, lag: into.lag + arc.lag } : arc);
  }
  const variables = () => found.variables().filter((name) => !generated.has(name));
  return { length: arcs.length, variables, circuit: () => arcs };
}
