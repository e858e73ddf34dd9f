/** Warnings about what is legal but probably a slip. */

import { type Condition, FALSE, isFalse, isTrue, TRUE } from "../../expression/ast";
import { mapAtoms } from "../../expression/walk";
import { graphOf, reachable } from "../../graph/graph";
import type { Constants } from "../../model/constants";
import type { Selector } from "../../model/model";
import { IntList, range } from "../../util/lists";
import { listed, quoted } from "../../util/text";
import type { Problems } from "../common/problems";
import type { ReadAutomaton } from "./automaton";
import type { Declarations } from "./declarations";
import type { Names } from "./names";
import type { Node } from "./syntax/document";
import type { ReadSystem } from "./system";
import type { Values } from "./values";

type System = ReadSystem["body"];

/** One warning for all of `names` that are `isFaulty`, at the first of them. `fault` fits one or many. */
function warnOfNames(
  names: Names,
  isFaulty: (position: number) => boolean,
  [code, fault, hint]: readonly [code: string, fault: string, hint?: string],
  problems: Problems,
): void {
  const faulty = range(names.size).filter(isFaulty);
  if (faulty.length === 0) return;
  const texts = faulty.map((position) => names.list[position]);
  const subject = texts.length === 1 ? `${names.noun} ${quoted(texts[0])}` : `${names.noun}s ${listed(texts)}`;
  problems.warn(names.offsetOf(faulty[0]), code, `${fault} the ${subject}`, hint);
}

/** A list counts as a whole, since a smaller model may leave some of its entries unread. */
function lintParameters({ parameterNames, parameters, used, problems }: Values): void {
  const wholes = new Set(parameters.map(({ name, list }) => list ?? name));
  for (const { name, list } of parameters) if (used.has(name)) wholes.delete(list ?? name);
  const isUnused = (position: number) => wholes.has(parameterNames.list[position]);
  warnOfNames(parameterNames, isUnused, ["UNUSED_PARAMETER", "nothing uses"], problems);
}

const marked = (marks: Uint8Array | Constants) =>
  range(marks.length).filter((state) => (marks instanceof Uint8Array ? marks[state] : !marks.isAbsent(state)));

function lintAutomaton(
  { stated: model, names: { states, alphabet } }: ReadAutomaton,
  root: Node,
  problems: Problems,
): void {
  const { from, letter, to } = model.transitions;
  const read = new Uint8Array(alphabet.size);
  for (let i = 0; i < letter.length; i++) read[letter[i]] = 1;
  warnOfNames(alphabet, (i) => !read[i], ["UNUSED_LETTER", "no transition reads"], problems);
  const [initial, final] = [marked(model.initial), marked(model.final)];
  for (const [key, ends] of [
    ["initial", initial],
    ["final", final],
  ] as const) {
    if (ends.length === 0)
      problems.warn(root.get(key) as Node, "NO_WORDS", `no state is ${key}, so no word is accepted`);
  }
  if (initial.length === 0 || final.length === 0) return;
  const reached = reachable(graphOf(states.size, from, to), initial);
  const useful = reachable(graphOf(states.size, to, from), final);
  const hint = "check the spelling, and the direction of the transitions";
  warnOfNames(states, (i) => !reached[i], ["UNREACHABLE_STATE", "no run reaches", hint], problems);
  warnOfNames(
    states,
    (i) => reached[i] > useful[i],
    ["DEAD_STATE", "no final state can be reached from", hint],
    problems,
  );
}

/** Whether `condition` can hold on the steps that `selector` is about, as far as their names show. */
function canMatch(selector: Selector, condition: Condition, { modes, alphabet, choices }: Declarations): boolean {
  const { from, letter, choice } = selector;
  if ([from, letter, choice].some((list) => list?.length === 0)) return false;
  const subjects = { mode: [modes, from], letter: [alphabet, letter], choice: [choices, choice] } as const;
  const known = mapAtoms(condition, (atom) => {
    if (atom.op !== "among") return atom;
    const [names, possible] = subjects[atom.subject];
    const tested = new Set(atom.names.map((name) => names.find(name)));
    const hits = possible ? possible.filter((position) => tested.has(position)).length : tested.size;
    return hits === 0 ? FALSE : hits === (possible?.length ?? names.size) ? TRUE : atom;
  });
  return !isFalse(known);
}

