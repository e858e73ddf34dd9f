// Expressions and conditions, parsed into functions of an environment:
// `{ value(name), primed(name), lag(name, n), alive(), letter, mode, choice }`.

import { compare, decimal, divide, EPS, finite, max, min, minus, negate, plus, TOP, times } from "./numbers.js";

const TOKEN =
  /\s*("(?:[^"\\]|\\.)*"|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|\.inf|[\p{L}_][\p{L}\p{N}\p{M}_]*'?|⊕'?|[<>=!]=|\S)/giu;

const INFINITIES = new Map([
  ...["eps", "ε", "."].map((spelling) => [spelling, EPS]),
  ...["top", "⊤", "inf", ".inf", "infinity"].map((spelling) => [spelling, TOP]),
]);

const ordered = (test) => (a, b) => test(compare(a, b));

/** Binary operators, loosest first; `not` sits between `and` and the comparisons. */
const LEVELS = [
  { or: (a, b) => a || b },
  { and: (a, b) => a && b },
  {
    "<": ordered((sign) => sign < 0),
    "<=": ordered((sign) => sign <= 0),
    "==": ordered((sign) => sign === 0),
    "!=": ordered((sign) => sign !== 0),
    ">=": ordered((sign) => sign >= 0),
    ">": ordered((sign) => sign > 0),
  },
  { "⊕": (a, b) => max([a, b]), "⊕'": (a, b) => min([a, b]) },
  { "+": plus, "⊗": plus, "-": minus },
  { "*": times, "/": divide },
];
const COMPARISONS = 2;

class Parser {
  constructor(source) {
    this.source = source;
    this.tokens = [...source.matchAll(TOKEN)].map((match) => match[1]);
  }

  fail() {
    throw new Error(`oracle: cannot read "${this.source}"`);
  }

  take() {
    return this.tokens.shift() ?? this.fail();
  }

  accept(token) {
    return this.tokens[0] === token && Boolean(this.take());
  }

  expect(token) {
    if (!this.accept(token)) this.fail();
  }

  list(open, item, close) {
    this.expect(open);
    const items = [];
    while (!this.accept(close)) {
      if (items.length > 0) this.expect(",");
      items.push(item());
    }
    return items;
  }

  binary(level = 0) {
    if (level === LEVELS.length) return this.atom();
    if (level === COMPARISONS && this.accept("not")) {
      const operand = this.binary(level);
      return (env) => !operand(env);
    }
    const first = this.binary(level + 1);
    const rest = [];
    while (Object.hasOwn(LEVELS[level], this.tokens[0])) {
      rest.push([LEVELS[level][this.take()], this.binary(level + 1)]);
    }
    if (rest.length === 0) return first;
    return (env) => rest.reduce((left, [operator, right]) => operator(left, right(env)), first(env));
  }

  atom() {
    if (this.tokens[0] === "(") return this.operands()[0];
    const token = this.take();
    if (token === "+") return this.atom();
    if (token === "-") {
      const operand = this.atom();
      return (env) => negate(operand(env));
    }
    const literal = /^\.?\d/.test(token) ? decimal(token) : INFINITIES.get(token.toLowerCase());
    if (literal) return () => literal;
    if (token === "true" || token === "false") return () => token === "true";
    if (token === "alive") return (env) => env.alive();
    if (token === "letter" || token === "mode" || token === "choice") return this.membership(token);
    if (token === "lag") return this.lag();
    if (this.tokens[0] === "(") return this.call(token);
    if (token.endsWith("'")) return (env) => env.primed(token.slice(0, -1));
    return (env) => env.value(token);
  }

  operands() {
    return this.list("(", () => this.binary(), ")");
  }

  call(name) {
    const apply = { max, min, finite: ([value]) => finite(value) }[name] ?? this.fail();
    const operands = this.operands();
    return (env) => apply(operands.map((operand) => operand(env)));
  }

  lag() {
    const name = this.tokens[1];
    const [, steps] = this.operands();
    return (env) => env.lag(name, Number(steps(env).n));
  }

  membership(subject) {
    const name = () => {
      const token = this.take();
      return token.startsWith('"') ? JSON.parse(token) : token;
    };
    const operator = this.take();
    const names = operator === "in" ? this.list("[", name, "]") : [name()];
    return (env) => names.includes(env[subject]) !== (operator === "!=");
  }
}

/** The function of an environment that `source` denotes: a text, a number or a Boolean. */
export function parse(source) {
  const parser = new Parser(String(source));
  const result = parser.binary();
  if (parser.tokens.length > 0) parser.fail();
  return result;
}
