/** The bottleneck of a system with a timetable, without the variables that the timetable was flattened into. */

import type { Bottleneck, CircuitArc } from "./bottleneck";

/** The circuit is empty if it is that of the timetable's own clock. */
export function withoutTimetable(found: Bottleneck, generated: ReadonlySet<string>): Bottleneck {
  const arcs: CircuitArc[] = [];
  for (const arc of found.circuit()) {
    // A circuit starts at a declared variable if it has one, and enters a copy only from its original.
    const into = generated.has(arc.from) ? arcs.pop() : undefined;
    if (into) arcs.push({ ...arc, from: into.from, lag: into.lag + arc.lag });
    else if (!generated.has(arc.from)) arcs.push(arc);
  }
  const variables = () => found.variables().filter((name) => !generated.has(name));
  return { length: arcs.length, variables, circuit: () => arcs };
}
