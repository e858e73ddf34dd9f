import { type Expr, TRUE } from "../../expression/ast";
import { expressionsOf, referencesOf } from "../../expression/walk";
import type { Constant } from "../../model/constants";
import type { Controller, Feedback, FeedbackRule, Output, Planning } from "../../model/model";
import { LIMITS } from "../../util/limits";
import { listed, quoted } from "../../util/text";
import { abandon, refuse } from "../common/problems";
import { type Formulas, IN_CONTROLLER } from "./formulas";
import type { Names } from "./names";
import { asMap, entriesOf, itemsOf, oneOrMore, required, wrongShape } from "./shapes";
import type { Entry, Node } from "./syntax/document";

type Body<C> = Omit<C, "initial" | "initialChoice">;
type AnyBody = Body<Feedback> | Body<Planning>;

const TYPES = ["feedback", "residuation", "mpc"] as const;

const finite = (value: Constant["value"]) => value.isFinite;

/** The optional map `node`, with each entry read by `read`. */
const mapOf = <T>(node: Node | undefined, { values }: Formulas, read: (entry: Entry) => readonly [number, T]) =>
  new Map(values.problems.attempt(() => values.problems.attemptEach(entriesOf(node), read)));

const refuseUncontrolled = (input: Node, hint: string): never =>
  refuse(input, "CONTROLLER", `the controller does not set ${quoted(input.text)}`, hint);

function readRule(node: Node, first: Node, sets: readonly number[], formulas: Formulas): FeedbackRule {
  const { names, values } = formulas;
  const { problems } = values;
  const [test, choose] = [asMap(node).get("when"), node.get("choose")];
  const when = test?.text === "otherwise" ? TRUE : formulas.condition(test, IN_CONTROLLER);
  if (!choose !== !first.get("choose")) {
    const message = choose
      ? "this rule chooses, but the first does not"
      : "this rule does not choose, but the first does";
    problems.error(node, "RULES_CHOOSE", message, "give choose in all rules or in none");
  }
  const choice = choose && problems.attempt(() => names.choices.positionOf(choose));
  const set = mapOf(node.get("set"), formulas, ({ key, value }) => [
    names.inputs.positionOf(key),
    formulas.expression(value, IN_CONTROLLER),
  ]);
  // With an entry refused, the two cannot be compared.
  if (set.size < entriesOf(node.get("set")).length || sets.length < entriesOf(first.get("set")).length) abandon();
  if (set.size !== sets.length || sets.some((input) => !set.has(input))) {
    const shown = (inputs: readonly number[]) => listed(inputs.map((i) => names.inputs.list[i])) || "nothing";
    const message = `this rule sets ${shown([...set.keys()])}, but the first sets ${shown(sets)}`;
    refuse(node.get("set") ?? node, "RULES_SET", message, "every rule must set the same inputs");
  }
  return { when, set: sets.map((input) => set.get(input) as Expr), ...(choice !== undefined && { choose: choice }) };
}

function readFeedback(node: Node, formulas: Formulas): Body<Feedback> {
  const { names, values } = formulas;
  const items = itemsOf(required(node, "rules"));
  const sets = values.problems.attemptEach(entriesOf(items[0]?.get("set")), ({ key }) => names.inputs.positionOf(key));
  return {
    type: "feedback",
    sets,
    rules: values.problems.attemptEach(items, (item) => readRule(item, items[0], sets, formulas)),
  };
}

