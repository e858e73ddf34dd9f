/** The names of a system: as it declares them, or as its matrices, equations and rules imply them. */

import { PLANT_OUTPUTS, resourceVariables } from "../../model/plant";
import { quoted } from "../../util/text";
import { abandon, type Problems, refuse } from "../common/problems";
import type { Label } from "../common/table";
import { DEFAULT_NAME } from "../plain-system";
import { identifiersOf } from "./labels";
import { allEquationKeys, allMatrices, type Layers, type MatrixKey } from "./layers";
import { endsOf } from "./matrix";
import { checkIdentifiers, highestNumber, Names } from "./names";
import { oneOrMore } from "./shapes";
import type { Node } from "./syntax/document";
import type { Values } from "./values";

export interface Declarations {
  readonly states: Names;
  readonly inputs: Names;
  readonly outputs: Names;
  readonly modes: Names;
  readonly alphabet: Names;
  readonly choices: Names;
  /** Only in a system that is written as tasks. `states` then lacks the variables that flattening adds. */
  readonly resources?: Names;
}

type Axis = "states" | "inputs" | "outputs";

/** What the columns and the rows of each matrix stand for. */
export const AXES: Readonly<Record<MatrixKey, readonly [from: Axis, to: Axis]>> = {
  A: ["states", "states"],
  A0: ["states", "states"],
  B: ["inputs", "states"],
  C: ["states", "outputs"],
  D: ["inputs", "outputs"],
};

interface Size {
  readonly count: number;
  readonly node: Node;
  readonly labels?: readonly Label[];
}

/** How many names the first matrix with rows has along `axis`. */
function sizeFromRows(layers: Layers, axis: Axis, states: number): Size | undefined {
  for (const [key, matrix] of allMatrices(layers)) {
    const [from, to] = AXES[key];
    if (!matrix && (from === axis || to === axis)) abandon();
    if (!matrix?.rows) continue;
    const [height, width] = [matrix.rows.length, matrix.rows[0]?.length];
    // A B that lies on its side is refused later, and best as such.
    if (key === "B" && axis === "inputs" && height !== states && width === states)
      return { count: height, node: matrix.node };
    const { node, rowNames, columnNames } = matrix;
    if (to === axis) return { count: height, node, labels: (from === axis && columnNames) || rowNames };
    if (from === axis && height > 0) return { count: width, node, labels: columnNames };
  }
  return undefined;
}

function namesFromArcs(layers: Layers, axis: Axis, noun: string, problems: Problems): Names {
  const names = new Names(noun);
  for (const [key, matrix] of allMatrices(layers)) {
    if (!AXES[key].includes(axis)) continue;
    matrix?.arcs?.each((arc) =>
      problems.attempt(() => {
        for (const [side, end] of endsOf(arc).entries()) if (AXES[key][side] === axis) names.positionOf(end);
      }),
    );
  }
  return names;
}

const PREFIXES = { states: "x", inputs: "u", outputs: "y" };

/** Fills the names of `axis` from the left sides of equations, else from the size of a matrix, else from arcs. */
function infer(all: Readonly<Record<Axis, Names>>, axis: Axis, layers: Layers, problems: Problems): void {
  const [names, prefix] = [all[axis], PREFIXES[axis]];
  const keys = axis === "inputs" ? [] : allEquationKeys(layers, axis === "states" ? "next" : "output");
  const size = sizeFromRows(layers, axis, all.states.size);
  const texts = keys.map((key) => key.text);
  // Beside a matrix, x2 is the second variable wherever its equation stands.
  if (keys.length > 0 && !(size && size.count > 1 && highestNumber(texts, prefix))) {
    for (const key of keys) names.add(key.text, key);
  } else if (size) {
    if (size.labels) for (const name of identifiersOf(size.labels)) names.add(name, size.node);
    else if (axis === "outputs" && size.count === 1) names.add(prefix, size.node);
    else names.addNumbered(prefix, size.count, size.node);
  } else {
    const ends = namesFromArcs(layers, axis, names.noun, problems);
    const count = highestNumber(ends.list, prefix);
    if (count) names.addNumbered(prefix, count, ends.offsetOf(0));
    else for (const [i, name] of ends.list.entries()) names.add(name, ends.offsetOf(i));
  }
}

