/** What may not go round in a circle within one step. */
import { type Arcs, filterArcs, joinArcs } from "../../graph/arcs";
import { findPositiveCircuit } from "../../graph/cycles/positive";
import { findCircuit, graphOf } from "../../graph/graph";
import type { Matrix } from "../../model/model";
import { IntList } from "../../util/lists";
import { shortened } from "../../util/text";
import { refuse, type Where } from "../common/problems";
import type { Equation } from "./equations";
import type { Names } from "./names";

const MOST_SHOWN = 12;

function circuitText(circuit: readonly number[], list: readonly string[], mark = ""): string {
  const names = circuit.slice(0, MOST_SHOWN).map((variable) => shortened(list[variable], 40) + mark);
  return [...names, ...(circuit.length > MOST_SHOWN ? ["…"] : []), names[0]].join(" → ");
}

/** Refuses the equations of a mode, one for each of `states`, if their primed variables need each other. */
export function checkPrimes(equations: readonly Equation[], states: readonly string[]): void {
  const [from, to] = [new IntList(), new IntList()];
  equations.forEach(({ primes }, variable) => {
    for (const needed of primes) {
      from.push(variable);
      to.push(needed);
    }
  });
  const circuit = from.length > 0 && findCircuit(graphOf(states.length, from.view(), to.view()));
  if (!circuit) return;
  const message = `primed variables need each other in a circle: ${circuitText(circuit, states, "'")}`;
  const hint = "drop a prime, or raise a lag of 0, to read the value before the step";
  refuse(equations[circuit[0]].key, "PRIME_CIRCLE", message, hint);
}

const arcsOf = ({ from, to, weight }: Matrix): Arcs => ({ from, to, weight: weight.values });

/** Refuses a circuit of positive weight in `A0` and in the arcs of the `lagged` matrices that have lag 0. */
export function checkInstantArcs(A0: Matrix | undefined, lagged: readonly Matrix[], states: Names, where: Where): void {
  const instant = lagged.map((A) => filterArcs(arcsOf(A), (arc) => A.lag?.[arc] === 0));
  const circuit = findPositiveCircuit(states.size, joinArcs(A0 ? [arcsOf(A0), ...instant] : instant));
  if (!circuit) return;
  const subject = lagged.length === 0 ? "A0 has" : "the arcs without a lag form";
  const hint = "these events wait for each other within one step, a deadlock; move an arc to A, or give it a lag";
  refuse(
    where,
    "POSITIVE_CIRCUIT",
    `${subject} a circuit of positive weight: ${circuitText(circuit, states.list)}`,
    hint,
  );
}
