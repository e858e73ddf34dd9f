/** Reads maha's own format, in stages: text, a tree, the schema, the meaning. */

import { temporalReferences } from "../../expression/temporal";
import { type Constant, Constants } from "../../model/constants";
import { FORMAT_VERSION, isSystem, KINDS, type Kind, type Model, type System } from "../../model/model";
import { Value } from "../../numbers/value";
import { withTaskTimes } from "../../transform/flatten/task-times";
import { withTimetable } from "../../transform/flatten/timetable";
import { option } from "../../util/errors";
import { quoted, suggestion } from "../../util/text";
import { Problems, refuse } from "../common/problems";
import type { Reader, ReadOptions } from "../reader";
import { readAutomaton } from "./automaton";
import { checkStartSets } from "./initial";
import { lint } from "./lint";
import { checkIdentifiers, type Names } from "./names";
import { keepNotation } from "./notation";
import { readParameters } from "./parameters";
import { expandRepetition, needsExpansion } from "./repetition";
import { checkSchema } from "./schema";
import { describe, entriesOf } from "./shapes";
import type { Node } from "./syntax/document";
import { parseDocument } from "./syntax/parse";
import { readSystem } from "./system";
import { readTimetable } from "./timetable";
import { Values, wholeNumberOf } from "./values";

/** Reading stops at this many errors. */
const MOST_ERRORS = 200;
const START = "a model starts with kind: mpa, nfa, smpl or maha; maha init prints one";

/** A newer format may differ in anything, so this comes before all other checks. */
function checkVersion(node: Node | undefined): void {
  if (!node) return;
  if (Number.parseFloat(node.text) > FORMAT_VERSION) {
    const message = `the file is in format version ${node.text.slice(0, 20)}, and this maha reads version ${FORMAT_VERSION}`;
    refuse(node, "VERSION", message, "update maha");
  }
  node.document.rewrite(node.id, String(wholeNumberOf(node, "the version", 1, FORMAT_VERSION)));
}

function lowerCase(node: Node | undefined): void {
  if (node?.isScalar) node.document.rewrite(node.id, node.text.trim().toLowerCase());
}

function kindOf(root: Node): Kind {
  if (root.isEmpty) refuse(0, "SHAPE", "the file is empty", START);
  if (!root.isMap) {
    const hint = `${START}; for a file with only a matrix, add ${option("from", "matrix")}`;
    refuse(root, "SHAPE", `a model is a map of keys and values, not ${describe(root)}`, hint);
  }
  checkVersion(root.get("version"));
  const node = root.get("kind");
  if (!node) {
    const near = root.entries.find(({ key }) => /^(?:kind|type)$/i.test(key.text))?.key;
    refuse(
      near ?? root,
      "MISSING_KIND",
      'the key "kind" is missing',
      near ? `write kind for ${quoted(near.text)}` : START,
    );
  }
  lowerCase(node);
  lowerCase(root.get("controller")?.get("type"));
  if (!KINDS.includes(node.text as Kind))
    refuse(node, "SHAPE", `unknown kind ${describe(node)}`, suggestion(node.text, KINDS, "kinds"));
  return node.text as Kind;
}

function readRewards(node: Node | undefined, alphabet: Names, values: Values): Constants | undefined {
  if (!node) return undefined;
  const rewards = new Array<Constant>(alphabet.size).fill({ value: Value.ONE });
  const isAllowed = (value: Value) => value.isFinite && value.sign >= 0;
  values.problems.attemptEach(entriesOf(node), ({ key, value }) => {
    rewards[alphabet.positionOf(key)] = values.restricted(value, isAllowed, "a reward must be finite and at least 0");
  });
  return rewards.some(({ value, formula }) => formula || !value.equals(Value.ONE)) ? Constants.of(rewards) : undefined;
}

const namesInFormulas = ({ require = [], assume = [] }: System): string[] =>
  [...require, ...assume].flatMap(({ formula }) => temporalReferences(formula).map(({ name }) => name));

function readModel(written: Node, options: ReadOptions, problems: Problems): Model {
  const kind = kindOf(written);
  checkSchema(written, problems);
  const values = new Values(problems, options);
  const texts = readParameters(written.get("parameters"), values);
  checkIdentifiers([values.parameterNames], problems);
  const isAutomaton = kind === "mpa" || kind === "nfa";
  const root = !isAutomaton && needsExpansion(written, values) ? expandRepetition(written, values) : written;
  const read = isAutomaton ? readAutomaton(root, kind, values) : readSystem(root, kind, values);
  const rewards = readRewards(root.get("rewards"), read.names.alphabet, values);
  const { body, names } = read;
  const timetable =
    body.kind === "smpl" || body.kind === "maha"
      ? problems.attempt(() => readTimetable(root, body, names.states, values))
      : undefined;
  if (options.lint && problems.errors === 0) lint(read, root, values);
  const [name, description] = [root.get("name"), root.get("description")];
  const model = {
    ...read.body,
    ...(name && !name.isNull && { name: name.text }),
    ...(description && !description.isNull && { description: description.text }),
    parameters: values.parameters,
    ...(rewards && { rewards }),
    ...((values.lengths.size > 0 || values.indices.made.any) && { repeats: true }),
  };
  if (!isSystem(model) || problems.errors > 0) return model;
  const timed = timetable ? withTimetable(model, timetable) : model;
  checkStartSets(timed, root.get("initial"), problems);
  const system = withTaskTimes(timed, namesInFormulas(timed));
  if ((system.repeats || system.plant) && options.round === undefined) keepNotation(system, written, texts);
  return system;
}

export const readNative: Reader = (source, options) => {
  const problems = new Problems(source, MOST_ERRORS);
  const model = problems.complete(() => readModel(parseDocument(source.text, problems), options, problems));
  return { model, diagnostics: problems.diagnostics };
};
