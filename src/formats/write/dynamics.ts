/** The modes' dynamics as document entries, with what they share moved to the top level. */

import { type Expr, named } from "../../expression/ast";
import { printExpression } from "../../expression/print";
import { Constants } from "../../model/constants";
import type { Matrix, Output, System, Update } from "../../model/model";
import { cached } from "../../util/lists";
import { type Entry, Lines, type Node, Section } from "./document";
import { expressionNode, matrixNode } from "./values";

type MatrixKey = "A0" | "A" | "B" | "C" | "D";
type Term = Readonly<Partial<Record<MatrixKey, Matrix>>>;

/** What the top level, or one mode, says about the dynamics. */
class Level {
  readonly entries: Entry[] = [];
  readonly minTerms: Node[] = [];

  toEntries(): Entry[] {
    return this.minTerms.length === 0 ? this.entries : [...this.entries, ["min", Lines.of(this.minTerms)]];
  }
}

const EMPTY: Matrix = { from: new Int32Array(), to: new Int32Array(), weight: Constants.filled(0, 0) };

/** The item that every one of `items` can inherit or override, and that saves the most repeats. */
function commonest<T>(items: readonly (T | undefined)[], keyOf: (item: T) => unknown = (item) => item): T | undefined {
  const counts = new Map<unknown, number>();
  let [best, most] = [undefined as T | undefined, 0];
  for (const item of items) {
    if (item === undefined) return undefined;
    const count = (counts.get(keyOf(item)) ?? 0) + 1;
    counts.set(keyOf(item), count);
    if (count > most) [best, most] = [item, count];
  }
  return most > 1 && most * 2 >= items.length ? best : undefined;
}

const sameTerms = (a: readonly Term[], b: readonly Term[], keys: readonly MatrixKey[]) =>
  a.length === b.length && a.every((term, i) => keys.every((key) => term[key] === b[i][key]));

export class DynamicsWriter {
  readonly top = new Level();
  readonly modes: Level[];
  readonly #printed = new Map<Expr, string>();

  constructor(readonly model: System) {
    this.modes = model.modes.map(() => new Level());
  }

