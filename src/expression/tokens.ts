import { UserError } from "../util/errors";
import { LIMITS } from "../util/limits";
import { quoted } from "../util/text";

/** A fault in the text of an expression or condition, `at` that offset into it. */
export class ExpressionError extends UserError {
  constructor(
    message: string,
    readonly at: number,
    hint?: string,
  ) {
    super(message, hint);
  }
}

export interface Token {
  readonly kind: "value" | "word" | "symbol" | "end";
  readonly text: string;
  readonly at: number;
}

const KEYWORDS = new Set("max min lag finite and or not true false letter mode choice in alive otherwise k".split(" "));
const VALUE_WORD = /^(?:eps|ε|ϵ|ɛ|𝜀|𝜖|top|inf|infinity)$/i;
const TRUTH_WORD = /^(?:true|false)$/i;

/** Patterns over all scripts take V8 a millisecond to compile, so plain ASCII is tried first. */
const ASCII_WORD = /[A-Za-z_]\w*(?![\w\u0080-\uffff])/y;
const WORD = /[\p{ID_Start}_](?:(?!·)[\p{ID_Continue}₀-₉])*/uy;
const NUMBER = /\d+:[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?![\d:.])|(?:\d+\.?\d*|\.\d+)(?:[eE][+\-−]?\d+)?|\.inf\b|[⊤∞.]/iy;
/** Read as arithmetic, these would give some number in silence. */
const DATE = /(?:19|20)\d\d-[01]\d-[0-3]\d\b|(?<=^|,)[0-3]?\d\/[0-3]?\d\/(?:19|20)\d\d(?=$|,)/y;
const SYMBOL = /⊕['′’]?|->|→|=>|[<>=!]=|&&|\|\||[-−–+*×·/⊗(),，[\]<>≤≥≠'′’]/y;
const SPACE = /\s*/y;
const QUOTED_NAME = /"(?:[^"\\]|\\.)*"/y;
const BARE_NAME = /(?:(?!->)[^\s,()[\]"'=!<>])+/y;

const SAME_AS: Readonly<Record<string, string>> = {
  "−": "-",
  "–": "-",
  "，": ",",
  "×": "*",
  "·": "*",
  "→": "->",
  "≤": "<=",
  "≥": ">=",
  "≠": "!=",
  "′": "'",
  "’": "'",
  "⊕′": "⊕'",
  "⊕’": "⊕'",
};

const HINTS: Readonly<Record<string, string>> = {
  "=": "write == to compare",
  "=>": "write >= to compare, or -> in a requirement",
  "&&": "write and",
  "&": "write and",
  "||": "write or",
  "|": "write or",
  "!": "write not",
  ":": "write a time as h:mm or h:mm:ss, with minutes and seconds from 00 to 59",
  "“": 'write straight quotes, as in "a b"',
  "^": "there are no powers; the max-plus power of x is n*x",
};

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? text.slice(at, pattern.lastIndex) : undefined;
}

const wordAt = (text: string, at: number) =>
  matchAt(ASCII_WORD, text, at) ??
  (/[A-Za-z_\u0080-\uffff]/.test(text[at] ?? "") ? matchAt(WORD, text, at) : undefined);

/** Where the `[` at `open` is closed. `text` starts at `offset` in what an error points into. */
export function closingBracket(text: string, open: number, offset = 0): number {
  for (let at = open, depth = 0; at < text.length; at++) {
    if (text[at] === "]" && --depth === 0) return at;
    if (text[at] === "[" && ++depth > LIMITS.nesting) {
      throw new ExpressionError(`the index is nested past the limit of ${LIMITS.nesting} levels`, offset + at);
    }
  }
  throw new ExpressionError("this [ is not closed", offset + open);
}

/** Whether `name` is a keyword or a spelling of a value. */
export const isReserved = (name: string): boolean =>
  KEYWORDS.has(name) || VALUE_WORD.test(name) || TRUTH_WORD.test(name);

/** Whether `name` is one word, be it reserved or not. */
export const isWord = (name: string): boolean => wordAt(name, 0) === name;

/** Whether `name` may name a variable, an input or a parameter. */
export const isIdentifier = (name: string): boolean => isWord(name) && !isReserved(name);

/** The tokens of an expression, read on demand because the name after `letter ==` follows other rules. */
export class Tokens {
  #at = 0;
  #ahead: { readonly token: Token; readonly end: number } | undefined;

  constructor(readonly text: string) {}

  peek(): Token {
    this.#ahead ??= this.#scan();
    return this.#ahead.token;
  }

  next(): Token {
    const { token, end } = this.#ahead ?? this.#scan();
    this.#at = end;
    this.#ahead = undefined;
    return token;
  }

  /** The token that follows the next one. */
  peekSecond(): Token {
    const at = this.#at;
    this.next();
    const { token } = this.#scan();
    this.#at = at;
    return token;
  }

  /** The indices that follow the word just passed, as typed: the `[2]` of `m[2]`. */
  indices(): string {
    const start = this.#at;
    while (this.text[this.#at] === "[") this.#at = closingBracket(this.text, this.#at) + 1;
    if (this.#at > start) this.#ahead = undefined;
    return this.text.slice(start, this.#at);
  }

  /** What goes on from the name just passed to make one such as `cut.end`. */
  member(): string {
    const word = this.text[this.#at] === "." ? wordAt(this.text, this.#at + 1) : undefined;
    if (word === undefined) return "";
    this.#at += 1 + word.length;
    this.#ahead = undefined;
    return `.${word}${this.member()}`;
  }

  sees(text: string): boolean {
    return this.peek().text === text;
  }

  /** Passes the next token if it is `text`. */
  take(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.next();
    return seen;
  }

  expect(text: string, hint?: string): void {
    if (this.take(text)) return;
    const { kind, text: found, at } = this.peek();
    const where = kind === "end" ? "at the end" : `before ${quoted(found)}`;
    throw new ExpressionError(`${quoted(text)} is missing ${where}`, at, hint);
  }

  seesClosingList(): boolean {
    return this.text[this.#skipSpace()] === "]";
  }

  /** The name of a letter, mode or choice: as typed, or in double quotes with JSON's escapes. */
  name(): string {
    const at = this.#skipSpace();
    const written = matchAt(QUOTED_NAME, this.text, at) ?? matchAt(BARE_NAME, this.text, at);
    if (written === undefined) throw new ExpressionError("a name is missing", at, "put an odd name in double quotes");
    this.#at = at + written.length;
    try {
      return written[0] === '"' ? JSON.parse(written) : written;
    } catch {
      throw new ExpressionError("the name has a broken escape", at, "write a backslash as \\\\");
    }
  }

  #skipSpace(): number {
    SPACE.lastIndex = this.#at;
    if (SPACE.test(this.text)) this.#at = SPACE.lastIndex;
    return this.#at;
  }

  #scan(): { token: Token; end: number } {
    const { text } = this;
    const at = this.#skipSpace();
    const found = (kind: Token["kind"], written: string) => ({
      token: { kind, text: kind === "symbol" ? (SAME_AS[written] ?? written) : written, at },
      end: at + written.length,
    });
    if (at === text.length) return found("end", "");
    const number = matchAt(NUMBER, text, at);
    if (number && matchAt(DATE, text, at)) {
      throw new ExpressionError("a date is not a value", at, "write the time since some start as a number");
    }
    if (number) return found("value", number);
    const symbol = matchAt(SYMBOL, text, at);
    if (symbol && !HINTS[symbol]) return found("symbol", symbol);
    const word = wordAt(text, at);
    if (word) return found(VALUE_WORD.test(word) ? "value" : "word", word);
    const stray = symbol ?? String.fromCodePoint(text.codePointAt(at) as number);
    throw new ExpressionError(`unexpected ${quoted(stray)}`, at, HINTS[stray]);
  }
}
