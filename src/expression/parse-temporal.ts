import type { Expr, Reference, Temporal } from "./ast";
import { type Indexing, type Node, Parser, type StepsOf } from "./parse";
import { ExpressionError, type Token } from "./tokens";

const UNARY = ["always", "eventually", "next"] as const;

export interface TemporalSyntax {
  /** The number of decimal places to which each number is rounded. */
  readonly round?: number;
  readonly stepsOf?: StepsOf;
  readonly indexing?: Indexing;
  /** Whether the model has something of this name. */
  readonly declares: (name: string) => boolean;
}

/** The temporal operators are no keywords: where they stand tells them from a variable of the same name. */
class TemporalParser extends Parser {
  constructor(
    text: string,
    readonly syntax: TemporalSyntax,
  ) {
    super(text, syntax.round, syntax.stepsOf, syntax.indexing);
  }

  protected override loosest(): Node {
    return this.#binary("->", "implies", () => this.#binary("until", "until", () => super.loosest()));
  }

  /** Groups to the right. */
  #binary(sign: string, op: "implies" | "until", operand: () => Node): Node {
    const { at } = this.tokens.peek();
    const first = operand();
    if (!this.tokens.take(sign)) return first;
    const left = this.asCondition(first, at);
    return { op, left, right: this.nested(() => this.condition(() => this.#binary(sign, op, operand))) };
  }

  protected override unary(): Node {
    const op = UNARY.find((word) => this.tokens.sees(word));
    if (!op || (this.syntax.declares(op) && !this.#operandFollows())) return super.unary();
    this.tokens.next();
    return { op, arg: this.nested(() => this.condition(() => this.unary())) };
  }

  /** A sign does not count: after a variable it is a sum or a difference. */
  #operandFollows(): boolean {
    if (/^[.[]/.test(this.tokens.text.slice(this.tokens.peek().at + this.tokens.peek().text.length))) return false;
    const { kind, text } = this.tokens.peekSecond();
    return kind === "word" || kind === "value" || text === "(";
  }

  protected override word(token: Token): Node {
    const { tokens } = this;
    const { text, at } = token;
    if (text === "output" && tokens.take("(")) {
      const output = tokens.name();
      tokens.expect(")", "put an odd name in double quotes");
      return { op: "output", name: output, lag: 0, at };
    }
    return super.word(token);
  }

  protected override reference(): (name: string, at: number) => Expr {
    const member = this.tokens.member();
    const isPrimed = this.tokens.sees("'");
    return (base, at) => {
      const name = base + member;
      if (!isPrimed) return { op: "name", name, at };
      const hint = `${name} is the value after step k, and lag(${name}, 1) the one before`;
      throw new ExpressionError(`${name}' cannot be used here`, at, hint);
    };
  }

  protected override lagged(reference: Reference, lag: number): Expr {
    if (lag === 0) return reference;
    return { op: reference.op === "output" ? "output" : "lag", name: reference.name, lag, at: reference.at };
  }
}

/** These check the syntax only, and throw an `ExpressionError`. */
export const parseTemporal = (text: string, syntax: TemporalSyntax): Temporal =>
  new TemporalParser(text, syntax).whole((parser) => parser.condition());

/** An expression as it would stand in a formula. */
export const parseTemporalExpression = (text: string, syntax: TemporalSyntax): Expr =>
  new TemporalParser(text, syntax).whole((parser) => parser.expression());
