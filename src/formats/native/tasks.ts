/** The resources of a system, and the tasks of its modes. */
import { type Expr, named } from "../../expression/ast";
import { evaluateConstant } from "../../expression/term";
import { referencesOf } from "../../expression/walk";
import { lowestTime } from "../../model/durations";
import type { Input } from "../../model/model";
import type { Resource, Task } from "../../model/plant";
import { Value } from "../../numbers/value";
import { LIMITS } from "../../util/limits";
import { cached } from "../../util/lists";
import { quoted } from "../../util/text";
import { refuse } from "../common/problems";
import { type Formulas, IN_NEXT } from "./formulas";
import { Names } from "./names";
import { asMap, itemsOf, oneOrMore, required, textOf } from "./shapes";
import type { Node } from "./syntax/document";
import type { Values } from "./values";

export function readResources(node: Node | undefined, names: Names, values: Values): Resource[] {
  const capacities = new Map<string, number | undefined>();
  node?.eachEntry((key, value) => {
    const read = () => values.steps(value, "a capacity", 1, LIMITS.capacity);
    capacities.set(key.text, value.isNull ? 1 : values.problems.attempt(read));
  });
  return names.list.map((name) => ({ name, capacity: capacities.get(name) ?? 1 }));
}

function readHold(node: Node | undefined): boolean {
  if (!node) return false;
  const text = textOf(node, "true or false").toLowerCase();
  if (text === "true" || text === "false") return text === "true";
  return refuse(node, "VALUE", `hold must be true or false, not ${quoted(node.text)}`);
}

/** Stands in for a time that was refused. */
const REFUSED: Expr = { op: "value", value: Value.ZERO };

export class TaskReader {
  readonly #numbers = new Map<string, Expr>();
  readonly #inputs: ReadonlyMap<string, Input>;

  constructor(
    readonly resources: Names,
    readonly formulas: Formulas,
    inputs: readonly Input[],
  ) {
    this.#inputs = new Map(inputs.map((input) => [input.name, input]));
  }

  /** A task for each item of `list`. What is wrong with one is reported, and left out of it. */
  read(list: Node | undefined): Task[] {
    const { problems } = this.formulas.values;
    const items = problems.attempt(() => itemsOf(list)) ?? [];
    const positions = new Map<string, number>();
    const names = new Names("task");
    for (const [position, item] of items.entries()) {
      problems.attempt(() => {
        names.declare(required(item, "name"));
        positions.set(required(item, "name").text, position);
      });
    }
    names.close();
    const earlier = (node: Node, position: number) => {
      const other = positions.get(names.list[names.positionOf(node)]) as number;
      if (other < position) return other;
      const fault = other === position ? "is this task itself" : "is listed later";
      return refuse(node, "TASK_ORDER", `after names earlier tasks, and ${quoted(node.text)} ${fault}`);
    };
    return items.map((item, position): Task => {
      const [on, after, ready] = [item.get("on"), item.get("after"), item.get("ready")];
      const before = after && new Set(problems.attemptEach(oneOrMore(after), (node) => earlier(node, position)));
      const task = {
        name: item.get("name")?.text ?? "",
        on: on ? problems.attemptEach(oneOrMore(on), (node) => this.resources.positionOf(node)) : [],
        after: before ? [...before] : position > 0 ? [position - 1] : [],
        time: problems.attempt(() => this.#time(required(asMap(item), "time"))) ?? REFUSED,
        ready: ready && problems.attempt(() => this.#ready(ready)),
        hold: problems.attempt(() => readHold(item.get("hold"))) ?? false,
      };
      if (this.formulas.values.options.lint && task.hold && !on) {
        problems.warn(item.get("hold") as Node, "UNUSED_HOLD", "this task is on no resource, so it holds nothing");
      }
      return task;
    });
  }

  #ready(node: Node): Expr {
    const ready = this.formulas.expression(node, IN_NEXT);
    if (ready.op === "value" && ready.value.isTop) refuse(node, "VALUE", "a task that is ready at ⊤ never starts");
    return ready;
  }

  /** Most times are a number or an entry of a list, and a line of many stations has thousands of them. */
  #time(node: Node): Expr {
    const { values } = this.formulas;
    const { text } = node;
    if (/^[\d.]+$/.test(text)) return cached(this.#numbers, text, () => this.#formula(node));
    const name = values.indices.under(node.bindings).plainEntry(text);
    const value = name && values.known(name);
    if (!value || !isDuration(value)) return this.#formula(node);
    values.used.add(name);
    return named(name);
  }

  #formula(node: Node): Expr {
    const { names, values } = this.formulas;
    const time = this.formulas.expression(node, IN_NEXT);
    const references = referencesOf(time);
    const variable = references.find(({ name }) => names.states.find(name) !== undefined);
    if (variable) {
      const message = `a time reads parameters and inputs, and ${quoted(variable.name)} is neither`;
      refuse(node, "EXPRESSION", message, "to wait for something, use after or ready");
    }
    const inputs = references.flatMap(({ name }) => this.#inputs.get(name) ?? []);
    const known = new Map(references.map(({ name }) => [name, values.known(name) ?? Value.ZERO]));
    if (inputs.length > 0) this.#checkRange(node, time, inputs, known);
    else if (!isDuration(evaluateConstant(time, known))) {
      refuse(node, "VALUE", `a time must be finite and at least 0, not ${evaluateConstant(time, known)}`);
    }
    return time;
  }

  /** `known` has the parameters. */
  #checkRange(node: Node, time: Expr, inputs: readonly Input[], known: ReadonlyMap<string, Value>): void {
    const { problems, options } = this.formulas.values;
    const endsOf = ({ range }: Input) => [range?.[0].value ?? Value.EPSILON, range?.[1].value ?? Value.TOP] as const;
    const ranges = new Map(inputs.map((input) => [input.name, endsOf(input)]));
    const value = lowestTime(time, (name) => known.get(name) as Value, ranges);
    if (value.sign >= 0) return;
    const hint = `narrow the range of ${[...ranges.keys()].map(quoted).join(" or ")}, or write max(0, …)`;
    if (value.isFinite) refuse(node, "VALUE", `a time must be at least 0, and this one can be ${value}`, hint);
    if (options.lint) problems.warn(node, "NEGATIVE_TIME", "no range keeps this time from being negative", hint);
  }
}

const isDuration = (value: Value) => value.isFinite && value.sign >= 0;
