/** The certificate for a gate that holds. */

import type { Budget } from "../../budget/budget";
import { printExpression } from "../../expression/print";
import { METHODS } from "../../performance/figure";
import { type Certificate, draftOf, firstOf, withinLimits } from "../certificate";
import { byCeilings } from "./by-mode";
import { type Gate, GateObligations } from "./obligations";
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

export const certifyGate = (gate: Gate, budget: Budget): Certificate =>
  withinLimits(budget, () => {
    const { machine, formula, length } = gate;
    if (length === 0) return { reason: "the empty word takes no step to prove anything of" };
    const figure = length === undefined ? "the worst cycle time" : `the makespan of each word of length ${length}`;
    const argument = {
      name: "at-most",
      claim: `${figure} is at most ${printExpression(formula)}`,
      letters: machine.letters,
      depth: 1,
    };
    const sources = SOURCES.map(([method, find]) => (share: Budget) => {
      const invariant = find(gate, share);
      return (
        invariant && draftOf(method, { ...argument, write: (script) => new GateObligations(script, gate, invariant) })
      );
    });
    return firstOf(sources, "no potential or finite set of states was found that proves this bound", budget);
  });