function readPlanning(node: Node, type: Planning["type"], formulas: Formulas): Body<Planning> {
  const { names, values } = formulas;
  const { problems } = values;
  const [setsNode, previewNode, lambdaNode] = [node.get("sets"), node.get("preview"), node.get("lambda")];
  const sets = setsNode ? names.inputs.positionsOf(setsNode, problems) : [];
  const setsNothing = setsNode ? oneOrMore(setsNode).length === 0 : type === "mpc";
  if (setsNothing && (type === "residuation" || names.choices.size === 0)) {
    const hint = "name the inputs that it sets under sets";
    problems.error(setsNode ?? node, "CONTROLLER", "the controller has nothing to decide", hint);
  }
  const free = (item: Node) => {
    const input = names.inputs.positionOf(item);
    if (!sets.includes(input)) return input;
    return refuse(item, "CONTROLLER", `${quoted(item.text)} is set by the controller, but a free input is needed here`);
  };
  const controlled = (item: Node) => {
    const input = names.inputs.positionOf(item);
    return sets.includes(input) ? input : refuseUncontrolled(item, "add it to sets");
  };
  const lambda = lambdaNode && problems.attempt(() => values.restricted(lambdaNode, finite, "lambda must be finite"));
  return {
    type,
    sets,
    due: mapOf(node.get("due"), formulas, ({ key, value }) => [names.outputs.positionOf(key), free(value)]),
    horizon: problems.attempt(() => values.steps(required(node, "horizon"), "a horizon", 1, LIMITS.horizon)) ?? 1,
    preview: [...new Set(problems.attemptEach(previewNode ? oneOrMore(previewNode) : [], free))],
    ...(lambda && { lambda }),
    increment: mapOf(node.get("increment"), formulas, ({ key, value }) => [controlled(key), values.bounds(value)]),
    cost: mapOf(node.get("cost"), formulas, ({ key, value }) => [
      names.choices.positionOf(key),
      values.restricted(value, finite, "a cost must be finite"),
    ]),
  };
}

const mentions = (exprs: readonly Expr[], name: string) =>
  exprs.some((expr) => referencesOf(expr).some((reference) => reference.name === name));

function outputReads(output: Output, input: number, name: string): boolean {
  if (output.form !== "matrices") return output.form === "equations" && mentions(output.equations, name);
  return output.terms.some(({ D }) => D?.from.some((from, arc) => from === input && !D.weight.isAbsent(arc)));
}

/** What reads u(0) of `input`, if anything does. */
function readerOfInitial(body: AnyBody, input: number, name: string, outputs: readonly Output[]): string | undefined {
  if (outputs.some((output) => outputReads(output, input, name))) return "the output at step 0";
  if (body.type === "feedback") {
    return body.rules.some(({ when, set }) => mentions([...expressionsOf(when), ...set], name)) ? "a rule" : undefined;
  }
  const isUnbounded = body.increment.get(input)?.every(({ value }) => !value.isFinite);
  return isUnbounded ? undefined : "the first plan";
}

function checkInitialGiven(node: Node, body: AnyBody, inputs: Names, outputs: readonly Output[]): void {
  const given = node.get("initial");
  const missing = body.sets.flatMap((input) => {
    const name = inputs.list[input];
    const reader = given?.get(name) ? undefined : readerOfInitial(body, input, name, outputs);
    return reader ? [{ name, reader }] : [];
  });
  if (missing.length === 0) return;
  const [{ name, reader }] = missing;
  const hint = `give the controller initial: {${listed(missing.map((each) => `${each.name}: 0`))}}`;
  refuse(given ?? node, "NO_INITIAL_INPUT", `${reader} reads ${name}(0), which is not given`, hint);
}

/** u(0) by input. `sets` is undefined if it could not be read in full. */
function readStarts(given: Node | undefined, plans: boolean, sets: readonly number[] | undefined, formulas: Formulas) {
  const { names, values } = formulas;
  const entries = entriesOf(given).filter(({ key }) => key.text !== "choice");
  const starts = values.problems.attemptEach(entries, ({ key, value }): [number, Constant] => {
    const input = names.inputs.positionOf(key);
    if (sets && !sets.includes(input)) refuseUncontrolled(key, "a free input takes a default under inputs");
    return [input, values.restricted(value, ({ isTop }) => !plans || !isTop, "u(0) of a plan must be finite or ε")];
  });
  return new Map(starts);
}

/** `initialOutputs` are those of the modes that runs start in. */
export function readController(node: Node, formulas: Formulas, initialOutputs: readonly Output[]): Controller {
  const { names, values } = formulas;
  const { problems } = values;
  const type = TYPES.find((each) => each === required(node, "type").text);
  if (!type) return wrongShape(required(node, "type"), "a type of controller");
  const { errors } = problems;
  const body = type === "feedback" ? readFeedback(node, formulas) : readPlanning(node, type, formulas);
  const given = node.get("initial");
  const starts = readStarts(given, type !== "feedback", problems.errors === errors ? body.sets : undefined, formulas);
  const choice = given?.get("choice");
  const initialChoice = choice && problems.attempt(() => names.choices.positionOf(choice));
  checkInitialGiven(node, body, names.inputs, initialOutputs);
  return {
    ...body,
    initial: body.sets.map((input) => starts.get(input)),
    ...(initialChoice !== undefined && { initialChoice }),
  };
}
