import { type Atom, type Condition, type Expr, type Reference, TRUE } from "../../expression/ast";
import { parseCondition, parseExpression } from "../../expression/parse";
import { resolve, type Term } from "../../expression/term";
import { ExpressionError } from "../../expression/tokens";
import { atomsOf, expressionsOf, operandsOf, referencesOf } from "../../expression/walk";
import { isEventName } from "../../model/plant";
import { closest, quoted, suggestion } from "../../util/text";
import { abandon } from "../common/problems";
import type { Declarations } from "./declarations";
import type { Node } from "./syntax/document";
import { ambiguousName, type Values, withinText } from "./values";

/** Where an expression stands, which decides what it may read. */
interface Setting {
  /** As in "x' cannot be used in …". */
  readonly title: string;
  /** Whether it may read the state after the step: `x'` and `alive`. */
  readonly looksAhead?: boolean;
  readonly hasLags?: boolean;
  /** What to do without `x'`. */
  readonly advice?: string;
}

export const IN_NEXT: Setting = { title: "next", looksAhead: true, hasLags: true };
export const IN_TEST: Setting = { title: "a condition", looksAhead: true };
export const IN_OUTPUT: Setting = { title: "output", advice: "here the plain name is the value after the step" };
export const IN_RESET: Setting = { title: "a reset", advice: "a reset comes before the dynamics" };
export const IN_ADMISSIBLE: Setting = { title: "admissible", advice: "test it in an invariant or a guard" };
export const IN_CONTROLLER: Setting = { title: "a controller's rule", advice: "a controller acts before the step" };

const VARIABLE: Term = { op: "state", index: 0 };

const hasProduct = (expr: Expr): boolean => "left" in expr || operandsOf(expr).some(hasProduct);

/** Reads the expressions and conditions of one system, and checks each name in them. */
export class Formulas {
  /** The inputs that a formula or a matrix has read. */
  readonly readInputs = new Set<number>();

  constructor(
    readonly names: Declarations,
    readonly values: Values,
  ) {}

  readonly #stepsOf = (steps: Expr) => {
    const { states, inputs } = this.names;
    const varying = referencesOf(steps).find(({ name }) => (states.find(name) ?? inputs.find(name)) !== undefined);
    if (!varying) return this.values.stepsOf(steps);
    const message = `a lag is a constant, and cannot read ${quoted(varying.name)}`;
    throw new ExpressionError(message, varying.at ?? 0, "write a number or a parameter");
  };

  expression(node: Node, setting: Setting): Expr {
    const expr = withinText(node, () =>
      parseExpression(
        this.values.formulaText(node, "an expression"),
        this.values.options.round,
        this.#stepsOf,
        this.values.indices.under(node.bindings),
      ),
    );
    this.#check([expr], node, setting);
    return expr;
  }

  /** True where there is none, or where it was refused. */
  condition(node: Node | undefined, setting: Setting): Condition {
    return (node && this.values.problems.attempt(() => this.#condition(node, setting))) ?? TRUE;
  }

  #condition(node: Node, setting: Setting): Condition {
    const condition = withinText(node, () =>
      parseCondition(
        this.values.formulaText(node, "a condition"),
        this.values.options.round,
        this.#stepsOf,
        this.values.indices.under(node.bindings),
      ),
    );
    this.values.problems.attemptEach(atomsOf(condition), (atom) => this.#checkAtom(atom, node, setting));
    this.#check(expressionsOf(condition), node, setting);
    return condition;
  }

  #checkAtom(atom: Atom, node: Node, { title, looksAhead, advice }: Setting): void {
    if (atom.op === "alive" && !looksAhead) {
      this.values.problems.error(node.offsetOf(atom.at ?? 0), "EXPRESSION", `alive cannot be used in ${title}`, advice);
    } else if (atom.op === "among") {
      const names = { letter: this.names.alphabet, mode: this.names.modes, choice: this.names.choices }[atom.subject];
      for (const name of atom.names) {
        if (names.find(name) !== undefined) continue;
        const start = (atom.at ?? 0) + atom.subject.length;
        names.lookUp(name, node.offsetOf(Math.max(node.text.indexOf(name, start), start)));
      }
    }
  }

  /** Reports every name that is wrong, and then what is not max-min-plus-scaling. */
  #check(exprs: readonly Expr[], node: Node, setting: Setting): void {
    const { problems } = this.values;
    const references = exprs.flatMap((expr) => referencesOf(expr));
    const leaf = (reference: Reference) => this.#leaf(reference, setting);
    const terms = problems.attemptEach(references, (reference) => withinText(node, () => leaf(reference)));
    if (terms.length < references.length) abandon();
    for (const expr of exprs) if (hasProduct(expr)) withinText(node, () => resolve(expr, leaf));
  }

  #leaf(reference: Reference, setting: Setting): Term {
    const { op, name, at = 0 } = reference;
    if (this.names.states.find(name) !== undefined) {
      if (op === "primed" && !setting.looksAhead) {
        throw new ExpressionError(`${name}' cannot be used in ${setting.title}`, at, setting.advice);
      }
      if (op === "lag" && !setting.hasLags) {
        const hint = "keep the earlier value in a variable of its own";
        throw new ExpressionError(`lag cannot be used in ${setting.title}, only in next`, at, hint);
      }
      return VARIABLE;
    }
    const input = this.names.inputs.find(name);
    if (input !== undefined) this.readInputs.add(input);
    const term = input === undefined ? this.values.parameter(name) : VARIABLE;
    if (!term) this.values.refuseList(reference);
    if (!term)
      throw ambiguousName(reference) ?? new ExpressionError(`unknown name ${quoted(name)}`, at, this.#guess(name));
    if (op === "name") return term;
    throw new ExpressionError(
      `${quoted(name)} is not a state variable, so it has no ${op === "lag" ? "lag" : "prime"}`,
      at,
    );
  }

  #guess(name: string): string {
    const { states, inputs, outputs } = this.names;
    if (name === "k") return "a model cannot read the step number; count steps in a variable, or use an input";
    if (this.names.resources && isEventName(name))
      return "only a requirement or an assumption can read the times of a task";
    if (outputs.find(name) !== undefined) return "an expression cannot read an output; repeat its formula";
    const known = [this.values.parameterNames, inputs, states].flatMap(({ list }) => list.slice(0, 1000));
    const hint = suggestion(name, known, "names");
    return closest(name, known) ? hint : `declare it under states, inputs or parameters; ${hint}`;
  }
}
