/** Names, values, expressions and conditions in LaTeX's math mode, in ASCII and with no package but amsmath. */

import type { Condition, Expr, Relation } from "../../expression/ast";
import { latexValue } from "../../numbers/latex";

const SMALL_GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon phi chi psi omega";
const CAPITAL_GREEK = "- - Gamma Delta - - - Theta - - Lambda - - Xi - Pi - - Sigma - Upsilon Phi - Psi Omega";

/** Greek letter → the name of its command. Those that look like Latin letters have none. */
const GREEK = new Map(
  [
    ...SMALL_GREEK.split(" ").map((name, i) => [String.fromCharCode(0x3b1 + i), name] as const),
    ...CAPITAL_GREEK.split(" ").map((name, i) => [String.fromCharCode(0x391 + i), name] as const),
  ].filter(([, name]) => name !== "-"),
);
const GREEK_NAMES = new Set(GREEK.values());

const ACCENTS = new Map(
  [..."\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"].map((mark, i) => [
    mark,
    "`'^~=u.\"rHvc"[i],
  ]),
);
const SPECIAL = new Map([
  ["\\", "\\textbackslash{}"],
  ["^", "\\textasciicircum{}"],
  ["~", "\\textasciitilde{}"],
  ["<", "\\textless{}"],
  [">", "\\textgreater{}"],
  ["|", "\\textbar{}"],
  ['"', "\\texttt{\\char34}"],
  ["`", "\\`{}"],
  ["$", "\\ensuremath{\\$}"],
  ["ß", "\\ss{}"],
]);

function escapeCharacter(character: string): string {
  const [letter, mark, more] = character.normalize("NFD");
  if (/[A-Za-z]/.test(letter) && ACCENTS.has(mark) && !more) return `\\${ACCENTS.get(mark)}{${letter}}`;
  if (GREEK.has(character)) return `\\ensuremath{\\${GREEK.get(character)}}`;
  if ("#%&_{}".includes(character)) return `\\${character}`;
  return (
    SPECIAL.get(character) ?? `[U+${(character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, "0")}]`
  );
}

/** Any text, upright. A character that plain LaTeX lacks is shown by its code. */
export const text = (name: string): string =>
  `\\text{${name.replace(/[^A-Za-z0-9 !'()*+,./:;=?@[\]-]/gu, escapeCharacter)}}`;

/** `x1` is x₁ and `tau3` is τ₃; a longer name is set in italics as a word. */
export function identifier(name: string): string {
  const [, stem, index] = /^(.+?)(?:_?(\d+))?$/s.exec(name) ?? ["", ""];
  const greek = GREEK.get(stem) ?? (GREEK_NAMES.has(stem) ? stem : undefined);
  const symbol = greek ? `\\${greek}` : /^[A-Za-z]$/.test(stem) ? stem : `\\textit${text(stem).slice("\\text".length)}`;
  return index === undefined ? symbol : `${symbol}_{${index}}`;
}

export const atStep = (name: string, back: number): string => `${identifier(name)}(k${back === 0 ? "" : `-${back}`})`;

/** How many steps back a bare name reads; undefined for a parameter. */
export type Timing = (name: string) => number | undefined;

const isNegative = (expr: Expr) =>
  expr.op === "neg" || (expr.op === "value" && expr.value.isFinite && expr.value.sign < 0);

export function expression(expr: Expr, timing: Timing): string {
  const print = (part: Expr) => expression(part, timing);
  const operand = (part: Expr) => (part.op === "sum" || isNegative(part) ? `(${print(part)})` : print(part));
  switch (expr.op) {
    case "value":
      return latexValue(expr.value);
    case "name": {
      const back = timing(expr.name);
      return back === undefined ? identifier(expr.name) : atStep(expr.name, back);
    }
    case "primed":
      return atStep(expr.name, 0);
    case "output":
    case "lag":
      return atStep(expr.name, expr.lag);
    case "max":
    case "min":
      return `\\${expr.op}(${expr.args.map(print).join(", ")})`;
    case "sum":
      return expr.args
        .map((arg, i) => (i === 0 ? print(arg) : isNegative(arg) ? ` ${print(arg)}` : ` + ${print(arg)}`))
        .join("");
    case "neg":
      return `-${operand(expr.arg)}`;
    case "mul":
      return `${operand(expr.left)} \\cdot ${operand(expr.right)}`;
    case "div":
      return `\\frac{${print(expr.left)}}{${print(expr.right)}}`;
  }
}

const RELATIONS: Readonly<Record<Relation, string>> = {
  "<": "<",
  "<=": "\\le",
  "==": "=",
  "!=": "\\ne",
  ">=": "\\ge",
  ">": ">",
};

export const membership = (subject: string, names: readonly string[]): string =>
  `${text(subject)} ${names.length === 1 ? `= ${text(names[0])}` : `\\in \\{${names.map(text).join(", ")}\\}`}`;

export function condition(test: Condition, timing: Timing): string {
  const inner = (part: Condition) => ("args" in part ? `(${condition(part, timing)})` : condition(part, timing));
  switch (test.op) {
    case "bool":
      return text(String(test.value));
    case "alive":
      return text("alive");
    case "finite":
      return `\\operatorname{finite}(${expression(test.arg, timing)})`;
    case "compare":
      return `${expression(test.left, timing)} ${RELATIONS[test.relation]} ${expression(test.right, timing)}`;
    case "among":
      return membership(test.subject, test.names);
    case "not":
      return `\\lnot (${condition(test.arg, timing)})`;
    case "and":
    case "or":
      return test.args.map(inner).join(` \\l${test.op} `);
  }
}
