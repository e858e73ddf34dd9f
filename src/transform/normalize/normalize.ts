import type { Budget } from "../../budget/budget";
import type { Expr } from "../../expression/ast";
import { type Form, NotMaxMinPlus } from "../../expression/conjunctive";
import { printExpression } from "../../expression/print";
import { resolve } from "../../expression/term";
import { Resolver } from "../../machine/resolver";
import { ConstantsBuilder } from "../../model/constants";
import type { Matrix, Output, System, Update } from "../../model/model";
import { withFirstStepsOf } from "../../model/requirements";
import { UserError } from "../../util/errors";
import { cached, IntList, range } from "../../util/lists";
import { indexByName, quoted, shortened } from "../../util/text";
import { asEquations, EquationWriter } from "../equations";
import { ParametricForms, type WeightedTerm } from "./parametric-forms";

const LONGEST_SHOWN = 120;

/** The terms of the reduced conjunctive form of `expr`, in which every name is a variable. */
export function normalizeExpression(expr: Expr, budget: Budget): WeightedTerm[] {
  // Resolving finds products of variables and divisions by zero.
  resolve(expr, () => ({ op: "state", index: 0 }));
  const forms = new ParametricForms(new Map(), budget);
  return forms.termsOf(forms.formOf(expr));
}

/** The arcs of `rows` that read one of `columns`; undefined if there are none. */
function matrixOf(rows: readonly WeightedTerm[], columns: ReadonlyMap<string, number>): Matrix | undefined {
  const [from, to, lag, weights] = [new IntList(), new IntList(), new IntList(), new ConstantsBuilder()];
  for (const [row, term] of rows.entries()) {
    for (const { reference, weight } of term) {
      const column = columns.get(reference.name);
      if (column === undefined) continue;
      from.push(column);
      to.push(row);
      lag.push(reference.op === "lag" ? reference.lag : 1);
      weights.push(weight);
    }
  }
  if (from.length === 0) return undefined;
  const lags = lag.view().some((steps) => steps !== 1) ? lag.view() : undefined;
  return { from: from.view(), to: to.view(), weight: weights.build(), lag: lags };
}

class Normalizer {
  readonly #forms: ParametricForms;
  readonly #resolver: Resolver;
  readonly #writer: EquationWriter;
  readonly #states: Map<string, number>;
  readonly #inputs: Map<string, number>;
  readonly #updates = new Map<Update, Update>();
  readonly #outputs = new Map<Output, Output>();

  constructor(
    readonly system: System,
    readonly budget: Budget,
  ) {
    this.#forms = new ParametricForms(new Map(system.parameters.map(({ name, value }) => [name, value])), budget);
    this.#resolver = new Resolver(system);
    this.#writer = new EquationWriter(system, budget);
    this.#states = indexByName(system.states);
    this.#inputs = indexByName(system.inputs.map(({ name }) => name));
  }

  update(update: Update, mode: string): Update {
    if (update.form === "matrices" && update.terms.length === 1) return update;
    return cached(this.#updates, update, (): Update => {
      const equations = this.#writer.update(update);
      const program = this.#resolver.update(asEquations(equations));
      const order = program.kind === "program" ? program.order : [];
      const terms = this.#terms(equations, order, this.system.states, mode);
      return { form: "matrices", terms: terms.map(([A, B]) => ({ A: A ?? this.#nothing(), B })) };
    });
  }

  output(output: Output, mode: string): Output {
    if (output.form === "state" || (output.form === "matrices" && output.terms.length === 1)) return output;
    return cached(this.#outputs, output, (): Output => {
      const equations = this.#writer.output(output);
      const terms = this.#terms(equations, range(equations.length), this.system.outputs, mode);
      return { form: "matrices", terms: terms.map(([C, D]) => ({ C: C ?? this.#nothing(), D })) };
    });
  }

  #nothing(): Matrix {
    return { from: new Int32Array(), to: new Int32Array(), weight: new ConstantsBuilder().build() };
  }

  /** As many terms as the row that needs the most; the other rows repeat their last. */
  #terms(equations: readonly Expr[], order: readonly number[], names: readonly string[], mode: string) {
    const forms: Form[] = [];
    const rows: WeightedTerm[][] = [];
    for (const row of order) {
      try {
        forms[row] = this.#forms.formOf(equations[row], ({ op, name }) =>
          op === "primed" ? forms[this.#states.get(name) as number] : undefined,
        );
        rows[row] = this.#forms.termsOf(forms[row]);
        if (rows[row].length === 0) throw new NotMaxMinPlus("is ⊤ whatever the state, which no matrix can say");
      } catch (error) {
        if (!(error instanceof NotMaxMinPlus)) throw error;
        const equation = `${names[row]} = ${shortened(printExpression(equations[row]), LONGEST_SHOWN)}`;
        throw new UserError(
          `in mode ${quoted(mode)}, ${equation} has no conjunctive form: it ${error.reason}`,
          "only maxima and minima of variables plus constants have one",
        );
      }
    }
    const count = rows.reduce((most, terms) => Math.max(most, terms.length), 1);
    return range(count).map((position) => {
      const term = rows.map((terms) => terms[Math.min(position, terms.length - 1)]);
      this.budget.spend(term.reduce((work, entries) => work + 8 * entries.length, 0));
      return [matrixOf(term, this.#states), matrixOf(term, this.#inputs)];
    });
  }
}

/**
 * `system` with the dynamics of each mode as a minimum of max-plus linear terms, none of which is redundant in its
 * row. Primed variables are substituted. Matrices with one term are in that form already, and stay as they are.
 */
export function normalize<S extends System>(system: S, budget: Budget): S {
  budget.task = "normalising";
  const normalizer = new Normalizer(system, budget);
  const modes = system.modes.map((mode) => ({
    ...mode,
    update: normalizer.update(mode.update, mode.name),
    output: normalizer.output(mode.output, mode.name),
  }));
  return withFirstStepsOf(system, { ...system, modes });
}
