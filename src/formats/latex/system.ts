/** The dynamics and the logic of a system, as rows of an `align*`. */

import {
  allOf,
  among,
  type Condition,
  type Expr,
  isTrue,
  maxOf,
  minOf,
  type Subject,
  TRUE,
} from "../../expression/ast";
import { exprOf } from "../../model/constants";
import type { HybridMode, Matrix, MatrixOutput, MatrixUpdate, Mode, Selector, System } from "../../model/model";
import { isBetween, startSetOf } from "../../model/sets";
import { pmatrix } from "../../numbers/latex";
import { range } from "../../util/lists";
import { atStep, condition, expression, identifier, membership, type Timing, text } from "./math";
import { addTerms, constant, LONGEST_SIDE, matrixOf } from "./matrix";

/** Each lag takes a matrix of its own, and no more than this many fit side by side. */
const MOST_LAGS = 3;

const hasFewLags = ({ update }: Mode) =>
  update.form === "equations" || update.terms.every(({ A }) => new Set(A?.lag).size <= MOST_LAGS);

export class SystemRows {
  readonly #inputs: readonly string[];
  /** In an update or a condition a variable is read before the step, and in an output after it. */
  readonly #before: Timing;
  readonly #after: Timing;
  readonly #fitsPage: boolean;

  constructor(readonly model: System) {
    this.#inputs = model.inputs.map(({ name }) => name);
    const [states, inputs] = [new Set(model.states), new Set(this.#inputs)];
    this.#before = (name) => (states.has(name) ? 1 : inputs.has(name) ? 0 : undefined);
    this.#after = (name) => (states.has(name) || inputs.has(name) ? 0 : undefined);
    const longest = Math.max(states.size, inputs.size, model.outputs.length);
    this.#fitsPage = longest <= LONGEST_SIDE && model.modes.every(hasFewLags);
  }

  /** The groups of rows, each of which is set as one display. */
  groups(): string[][] {
    const { model } = this;
    return [
      this.#start(),
      ...model.modes.map((mode) => this.#mode(mode)),
      this.#moves(),
      this.#rules(),
      this.#requirements(),
    ];
  }

  /** As text, since in a formula the step that a name reads depends on the operators around it. */
  #requirements(): string[] {
    return (["assume", "require"] as const).flatMap((key) =>
      (this.model[key] ?? []).map(
        (each) => `${text(`${key} ${each.name}:`)} &\\quad ${text(each.text.replace(/\s+/g, " "))}`,
      ),
    );
  }

  #start(): string[] {
    const { states, modes, initial } = this.model;
    const names = `x &= ${pmatrix([states.map(identifier)])}^{\\mathsf{T}}`;
    const pairs = initial.flatMap((start) => {
      const set = startSetOf(start);
      const values = range(states.length).map((i) => constant(exprOf(set.fixed.at(i))));
      for (const variable of set.free) values[variable] = text("any");
      const starts = start.modes.map((mode) => modes[mode].name);
      const narrowed = isTrue(set.where) ? [] : [`&${text("where, at k = 0: ")} ${condition(set.where, this.#after)}`];
      const where = starts.length === modes.length ? "" : `, \\quad ${membership("mode", starts)}`;
      if (this.#fitsPage) return [`x(0) &= ${pmatrix([values])}^{\\mathsf{T}}${where}`, ...narrowed];
      if (new Set(values).size === 1) return [`x_i(0) &= ${values[0]}${where}`, ...narrowed];
      return [...states.map((name, i) => `${identifier(name)}(0) &= ${values[i]}${where}`), ...narrowed];
    });
    return this.#fitsPage ? [names, ...pairs] : pairs;
  }

  #mode(mode: Mode | HybridMode): string[] {
    const { update, output } = mode;
    const { states, outputs, modes } = this.model;
    return [
      ...(modes.length > 1 ? [`&${text(`Mode ${mode.name}:`)}`] : []),
      ...(update.form === "equations" ? this.#equations(states, update.equations, this.#before) : this.#update(update)),
      ...(output.form === "equations" ? this.#equations(outputs, output.equations, this.#after) : []),
      ...(output.form === "matrices" ? this.#output(output) : []),
      ...("invariant" in mode ? this.#tests(mode) : []),
    ];
  }

  #tests(mode: HybridMode): string[] {
    const keys = (["admissible", "invariant", "stay"] as const).filter((key) => !isTrue(mode[key]));
    return keys.map((key) => `&${text(`${key}: `)} ${condition(mode[key], this.#before)}`);
  }

  #equations(names: readonly string[], equations: readonly Expr[], timing: Timing): string[] {
    return names.map((name, i) => `${atStep(name, 0)} &= ${expression(equations[i], timing)}`);
  }

  #update({ terms, A0 }: MatrixUpdate): string[] {
    const { states } = this.model;
    if (this.#fitsPage) {
      const sums = terms.map(({ A, B }) => [
        ...this.#lagProducts(A),
        ...this.#product(B, states, this.#inputs, "u(k)"),
      ]);
      return [`x(k) &= ${combined(this.#product(A0, states, states, "x(k)"), sums)}`];
    }
    const instant = states.map((): Expr[] => []);
    addTerms(A0, states, 0, instant);
    const pairs = terms.map(({ A, B }) => [A, B]);
    const equations = this.#minima(states, pairs).map((least, i) => maxOf([...instant[i], least]));
    return this.#equations(states, equations, this.#before);
  }

  #output({ terms }: MatrixOutput): string[] {
    const { states, outputs } = this.model;
    const pairs = terms.map(({ C, D }) => [C, D]);
    if (!this.#fitsPage) return this.#equations(outputs, this.#minima(outputs, pairs), this.#after);
    const sums = terms.map(({ C, D }) => [
      ...this.#product(C, outputs, states, "x(k)"),
      ...this.#product(D, outputs, this.#inputs, "u(k)"),
    ]);
    return [`y(k) &= ${combined([], sums)}`];
  }

  /** By row, the minimum over the terms, each of which is a matrix over the states and one over the inputs. */
  #minima(rows: readonly string[], terms: readonly (Matrix | undefined)[][]): Expr[] {
    const maxima = terms.map(([overStates, overInputs]) => {
      const parts = rows.map((): Expr[] => []);
      addTerms(overStates, this.model.states, 1, parts);
      addTerms(overInputs, this.#inputs, 1, parts);
      return parts.map(maxOf);
    });
    return rows.map((_, i) => minOf(maxima.map((term) => term[i])));
  }

  #product(matrix: Matrix | undefined, rows: readonly string[], columns: readonly string[], operand: string): string[] {
    return matrix && columns.length > 0 ? [`${matrixOf(matrix, rows.length, columns.length)} \\otimes ${operand}`] : [];
  }

  #lagProducts(A: Matrix | undefined): string[] {
    const { states } = this.model;
    if (!A?.lag) return this.#product(A, states, states, "x(k-1)");
    const { lag } = A;
    return [...new Set(lag)]
      .sort((a, b) => a - b)
      .map((back) => {
        const arcs = range(lag.length).filter((arc) => lag[arc] === back);
        return `${matrixOf(A, states.length, states.length, arcs)} \\otimes ${atStep("x", back)}`;
      });
  }

