import { LIMITS } from "../../base/limits";
import { listed, quoted } from "../../base/text";
import { type Expr, TRUE } from "../../expression/ast";
import { expressionsOf, referencesOf } from "../../expression/walk";
import type { Constant } from "../../model/constants";
import type { Controller, Feedback, FeedbackRule, Output, Planning } from "../../model/model";
import { type Formulas, IN_CONTROLLER } from "./formulas";
import { abandon, refuse } from "./problems";
import { asMap, entriesOf, itemsOf, oneOrMore, required } from "./shapes";
import type { Entry, Node } from "./syntax/document";
import { wholeNumberOf } from "./values";

type Body<C> = Omit<C, "initial" | "initialChoice">;

const finite = (value: Constant["value"]) => value.isFinite;

/** The optional map `node`, with each entry read by `read`. */
const mapOf = <T>(node: Node | undefined, { values }: Formulas, read: (entry: Entry) => readonly [number, T]) =>
  new Map(values.problems.attempt(() => values.problems.attemptEach(entriesOf(node), read)));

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
  if (set.size < entriesOf(node.get("set")).length || sets.length < entriesOf(first.get("set")).length) abandon();
  if (set.size !== sets.length || sets.some((input) => !set.has(input))) {
    const [own, others] = [[...set.keys()], sets].map(
      (inputs) => listed(inputs.map((i) => names.inputs.list[i])) || "nothing",
    );
    refuse(
      node.get("set") ?? node,
      "RULES_SET",
      `this rule sets ${own}, but the first sets ${others}`,
      "every rule must set the same inputs",
    );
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
  if (
    (setsNode ? oneOrMore(setsNode).length === 0 : type === "mpc") &&
    (type === "residuation" || names.choices.size === 0)
  ) {
    problems.error(
      setsNode ?? node,
      "CONTROLLER",
      "the controller has nothing to decide",
      "name the inputs that it sets under sets",
    );
  }
  const free = (item: Node) => {
    const input = names.inputs.positionOf(item);
    if (!sets.includes(input)) return input;
    return refuse(item, "CONTROLLER", `${quoted(item.text)} is set by the controller, but a free input is needed here`);
  };
  const controlled = (item: Node) => {
    const input = names.inputs.positionOf(item);
    return sets.includes(input)
      ? input
      : refuse(item, "CONTROLLER", `the controller does not set ${quoted(item.text)}`, "add it to sets");
  };
  const lambda = lambdaNode && problems.attempt(() => values.restricted(lambdaNode, finite, "lambda must be finite"));
  return {
    type,
    sets,
    due: mapOf(node.get("due"), formulas, ({ key, value }) => [names.outputs.positionOf(key), free(value)]),
    horizon: problems.attempt(() => wholeNumberOf(required(node, "horizon"), "a horizon", 1, LIMITS.horizon)) ?? 1,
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
function readerOfInitial(
  body: Body<Feedback> | Body<Planning>,
  input: number,
  name: string,
  outputs: readonly Output[],
) {
  if (outputs.some((output) => outputReads(output, input, name))) return "the output at step 0";
  if (body.type === "feedback") {
    return body.rules.some(({ when, set }) => mentions([...expressionsOf(when), ...set], name)) ? "a rule" : undefined;
  }
  const isUnbounded = body.increment.get(input)?.every(({ value }) => !value.isFinite);
  return isUnbounded ? undefined : "the first plan";
}

/** `initialOutputs` are those of the modes that runs start in. */
export function readController(node: Node, formulas: Formulas, initialOutputs: readonly Output[]): Controller {
  const { names, values } = formulas;
  const type = required(node, "type").text;
  if (type !== "feedback" && type !== "residuation" && type !== "mpc") {
    refuse(required(node, "type"), "SHAPE", `unknown type ${quoted(type)}`, "the types are feedback, residuation, mpc");
  }
  const { errors } = values.problems;
  const body = type === "feedback" ? readFeedback(node, formulas) : readPlanning(node, type, formulas);
  const isSound = values.problems.errors === errors;
  const given = node.get("initial");
  const starts = new Map<number, Constant>();
  let initialChoice: number | undefined;
  values.problems.attemptEach(entriesOf(given), ({ key, value }) => {
    if (key.text === "choice") {
      initialChoice = names.choices.positionOf(value);
      return;
    }
    const input = names.inputs.positionOf(key);
    if (isSound && !body.sets.includes(input)) {
      refuse(
        key,
        "CONTROLLER",
        `the controller does not set ${quoted(key.text)}`,
        "a free input takes a default under inputs",
      );
    }
    starts.set(
      input,
      type === "feedback"
        ? values.constant(value)
        : values.restricted(value, (v) => !v.isTop, "u(0) must be finite or ε"),
    );
  });
  const missing = body.sets.flatMap((input) => {
    const name = names.inputs.list[input];
    const reader = given?.get(name) ? undefined : readerOfInitial(body, input, name, initialOutputs);
    return reader ? [{ name, reader }] : [];
  });
  if (missing.length > 0) {
    const [{ name, reader }] = missing;
    const hint = `give the controller initial: {${missing.map((each) => `${each.name}: 0`).join(", ")}}`;
    refuse(given ?? node, "NO_INITIAL_INPUT", `${reader} reads ${name}(0), which is not given`, hint);
  }
  return {
    ...body,
    initial: body.sets.map((input) => starts.get(input)),
    ...(initialChoice !== undefined && { initialChoice }),
  };
}
