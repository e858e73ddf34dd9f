/** The keys of an `smpl` or a `maha`. */

import { type Condition, type Expr, isTrue } from "../../expression/ast";
import type { Constant } from "../../model/constants";
import type {
  Between,
  Controller,
  Edge,
  HybridMode,
  Initial,
  Input,
  Mode,
  Requirement,
  Rule,
  Selector,
  StartSet,
  System,
  Timetable,
} from "../../model/model";
import { FormulaScope } from "../../model/requirements";
import { isBetween, startSetOf } from "../../model/sets";
import { timetabledOf } from "../../model/timetable";
import { DEFAULT_NAME } from "../plain-system";
import { type Entry, entriesOf, Lines, mapOf, type Node, Section } from "./document";
import { type Dynamics, dynamicsOf, sameNames } from "./dynamics";
import { declaredStarts, plantDynamicsOf, resourcesNode, writablePlant } from "./tasks";
import { conditionNode, constantNode, expressionNode, isAllZero, oneOrList, vectorNode } from "./values";

const unlessTrue = (condition: Condition) => (isTrue(condition) ? undefined : conditionNode(condition));
const unlessEmpty = <T extends readonly Node[] | ReadonlyMap<string, Node>>(node: T) =>
  ("size" in node ? node.size : node.length) === 0 ? undefined : node;
const boundsNode = (bounds: readonly Constant[]) => bounds.map(constantNode);

function inputsNode(inputs: readonly Input[]): Node | undefined {
  if (inputs.every((input) => !input.default && !input.range)) return unlessEmpty(inputs.map(({ name }) => name));
  const details = (input: Input) =>
    mapOf({ default: input.default && constantNode(input.default), range: input.range && boundsNode(input.range) });
  return new Section(inputs.map((input) => [input.name, details(input)]));
}

function stateNode({ fixed, free }: StartSet, states: readonly string[]): Node | undefined {
  if (free.length === 0) return isAllZero(fixed) ? undefined : vectorNode(fixed, states);
  if (free.length === states.length) return "any";
  const entries = vectorNode(fixed, states);
  for (const variable of free) entries.set(states[variable], "any");
  return entries;
}

function initialNode({ initial, modes, states }: System): Node | undefined {
  const pair = (start: Initial) => {
    const [chosen, set] = [start.modes, startSetOf(start)];
    const everyMode = chosen.length === modes.length && chosen.every((mode, i) => mode === i);
    return mapOf({
      mode: everyMode ? undefined : oneOrList(chosen.map((mode) => modes[mode].name)),
      state: stateNode(set, states),
      where: unlessTrue(set.where),
    });
  };
  return initial.length === 1 ? unlessEmpty(pair(initial[0])) : Lines.of(initial.map(pair));
}

function modeEntries(mode: Mode | HybridMode): Entry[] {
  if (!("invariant" in mode)) return [];
  const { invariant, stay, admissible } = mode;
  return entriesOf({ invariant: unlessTrue(invariant), stay: unlessTrue(stay), admissible: unlessTrue(admissible) });
}

function dynamicsEntries({ modes }: System, { top, byMode }: Dynamics): Entry[] {
  if (modes.length === 1 && modes[0].name === DEFAULT_NAME && modeEntries(modes[0]).length === 0) {
    return [...top, ...byMode[0]];
  }
  const sections = modes.map((mode, i): Entry => [mode.name, new Section([...byMode[i], ...modeEntries(mode)])]);
  return [...top, ["modes", new Section(sections)]];
}

function selectorFields({ modes, alphabet, choices }: System, { from, letter, choice }: Selector) {
  return {
    from: from && oneOrList(from.map((mode) => modes[mode].name)),
    letter: letter && oneOrList(letter.map((i) => alphabet[i])),
    choice: choice && oneOrList(choice.map((i) => choices[i])),
  };
}

function switchingNode(model: System, rules: readonly Rule[]): Node {
  const letters = new Set(model.alphabet);
  return new Lines(rules.length, (i) => {
    const { when } = rules[i];
    const fields = selectorFields(model, rules[i]);
    const to = model.modes[rules[i].to].name;
    // A rule that leads to a letter's namesake has to give its letters.
    if (letters.has(to)) fields.letter ??= oneOrList(model.alphabet);
    return mapOf({ ...fields, when: when === "otherwise" ? when : unlessTrue(when), to });
  });
}

const resetNode = (value: Expr | Between): Node =>
  isBetween(value) ? mapOf({ between: [value.low, value.high].map(expressionNode) }) : expressionNode(value);

