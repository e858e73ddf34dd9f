/** One file of a certificate: definitions under names that cannot clash, and the one claim that a solver is to prove. */

import type { Budget } from "../budget/budget";
import { application } from "../solver/smt/smtlib";
import { cached } from "../util/lists";
import { SIGNATURE } from "./file";
import { FALSE, not, PRELUDE, TRUE } from "./terms";

export type Sort = "Bool" | "Int" | "Real" | "Time";

/** Gives the symbol for a new name. */
export type Binder = (name: string, sort: Sort) => string;

/** The words of SMT-LIB, and the functions that solvers have built in. Quoting does not free them. */
const RESERVED = `_ ! as exists forall lambda let match par BINARY DECIMAL HEXADECIMAL NUMERAL STRING assert echo exit pop
  push reset include simplify true false not and or xor implies iff ite if distinct equals equiv abs div mod rem to_int to_real is_int divisible
  div0 mod0 rem0 select store const default map concat extract repeat union intersection complement setminus subset
  member insert singleton card choose join product transpose tclosure iden sin cos tan sec csc cot asin acos atan
  arcsin arccos arctan arcsec arccsc arccot sinh cosh tanh asinh acosh atanh exp sqrt pi euler iand nil cons head tail is update
  bag tuple sep pto wand emp eqrange fp NaN RNE RNA RTP RTN RTZ pble pbge pbeq bit0 bit1 mkbv Int Real Bool`;

const SIMPLE_SYMBOL = /^[A-Za-z_][\w.@/-]*$/;
const UNPRINTABLE = /[\p{C}\p{Zl}\p{Zp}]/gu;

/** z3 splits the body of a function with arguments at each maximum and minimum, which takes exponential time. */
const CHOICE = /\(mp\.(max|min) /;

function oneOf(cases: readonly string[]): string {
  const distinct = [...new Set(cases)].filter((each) => each !== FALSE);
  return distinct.length < 2 ? (distinct[0] ?? FALSE) : `(or\n    ${distinct.join("\n    ")})`;
}

export class Script {
  readonly #lines: string[] = [];
  readonly #copies = new Map<string, number>();
  readonly #taken = new Set(RESERVED.split(/\s+/));

  constructor(readonly budget: Budget) {}

  /** `name` itself if it is free, and else with a number. */
  symbol(name: string): string {
    const safe = name
      .replace(UNPRINTABLE, "_")
      .replace(/[|\\]/g, "_")
      .replace(/^(?=[.@]|mp\.|bv)/, "_");
    let [free, copy] = [safe, this.#copies.get(safe) ?? 1];
    while (this.#taken.has(free)) free = `${safe}.${++copy}`;
    this.#copies.set(safe, copy);
    this.#taken.add(free);
    return SIMPLE_SYMBOL.test(free) ? free : `|${free}|`;
  }

  comment(text: string): void {
    this.#add(`\n; ${text.replace(UNPRINTABLE, " ")}`);
  }

  readonly declare: Binder = (name, sort) => {
    const symbol = this.symbol(name);
    if (sort === "Time") {
      // Solvers are several times faster on plain unknowns than on an unknown record.
      const fields = [
        this.declare(`${name}.eps`, "Bool"),
        this.declare(`${name}.high`, "Bool"),
        this.declare(`${name}.real`, "Real"),
      ];
      this.#add(`(define-fun ${symbol} () Time ${application("mp.time", ...fields)})`);
    } else this.#add(`(declare-const ${symbol} ${sort})`);
    return symbol;
  };

  define(name: string, sort: Sort, body: string): string {
    if (body === TRUE || body === FALSE) return body;
    const symbol = this.symbol(name);
    this.#add(`(define-fun ${symbol} () ${sort} ${body})`);
    return symbol;
  }

  /**
   * A predicate that holds if one of its `cases` does. They get its arguments from the binder, in order. It is defined
   * once, or else written out at each use.
   */
  predicate(name: string, cases: (argument: Binder) => readonly string[]): (args: readonly string[]) => string {
    const formals: string[] = [];
    const found = cases((argument, sort) => {
      const symbol = this.symbol(argument);
      formals.push(`(${symbol} ${sort})`);
      return symbol;
    });
    const body = oneOf(found);
    if (body === FALSE) return () => FALSE;
    if (CHOICE.test(body)) {
      const known = new Map<string, string>();
      return (args) =>
        cached(known, args.join(" "), () => {
          const rest = [...args];
          return this.define(name, "Bool", oneOf(cases(() => rest.shift() as string)));
        });
    }
    const symbol = this.symbol(name);
    this.#add(`(define-fun ${symbol} (${formals.join(" ")}) Bool\n  ${body})`);
    return (args) => (args.length === 0 ? symbol : `(${symbol} ${args.join(" ")})`);
  }

  assume(premise: string): void {
    if (premise !== TRUE) this.#add(application("assert", premise));
  }

  /** The whole file, which is unsatisfiable exactly if `claim` follows from what is assumed. */
  proving(claim: string, title: string, remark: string): string {
    this.comment("The claim, negated.");
    const comments = [SIGNATURE + title, `; ${remark}`].map((line) => line.replace(UNPRINTABLE, " "));
    return [...comments, PRELUDE, ...this.#lines, application("assert", not(claim)), "(check-sat)\n"].join("\n");
  }

  #add(line: string): void {
    this.budget.spend(line.length);
    this.#lines.push(line);
  }
}
