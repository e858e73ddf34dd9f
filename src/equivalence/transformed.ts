/** A question about two systems, asked of bisimilar ones that suit a method better. */

import type { Budget } from "../budget/budget";
import { compile } from "../machine/compile";
import type { Machine } from "../machine/machine";
import { isSystem, type System } from "../model/model";
import { countersAsModes } from "../transform/counters/as-modes";
import { withoutFeedback } from "../transform/translate/feedback";
import { mahaToSmpl } from "../transform/translate/maha-to-smpl";
import { withoutOtherwise } from "../transform/translate/otherwise";
import { UserError } from "../util/errors";
import { cached } from "../util/lists";
import type { Method, Question, Side } from "./question";

/** A bisimilar system with the same letters, free inputs and outputs; undefined if there is nothing to change. */
type Transform = (system: System, budget: Budget) => System | undefined;

/** Applies a transform once to each machine, for all the methods that use it. */
class Transformer {
  readonly #machines = new WeakMap<Machine, Machine>();
  /** By machine: a share that was too small, so that no method repeats that work in vain. */
  readonly #tooLittle = new WeakMap<Machine, number>();
  readonly #questions = new WeakMap<Question, Question | null>();

  constructor(readonly transform: Transform) {}

  machine(machine: Machine, budget: Budget): Machine {
    return cached(this.#machines, machine, () => {
      if (!isSystem(machine.model)) return machine;
      if (budget.workLeft <= (this.#tooLittle.get(machine) ?? 0)) budget.spend(budget.workLeft);
      if (budget.workLeft < Infinity) this.#tooLittle.set(machine, budget.workLeft);
      try {
        return compile(this.transform(machine.model, budget) ?? machine.model);
      } catch (error) {
        // The result would be nested too deeply.
        if (error instanceof UserError) return machine;
        throw error;
      }
    });
  }

  /** Null if neither side changes. */
  question(question: Question, budget: Budget): Question | null {
    return cached(this.#questions, question, () => {
      const [smaller, larger] = [question.smaller, question.larger].map((side) => this.#side(side, budget));
      return smaller === question.smaller && larger === question.larger ? null : { ...question, smaller, larger };
    });
  }

  #side(side: Side, budget: Budget): Side {
    const machine = this.machine(side.machine, budget);
    if (machine === side.machine) return side;
    const positionOf = (input: number) =>
      machine.inputs.findIndex(({ name }) => name === side.machine.inputs[input]?.name);
    return { ...side, machine, input: side.input.map(positionOf) };
  }
}

const after =
  (transformer: Transformer, ending: string) =>
  (method: Method): Method => ({
    name: `${method.name}, ${ending}`,
    applies: (question) => !question.abstract && !question.emptyWord && method.applies(question),
    complete:
      method.complete &&
      ((machine, relation, budget) => !!method.complete?.(transformer.machine(machine, budget), relation, budget)),
    attempt(given, budget, agreeUpTo) {
      const question = transformer.question(given, budget);
      if (!question) return { kind: "open" };
      const finding = method.attempt(question, budget, agreeUpTo);
      // The evidence would be about other models than those that were given.
      return finding.kind === "holds" ? { ...finding, evidence: undefined } : finding;
    },
  });

export const withCountersAsModes = after(
  new Transformer((system, budget) => countersAsModes(system, budget)?.system),
  "with counters as modes",
);

/** Resets and feedback go into the equations. A rule, unlike an edge, need not be looked at again from every mode. */
export const asSwitchingSystems = after(
  new Transformer((system, budget) => {
    const smpl = system.kind === "maha" ? mahaToSmpl(system, budget) : system;
    return smpl.controller ? withoutFeedback(withoutOtherwise(smpl, budget), budget) : smpl;
  }),
  "as switching systems",
);