  addUpdates(updates: readonly Update[]): void {
    const linear = updates.map((update) => (update.form === "matrices" ? update : undefined));
    const instant = linear.map((update) => update && [{ A0: update.A0 }]);
    const terms = linear.map((update) => update?.terms.map((term) => this.#complete(term, "A", "B")));
    this.addEquations("next", this.model.states, updates.map(equationsOf));
    this.#addMatrices(["A0"], instant);
    this.#addMatrices(["A", "B"], terms);
  }

  addOutputs(outputs: readonly Output[]): void {
    const linear = outputs.map((output) => (output.form === "matrices" ? output : undefined));
    const terms = linear.map((output) => output?.terms.map((term) => this.#complete(term, "C", "D")));
    this.addEquations("output", this.model.outputs, outputs.map(equationsOf));
    this.#addMatrices(["C", "D"], terms);
  }

  dynamics(namesOutputs: boolean): Dynamics {
    return { namesOutputs, top: this.top.toEntries(), byMode: this.modes.map((level) => level.toEntries()) };
  }

  /** A term needs one matrix to be written at all, and a matrix over no inputs cannot be. */
  #complete(term: Term, overStates: MatrixKey, overInputs: MatrixKey): Term {
    return term[overInputs] && this.model.inputs.length > 0 ? term : { [overStates]: term[overStates] ?? EMPTY };
  }

  /** `byMode` is undefined for a mode in the other form, which must inherit nothing in this one; so is an equation that needs no writing. */
  addEquations(
    key: string,
    names: readonly string[],
    byMode: readonly (readonly (Expr | undefined)[] | undefined)[],
  ): void {
    const textOf = (expr: Expr) => cached(this.#printed, expr, printExpression);
    const shared = names.map((_, i) => {
      const candidates = byMode.map((equations) => equations?.[i]);
      return commonest(candidates, textOf);
    });
    const add = (level: Level, equations: readonly (Expr | undefined)[]) => {
      const section = new Section();
      for (const [i, expr] of equations.entries()) if (expr) section.set(names[i], expressionNode(expr));
      if (section.size > 0 || (names.length === 0 && level !== this.top)) level.entries.push([key, section]);
    };
    const inherits = (expr: Expr, i: number) => shared[i] !== undefined && textOf(shared[i]) === textOf(expr);
    add(this.top, shared);
    for (const [mode, equations] of byMode.entries()) {
      const own = equations?.map((expr, i) => (expr && inherits(expr, i) ? undefined : expr));
      if (own) add(this.modes[mode], own);
    }
  }

  #addMatrices(keys: readonly MatrixKey[], byMode: readonly (readonly Term[] | undefined)[]): void {
    const [first] = byMode;
    if (first && byMode.length > 1 && byMode.every((terms) => terms && sameTerms(terms, first, keys))) {
      this.#addTerms(this.top, keys, first, {});
      return;
    }
    const inherited: Partial<Record<MatrixKey, Matrix>> = {};
    for (const key of byMode.length > 1 ? keys : []) {
      inherited[key] = commonest(byMode.map((terms) => (terms?.length === 1 ? terms[0][key] : undefined)));
    }
    this.#addTerms(this.top, keys, [inherited], {});
    for (const [mode, terms] of byMode.entries()) if (terms) this.#addTerms(this.modes[mode], keys, terms, inherited);
  }

  #addTerms(level: Level, keys: readonly MatrixKey[], terms: readonly Term[], inherited: Term): void {
    const entries = (term: Term) =>
      keys.flatMap((key): Entry[] => {
        const matrix = term[key];
        return matrix && matrix !== inherited[key] ? [[key, this.#matrixNode(key, matrix)]] : [];
      });
    if (terms.length === 1) level.entries.push(...entries(terms[0]));
    else for (const term of terms) level.minTerms.push(new Map(entries(term)));
  }

  #matrixNode(key: MatrixKey, matrix: Matrix): Node {
    const { states, inputs, outputs } = this.model;
    const columns = key === "B" || key === "D" ? inputs.map(({ name }) => name) : states;
    return matrixNode(matrix, key === "C" || key === "D" ? outputs : states, columns);
  }
}

const equationsOf = (part: Update | Output) => (part.form === "equations" ? part.equations : undefined);

export const sameNames = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((name, i) => name === b[i]);

/** Whether in each mode each output is the state of the same name, which needs no equation. */
function outputsSelectStates({ modes, states, outputs }: System): boolean {
  const known = new Set(modes.some(({ output }) => output.form === "equations") ? states : []);
  const selects = (expr: Expr, i: number) => expr.op === "name" && expr.name === outputs[i] && known.has(expr.name);
  const whole = sameNames(outputs, states);
  return modes.every(({ output }) => (output.form === "state" ? whole : equationsOf(output)?.every(selects)));
}

export interface Dynamics {
  /** Whether the file has to list `outputs`, because the dynamics do not imply them. */
  readonly namesOutputs: boolean;
  readonly top: readonly Entry[];
  readonly byMode: readonly (readonly Entry[])[];
}

export function dynamicsOf(model: System): Dynamics {
  const { modes, states, outputs } = model;
  const writer = new DynamicsWriter(model);
  writer.addUpdates(modes.map(({ update }) => update));
  const selected = outputsSelectStates(model);
  const speltOut = (output: Output): Output =>
    output.form === "state" ? { form: "equations", equations: states.map(named) } : output;
  if (!selected) writer.addOutputs(modes.map(({ output }) => speltOut(output)));
  const justY = sameNames(outputs, ["y"]) && modes.every(({ output }) => output.form === "equations");
  return writer.dynamics(selected ? !sameNames(outputs, states) : !justY);
}
