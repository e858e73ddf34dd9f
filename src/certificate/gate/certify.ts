/** The certificate for a gate that holds. */

import type { Budget } from "../../budget/budget";
import { printExpression } from "../../expression/print";
import { METHODS } from "../../performance/figure";
import { type Certificate, certificateOf, firstOf, withinLimits } from "../certificate";
import { byCeilings } from "./ceilings";
import { type Gate, GateObligations } from "./obligations";
import { byPotential } from "./potential";
import { byStates } from "./states";

const SOURCES = [
  ["ceilings on the variables", byCeilings],
  [METHODS.potential, byPotential],
  [METHODS.states, byStates],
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
    const ways = SOURCES.map(([method, find]) => (share: Budget) => {
      const invariant = find(gate, share);
      return (
        invariant &&
        (() =>
          certificateOf(
            method,
            { ...argument, write: (script) => new GateObligations(script, gate, invariant) },
            budget,
          ))
      );
    });
    return firstOf(ways, budget) ?? { reason: "no potential or finite set of states was found that proves this bound" };
  });