  #move({ from, letter, choice, to }: Selector, test: Condition | "otherwise", effects: string[] = []): string {
    const { modes, alphabet, choices } = this.model;
    const only = (subject: Subject, chosen: readonly number[] | undefined, names: readonly string[]) => {
      const allowed = chosen?.map((i) => names[i]);
      return allowed ? among(subject, allowed) : TRUE;
    };
    const selectors = [only("letter", letter, alphabet), only("choice", choice, choices)];
    const all = allOf(test === "otherwise" ? selectors : [...selectors, test]);
    const parts = [
      ...(isTrue(all) ? [] : [`${text("if ")} ${condition(all, this.#before)}`]),
      ...(test === "otherwise" ? [text("otherwise")] : []),
      ...effects,
    ];
    const sources = from ? from.map((mode) => text(modes[mode].name)).join(", ") : text("any mode");
    return [`${sources} &\\to ${text(modes[to].name)}`, ...parts].join(" \\quad ");
  }

  #moves(): string[] {
    const { model } = this;
    if (model.kind === "smpl") return model.switching?.map((rule) => this.#move(rule, rule.when)) ?? [];
    return model.edges.map((edge) => {
      const print = (expr: Expr) => expression(expr, this.#before);
      const resets = [...edge.reset].map(([i, value]) => {
        const assigned = isBetween(value) ? `:\\in [${print(value.low)}, ${print(value.high)}]` : `:= ${print(value)}`;
        return `${identifier(model.states[i])} ${assigned}`;
      });
      return this.#move(edge, edge.guard, resets);
    });
  }

  /** A feedback controller, whose rules read the inputs that it sets as they were before the step. */
  #rules(): string[] {
    const { controller, choices } = this.model;
    if (controller?.type !== "feedback") return [];
    const sets = controller.sets.map((input) => this.#inputs[input]);
    const timing: Timing = (name) => (sets.includes(name) ? 1 : this.#before(name));
    const start = controller.initial.flatMap((first, i) =>
      first ? [`${identifier(sets[i])}(0) &= ${constant(exprOf(first))}`] : [],
    );
    const rules = controller.rules.map(({ when, set, choose }, i) => {
      const effects = set.map((expr, j) => `${atStep(sets[j], 0)} = ${expression(expr, timing)}`);
      if (choose !== undefined) effects.push(membership("choice", [choices[choose]]));
      const test = isTrue(when)
        ? text(i === 0 ? "always" : "else")
        : `${text(i === 0 ? "if " : "else if ")} ${condition(when, timing)}`;
      return `&${test}\\colon\\quad ${effects.join(", \\quad ")}`;
    });
    return [...start, ...rules];
  }
}

/** `first` ⊕ the minimum (⊕′) of the `sums`. */
function combined(first: readonly string[], sums: readonly (readonly string[])[]): string {
  const joined = (parts: readonly string[]) => parts.join("\n  \\oplus ") || "\\varepsilon";
  if (sums.length === 1) return joined([...first, ...sums[0]]);
  const least = sums.map((sum) => `\\left(${joined(sum)}\\right)`).join("\n  \\oplus' ");
  return joined([...first, first.length > 0 ? `\\left(${least}\\right)` : least]);
}
