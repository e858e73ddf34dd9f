/** Simulation and bisimulation between the abstractions of two models. */

import { relate } from "../../automata/relation";
import { Budget } from "../../budget/budget";
import { abstractionOf, fusedObstacle } from "../../transform/abstract/forms";
import type { Finding, Method, Question, RelatedPair } from "../question";
import { explainRounds } from "./explain";
import { overQuestion } from "./letters";

/** `automata`: neither side is a system, so there is no form to choose. */
type Basis = "automata" | "fused" | "support";

const BASIS_NAMES: Record<Basis, string> = {
  automata: "the automata without weights",
  fused: "the fused abstractions",
  support: "the support abstractions",
};

/** Two systems are always compared in the same form: fused if both have it. */
function basisOf({ smaller, larger }: Question): Basis {
  const systems = [smaller.machine, larger.machine].filter(({ automaton }) => !automaton);
  return systems.length === 0 ? "automata" : systems.some(fusedObstacle) ? "support" : "fused";
}

function attempt(question: Question, relation: "simulation" | "bisimulation", basis: Basis, budget: Budget): Finding {
  const sides = [question.smaller, question.larger];
  const abstractions = sides.map(({ machine }) =>
    abstractionOf(machine, basis === "support" ? basis : "fused", budget),
  );
  const [left, right] = sides.map((side, i) => overQuestion(abstractions[i].automaton, side));
  const result = relate({ left, right, relation }, budget);
  const players = (within: Budget) =>
    abstractions.map(({ stateNames, automaton }, i) => ({
      role: sides[i].role,
      states: stateNames(within),
      final: automaton.final,
    }));
  if (!result.holds) {
    const [smaller, larger] = players(budget);
    return {
      kind: "unmatched",
      mismatch: explainRounds(result.rounds, { left: smaller, right: larger }, question.letters),
    };
  }
  const pairs = (): RelatedPair[] => {
    // The verdict stands by now, and the share that found it may be spent.
    const unshared = new Budget({ seconds: budget.secondsLeft, maxStates: budget.maxStates });
    const [smaller, larger] = players(unshared);
    const related = result.pairs(unshared);
    return Array.from(related.left, (state, i) => {
      const [ours, theirs] = [smaller.states[state], larger.states[related.right[i]]];
      return smaller.role === "left" ? { left: ours, right: theirs } : { left: theirs, right: ours };
    });
  };
  return { kind: "holds", relation: pairs };
}

const methodFor = (relation: "simulation" | "bisimulation", basis: Basis): Method => ({
  name: `${relation === "simulation" ? "the simulation preorder" : "partition refinement"} on ${BASIS_NAMES[basis]}`,
  applies: (question) => question.abstract && question.relation === relation && basisOf(question) === basis,
  complete: ({ model }, asked) => basis === "automata" && model.kind === "nfa" && asked === relation,
  attempt: (question, budget) => attempt(question, relation, basis, budget),
});

export const RELATIONS_OF_ABSTRACTIONS: readonly Method[] = (["automata", "fused", "support"] as const).flatMap(
  (basis) => [methodFor("simulation", basis), methodFor("bisimulation", basis)],
);
