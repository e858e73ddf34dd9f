/** Reads formulas about the runs of a model, from a file or an option, and says what the names in them stand for. */

import type { Atom, Condition, Expr, Reference, Temporal } from "../expression/ast";
import { type Bindings, Indices } from "../expression/indices";
import { parseTemporal, parseTemporalExpression, type TemporalSyntax } from "../expression/parse-temporal";
import { printExpression, printTemporal } from "../expression/print";
import {
  isCondition,
  substituteInTemporal,
  temporalAtoms,
  temporalReferences,
  withImpliedAlways,
} from "../expression/temporal";
import { constantTerm, evaluateConstant, resolve, type Term } from "../expression/term";
import { ExpressionError, isIdentifier } from "../expression/tokens";
import { expressionsOf, referencesOf, substitute } from "../expression/walk";
import type { Value } from "../numbers/value";
import { indexByName, quoted, suggestion } from "../util/text";
import { isSystem, type Model, type Requirement, type System } from "./model";
import { isEventName } from "./plant";

/** What a name in a formula reads at step k. `index` is a position in the model's list, and `lag` is at least 0. */
export type Signal =
  | { readonly kind: "variable" | "input" | "output"; readonly index: number; readonly lag: number }
  | { readonly kind: "parameter"; readonly value: Value }
  | { readonly kind: "step" };

/** The names that a model gives to formulas. */
export interface Vocabulary {
  readonly parameters: ReadonlyMap<string, Value>;
  readonly variable: readonly string[];
  readonly input: readonly string[];
  readonly output: readonly string[];
  readonly mode: readonly string[];
  readonly letter: readonly string[];
  readonly choice: readonly string[];
}

export function vocabularyOf(model: Model): Vocabulary {
  const parameters = new Map(model.parameters.map(({ name, value }) => [name, value]));
  const common = { parameters, variable: model.states, letter: model.alphabet };
  if (!isSystem(model)) return { ...common, input: [], output: ["y"], mode: ["step"], choice: [] };
  const [input, mode] = [model.inputs, model.modes].map((list) => list.map(({ name }) => name));
  return { ...common, input, output: model.outputs, mode, choice: model.choices };
}

const VARYING: Term = { op: "state", index: 0 };
const ONLY_VARIABLES = "it is a condition on the variables, the parameters and the mode at step 0";

/**
 * Each method that takes text parses it and checks its names, and throws an `ExpressionError` with the offset of
 * the first fault. In what it returns, every output has the op `output`, however it was written.
 */
export class FormulaScope {
  readonly #positions: Record<"variable" | "input" | "output", Map<string, number>>;
  readonly #syntax: TemporalSyntax;
  readonly #indices: Indices;

  /** `onLag` is told of each lag or index that is a formula in the parameters. `lengths` are those of the lists. */
  constructor(
    readonly names: Vocabulary,
    {
      round,
      onLag,
      lengths,
    }: {
      readonly round?: number;
      readonly onLag?: (steps: Expr) => void;
      readonly lengths?: ReadonlyMap<string, number>;
    } = {},
  ) {
    const [variable, input, output] = [names.variable, names.input, names.output].map(indexByName);
    this.#positions = { variable, input, output };
    const stepsOf = (steps: Expr) => {
      const value = evaluateConstant(steps, names.parameters);
      onLag?.(steps);
      return value;
    };
    const declares = (name: string) => this.#hidesOutput(name) || output.has(name);
    this.#indices = new Indices({ evaluate: stepsOf, isParameter: (name) => names.parameters.has(name), lengths });
    this.#syntax = { round, stepsOf, declares, indexing: this.#indices };
  }

  static of(model: Model): FormulaScope {
    return new FormulaScope(vocabularyOf(model));
  }

