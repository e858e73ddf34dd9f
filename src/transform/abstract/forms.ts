import type { Budget } from "../../budget/budget";
import { shapeOfTerm } from "../../machine/classify";
import type { Config } from "../../machine/config";
import type { Fn, Machine } from "../../machine/machine";
import { cellNames } from "../../machine/memory";
import { isSystem, type Output, type Update } from "../../model/model";
import { citedEquation, modePlace } from "../../model/places";
import { isBetween, manyValues } from "../../model/sets";
import { EPSILON, type Support, supportAutomaton, TOP } from "../../semantics/support";
import { option, UserError } from "../../util/errors";
import { quoted } from "../../util/text";
import { type Abstraction, distinctNames } from "./abstraction";
import { fusedAbstraction, oneStepGraphs, stepwiseAbstraction } from "./one-step";

export type Form = "fused" | "stepwise" | "support";

/** The first equation that is not max-min-plus, in words. */
function dynamicsObstacle(machine: Machine): string | undefined {
  const { model } = machine;
  if (!isSystem(model)) return undefined;
  const { updates, outputs } = machine.parts();
  const offending = (fn: Fn, written: Update | Output, names: readonly string[]) => {
    if (fn.kind !== "program" || written.form !== "equations") return undefined;
    const row = fn.terms.findIndex((term) => shapeOfTerm(term) === "scaling");
    return row < 0 ? undefined : citedEquation(names[row], written.equations[row]);
  };
  for (const [i, { update, output }] of model.modes.entries()) {
    const found = offending(updates[i], update, model.states) ?? offending(outputs[i], output, model.outputs);
    if (found) return `${found} in ${modePlace(model, i)} is not max-min-plus`;
  }
  return undefined;
}

/** The first reset that is not the identity, in words. */
function resetObstacle({ model }: Machine): string | undefined {
  if (model.kind !== "maha") return undefined;
  for (const [i, { reset }] of model.edges.entries()) {
    for (const [variable, expr] of reset) {
      const name = model.states[variable];
      if (isBetween(expr)) return manyValues(i, name);
      if (expr.op === "name" && expr.name === name) continue;
      return `edge ${i + 1} has the reset ${citedEquation(name, expr)}`;
    }
  }
  return undefined;
}

/** Why the forms `fused` and `stepwise` do not apply, if they do not. */
export const fusedObstacle = (machine: Machine): string | undefined =>
  dynamicsObstacle(machine) ?? resetObstacle(machine);

const USE_SUPPORT = `${option("form", "support")} takes every system`;

/** `mode.{x1,x3=top}` lists what is not ε, and the last choice if a controller reads it. */
function supportName(
  machine: Machine,
  cells: readonly string[],
  { mode, choice, state, held }: Config<Support>,
  budget: Budget,
): string {
  const parts: string[] = [];
  for (const [cell, support] of state.concat(held).entries()) {
    budget.spend();
    if (support !== EPSILON) parts.push(support === TOP ? `${cells[cell]}=top` : cells[cell]);
  }
  if (choice >= 0) parts.push(`choice=${machine.choices[choice]}`);
  return `${machine.modes[mode]}.{${parts.join(",")}}`;
}

function supportAbstraction(machine: Machine, budget: Budget): Abstraction & { readonly superset: boolean } {
  const { automaton, exact, configOf } = supportAutomaton(machine, budget);
  const stateNames = (forNames: Budget) => {
    const cells = cellNames(machine, forNames).concat(machine.controlled.map((input) => machine.inputs[input].name));
    return distinctNames(
      automaton.stateCount,
      (state) => supportName(machine, cells, configOf(state), forNames),
      forNames,
    );
  };
  return { automaton, letters: machine.letters, stateNames, superset: !exact };
}

/**
 * The abstraction of a system in one of its forms; that of an automaton is always itself without weights. `superset`
 * says that the support form had to leave a comparison open. Throws a `UserError` if the form does not apply.
 */
export function abstractionOf(
  machine: Machine,
  form: Form,
  budget: Budget,
  stepLabel = "1",
): Abstraction & { readonly superset?: boolean } {
  const { automaton, letters, variables } = machine;
  if (automaton) return { automaton, letters, stateNames: () => variables };
  budget.task = `building the ${form} abstraction`;
  if (form === "support") return supportAbstraction(machine, budget);
  const obstacle = fusedObstacle(machine);
  if (obstacle) {
    throw new UserError(`the ${form} form needs max-min-plus dynamics and no resets, but ${obstacle}`, USE_SUPPORT);
  }
  if (form === "fused") return fusedAbstraction(machine, budget);
  if (letters.includes(stepLabel)) {
    throw new UserError(
      `the step label ${quoted(stepLabel)} is also a letter`,
      `give another with ${option("stepLabel")}`,
    );
  }
  return stepwiseAbstraction(machine, stepLabel, budget);
}

/** `oneStepGraphs`, or a `UserError` if there are none. */
export function graphsOf(machine: Machine, budget: Budget): ReturnType<typeof oneStepGraphs> {
  const obstacle = dynamicsObstacle(machine);
  if (obstacle) throw new UserError(`the one-step graphs need max-min-plus dynamics, but ${obstacle}`, USE_SUPPORT);
  budget.task = "building the one-step graphs";
  return oneStepGraphs(machine, budget);
}
