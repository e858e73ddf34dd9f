/** The formulas of a system that speak of its runs: `require`, `assume`, and `where` of a start. */

import type { Condition, Temporal } from "../../expression/ast";
import { temporalReferences } from "../../expression/temporal";
import type { Mode, Requirement } from "../../model/model";
import { FormulaScope } from "../../model/requirements";
import { quoted } from "../../util/text";
import type { Formulas } from "./formulas";
import { entriesOf } from "./shapes";
import type { Node } from "./syntax/document";
import { withinText } from "./values";

export class RequirementReader {
  #scope: FormulaScope | undefined;
  /** The last place whose line was counted. */
  #counted = { offset: 0, line: 1 };

  /** `events` are the names like `cut.end` that a formula may read beside the variables. */
  constructor(
    readonly formulas: Formulas,
    readonly modes: readonly Mode[],
    readonly events: () => readonly string[] = () => [],
  ) {}

  /** The entries of `require` or `assume`. */
  requirements(node: Node): Requirement[] {
    return this.formulas.values.problems.attemptEach(entriesOf(node), ({ key, value }) => {
      const formula = this.#read(value, "a formula", (scope, text) => scope.formula(text, value.bindings));
      this.#warnOfHiddenOutputs(formula, value);
      const text = value.bindings ? (this.#scope as FormulaScope).print(formula) : value.text.trim();
      return { name: key.text, formula, text, line: this.#lineOf(key) };
    });
  }

  where(node: Node): Condition {
    return this.#read(node, "a condition", (scope, text) => scope.startCondition(text));
  }

  #read<T extends Temporal>(node: Node, needed: string, parse: (scope: FormulaScope, text: string) => T): T {
    const { names, values, readInputs } = this.formulas;
    this.#scope ??= this.#newScope();
    const formula = withinText(node, () => parse(this.#scope as FormulaScope, values.formulaText(node, needed)));
    for (const { op, name } of temporalReferences(formula)) {
      if (op === "output") continue;
      const input = names.inputs.find(name);
      if (input === undefined) values.parameter(name);
      else readInputs.add(input);
    }
    return formula;
  }

  #warnOfHiddenOutputs(formula: Temporal, node: Node): void {
    for (const { op, name, at = 0 } of temporalReferences(formula)) {
      if (op === "output" || !this.#hidesOutput(name)) continue;
      const message = `${quoted(name)} does not read the output of that name, which is computed on its own`;
      this.formulas.values.problems.warn(
        node.offsetOf(at),
        "HIDDEN_OUTPUT",
        message,
        `for the output, write output(${name})`,
      );
    }
  }

  /** Whether an output has the name of a variable, input or parameter, and may differ from it. */
  #hidesOutput(name: string): boolean {
    const row = this.formulas.names.outputs.find(name);
    if (row === undefined) return false;
    return this.modes.some(({ output }) => {
      if (output.form === "matrices") return true;
      const expr = output.form === "equations" ? output.equations[row] : undefined;
      return expr !== undefined && !(expr.op === "name" && expr.name === name);
    });
  }

  #newScope(): FormulaScope {
    const { names, values } = this.formulas;
    const vocabulary = {
      parameters: new Map(values.parameters.map(({ name, value }) => [name, value])),
      variable: [...names.states.list, ...this.events()],
      input: names.inputs.list,
      output: names.outputs.list,
      mode: names.modes.list,
      letter: names.alphabet.list,
      choice: names.choices.list,
    };
    return new FormulaScope(vocabulary, {
      round: values.options.round,
      onLag: (steps) => values.stepsOf(steps),
      lengths: values.lengths,
    });
  }

  #lineOf({ offset }: Node): number {
    const { text } = this.formulas.values.problems.source;
    let { offset: from, line } = offset < this.#counted.offset ? { offset: 0, line: 1 } : this.#counted;
    for (; from < offset; from++) if (text[from] === "\n") line++;
    this.#counted = { offset, line };
    return line;
  }
}
