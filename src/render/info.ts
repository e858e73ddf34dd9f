import type { Description } from "../info/describe";
import type { Machine } from "../machine/machine";
import { isSystem, type Model } from "../model/model";
import { spell } from "../numbers/spelling";
import { grouped } from "../util/limits";
import { cached } from "../util/lists";
import { listed } from "../util/text";
import { renderJson } from "./json";
import type { Style } from "./style";
import { renderFacts } from "./table";

const KINDS = {
  mpa: "max-plus automaton",
  nfa: "finite automaton",
  smpl: "switching max-plus linear system",
  maha: "max-algebraic hybrid automaton",
};

const DYNAMICS = { linear: "max-plus linear", "max-min-plus": "max-min-plus", scaling: "max-min-plus-scaling" };

const inputNames = (machine: Machine, which: "free" | "controlled") =>
  machine[which].map((input) => machine.inputs[input].name);

/** The counts that go with no list of names. */
function countsOf({ model, automaton }: Machine): Record<string, number> {
  if (model.kind === "smpl") return { rules: model.switching?.length ?? 0 };
  if (model.kind === "maha") return { edges: model.edges.length };
  return { transitions: automaton?.target.length ?? 0 };
}

const loopOf = (model: Model) => (isSystem(model) && model.controller ? "closed" : "open");

export function infoAsJson({ machine, deterministic, unambiguous, dynamics, system, decidable }: Description): string {
  const { model, variables, letters, modes, inputs, outputs, choices } = machine;
  const lists = {
    states: variables,
    letters,
    ...(system && { modes, inputs: inputs.map(({ name }) => name), outputs, choices }),
  };
  const lengths = Object.fromEntries(Object.entries(lists).map(([key, names]) => [key, names.length]));
  return renderJson({
    kind: model.kind,
    name: model.name,
    description: model.description,
    sizes: { ...lengths, ...countsOf(machine) },
    deterministic: deterministic ?? null,
    unambiguous: unambiguous ?? null,
    dynamics,
    loop: loopOf(model),
    controller: isSystem(model) ? model.controller?.type : undefined,
    ...system,
    decidable,
    parameters: new Map(model.parameters.map(({ name, value }) => [name, value])),
    names: { ...lists, freeInputs: system && inputNames(machine, "free") },
  });
}

type Fact = readonly [label: string, text: string | undefined];

const answer = (known: boolean | undefined) => (known === undefined ? "unknown" : known ? "yes" : "no");
const named = (names: readonly string[]) =>
  names.length > 0 ? `${grouped(names.length)}: ${listed(names)}` : undefined;

function systemFacts({ machine, system }: Description): Fact[] {
  const { model } = machine;
  if (!system || !isSystem(model)) return [];
  return [
    ["loop", model.controller ? `closed, by ${model.controller.type}` : "open"],
    ["switching", `${system.switching}${system.comparesNumbers ? "; conditions compare numbers" : ""}`],
    ["longest lag", system.memory > 1 ? grouped(system.memory) : undefined],
    ["commutes with shifts", system.commutesWithShift ? "yes" : "not as written"],
  ];
}

function decidableFacts({ decidable }: Description): Fact[] {
  const byMethod = new Map<string, string[]>();
  for (const [relation, method] of decidable) cached(byMethod, method, () => []).push(relation);
  const lines = [...byMethod].map(([method, relations]) => `${relations.join(", ")} (${method})`);
  if (lines.length === 0) lines.push("no relation for certain; the verdict may be unknown");
  return lines.map((line, i) => [i === 0 ? "check-equiv decides" : "", line]);
}

export function infoAsTable(description: Description, style: Style): string {
  const { machine, system } = description;
  const { model } = machine;
  const parameters = model.parameters.map(({ name, value }) => `${name} = ${spell(value)}`);
  const facts: Fact[] = [
    ["name", model.name],
    ["kind", `${model.kind}, a ${KINDS[model.kind]}`],
    [system ? "variables" : "states", named(machine.variables) ?? "0"],
    ["letters", named(machine.letters) ?? "0"],
    ["modes", system && named(machine.modes)],
    ["choices", named(machine.choices)],
    ["free inputs", named(inputNames(machine, "free"))],
    ["controlled inputs", named(inputNames(machine, "controlled"))],
    ["outputs", system && named(machine.outputs)],
    ...Object.entries(countsOf(machine)).map(
      ([label, count]): Fact => [label, count > 0 || !system ? grouped(count) : undefined],
    ),
    ["parameters", parameters.length > 0 ? listed(parameters, 20) : undefined],
    ["deterministic", answer(description.deterministic)],
    ["unambiguous", answer(description.unambiguous)],
    ["dynamics", model.kind === "nfa" ? undefined : DYNAMICS[description.dynamics]],
    ...systemFacts(description),
    ...decidableFacts(description),
  ];
  return renderFacts(
    facts.filter((fact): fact is [string, string] => fact[1] !== undefined),
    style,
  );
}
