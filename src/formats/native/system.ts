import type { Expr } from "../../expression/ast";
import type { Between, Edge, HybridMode, Input, Maha, Mode, Rule, Selector, Smpl } from "../../model/model";
import { completeStart } from "../../model/sets";
import { eventNames } from "../../transform/flatten/task-times";
import { quoted } from "../../util/text";
import { readController } from "./controller";
import { type Declarations, readDeclarations } from "./declarations";
import { DynamicsReader } from "./dynamics";
import { Formulas, IN_ADMISSIBLE, IN_RESET, IN_TEST } from "./formulas";
import { readInitial } from "./initial";
import { type Layers, readLayers } from "./layers";
import { type ReadDynamics, readPlant } from "./plant";
import { RequirementReader } from "./requirements";
import { asList, asMap, entriesOf, itemsOf, partsOf, required } from "./shapes";
import type { Node } from "./syntax/document";
import type { Values } from "./values";

function readInput(name: string, node: Node, values: Values): Input {
  if (node.isNull) return { name };
  const [given, bounds] = [asMap(node).get("default"), node.get("range")];
  const range = bounds && values.problems.attempt(() => values.bounds(bounds));
  const fallback = given && values.constant(given);
  if (range && fallback?.value.isFinite) {
    const [low, high] = range.map(({ value }) => value);
    if (fallback.value.compare(low) < 0 || fallback.value.compare(high) > 0) {
      const message = `the default ${fallback.value} is outside the range from ${low} to ${high}`;
      values.problems.warn(given as Node, "DEFAULT_RANGE", message);
    }
  }
  return { name, ...(fallback && { default: fallback }), ...(range && { range }) };
}

function readInputs(node: Node | undefined, { names, values }: Formulas): Input[] {
  if (!node?.isMap) return names.inputs.list.map((name) => ({ name }));
  return values.problems.attemptEach(node.entries, ({ key, value }) => readInput(key.text, value, values));
}

function readSelector(node: Node, { names, values }: Formulas): Selector {
  const { problems } = values;
  const [from, letter, choice] = [asMap(node).get("from"), node.get("letter"), node.get("choice")];
  return {
    ...(from && { from: names.modes.positionsOf(from, problems) }),
    ...(letter && { letter: names.alphabet.positionsOf(letter, problems) }),
    ...(choice && { choice: names.choices.positionsOf(choice, problems) }),
    to: problems.attempt(() => names.modes.positionOf(required(node, "to"))) ?? 0,
  };
}

function readRule(node: Node, formulas: Formulas): Rule {
  const { alphabet } = formulas.names;
  const selector = readSelector(node, formulas);
  const [to, test] = [node.get("to"), node.get("when")];
  if (to && !selector.letter && alphabet.size > 1 && alphabet.find(to.text) !== undefined) {
    const message = `the mode ${quoted(to.text)} is also a letter, but this rule would match every letter`;
    const hint = `add letter: ${quoted(to.text)}, or list all the letters that it is for`;
    formulas.values.problems.error(to, "RULE_LETTER", message, hint);
  }
  return { ...selector, when: test?.text.trim() === "otherwise" ? "otherwise" : formulas.condition(test, IN_TEST) };
}

function readReset(node: Node, formulas: Formulas): Expr | Between {
  if (!node.isMap) return formulas.expression(node, IN_RESET);
  const ends = partsOf(asList(required(node, "between")), ["low", "high"], 2);
  const [low, high] = ends.map((end) => formulas.expression(end, IN_RESET));
  return { op: "between", low, high };
}

function readEdge(node: Node, formulas: Formulas): Edge {
  const selector = readSelector(node, formulas);
  const guard = formulas.condition(node.get("guard"), IN_TEST);
  const reset = formulas.values.problems.attemptEach(
    entriesOf(node.get("reset")),
    ({ key, value }): [number, Expr | Between] => [formulas.names.states.positionOf(key), readReset(value, formulas)],
  );
  return { ...selector, guard, reset: new Map(reset) };
}

const withConditions = (mode: Mode, node: Node, formulas: Formulas): HybridMode => ({
  ...mode,
  invariant: formulas.condition(node.get("invariant"), IN_TEST),
  stay: formulas.condition(node.get("stay"), IN_TEST),
  admissible: formulas.condition(node.get("admissible"), IN_ADMISSIBLE),
});

function checkLettersNameModes({ names: { alphabet, modes }, values }: Formulas): void {
  alphabet.list.forEach((letter, i) => {
    if (modes.find(letter) !== undefined) return;
    const hint = "without switching, each letter selects the mode of its name; add that mode, or rules under switching";
    values.problems.error(alphabet.offsetOf(i), "UNKNOWN_NAME", `the letter ${quoted(letter)} names no mode`, hint);
  });
}

export interface ReadSystem {
  readonly body: Omit<Smpl, "parameters"> | Omit<Maha, "parameters">;
  readonly names: Declarations;
  /** What is written for all modes and overridden by each, with the words for it. */
  readonly unused: () => [Node, string][];
  /** The inputs that a formula or a matrix reads. */
  readonly readInputs: ReadonlySet<number>;
}

function readDynamics(layers: Layers, formulas: Formulas, inputs: readonly Input[]): ReadDynamics {
  const { resources } = formulas.names;
  if (resources) return readPlant(layers, formulas, resources, inputs);
  const dynamics = new DynamicsReader(layers, formulas);
  return { modes: layers.modes.map((layer) => dynamics.mode(layer)), unused: () => dynamics.unused() };
}

export function readSystem(root: Node, kind: "smpl" | "maha", values: Values): ReadSystem {
  const { problems } = values;
  const layers = readLayers(root, problems);
  const names = readDeclarations(root, layers, values);
  const formulas = new Formulas(names, values);
  const inputs = readInputs(root.get("inputs"), formulas);
  const { modes, plant, unused } = readDynamics(layers, formulas, inputs);
  const starts = readInitial(root.get("initial"), formulas, new RequirementReader(formulas, modes));
  const initial = plant ? starts.map((start) => completeStart(start, plant)) : starts;
  const requirements = new RequirementReader(formulas, modes, plant && (() => eventNames(plant)));
  const [assume, require] = [root.get("assume"), root.get("require")].map(
    (node) => node && problems.attempt(() => requirements.requirements(node)),
  );
  const initialOutputs = [...new Set(initial.flatMap((pair) => pair.modes))].map((mode) => modes[mode].output);
  const control = root.get("controller");
  const controller = control && problems.attempt(() => readController(control, formulas, initialOutputs));
  const common = {
    states: plant?.states ?? names.states.list,
    alphabet: names.alphabet.list,
    inputs,
    outputs: names.outputs.list,
    choices: names.choices.list,
    initial,
    ...(controller && { controller }),
    ...(assume && { assume }),
    ...(require && { require }),
    ...(plant && { plant }),
  };
  const each = <T>(key: string, read: (node: Node, formulas: Formulas) => T) =>
    problems.attemptEach(itemsOf(root.get(key)), (node) => read(node, formulas));
  const found = { names, unused, readInputs: formulas.readInputs };
  if (kind === "maha") {
    const hybrid = modes.map((mode, i) => withConditions(mode, layers.modes[i].node, formulas));
    return { body: { kind, ...common, modes: hybrid, edges: each("edges", readEdge) }, ...found };
  }
  const switching = root.get("switching") && each("switching", readRule);
  if (!switching) checkLettersNameModes(formulas);
  return { body: { kind, ...common, modes, ...(switching && { switching }) }, ...found };
}