  /** A requirement or an assumption. */
  formula(text: string, bindings?: Bindings): Temporal {
    const formula = parseTemporal(text, { ...this.#syntax, indexing: this.#indices.under(bindings) });
    for (const atom of temporalAtoms(formula)) this.#checkAtom(atom, text);
    return substituteInTemporal(formula, this.#markOutput);
  }

  /** An expression over all that a formula may read. */
  expression(text: string): Expr {
    const expr = parseTemporalExpression(text, this.#syntax);
    this.#checkExpression(expr);
    return substitute(expr, this.#markOutput);
  }

  /** A condition that narrows a set of starts. */
  startCondition(text: string): Condition {
    const formula = this.formula(text);
    const refuse = (what: string, at = 0): never => {
      throw new ExpressionError(`where cannot ${what}`, at, ONLY_VARIABLES);
    };
    if (!isCondition(formula)) return refuse("have a temporal operator or ->");
    for (const atom of temporalAtoms(formula)) {
      if (atom.op === "alive") refuse("read alive", atom.at);
      if (atom.op === "among" && atom.subject !== "mode") refuse(`read the ${atom.subject}`, atom.at);
      for (const reference of expressionsOf(atom).flatMap((expr) => referencesOf(expr))) {
        const signal = this.signalOf(reference);
        if (signal.kind === "parameter" || (signal.kind === "variable" && signal.lag === 0)) continue;
        const what = signal.kind === "variable" ? "a lag" : `the ${signal.kind} ${quoted(reference.name)}`;
        refuse(`read ${what}`, reference.at);
      }
    }
    return formula;
  }

  /** A plain name is a parameter, variable or input if there is one, and else an output. */
  signalOf(reference: Reference): Signal {
    const { op, name, at = 0 } = reference;
    const lag = "lag" in reference ? reference.lag : 0;
    const value = this.names.parameters.get(name);
    if (op !== "output" && (value || (name === "k" && !this.#positions.variable.has(name)))) {
      if (lag === 0) return value ? { kind: "parameter", value } : { kind: "step" };
      throw new ExpressionError(`${quoted(name)} is not a variable, an output or an input, so it has no lag`, at);
    }
    for (const kind of op === "output" ? (["output"] as const) : (["variable", "input", "output"] as const)) {
      const index = this.#positions[kind].get(name);
      if (index !== undefined) return { kind, index, lag };
    }
    const { parameters, variable, input, output } = this.names;
    if (op === "output") {
      throw new ExpressionError(`unknown output ${quoted(name)}`, at, suggestion(name, output, "outputs"));
    }
    const known = [...new Set([...variable, ...output, ...input, ...parameters.keys()])];
    throw new ExpressionError(`unknown name ${quoted(name)}`, at, suggestion(name, known, "names"));
  }

  /** Text that `formula` reads back, with `output(…)` only where the plain name would not do. */
  print(formula: Temporal): string {
    return printTemporal(substituteInTemporal(formula, this.#plainOutput));
  }

  printExpression(expr: Expr): string {
    return printExpression(substitute(expr, this.#plainOutput));
  }

  #hidesOutput(name: string): boolean {
    return this.names.parameters.has(name) || this.#positions.variable.has(name) || this.#positions.input.has(name);
  }

  readonly #markOutput = (reference: Reference): Expr | undefined => {
    const signal = this.signalOf(reference);
    return signal.kind === "output" ? { ...reference, op: "output", lag: signal.lag } : undefined;
  };

  readonly #plainOutput = (reference: Reference): Expr | undefined => {
    if (reference.op !== "output" || this.#hidesOutput(reference.name) || !isIdentifier(reference.name)) return;
    return reference.lag === 0 ? { op: "name", name: reference.name } : { ...reference, op: "lag" };
  };

  #checkExpression(expr: Expr): void {
    resolve(expr, (reference) => {
      const signal = this.signalOf(reference);
      return signal.kind === "parameter" ? constantTerm(signal.value) : VARYING;
    });
  }

  #checkAtom(atom: Atom, text: string): void {
    for (const expr of expressionsOf(atom)) this.#checkExpression(expr);
    if (atom.op !== "among") return;
    const known = this.names[atom.subject];
    const unknown = atom.names.find((name) => !known.includes(name));
    if (unknown === undefined) return;
    const start = (atom.at ?? 0) + atom.subject.length;
    const hint = suggestion(unknown, known, `${atom.subject}s`);
    throw new ExpressionError(
      `unknown ${atom.subject} ${quoted(unknown)}`,
      Math.max(text.indexOf(unknown, start), start),
      hint,
    );
  }
}

/** The outputs that read an input in some mode, and so have no value of their own at step 0. */
function outputsWithInputs({ inputs, modes }: System): Set<number> {
  const names = new Set(inputs.map(({ name }) => name));
  const found = new Set<number>();
  for (const output of new Set(modes.map((mode) => mode.output))) {
    if (output.form === "equations") {
      for (const [i, expr] of output.equations.entries()) {
        if (referencesOf(expr).some(({ name }) => names.has(name))) found.add(i);
      }
    } else if (output.form === "matrices") {
      for (const { to, weight } of output.terms.flatMap(({ D }) => D ?? [])) {
        for (const [arc, row] of to.entries()) if (!weight.isAbsent(arc)) found.add(row);
      }
    }
  }
  return found;
}

/** The first step at which all that `formula` reads exists. */
export function firstStepOf(formula: Temporal, model: Model): number {
  const scope = FormulaScope.of(model);
  const late = isSystem(model) ? outputsWithInputs(model) : new Set();
  let first = temporalAtoms(formula).some((atom) => atom.op === "among" && atom.subject !== "mode") ? 1 : 0;
  for (const signal of temporalReferences(formula).map((reference) => scope.signalOf(reference))) {
    if (!("lag" in signal)) continue;
    const isEvent = signal.kind === "variable" && isSystem(model) && isEventName(model.states[signal.index]);
    const isLate = isEvent || signal.kind === "input" || (signal.kind === "output" && late.has(signal.index));
    first = Math.max(first, signal.lag + (isLate ? 1 : 0));
  }
  return first;
}

/** `system` with `change` applied to each requirement and assumption. What `change` gives is in its names. */
export function withFormulas<S extends System>(system: S, change: (formula: Temporal) => Temporal): S {
  if (!system.require && !system.assume) return system;
  const scope = FormulaScope.of(system);
  const changed = (requirement: Requirement): Requirement => {
    const formula = change(requirement.formula);
    const isSame = printTemporal(formula) === printTemporal(requirement.formula);
    return isSame ? requirement : { ...requirement, formula, text: scope.print(formula) };
  };
  return { ...system, require: system.require?.map(changed), assume: system.assume?.map(changed) };
}

/**
 * `result` with its formulas starting at the same step as in `source`. What needed an input there may exist a step
 * earlier here, as when a controlled input has become a variable.
 */
export const withFirstStepsOf = <S extends System>(source: System, result: S): S =>
  withFormulas(result, (formula) =>
    firstStepOf(formula, result) < firstStepOf(formula, source)
      ? { op: "next", arg: withImpliedAlways(formula) }
      : formula,
  );
