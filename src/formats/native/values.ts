import type { Expr, Reference } from "../../expression/ast";
import { type Bindings, Indices } from "../../expression/indices";
import { parseExpression } from "../../expression/parse";
import { constantTerm, resolve, type Term } from "../../expression/term";
import { ExpressionError } from "../../expression/tokens";
import { referencesOf } from "../../expression/walk";
import type { Constant, ConstantsBuilder } from "../../model/constants";
import type { Parameter } from "../../model/model";
import { parametersBehind } from "../../model/parameters";
import type { Value } from "../../numbers/value";
import { grouped, LIMITS } from "../../util/limits";
import { quoted, suggestion } from "../../util/text";
import { abandon, type Problems, refuse, type Where } from "../common/problems";
import { respelled } from "../common/spelling";
import type { ReadOptions } from "../reader";
import { Names } from "./names";
import { partsOf, textOf, wrongShape } from "./shapes";
import type { Node } from "./syntax/document";

const ZERO_OR_EPSILON = "write eps for −∞ or 0 for zero";
/** A float as programs print it, which is within the limits and need not go through the parser. */
const LONG_DECIMAL = /^-?\d{1,30}(?:\.\d{1,30})?(?:e[-+]?\d{1,2})?$/i;
const OPERATOR = /[-−–+*×·/⊗⊕,]|\b(?:and|or)\b/g;
/** Such as that in `x + 2,5`. Beside commas that have a space after them, it is probably a decimal one. */
const TIGHT_COMMA = /,(?<=[-+*/ (]\d{1,20},)(?=\d)/;
/** So many different texts keep their value, for the next cell that has the same. */
const MOST_REMEMBERED = 10_000;

/** Runs `read` on the text of `node`, and refuses at the right column if that has a fault. */
export function withinText<T>(node: Node, read: () => T, bindings = node.bindings): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return refuse({ offset: node.offsetOf(error.at), bindings }, "EXPRESSION", error.message, error.hint);
  }
}

/** The fault of a name that means nothing where it stands, if it is one that people take for a value. */
export function ambiguousName({ name, at = 0 }: Reference): ExpressionError | undefined {
  if (name === "e") {
    return new ExpressionError('"e" is ambiguous: it is 0 in some books and ε in others', at, ZERO_OR_EPSILON);
  }
  if (!/^(?:null|none|nan|na|missing)$/i.test(name)) return undefined;
  return new ExpressionError(`${quoted(name)} is ambiguous as a value`, at, ZERO_OR_EPSILON);
}

/** A whole number from `least` to `most`. `what` is such as "a lag". */
export function wholeNumberOf(
  node: Node,
  what: string,
  least: number,
  most: number,
  text = textOf(node, "a whole number"),
): number {
  const number = /^\+?\d+(?:\.0*)?$/.test(text) ? Number(text) : -1;
  if (number < least) refuse(node, "VALUE", `${what} must be a whole number of at least ${least}, not ${quoted(text)}`);
  if (number > most) refuse(node, "LIMIT", `${what} of ${quoted(text)} is past the limit of ${grouped(most)}`);
  return number;
}

/** Reads the values of one file, at its parameters. */
export class Values {
  readonly parameterNames = new Names("parameter");
  readonly #parameters: Parameter[] = [];
  /** The parameters that a lag, a horizon, a capacity or an index has read. */
  readonly #inSteps = new Set<string>();
  /** The parameters that something has read. */
  readonly used = new Set<string>();
  /** Undefined for a parameter that was refused. */
  readonly #known = new Map<string, Value | undefined>();
  readonly #remembered = new Map<string, Constant>();
  /** By list, and by each list inside one: its length. */
  readonly lengths = new Map<string, number>();
  readonly indices = new Indices({
    evaluate: (formula) => this.stepsOf(formula),
    isParameter: (name) => this.parameterNames.find(name) !== undefined,
    lengths: this.lengths,
  });
  #spent = 0;

  constructor(
    readonly problems: Problems,
    readonly options: ReadOptions,
  ) {}