function edgesNode(model: System, edges: readonly Edge[]): Node | undefined {
  if (edges.length === 0) return undefined;
  return new Lines(edges.length, (i) => {
    const { to, guard, reset } = edges[i];
    const { from, letter, choice } = selectorFields(model, edges[i]);
    const resets = new Map([...reset].map(([variable, value]) => [model.states[variable], resetNode(value)]));
    const name = model.modes[to].name;
    return mapOf({ from, to: name, letter, choice, guard: unlessTrue(guard), reset: unlessEmpty(resets) });
  });
}

function controllerNode({ inputs, outputs, choices }: System, controller: Controller): Node {
  const inputName = (input: number) => inputs[input].name;
  const sets = controller.sets.map(inputName);
  const start = new Map<string, Node>();
  for (const [i, value] of controller.initial.entries()) if (value) start.set(sets[i], constantNode(value));
  if (controller.initialChoice !== undefined) start.set("choice", choices[controller.initialChoice]);
  const [type, initial] = [controller.type, unlessEmpty(start)];
  if (controller.type === "feedback") {
    const rules = controller.rules.map(({ when, set, choose }) =>
      mapOf({
        when: unlessTrue(when),
        set: unlessEmpty(new Map(set.map((expr, i) => [sets[i], expressionNode(expr)]))),
        choose: choose === undefined ? undefined : choices[choose],
      }),
    );
    return new Section(entriesOf({ type, initial, rules: Lines.of(rules) }));
  }
  const { due, horizon, preview, lambda, increment, cost } = controller;
  return new Section(
    entriesOf({
      type,
      sets: unlessEmpty(sets),
      initial,
      due: new Map([...due].map(([output, input]) => [outputs[output], inputName(input)])),
      horizon,
      preview: unlessEmpty(preview.map(inputName)),
      lambda: lambda && constantNode(lambda),
      increment: unlessEmpty(new Map([...increment].map(([input, bounds]) => [inputName(input), boundsNode(bounds)]))),
      cost: unlessEmpty(new Map([...cost].map(([choice, value]) => [choices[choice], constantNode(value)]))),
    }),
  );
}

function requirementsNode(model: System, requirements: readonly Requirement[] = []): Node | undefined {
  if (requirements.length === 0) return undefined;
  const scope = FormulaScope.of(model);
  return new Section(requirements.map(({ name, formula }) => [name, scope.print(formula)]));
}

function timetableNode({ states }: System, { period, times }: Timetable): Node {
  const entries = Array.from(times, ([event, time]): Entry => [states[event], constantNode(time)]);
  return new Section(
    entriesOf({ period: constantNode(period), times: entries.length > 0 ? new Section(entries) : new Map() }),
  );
}

function impliedAlphabet(model: System): readonly string[] {
  return model.kind === "smpl" && !model.switching ? model.modes.map(({ name }) => name) : [DEFAULT_NAME];
}

/** `rewards` is the finished entry of that name, which belongs beside the alphabet. */
export function systemEntries(system: System, rewards: Node | undefined): Entry[] {
  const { network: model = system, timetable } = timetabledOf(system) ?? {};
  const plant = writablePlant(model);
  const dynamics = plant ? plantDynamicsOf(model, plant) : dynamicsOf(model);
  return [
    ...entriesOf({
      resources: plant && unlessEmpty(resourcesNode(plant)),
      states: plant ? unlessEmpty(model.states.slice(plant.resources.length, plant.declared)) : model.states,
      inputs: inputsNode(model.inputs),
      outputs: dynamics.namesOutputs ? model.outputs : undefined,
      alphabet: sameNames(model.alphabet, impliedAlphabet(model)) ? undefined : model.alphabet,
      rewards,
      choices: unlessEmpty(model.choices),
      initial: initialNode(
        plant
          ? { ...model, states: model.states.slice(0, plant.declared), initial: declaredStarts(model, plant) }
          : model,
      ),
    }),
    ...dynamicsEntries(model, dynamics),
    ...entriesOf({
      timetable: timetable && timetableNode(model, timetable),
      switching: model.kind === "smpl" && model.switching ? switchingNode(model, model.switching) : undefined,
      edges: model.kind === "maha" ? edgesNode(model, model.edges) : undefined,
      controller: model.controller && controllerNode(model, model.controller),
      assume: requirementsNode(model, model.assume),
      require: requirementsNode(model, model.require),
    }),
  ];
}
