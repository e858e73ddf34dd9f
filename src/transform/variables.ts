import type { Budget } from "../budget/budget";
import { anyOf, type Expr, named } from "../expression/ast";
import { mapTemporalAtoms } from "../expression/temporal";
import { type Constant, ConstantsBuilder } from "../model/constants";
import type { Initial, Output, Smpl } from "../model/model";
import { withFormulas } from "../model/requirements";
import { startOf, startSetOf } from "../model/sets";
import { cached } from "../util/lists";
import type { Clause } from "./clause";
import { aliveAmong, asEquations, EquationWriter } from "./equations";

/** A switching system whose rules are spelt out, and none of which is `otherwise`. */
export interface PlainSmpl extends Smpl {
  readonly switching: readonly Clause[];
}

export interface NewVariable {
  readonly name: string;
  readonly initial: Constant;
}

function extended(start: Initial, added: readonly NewVariable[]): Initial {
  const set = startSetOf(start);
  const state = set.fixed;
  const builder = new ConstantsBuilder(state.length + added.length);
  for (let i = 0; i < state.length; i++) builder.pushFrom(state, i);
  for (const { initial } of added) builder.push(initial);
  return startOf(start.modes, { ...set, fixed: builder.build() });
}

/**
 * `smpl` with more variables, which neither its outputs nor `alive` notice. `next` gives all the equations of a
 * mode from its old ones. Only an output matrix that reads no input stays a matrix.
 */
export function withVariables(
  smpl: PlainSmpl,
  added: readonly NewVariable[],
  next: (old: readonly Expr[], mode: number) => readonly Expr[],
  budget: Budget,
): PlainSmpl {
  if (added.length === 0) return smpl;
  const writer = new EquationWriter(smpl, budget);
  const outputs = new Map<Output, Output>();
  const explicit = (output: Output) =>
    output.form === "matrices" && output.terms.every(({ D }) => !D) ? output : asEquations(writer.output(output));
  const result = {
    ...smpl,
    states: [...smpl.states, ...added.map(({ name }) => name)],
    initial: smpl.initial.map((pair) => extended(pair, added)),
    modes: smpl.modes.map(({ name, update, output }, mode) => ({
      name,
      update: asEquations(next(writer.update(update), mode)),
      output: cached(outputs, output, explicit),
    })),
    switching: smpl.switching.map((rule) => ({ ...rule, when: aliveAmong(smpl.states, rule.when) })),
  };
  const alive = anyOf(smpl.states.map((name) => ({ op: "finite", arg: named(name) })));
  return withFormulas(result, (formula) => mapTemporalAtoms(formula, (atom) => (atom.op === "alive" ? alive : atom)));
}