  /** Complete once the whole model has been read. */
  get parameters(): Parameter[] {
    const counting = new Set(parametersBehind(this.#parameters, this.#inSteps));
    return this.#parameters.map((each) => (counting.has(each.name) ? { ...each, countsSteps: true } : each));
  }

  /** Counts what the model will hold. A short file can ask for much, as with many initial pairs of many variables. */
  spend(entries: number, where: Where): void {
    this.#spent += entries;
    if (this.#spent <= LIMITS.entries) return;
    this.problems.error(where, "LIMIT", `the model is past the limit of ${grouped(LIMITS.entries)} entries`);
    throw this.problems.failure();
  }

  /** The text of an expression or condition, counted as two entries for each of its parts. */
  formulaText(node: Node, needed: string): string {
    const text = textOf(node, needed);
    let parts = 0;
    for (OPERATOR.lastIndex = 0; OPERATOR.test(text); ) parts++;
    this.spend(2 * parts, node);
    const comma = text.includes(", ") ? text.search(TIGHT_COMMA) : -1;
    if (comma >= 0) {
      const hint = "write a decimal with a point, or put a space after the comma";
      this.problems.warn(node.offsetOf(comma), "DECIMAL_COMMA", "this comma is read as one between two values", hint);
    }
    return text;
  }

  /** Gives the parameter `name` its value, or none if that was refused. `list` is what it is an entry of. */
  define(name: string, constant: Constant | undefined, list?: string): void {
    this.#known.set(name, constant?.value);
    if (constant) this.#parameters.push({ name, ...constant, ...(list !== undefined && { list }) });
  }

  /** The value of the parameter `name`, if it has one. */
  known(name: string): Value | undefined {
    return this.#known.get(name);
  }

  /** The term of the parameter `name`, if there is one. */
  parameter(name: string): Term | undefined {
    if (!this.#known.has(name)) return undefined;
    this.used.add(name);
    return constantTerm(this.#known.get(name) ?? abandon());
  }

  constant(node: Node): Constant {
    if (!node.isScalar) wrongShape(node, "a value");
    const { text } = node;
    const { bindings } = node;
    let constant = bindings ? undefined : this.#remembered.get(text);
    if (constant) return constant;
    if (text.trim() === "" || text === "~") {
      const isSplit =
        node.isEmpty && /\d,\d+\s*$/.test(node.document.text.slice(Math.max(node.start - 30, 0), node.start));
      refuse(node, "VALUE", "an empty value is ambiguous", isSplit ? "write decimals with a point" : ZERO_OR_EPSILON);
    }
    constant = withinText(node, () => this.evaluate(this.formulaText(node, "a value"), bindings));
    if (!bindings && this.#remembered.size < MOST_REMEMBERED) this.#remembered.set(text, constant);
    return constant;
  }

  /** A constant that `isAllowed`; `rule` says which are, as in "a cost must be finite". */
  restricted(node: Node, isAllowed: (value: Value) => boolean, rule: string): Constant {
    const constant = this.constant(node);
    return isAllowed(constant.value) ? constant : refuse(node, "VALUE", `${rule}, not ${constant.value}`);
  }

  /** The value of a formula on which the shape of the model depends, such as that of a lag. */
  stepsOf(formula: Expr): Value {
    for (const { name } of referencesOf(formula)) this.#inSteps.add(name);
    return this.#valueOf(formula);
  }

  /** A lag or a horizon, as `what` says, from `least` to `most`. It is a whole number or a formula for one. */
  steps(node: Node, what: string, least: number, most: number): number {
    if (!node.isScalar || /^[-+\d.]*$/.test(node.text)) return wholeNumberOf(node, what, least, most);
    const { value, formula } = this.constant(node);
    if (formula) this.stepsOf(formula);
    return wholeNumberOf(node, what, least, most, String(value));
  }

  /** `[low, high]`, with a finite value between them. */
  bounds(node: Node): readonly [Constant, Constant] {
    const [low, high] = partsOf(node, ["low", "high"], 2).map((end) => this.constant(end));
    if (low.value.compare(high.value) <= 0 && !low.value.isTop && !high.value.isEpsilon) return [low, high];
    const hint = "write [low, high], with eps or top for an open end";
    return refuse(node, "VALUE", `no finite value lies from ${low.value} to ${high.value}`, hint);
  }

  /** Adds the value of `node` to `builder`, but for a plain ε where that may be left out; says whether it did. */
  push(node: Node, builder: ConstantsBuilder, allows: { readonly top: boolean; readonly omission: boolean }): boolean {
    const { text } = node;
    if (builder.values.pushShortDecimal(text, this.options.round)) return true;
    if (LONG_DECIMAL.test(text)) return builder.values.pushLiteral(text, this.options.round);
    const constant = this.constant(node);
    if (constant.value.isTop && !allows.top) {
      refuse(node, "VALUE", "a weight of an automaton cannot be ⊤ (+∞)", "write eps or -inf where there is no way");
    }
    if (allows.omission && constant.value.isEpsilon && !constant.formula) return false;
    builder.push(constant);
    return true;
  }

  /** Throws an `ExpressionError`. */
  evaluate(text: string, bindings?: Bindings): Constant {
    const expr = parseExpression(
      this.parameterNames.find(text.replace(/^[-+]/, "")) === undefined ? respelled(text) : text,
      this.options.round,
      undefined,
      this.indices.under(bindings),
    );
    if (expr.op === "value") return { value: expr.value };
    const value = this.#valueOf(expr);
    return referencesOf(expr).length > 0 ? { value, formula: expr } : { value };
  }

  /** Throws an `ExpressionError` if `reference` is to a whole list. */
  refuseList({ name, at = 0 }: Reference): void {
    if (!this.lengths.has(name)) return;
    throw new ExpressionError(
      `${quoted(name)} is a list, and one value is needed`,
      at,
      `read an entry, as in ${name}[1]`,
    );
  }

  #valueOf(expr: Expr): Value {
    return (resolve(expr, (reference) => this.#leaf(reference)) as { value: Value }).value;
  }

  #leaf(reference: Reference): Term {
    const { op, name, at = 0 } = reference;
    const term = op === "name" ? this.parameter(name) : undefined;
    if (term) return term;
    if (op !== "name") throw new ExpressionError("a constant cannot read a variable", at);
    this.refuseList(reference);
    if (this.parameterNames.find(name) !== undefined) {
      const hint = "a parameter may use only those above it";
      throw new ExpressionError(`the parameter ${quoted(name)} is used before it has a value`, at, hint);
    }
    const hint =
      this.parameterNames.size > 0
        ? suggestion(name, this.parameterNames.list, "parameters")
        : "write a number, eps or top, or declare it under parameters";
    throw ambiguousName(reference) ?? new ExpressionError(`${quoted(name)} is not a value or a parameter`, at, hint);
  }
}
