/** The certificate for a gate that holds. */

import type { Budget } from "../../budget/budget";
import { printExpression } from "../../expression/print";
import { METHODS } from "../../performance/figure";
import { range } from "../../util/lists";
import { type Certificate, firstOf, withinLimits } from "../certificate";
import type { CertificateFile } from "../file";
import { filesOf } from "../induction";
import { byCeilings } from "./by-mode";
import { type Gate, GateObligations, type Invariant } from "./obligations";
import { byPotential } from "./potential";
import { byStates } from "./states";

/** As multiples of the limit. */
const WINDOWS = [8, 64];

const SOURCES = [
  ["ceilings on the variables", byCeilings],
  [METHODS.potential, byPotential],
  [METHODS.states, byStates()],
  ...WINDOWS.map((window) => [METHODS.window, byStates(window)] as const),
] as const;

/** A solver's time grows with the square of the steps of a makespan that one file has. */
const STEPS_IN_A_FILE = 16;

function filesOfGate(gate: Gate, invariant: Invariant, budget: Budget): CertificateFile[] {
  const { machine, formula, length } = gate;
  const figure = length === undefined ? "the worst cycle time" : `the makespan of each word of length ${length}`;
  const claim = `${figure} is at most ${printExpression(formula)}`;
  const part = (name: string, proof: Invariant, last?: number) =>
    filesOf(
      {
        name,
        claim,
        letters: machine.letters,
        depth: 1,
        write: (script) => new GateObligations(script, gate, proof, last),
      },
      budget,
    );
  if (length === undefined || length <= STEPS_IN_A_FILE) return part("at-most", invariant, length);
  return range(Math.ceil(length / STEPS_IN_A_FILE)).flatMap((i) => {
    const [first, last] = [i * STEPS_IN_A_FILE, Math.min((i + 1) * STEPS_IN_A_FILE, length)];
    const places = invariant.places.filter(({ steps = 0 }) => first <= steps && steps <= last);
    const [start, ...steps] = part(`at-most-${first}-to-${last}`, { ...invariant, places }, last);
    return first === 0 ? [start, ...steps] : places.length > 0 ? steps : [];
  });
}

export const certifyGate = (gate: Gate, budget: Budget): Certificate =>
  withinLimits(budget, () => {
    if (gate.length === 0) return { reason: "the empty word takes no step to prove anything of" };
    const sources = SOURCES.map(([method, find]) => (share: Budget) => {
      const invariant = find(gate, share);
      return invariant && { method, write: (room: Budget) => filesOfGate(gate, invariant, room) };
    });
    return firstOf(sources, "no potential or finite set of states was found that proves this bound", budget);
  });
