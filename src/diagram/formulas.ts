/** The parts of a model as lines of text for a drawing, with their parameters by name. */

import { Budget } from "../budget/budget";
import { type Condition, type Expr, isTrue, minOf } from "../expression/ast";
import { printCondition, printExpression } from "../expression/print";
import { ownOutputs, writablePlant } from "../formats/write/tasks";
import type { Constant } from "../model/constants";
import { jobOf } from "../model/jobs";
import type { Controller, Feedback, HybridMode, Mode, Planning, StartSet, System } from "../model/model";
import type { Job, Plant, Task } from "../model/plant";
import { spell } from "../numbers/spelling";
import { EquationWriter } from "../transform/equations";
import { grouped } from "../util/limits";
import { range } from "../util/lists";
import type { Card } from "./picture";

/** Matrices of more variables than this are not written out as equations. */
const MOST_EQUATIONS = 40;
const MOST_ENTRIES = 12;

export const constantText = ({ value, formula }: Constant): string =>
  formula ? printExpression(formula) : spell(value);

export function startLines({ fixed, free, where }: StartSet): string[] {
  const shown = range(Math.min(fixed.length, MOST_ENTRIES));
  const entries = shown.map((i) => (free.includes(i) ? "any" : constantText(fixed.at(i))));
  return [`(${entries.join(", ")}${fixed.length > MOST_ENTRIES ? ", …" : ""})`, ...conditionLines("where ", where)];
}

export const requirementCards = (system: System): Card[] =>
  (["assume", "require"] as const).flatMap((key) => {
    const lines = system[key]?.map(({ name, text }) => `${name}: ${text}`) ?? [];
    return lines.length > 0 ? [{ name: key, details: [lines] }] : [];
  });

/** No line if `condition` always holds. */
export const conditionLines = (prefix: string, condition: Condition): string[] =>
  isTrue(condition) ? [] : [prefix + printCondition(condition)];

/** The terms of a conjunctive form often share a row, which is shown once. */
function formulaText(expr: Expr): string {
  const args = expr.op === "min" ? new Map(expr.args.map((arg) => [printExpression(arg), arg])).values() : [expr];
  return printExpression(minOf([...args]));
}

/** What a task has by default is left out. */
function taskLine(
  { name, on, time, ready, after, hold }: Task,
  position: number,
  { tasks }: Job,
  { resources }: Plant,
): string {
  const isInTurn = position === 0 || (after.length === 1 && after[0] === position - 1);
  const parts = [
    printExpression(time) +
      (on.length > 0 ? ` on ${on.map((resource) => resources[resource].name).join(" and ")}` : ""),
    !isInTurn && `after ${after.map((task) => tasks[task].name).join(" and ") || "nothing"}`,
    ready && `ready at ${printExpression(ready)}`,
    hold && "holds",
  ];
  return `${name}: ${parts.filter(Boolean).join(", ")}`;
}

/** The tasks of `mode`, and just those equations and outputs that the file has of its own. */
function jobBlocks(system: System, plant: Plant, mode: Mode): string[][] {
  const job = jobOf(plant, mode) as Job;
  const next = mode.update.form === "equations" ? mode.update.equations : [];
  return [
    job.tasks.map((task, position) => taskLine(task, position, job, plant)),
    range(plant.declared)
      .slice(plant.resources.length)
      .map((i) => `${plant.states[i]}' = ${formulaText(next[i])}`),
    ownOutputs(system, plant, mode).flatMap((expr, i) => (expr ? `${system.outputs[i]} = ${formulaText(expr)}` : [])),
  ];
}

export const resourceCards = (system: System): Card[] => {
  const lines = writablePlant(system)?.resources.map(({ name, capacity }) =>
    capacity > 1 ? `${name} ×${capacity}` : name,
  );
  return lines?.length ? [{ name: "resources", details: [[lines.join(", ")]] }] : [];
};

/** Gives a mode's equations, its outputs and its conditions, each as a block of lines. */
export function modeBlocks(system: System): (mode: Mode | HybridMode) => string[][] {
  const { states, outputs } = system;
  const writer = new EquationWriter(system, new Budget());
  const isLarge = Math.max(states.length, outputs.length) > MOST_EQUATIONS;
  const updateLines = ({ update }: Mode) =>
    update.form === "matrices" && isLarge
      ? [`${grouped(states.length)} variables, by matrices`]
      : writer.update(update).map((expr, i) => `${states[i]}' = ${formulaText(expr)}`);
  const outputLines = ({ output }: Mode) => {
    if (output.form === "state") return [];
    if (output.form === "matrices" && isLarge) return ["outputs by matrices"];
    return writer.output(output).map((expr, i) => `${outputs[i]} = ${formulaText(expr)}`);
  };
  const conditions = (mode: HybridMode) =>
    (["invariant", "stay", "admissible"] as const).flatMap((key) => conditionLines(`${key}: `, mode[key]));
  const plant = writablePlant(system);
  return (mode) => [
    ...(plant ? jobBlocks(system, plant, mode) : [updateLines(mode), outputLines(mode)]),
    "invariant" in mode ? conditions(mode) : [],
  ];
}

function feedbackLines({ inputs, choices }: System, { rules, sets }: Feedback): string[] {
  return rules.map(({ when, set, choose }, position) => {
    const settings = set.map((expr, i) => `${inputs[sets[i]].name} := ${printExpression(expr)}`);
    const actions = [...settings, ...(choose === undefined ? [] : [`choose ${choices[choose]}`])].join(", ");
    const [test = position === 0 ? "always" : "else"] = conditionLines(position === 0 ? "if " : "else if ", when);
    return `${test}: ${actions}`;
  });
}

function planningLines({ inputs, outputs, choices }: System, planning: Planning): string[] {
  const { sets, due, horizon, lambda, increment, cost, preview } = planning;
  const names = (list: readonly number[]) => list.map((input) => inputs[input].name).join(", ");
  return [
    ...(sets.length > 0 ? [`sets ${names(sets)}`] : []),
    ...[...due].map(([output, input]) => `${outputs[output]} is due at ${inputs[input].name}`),
    `horizon ${horizon}${lambda ? `, λ = ${constantText(lambda)}` : ""}`,
    ...[...increment].map(([input, ends]) => `Δ${inputs[input].name} in [${ends.map(constantText).join(", ")}]`),
    ...[...cost].map(([choice, amount]) => `${choices[choice]} costs ${constantText(amount)}`),
    ...(preview.length > 0 ? [`previews ${names(preview)}`] : []),
  ];
}

export const controllerLines = (system: System, controller: Controller): string[] =>
  controller.type === "feedback" ? feedbackLines(system, controller) : planningLines(system, controller);
