/** A question about systems that count in variables, asked of the systems that count in their modes. */

import type { Budget } from "../budget/budget";
import { compile } from "../machine/compile";
import type { Machine } from "../machine/machine";
import { isSystem } from "../model/model";
import { countersAsModes } from "../transform/counters/as-modes";
import { cached } from "../util/lists";
import { evidenceOf, provedBy } from "./evidence";
import type { Method, Question, Side } from "./question";

const machines = new WeakMap<Machine, Machine>();
/** By machine: a share that was too small for the search of its counters, so that no method repeats it in vain. */
const tooLittle = new WeakMap<Machine, number>();

function machineWithoutCounters(machine: Machine, budget: Budget): Machine {
  return cached(machines, machine, () => {
    if (!isSystem(machine.model)) return machine;
    if (budget.workLeft <= (tooLittle.get(machine) ?? 0)) budget.spend(budget.workLeft);
    tooLittle.set(machine, budget.workLeft);
    const system = countersAsModes(machine.model, budget)?.system;
    return system ? compile(system) : machine;
  });
}

function sideWithoutCounters(side: Side, budget: Budget): Side {
  const machine = machineWithoutCounters(side.machine, budget);
  if (machine === side.machine) return side;
  const positionOf = (input: number) =>
    machine.inputs.findIndex(({ name }) => name === side.machine.inputs[input]?.name);
  return { ...side, machine, input: side.input.map(positionOf) };
}

const questions = new WeakMap<Question, Question | null>();

/** Null if neither side has a counter. */
const questionWithoutCounters = (question: Question, budget: Budget): Question | null =>
  cached(questions, question, () => {
    const [smaller, larger] = [question.smaller, question.larger].map((side) => sideWithoutCounters(side, budget));
    return smaller === question.smaller && larger === question.larger ? null : { ...question, smaller, larger };
  });

export const withCountersAsModes = (method: Method): Method => ({
  name: `${method.name}, with counters as modes`,
  applies: (question) => !question.abstract && !question.emptyWord && method.applies(question),
  complete:
    method.complete &&
    ((machine, relation, budget) => !!method.complete?.(machineWithoutCounters(machine, budget), relation, budget)),
  attempt(question, budget, agreeUpTo) {
    const counted = questionWithoutCounters(question, budget);
    if (!counted) return { kind: "open" };
    const finding = method.attempt(counted, budget, agreeUpTo);
    if (finding.kind !== "holds") return finding;
    return { ...finding, ...provedBy({ kind: "transformed", question: counted, evidence: evidenceOf(finding) }) };
  },
});