const hasOutputs = (layers: Layers) =>
  allEquationKeys(layers, "output").length > 0 || allMatrices(layers).some(([key]) => AXES[key][1] === "outputs");

function resourceNames(node: Node | undefined, problems: Problems): Names {
  const names = Names.listedOrKeys("resource", node, problems);
  if (names.size === 0) names.advice = "list the resources under resources";
  return names.close();
}

/** A variable for each resource, under its name if an expression can read that, and then the file's own. */
function plantVariables(
  root: Node,
  layers: Layers,
  resources: Names,
  others: readonly Names[],
  problems: Problems,
): Names {
  const own = Names.declared("state variable", root.get("states"), problems);
  const keys = allEquationKeys(layers, "next");
  if (own.isOpen) for (const key of keys) own.add(key.text, key);
  const places = [...own.list.entries()].map(([i, name]) => [name, own.offsetOf(i)] as const);
  for (const [name, where] of [...places, ...keys.map((key) => [key.text, key.offset] as const)]) {
    if (resources.find(name) === undefined) continue;
    const message = `${quoted(name)} is a resource, so its times follow from the tasks`;
    refuse(where, "CONFLICT_TASKS", message, "give a further variable another name");
  }
  const taken = [own, ...others].flatMap(({ list }) => list);
  const states = new Names("state variable");
  for (const [i, name] of resourceVariables(resources.list, taken).entries()) states.add(name, resources.offsetOf(i));
  for (const [name, where] of places) states.add(name, where);
  return states.close();
}

function addPlantOutputs(outputs: Names, root: Node, layers: Layers): void {
  for (const name of PLANT_OUTPUTS) outputs.add(name, root);
  for (const key of allEquationKeys(layers, "output")) outputs.add(key.text, key);
  outputs.close();
}

function alphabetOf(root: Node, modes: Names, problems: Problems): Names {
  const alphabet = Names.declared("letter", root.get("alphabet"), problems);
  if (!alphabet.isOpen) return alphabet;
  const rules = root.get("switching") ?? root.get("edges");
  if (!rules && root.get("kind")?.text === "smpl") {
    for (const [i, name] of modes.list.entries()) alphabet.add(name, modes.offsetOf(i));
    return alphabet.close();
  }
  for (const letters of rules?.items.flatMap((rule) => rule.get("letter") ?? []) ?? []) {
    problems.attemptEach(oneOrMore(letters), (letter) => alphabet.positionOf(letter));
  }
  if (alphabet.size === 0) alphabet.add(DEFAULT_NAME, root);
  alphabet.advice = "list all the letters under alphabet";
  return alphabet.close();
}

export function readDeclarations(root: Node, layers: Layers, values: Values): Declarations {
  const { problems } = values;
  const isPlant = root.get("resources") || [layers.top, ...layers.modes].some(({ node }) => node.get("tasks"));
  const resources = isPlant ? resourceNames(root.get("resources"), problems) : undefined;
  const inputs = Names.listedOrKeys("input", root.get("inputs"), problems);
  const states = resources
    ? plantVariables(root, layers, resources, [values.parameterNames, inputs], problems)
    : Names.declared("state variable", root.get("states"), problems);
  states.allowsEvents = true;
  const declared = Names.declared("output", root.get("outputs"), problems);
  if (resources && declared.isOpen) addPlantOutputs(declared, root, layers);
  const outputs = declared.isOpen && !hasOutputs(layers) ? states : declared;
  const axes = { states, inputs, outputs };
  for (const axis of ["states", "inputs", "outputs"] as const) {
    if (!axes[axis].isOpen) continue;
    infer(axes, axis, layers, problems);
    if (axis === "outputs" && outputs.size === 0 && !sizeFromRows(layers, axis, states.size)) outputs.add("y", root);
    axes[axis].close();
  }
  checkIdentifiers([values.parameterNames, states, inputs], problems);
  const modes = new Names("mode");
  for (const { name, key } of layers.modes) modes.add(name, key);
  const choices = Names.declared("choice", root.get("choices"), problems);
  if (choices.isOpen) choices.advice = "list the choices under choices";
  return {
    ...axes,
    modes: modes.close(),
    alphabet: alphabetOf(root, modes, problems),
    choices: choices.close(),
    resources,
  };
}
