/** A system that still is what its resources and tasks flatten into is written as these. */

import { type Atom, type Expr, TRUE } from "../../expression/ast";
import { printExpression } from "../../expression/print";
import { expressionsOf, mapAtoms, referencesOf } from "../../expression/walk";
import { jobOf, plantOf } from "../../model/jobs";
import type { Equations, Mode, System } from "../../model/model";
import { placedConditions } from "../../model/places";
import { type Job, PLANT_OUTPUTS, type Plant, resourceVariables, type Task } from "../../model/plant";
import { isBetween, startOf, startSetOf } from "../../model/sets";
import { range } from "../../util/lists";
import { Lines, mapOf, type Node } from "./document";
import { type Dynamics, DynamicsWriter, sameNames } from "./dynamics";
import { expressionNode, oneOrList } from "./values";

/** The equations of the outputs of `mode`, without those that the tasks imply. */
export function ownOutputs({ outputs }: System, plant: Plant, mode: Mode): (Expr | undefined)[] {
  const implied = new Map([
    ["done", (jobOf(plant, mode) as Job).done],
    ["makespan", plant.makespan],
  ]);
  return (mode.output as Equations).equations.map((expr, i) => {
    const usual = implied.get(outputs[i]);
    return usual && printExpression(usual) === printExpression(expr) ? undefined : expr;
  });
}

/** All that `system` computes beside its dynamics. */
function* otherExpressions(system: System, plant: Plant): Generator<Expr | undefined> {
  for (const mode of system.modes) yield* ownOutputs(system, plant, mode);
  for (const [, condition] of placedConditions(system)) yield* expressionsOf(condition);
  for (const { reset } of system.kind === "maha" ? system.edges : []) {
    for (const value of reset.values()) yield* isBetween(value) ? [value.low, value.high] : [value];
  }
  for (const { set } of system.controller?.type === "feedback" ? system.controller.rules : []) yield* set;
}

/** The plant of `system`, if a file with its tasks would read back as the same: nothing may name a generated variable. */
export function writablePlant(system: System): Plant | undefined {
  const plant = plantOf(system);
  if (!plant || system.modes.some(({ output }) => output.form !== "equations")) return undefined;
  const { resources, states, declared } = plant;
  const others = [...system.parameters, ...system.inputs].map(({ name }) => name);
  const names = resources.map(({ name }) => name);
  const variables = resourceVariables(names, [...states.slice(names.length, declared), ...others]);
  if (!sameNames(variables, states.slice(0, names.length))) return undefined;
  const generated = new Set(states.slice(declared));
  for (const expr of otherExpressions(system, plant)) {
    if (expr && referencesOf(expr).some(({ name }) => generated.has(name))) return undefined;
  }
  return plant;
}

/** The starts of `system` in the variables that a file can name. */
export function declaredStarts({ initial }: System, { declared, states }: Plant): System["initial"] {
  const generated = new Set(states.slice(declared));
  const isImplied = (atom: Atom) => expressionsOf(atom).some((expr) => expr.op === "name" && generated.has(expr.name));
  return initial.map((start) => {
    const { fixed, free, where } = startSetOf(start);
    const open = free.filter((variable) => variable < declared);
    return startOf(start.modes, {
      fixed: fixed.select(range(declared)),
      free: open,
      where: mapAtoms(where, (atom) => (isImplied(atom) ? TRUE : atom)),
    });
  });
}

export function resourcesNode({ resources }: Plant): readonly Node[] | ReadonlyMap<string, Node> {
  if (resources.every(({ capacity }) => capacity === 1)) return resources.map(({ name }) => name);
  return new Map(resources.map(({ name, capacity }) => [name, capacity]));
}

function tasksNode(tasks: readonly Task[], { resources }: Plant): Node {
  return new Lines(tasks.length, (i) => {
    const { name, on, after, time, ready, hold } = tasks[i];
    const followsPrevious = after.length === Math.min(i, 1) && after.every((task) => task === i - 1);
    return mapOf({
      name,
      on: on.length > 0 ? oneOrList(on.map((resource) => resources[resource].name)) : undefined,
      time: expressionNode(time),
      ready: ready && expressionNode(ready),
      after: followsPrevious ? undefined : oneOrList(after.map((task) => tasks[task].name)),
      hold: hold || undefined,
    });
  });
}

export function plantDynamicsOf(system: System, plant: Plant): Dynamics {
  const { modes, states, outputs } = system;
  const writer = new DynamicsWriter(system);
  const jobs = modes.map((mode) => jobOf(plant, mode) as Job);
  const levels = jobs.every((job) => job === jobs[0]) ? [writer.top] : writer.modes;
  for (const [i, level] of levels.entries()) level.entries.push(["tasks", tasksNode(jobs[i].tasks, plant)]);
  const own = <T>(all: readonly T[]) => all.slice(plant.resources.length, plant.declared);
  const updates = modes.map(({ update }) => own((update as Equations).equations));
  if (own(states).length > 0) writer.addEquations("next", own(states), updates);
  const written = modes.map((mode) => ownOutputs(system, plant, mode));
  if (outputs.length > 0) writer.addEquations("output", outputs, written);
  return writer.dynamics(!sameNames(outputs, PLANT_OUTPUTS));
}