/** The rules or edges that can match; the others get a warning. */
function liveMoves(model: System, root: Node, names: Declarations, problems: Problems): Selector[] {
  const [key, noun] = model.kind === "smpl" ? ["switching", "rule"] : ["edges", "edge"];
  const nodes = root.get(key)?.items ?? [];
  if (model.kind === "smpl" && !model.switching) {
    return model.alphabet.map((letter, i) => ({ letter: [i], to: names.modes.find(letter) as number }));
  }
  return [...(model.kind === "smpl" ? (model.switching ?? []) : model.edges)].filter((move, i) => {
    const test = "guard" in move ? move.guard : move.when;
    if (canMatch(move, test === "otherwise" ? TRUE : test, names)) return true;
    problems.warn(nodes[i], "NEVER_MATCHES", `this ${noun} can never match`, "its tests of names rule out every step");
    return false;
  });
}

function lintSwitching(model: System, root: Node, names: Declarations, problems: Problems): void {
  const moves = liveMoves(model, root, names, problems);
  const starts = model.initial.flatMap((pair) => pair.modes);
  if (starts.length === 0) {
    problems.warn(root.get("initial") ?? root, "NO_WORDS", "there is no initial mode, so the model has no runs");
    return;
  }
  // A move from any mode is one from the first initial mode, which is always reached.
  const [from, to] = [new IntList(), new IntList()];
  for (const move of moves) {
    for (const source of move.from ?? [starts[0]]) {
      from.push(source);
      to.push(move.to);
    }
  }
  const entered = reachable(graphOf(model.modes.length, from.view(), to.view()), starts);
  warnOfNames(names.modes, (i) => !entered[i], ["UNREACHABLE_MODE", "no run reaches"], problems);
  if (model.kind === "maha") return;
  const offered = new Set(moves.map((move) => move.to));
  const isIdle = (i: number) => entered[i] === 1 && !offered.has(i) && !root.get("initial");
  warnOfNames(names.modes, isIdle, ["UNUSED_MODE", "no step runs in"], problems);
  if (moves.some((move) => !move.letter)) return;
  const read = new Set(moves.flatMap((move) => move.letter));
  warnOfNames(names.alphabet, (i) => !read.has(i), ["UNUSED_LETTER", "no rule matches"], problems);
}

function lintController({ controller }: System, root: Node, problems: Problems): void {
  if (controller?.type !== "feedback") return;
  const last = controller.rules.findIndex(({ when }) => isTrue(when));
  const hidden = last < 0 ? undefined : root.get("controller")?.get("rules")?.items[last + 1];
  if (!hidden) return;
  problems.warn(hidden, "NEVER_MATCHES", "this rule can never match", "the one before it always does; put that last");
}

function lintSystem({ body: model, names, unused, readInputs }: ReadSystem, root: Node, problems: Problems): void {
  lintSwitching(model, root, names, problems);
  lintController(model, root, problems);
  for (const [node, what] of unused())
    problems.warn(node, "UNUSED_DYNAMICS", `${what} is overridden wherever it could apply`);
  const { controller } = model;
  const due = new Set(controller && controller.type !== "feedback" ? controller.due.values() : []);
  warnOfNames(names.inputs, (i) => !readInputs.has(i) && !due.has(i), ["UNUSED_INPUT", "nothing reads"], problems);
}

/** Looks over a model that has no errors. */
export function lint(read: ReadAutomaton | ReadSystem, root: Node, values: Values): void {
  lintParameters(values);
  if ("unused" in read) lintSystem(read, root, values.problems);
  else lintAutomaton(read, root, values.problems);
}
