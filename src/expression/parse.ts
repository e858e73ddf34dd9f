import { Value } from "../numbers/value";
import { UserError } from "../util/errors";
import { LIMITS } from "../util/limits";
import { closest, quoted } from "../util/text";
import {
  type Condition,
  type Expr,
  FALSE,
  lagged,
  literal,
  type Reference,
  type Relation,
  type Subject,
  type Temporal,
  TRUE,
} from "./ast";
import { ExpressionError, isIdentifier, type Token, Tokens } from "./tokens";

const RELATIONS: readonly string[] = ["<", "<=", "==", "!=", ">=", ">"] satisfies Relation[];
const SUBJECTS: readonly string[] = ["letter", "mode", "choice"] satisfies Subject[];
const ADDITIONS = ["+", "-", "⊗"];
const FUNCTIONS = ["max", "min", "lag", "finite"];
const EXPRESSION_OPS = new Set("value name primed lag output max min sum neg mul div".split(" "));
const STRAY_SYMBOLS: Readonly<Record<string, string>> = {
  ",": "write decimals with a point, and no separator of thousands",
  ")": "there is no ( for it",
  "->": "only a requirement or an assumption has ->; write not a or b",
};

/** A bracket may hold either, so both are parsed by one grammar and told apart where they are used. */
export type Node = Expr | Temporal;

const isCondition = (node: Node): node is Temporal => !EXPRESSION_OPS.has(node.op);

/** The value of the second argument of `lag`, where that is more than a number. */
export type StepsOf = (steps: Expr) => Value;

/** What gives indices their meaning. */
export interface Indexing {
  /** The value of `name`, if it is an index variable. */
  bound(name: string): number | undefined;
  /** What a name with indices stands for. It starts `at` that offset. */
  names(text: string, at: number): { readonly names: readonly string[]; readonly isRange: boolean };
}

/** Recursive descent, with a method for each level of precedence from the loosest to the tightest. */
export class Parser {
  protected readonly tokens: Tokens;
  #depth = 0;
  /** What stands for a range of names until a `max` or `min` takes them, and where. */
  #ranges: Map<Node, { readonly items: readonly Expr[]; readonly at: number }> | undefined;

  constructor(
    text: string,
    readonly round: number | undefined,
    readonly stepsOf?: StepsOf,
    readonly indexing?: Indexing,
  ) {
    this.tokens = new Tokens(text);
  }

  whole<T>(read: (parser: Parser) => T): T {
    const result = read(this);
    for (const { at } of this.#ranges?.values() ?? []) {
      throw new ExpressionError("a range of names can stand only in max or min", at, "write it like max(m[1..n])");
    }
    const rest = this.tokens.peek();
    if (rest.kind === "end") return result;
    const hint = rest.kind === "symbol" ? STRAY_SYMBOLS[rest.text] : "an operator is missing before it, as in 2*x";
    throw new ExpressionError(`unexpected ${quoted(rest.text)}`, rest.at, hint);
  }

  expression(read = () => this.loosest()): Expr {
    const { at } = this.tokens.peek();
    return this.#asExpr(read(), at);
  }

  condition(read = () => this.loosest()): Temporal {
    const { at } = this.tokens.peek();
    return this.asCondition(read(), at);
  }

  /** Expressions with commas between them. */
  list(): Expr[] {
    const items = [this.expression()];
    while (this.tokens.take(",")) items.push(this.expression());
    return items;
  }

