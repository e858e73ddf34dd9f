import type { ErrorObject } from "ajv";
import { homesOfKeys, validate } from "#generated/validator";
import { closest, listed, quoted, suggestion } from "../../util/text";
import type { Problems } from "../common/problems";
import { Outline } from "./outline";
import { describe } from "./shapes";
import type { Entry, Node } from "./syntax/document";

/** What books and other tools call our keys. The first word of each line is ours. */
const SYNONYMS = [
  "initial alpha α init start x0 u0 initial_state initial_states initialstate",
  "final beta β accepting accept finals final_states",
  "matrices mu μ matrix",
  "A matrix",
  "alphabet letters sigma Σ events symbols",
  "empty epsilon eps ε silent",
  "states variables vars q state",
  "state x x0 states",
  "transitions edges arcs delta δ",
  "edges transitions switching rules jumps",
  "switching edges transitions rules",
  "modes locations",
  "parameters params constants",
  "next update dynamics flow equations f",
  "when guard if condition",
  "guard when if condition",
  "invariant inv",
  "from source src",
  "to target dst dest mode",
  "letter label event symbol on",
  "weight value cost duration time",
  "value weight duration delay",
  "lag tokens",
  "name title label",
  "choose choice",
  "kind type",
  "type kind",
  "lambda λ",
  "require requirements requires properties spec specs assert",
  "assume assumptions assumes",
  "between range interval in",
  "resources machines stations",
  "tasks operations steps",
  "on resource resources machine true",
  "time duration",
  "ready release arrival",
  "after needs predecessors",
].map((line) => line.split(" "));

const bySynonym = (key: string, allowed: readonly string[]) =>
  SYNONYMS.find(([ours, ...others]) => allowed.includes(ours) && others.includes(key.toLowerCase()))?.[0];

/** The key that was probably meant, or else advice. */
function adviceOn(key: string, allowed: readonly string[]): { meant?: string; hint: string } {
  const homes = homesOfKeys().get(key);
  const near = closest(key, allowed);
  const meant =
    bySynonym(key, allowed) ?? (!homes || near?.startsWith(key) || key.startsWith(near ?? " ") ? near : undefined);
  if (meant) return { meant, hint: `did you mean ${quoted(meant)}?` };
  if (homes) return { hint: `${quoted(key)} belongs in ${homes.join(" or ")}` };
  if (/^\d+$/.test(key)) return { hint: "inside { }, a comma starts a new key; write decimals with a point" };
  if (allowed.includes(key.split(":")[0])) return { hint: "put a space after the colon" };
  return { hint: `the keys here are ${listed(allowed, allowed.length)}` };
}

const INITIAL_FORM = "write it like initial: {mode: NAME, state: [0, 0]} or initial: {state: {x1: 0}}";

/** By key of a task: what to write where people try a list or a map. */
const TASK_FORMS: Readonly<Record<string, string>> = {
  time: "for an uncertain time, read an input with a range: time: p, and inputs: {p: {range: [2, 3]}}",
  on: "to claim a resource twice, list it twice: on: [oven, oven]",
};

/** The likely fix for a task, or where the initial state of a system is written as that of an automaton. */
function hintAt({ instancePath, parentSchema }: ErrorObject): string | undefined {
  const [, key] = /\/tasks\/\d+\/(time|on)$/.exec(instancePath) ?? [];
  if (key) return TASK_FORMS[key];
  return instancePath.startsWith("/initial") && parentSchema?.properties?.state ? INITIAL_FORM : undefined;
}

/** Reports the key and, where it is clear what was meant, renames it so that reading can go on. */
function reportUnknownKey(map: Node, name: string, error: ErrorObject, problems: Problems): void {
  const { parentSchema } = error;
  const { key } = map.entry(name) as Entry;
  const allowed = Object.keys(parentSchema?.properties);
  const isInitialState = allowed.includes("modes") && /^x_?0$/i.test(name);
  const { meant, hint } = isInitialState ? { meant: undefined, hint: INITIAL_FORM } : adviceOn(name, allowed);
  problems.error(
    key,
    "UNKNOWN_KEY",
    `unknown key ${quoted(name)} in ${parentSchema?.title}`,
    meant ? hint : (hintAt(error) ?? hint),
  );
  if (meant && !map.get(meant)) key.document.rewrite(key.id, meant);
}

function report(error: ErrorObject, node: Node, problems: Problems): void {
  const { keyword, params, parentSchema } = error;
  if (keyword === "required") {
    if (node.get(params.missingProperty)) return;
    const message = `the key ${quoted(params.missingProperty)} is missing from ${parentSchema?.title}`;
    problems.error(node, `MISSING_${params.missingProperty.toUpperCase()}`, message);
  } else if (keyword === "enum") {
    const key = error.instancePath.split("/").pop();
    problems.error(
      node,
      "SHAPE",
      `unknown ${key} ${quoted(node.text)}`,
      suggestion(node.text, params.allowedValues, `${key}s`),
    );
  } else if (keyword !== "if") {
    problems.error(node, "SHAPE", `${parentSchema?.title} is needed here, not ${describe(node)}`, hintAt(error));
  }
}

/** Checks a document against `schemas/model.schema.json`: its keys, and where lists, maps and scalars stand. */
export function checkSchema(root: Node, problems: Problems): void {
  const outline = new Outline(root);
  if (validate(outline.data)) return;
  const errors = validate.errors ?? [];
  const isUnknownKey = (error: ErrorObject) => error.keyword === "additionalProperties";
  for (const error of errors.filter(isUnknownKey)) {
    reportUnknownKey(outline.nodeAt(error.instancePath), error.params.additionalProperty, error, problems);
  }
  for (const error of errors) if (!isUnknownKey(error)) report(error, outline.nodeAt(error.instancePath), problems);
}
