import type { Constants } from "../../model/constants";
import { FORMAT_VERSION, isSystem, type Model, type Mpa, type Nfa } from "../../model/model";
import type { Write } from "../../util/write";
import { type Entry, entriesOf, Lines, type Node, Section } from "./document";
import { writeJson } from "./json";
import { systemEntries } from "./system";
import { constantNode, constantNodeAt, isAllZero, vectorNode } from "./values";
import { writeYaml } from "./yaml";

function endsNode(ends: Uint8Array | Constants, states: readonly string[]): Node {
  const every = ends instanceof Uint8Array ? !ends.includes(0) : isAllZero(ends);
  if (every && states.length > 1) return "all";
  return ends instanceof Uint8Array ? states.filter((_, state) => ends[state]) : vectorNode(ends, states);
}

function automatonEntries(model: Mpa | Nfa, rewards: Node | undefined): Entry[] {
  const { states, alphabet } = model;
  const { from, letter, to } = model.transitions;
  const transitions = new Lines(from.length, (t) => {
    const row: Node[] = [states[from[t]], alphabet[letter[t]], states[to[t]]];
    if (model.kind === "mpa") row.push(constantNodeAt(model.transitions.weight, t));
    return row;
  });
  const [initial, final] = [endsNode(model.initial, states), endsNode(model.final, states)];
  return entriesOf({ states, alphabet, rewards, initial, final, transitions });
}

function rewardsNode({ rewards, alphabet }: Model): Node | undefined {
  if (!rewards) return undefined;
  const entries = alphabet.map((name, i): Entry => [name, constantNodeAt(rewards, i)]);
  const special = entries.filter(([, reward]) => reward !== 1);
  return special.length > 0 ? new Map(special) : undefined;
}

function documentOf(model: Model): Section {
  const { kind, name, description } = model;
  const parameters = new Section(model.parameters.map((parameter) => [parameter.name, constantNode(parameter)]));
  const head = { kind, version: FORMAT_VERSION, name, description };
  return new Section([
    ...entriesOf({ ...head, parameters: parameters.size > 0 ? parameters : undefined }),
    ...(isSystem(model) ? systemEntries(model, rewardsNode(model)) : automatonEntries(model, rewardsNode(model))),
  ]);
}

/**
 * Writes a model file that reads back as the same model, and that is meant to be edited: formulas are kept,
 * defaults left out, and what the modes share is said once. Linear in time; transitions and arcs are streamed.
 */
export const writeNative = (model: Model, format: "yaml" | "json", write: Write): void =>
  writeDocument(documentOf(model), format, write);

export function writeDocument(document: Section, format: "yaml" | "json", write: Write): void {
  (format === "json" ? writeJson : writeYaml)(document, write);
}