  #asExpr(node: Node, at: number): Expr {
    if (!isCondition(node)) return node;
    throw new ExpressionError("a condition stands where a number is needed", at);
  }

  protected asCondition(node: Node, at: number): Temporal {
    if (isCondition(node)) return node;
    throw new ExpressionError("a number stands where a condition is needed", at, "compare it, as in x1 > 0");
  }

  #deeper(): void {
    if (++this.#depth <= LIMITS.nesting) return;
    const message = `the expression is nested past the limit of ${LIMITS.nesting} levels`;
    throw new ExpressionError(message, this.tokens.peek().at);
  }

  protected nested<T>(read: () => T): T {
    this.#deeper();
    const result = read();
    this.#depth--;
    return result;
  }

  #junction(op: "and" | "or", operand: () => Node): Node {
    const { at } = this.tokens.peek();
    const first = operand();
    if (!this.tokens.sees(op)) return first;
    const args = [this.asCondition(first, at)];
    while (this.tokens.take(op)) args.push(this.condition(operand));
    return { op, args };
  }

  protected loosest(): Node {
    return this.#junction("or", () => this.#junction("and", () => this.unary()));
  }

  protected unary(): Node {
    if (!this.tokens.take("not")) return this.#comparison();
    return { op: "not", arg: this.nested(() => this.condition(() => this.unary())) };
  }

  #comparison(): Node {
    const start = this.tokens.peek();
    if (SUBJECTS.includes(start.text) && start.kind === "word") return this.#among();
    const left = this.#lattice();
    if (!this.#seesRelation()) return left;
    const relation = this.tokens.next().text as Relation;
    const right = this.expression(() => this.#lattice());
    if (this.#seesRelation()) {
      throw new ExpressionError("comparisons cannot be chained", this.tokens.peek().at, "write a < b and b < c");
    }
    return { op: "compare", relation, left: this.#asExpr(left, start.at), right };
  }

  #seesRelation(): boolean {
    return RELATIONS.includes(this.tokens.peek().text);
  }

  #among(): Condition {
    const tokens = this.tokens;
    const { text, at } = tokens.next();
    const subject = text as Subject;
    if (tokens.take("==")) return { op: "among", subject, names: [tokens.name()], at };
    if (tokens.take("!=")) return { op: "not", arg: { op: "among", subject, names: [tokens.name()], at } };
    const negated = tokens.take("not");
    tokens.expect("in", `write ${subject} == NAME, ${subject} != NAME or ${subject} in [NAME, …]`);
    tokens.expect("[");
    const names: string[] = [];
    if (!tokens.seesClosingList()) {
      do names.push(tokens.name());
      while (tokens.take(","));
    }
    tokens.expect("]", "put an odd name in double quotes");
    const test: Condition = { op: "among", subject, names, at };
    return negated ? { op: "not", arg: test } : test;
  }

  #lattice(): Node {
    const { at } = this.tokens.peek();
    const first = this.#sum();
    const sign = this.tokens.peek().text;
    if (sign !== "⊕" && sign !== "⊕'") return first;
    const args = [this.#asExpr(first, at)];
    while (this.tokens.take(sign)) args.push(this.expression(() => this.#sum()));
    if (this.tokens.sees("⊕") || this.tokens.sees("⊕'")) {
      throw new ExpressionError("⊕ and ⊕' are mixed without brackets", this.tokens.peek().at, "bracket one of them");
    }
    return { op: sign === "⊕" ? "max" : "min", args };
  }

  #sum(): Node {
    const { at } = this.tokens.peek();
    const first = this.#product();
    const args: Expr[] = [];
    while (ADDITIONS.includes(this.tokens.peek().text)) {
      const minus = this.tokens.next().text === "-";
      const arg = this.expression(() => this.#product());
      args.push(minus ? negative(arg) : arg);
    }
    return args.length === 0 ? first : { op: "sum", args: [this.#asExpr(first, at)].concat(args) };
  }

  #product(): Node {
    const [start, depth] = [this.tokens.peek().at, this.#depth];
    let left = this.#signed();
    while (this.tokens.sees("*") || this.tokens.sees("/")) {
      this.#deeper();
      const { text, at } = this.tokens.next();
      const right = this.expression(() => this.#signed());
      left = { op: text === "*" ? "mul" : "div", left: this.#asExpr(left, start), right, at };
    }
    this.#depth = depth;
    return left;
  }

  #signed(): Node {
    if (!this.tokens.sees("-") && !this.tokens.sees("+")) return this.#primary();
    const minus = this.tokens.next().text === "-";
    const arg = this.nested(() => this.expression(() => this.#signed()));
    return minus ? negative(arg) : arg;
  }

  #primary(): Node {
    const token = this.tokens.next();
    if (token.kind === "value") return this.#value(token);
    if (token.kind === "word") return this.word(token);
    if (token.text !== "(") {
      const found = token.kind === "end" ? "the expression ends" : `found ${quoted(token.text)}`;
      throw new ExpressionError(`${found} where a value or a name is needed`, token.at);
    }
    const inner = this.nested(() => this.loosest());
    this.tokens.expect(")");
    return inner;
  }

  #value({ text, at }: Token): Expr {
    try {
      const value = Value.parse(text) as Value;
      return literal(this.round === undefined ? value : value.rounded(this.round));
    } catch (error) {
      throw error instanceof UserError ? new ExpressionError(error.message, at) : error;
    }
  }

  protected word({ text, at }: Token): Node {
    const member = this.tokens.member();
    if (member !== "") return this.reference()(text + member, at);
    if (this.tokens.take("(")) return this.nested(() => this.#call(text, at));
    if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true" ? TRUE : FALSE;
    if (text === "alive") return { op: "alive", at };
    if (text !== "k" && !isIdentifier(text)) {
      const hint = FUNCTIONS.includes(text) ? `write ${text}(…)` : undefined;
      throw new ExpressionError(`found the keyword ${quoted(text)} where a value or a name is needed`, at, hint);
    }
    const { indexing, tokens } = this;
    const indices = indexing ? tokens.indices() : "";
    const bound = indices === "" ? indexing?.bound(text) : undefined;
    if (bound !== undefined) return literal(Value.of(bound));
    if (!indexing || indices === "") return this.reference()(text, at);
    const { names, isRange } = indexing.names(text + indices, at);
    const reference = this.reference();
    const items = names.map((name) => reference(name, at));
    if (!isRange) return items[0];
    const range: Expr = { op: "max", args: items };
    this.#ranges ??= new Map();
    this.#ranges.set(range, { items, at });
    return range;
  }

  /** Passes what follows a name and belongs to it, and gives the way from that name to its reference. */
  protected reference(): (name: string, at: number) => Expr {
    const member = this.tokens.member();
    const op = this.tokens.take("'") ? "primed" : "name";
    return (name, at) => ({ op, name: name + member, at });
  }

  /** The maximum or minimum of `parts`, of which some may be ranges. */
  #extremum(op: "max" | "min", parts: Expr[]): Expr {
    const ranges = this.#ranges;
    const args = ranges ? parts.flatMap((part) => ranges.get(part)?.items ?? part) : parts;
    if (ranges) for (const part of parts) ranges.delete(part);
    if (args.length === 0) return literal(op === "max" ? Value.EPSILON : Value.TOP);
    return args.length === 1 ? args[0] : { op, args };
  }

  #call(name: string, at: number): Node {
    if (!FUNCTIONS.includes(name)) {
      const near = closest(name, FUNCTIONS);
      const hint = this.tokens.sees("k")
        ? `in next, write ${name}' for ${name}(k), ${name} for ${name}(k−1), and lag(${name}, 2) for ${name}(k−2)`
        : near
          ? `did you mean ${near}?`
          : "the functions are max, min, lag and finite";
      throw new ExpressionError(`unknown function ${quoted(name)}`, at, hint);
    }
    // A copy has no spare room, which counts in a model of a million equations.
    const args = this.list().slice();
    this.tokens.expect(")");
    if (name === "max" || name === "min") return this.#extremum(name, args);
    if (name === "finite") {
      if (args.length === 1) return { op: "finite", arg: args[0] };
      throw new ExpressionError("finite takes one expression", at);
    }
    const [variable, steps] = args;
    const isPair = args.length === 2 && (variable.op === "name" || (variable.op === "output" && variable.lag === 0));
    const value = isPair && (steps.op === "value" ? steps.value : this.stepsOf?.(steps));
    if (!value) throw new ExpressionError("lag takes a variable and a whole number", at, "write it like lag(x1, 2)");
    if (!value.isInteger || value.sign < 0) {
      throw new ExpressionError(`a lag must be a whole number of at least 0, not ${value}`, at);
    }
    const lag = value.toNumber();
    if (lag > LIMITS.lag) throw new ExpressionError(`the lag is past the limit of ${LIMITS.lag}`, at);
    return this.lagged(variable, lag);
  }

  protected lagged({ name, at }: Reference, lag: number): Expr {
    return { ...lagged(name, lag), at } as Expr;
  }
}

const negative = (arg: Expr): Expr => (arg.op === "value" ? literal(arg.value.negated()) : { op: "neg", arg });

/**
 * These check the syntax only, and throw an `ExpressionError`. `round` is the number of decimal places to which
 * each number is rounded. Nothing is ever handed to `eval`.
 */
export const parseExpression = (text: string, round?: number, stepsOf?: StepsOf, indexing?: Indexing): Expr =>
  new Parser(text, round, stepsOf, indexing).whole((parser) => parser.expression());

export const parseCondition = (text: string, round?: number, stepsOf?: StepsOf, indexing?: Indexing): Condition =>
  new Parser(text, round, stepsOf, indexing).whole((parser) => parser.condition() as Condition);

export const parseExpressionList = (text: string, round?: number, indexing?: Indexing): Expr[] =>
  new Parser(text, round, undefined, indexing).whole((parser) => parser.list());
