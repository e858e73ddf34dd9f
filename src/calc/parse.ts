/** The expressions of `calc`. Unlike in a model file, `+` is ⊕ and `*` is ⊗. */
import { Value } from "../numbers/value";
import { SourceError } from "../util/diagnostic";
import { LIMITS } from "../util/limits";
import type { Source } from "../util/source";
import { quoted } from "../util/text";

/** `at` is where the operator, the name or the literal starts. */
export type Node = { readonly at: number } & (
  | { readonly op: "number"; readonly value: Value }
  /** `part` is the mode or letter in `M.part`. */
  | { readonly op: "name"; readonly name: string; readonly part?: string }
  | { readonly op: "literal"; readonly end: number }
  /** An operator under its sign, such as `\`, or a function under its name. */
  | { readonly op: "call"; readonly name: string; readonly args: readonly Node[] }
);

export function refuse(source: Source, offset: number, code: string, message: string, hint?: string): never {
  throw new SourceError(source, [{ severity: "error", code, message, hint, place: { offset } }], "INVALID_OPTION");
}

const IDENTIFIER = /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy;
const PART = /\.(?:[\p{L}\p{M}\p{N}_]+|"(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*")/uy;
const NUMBER = /\d+(?::\d\d){1,2}|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const SPELLINGS: Readonly<Record<string, string>> = { "⊕": "+", "⊗": "*", "−": "-", "′": "'", "’": "'" };

const NO_SUBTRACTION = "there is no subtraction; A / x takes the number x from each entry";

export const isOperandName = (name: string): boolean =>
  new RegExp(`^${IDENTIFIER.source}$`, "u").test(name) && !Value.parseInfinite(name);

class Parser {
  #at = 0;
  #depth = 0;
  readonly #text: string;

  constructor(
    readonly source: Source,
    readonly round?: number,
  ) {
    this.#text = source.text;
  }

  whole(): Node {
    const node = this.#sum();
    if (this.#peek() === "") return node;
    return this.#unexpected();
  }

  #sum(): Node {
    return this.#chain("+", () => this.#chain("*\\/", () => this.#signed()));
  }

  #chain(signs: string, operand: () => Node): Node {
    const outer = this.#depth;
    let node = operand();
    for (let name = this.#peek(); name && signs.includes(name); name = this.#peek()) {
      node = this.#call(name, () => [node, operand()]);
    }
    this.#depth = outer;
    return node;
  }

  /** Takes the sign that is next, and then its arguments. */
  #call(name: string, args: () => Node[]): Node {
    return { op: "call", at: this.#descend(), name, args: args() };
  }

  /** Takes a sign that opens one more level, and gives its place. */
  #descend(): number {
    if (++this.#depth <= LIMITS.nesting) return this.#at++;
    return this.#refuse(`the expression is past the limit of ${LIMITS.nesting} levels`, this.#at);
  }

  #signed(): Node {
    if (this.#peek() === "-") return this.#call("-", () => [this.#signed()]);
    if (this.#peek() === "+" && /^\+\s*(?:[\d.∞]|inf)/i.test(this.#text.slice(this.#at))) this.#at++;
    let node = this.#primary();
    for (let isPower = false; ; ) {
      const sign = this.#peek();
      if (sign !== "'" && sign !== "^") return node;
      if (sign === "^" && isPower)
        this.#refuse("a power of a power is ambiguous", this.#at, "write (A^2)^3 or A^(2^3)");
      isPower = sign === "^";
      node = this.#call(sign, () => (isPower ? [node, this.#exponent()] : [node]));
    }
  }

  #exponent(): Node {
    const sign = this.#peek();
    if (sign === "*" || sign === "+") this.#unexpected("write star(A) or plus(A)");
    return sign === "-" ? this.#call("-", () => [this.#primary()]) : this.#primary();
  }

  #primary(): Node {
    const sign = this.#peek();
    const at = this.#at;
    if (sign === "[") return this.#literal();
    if (sign === "(") return this.#arguments(1)[0];
    const value = this.#fraction() ?? Value.parseInfinite(this.#match(/[⊤∞]/y));
    if (value) return { op: "number", at, value };
    const name = this.#match(IDENTIFIER) || this.#unexpected();
    const infinite = Value.parseInfinite(name);
    if (infinite) return { op: "number", at, value: infinite };
    const part = this.#match(PART).slice(1);
    if (part) return { op: "name", at, name, part: part[0] === '"' ? JSON.parse(part) : part };
    return this.#peek() === "(" ? { op: "call", at, name, args: this.#arguments(Infinity) } : { op: "name", at, name };
  }

  /** A number; two around `/` are a fraction. */
  #fraction(): Value | undefined {
    const above = this.#number();
    const after = this.#at;
    const sign = above && this.#match(/\s*\/\s*[-−]?/y);
    const below = sign ? this.#number() : undefined;
    if (!above || !sign || !below) {
      this.#at = after;
      return above;
    }
    if (below.sign === 0) this.#refuse("a fraction over zero", after);
    return above.dividedBy(/[-−]/.test(sign) ? below.negated() : below);
  }

  #number(): Value | undefined {
    const at = this.#at;
    const digits = this.#match(NUMBER);
    const value = digits ? (Value.parse(digits) ?? this.#refuse(`${quoted(digits)} is no number`, at)) : undefined;
    return this.round === undefined ? value : value?.rounded(this.round);
  }

  #arguments(most: number): Node[] {
    const outer = this.#depth;
    const open = this.#descend();
    const args = [this.#sum()];
    while (args.length < most && this.#peek() === ",") {
      this.#at++;
      args.push(this.#sum());
    }
    if (this.#peek() === "") this.#refuse("this ( is never closed", open);
    if (this.#peek() !== ")") this.#unexpected();
    this.#at++;
    this.#depth = outer;
    return args;
  }

  #literal(): Node {
    const at = this.#at;
    let depth = 0;
    do {
      const next = this.#text[this.#at++] ?? this.#refuse("this [ is never closed", at);
      depth += Number(next === "[") - Number(next === "]");
    } while (depth > 0);
    return { op: "literal", at, end: this.#at };
  }

  /** The next character but white space, in its plain spelling; empty at the end. */
  #peek(): string {
    this.#match(/\s*/y);
    const next = this.#text.charAt(this.#at);
    return SPELLINGS[next] ?? next;
  }

  #match(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    const [found = ""] = pattern.exec(this.#text) ?? [];
    this.#at += found.length;
    return found;
  }

  /** What a book would have meant by the text at this place. */
  #likelyCause(): string | undefined {
    const [next, before] = [this.#peek(), this.#text.slice(0, this.#at).trimEnd()];
    if (next === "-") return NO_SUBTRACTION;
    if (before.endsWith("*")) return "the Kleene star is written star(A)";
    return /[\p{L}\d[(]/u.test(next) ? "a product is written with *" : undefined;
  }

  #unexpected(hint = this.#likelyCause()): never {
    const [next] = this.#text.slice(this.#at);
    return this.#refuse(next ? `unexpected ${quoted(next)}` : "the expression ends too early", this.#at, hint);
  }

  #refuse(message: string, at: number, hint?: string): never {
    return refuse(this.source, at, "SYNTAX", message, hint);
  }
}

/** Throws a `SourceError` that marks the fault. */
export const parseCalculation = (source: Source, round?: number): Node => new Parser(source, round).whole();
