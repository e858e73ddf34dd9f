/** Finds the counters of a switching system: variables that take finitely many values, whatever the others do. */

import type { Budget } from "../../budget/budget";
import type { Expr } from "../../expression/ast";
import { atomsOf, expressionsOf, operandsOf, referencesOf } from "../../expression/walk";
import { LIMITS } from "../../util/limits";
import { indexByName } from "../../util/text";
import { EquationWriter } from "../equations";
import type { PlainSmpl } from "../variables";
import { type CounterStep, CounterUnfolding } from "./unfolding";

export interface Counters {
  readonly unfolding: CounterUnfolding;
  readonly steps: readonly CounterStep[];
}

const MOST_COUNTERS = 32;
/** A set that turns out to be infinite costs as much as the limit on modes allows, so only a few are tried. */
const MOST_FAILURES = 8;
/** After each such set the limit is a quarter, down to this. */
const LEAST_MODES = 400;

/** Which variables read which, and which stand in the way of a linear form whose switching ignores numbers. */
class Candidates {
  /** The variables of each comparison, and of each operation that is not max-plus linear. */
  readonly groups: number[][] = [];
  readonly #index: Map<string, number>;
  readonly #reads: Set<number>[];
  /** Those that read an input, or whose earlier values are read. */
  readonly #excluded = new Set<number>();
  readonly #compared = new Set<number>();
  /** By variable: its equation in each mode. */
  readonly #equations: Expr[][];

  constructor(smpl: PlainSmpl, writer: EquationWriter, budget: Budget) {
    this.#index = indexByName(smpl.states);
    this.#reads = smpl.states.map(() => new Set());
    this.#equations = smpl.states.map(() => []);
    const inputs = new Set(smpl.inputs.map(({ name }) => name));
    for (const atom of new Set(smpl.switching.flatMap(({ when }) => atomsOf(when)))) {
      const sides = expressionsOf(atom);
      for (const side of sides) this.#excludeLagged(side);
      if (atom.op === "compare") this.groups.push(sides.flatMap((side) => this.#variablesOf(side)));
    }
    for (const variable of this.groups.flat()) this.#compared.add(variable);
    for (const update of new Set(smpl.modes.map((mode) => mode.update))) {
      for (const [variable, equation] of writer.update(update).entries()) {
        const references = referencesOf(equation);
        budget.spend(20 + 10 * references.length);
        if (references.some(({ name }) => inputs.has(name))) this.#excluded.add(variable);
        for (const read of this.#variablesOf(equation)) this.#reads[variable].add(read);
        this.#equations[variable].push(equation);
        this.#excludeLagged(equation);
        this.#noteNonlinear(equation, inputs);
      }
    }
    for (const output of new Set(smpl.modes.map((mode) => mode.output))) {
      if (output.form === "equations") for (const equation of output.equations) this.#noteNonlinear(equation, inputs);
    }
  }

  /** `variables` and all that their equations read, in order; undefined if those cannot all be counters. */
  closure(variables: readonly number[]): number[] | undefined {
    const closed = new Set(variables);
    for (const variable of closed) {
      if (this.#excluded.has(variable) || closed.size > MOST_COUNTERS) return undefined;
      for (const read of this.#reads[variable]) closed.add(read);
    }
    return [...closed].sort((a, b) => a - b);
  }

  /** Whether nothing seems to bound `variable`: no condition compares it, and no equation caps it or resets it. */
  seemsToGrow(variable: number, counters: readonly number[]): boolean {
    const equations = this.#equations[variable];
    const caps = (expr: Expr): boolean =>
      expr.op === "min" || (expr.op === "neg" ? this.#variablesOf(expr).length > 0 : operandsOf(expr).some(caps));
    const resets = (expr: Expr) => this.#variablesOf(expr).every((read) => counters.includes(read));
    return (
      !this.#compared.has(variable) &&
      !equations.some((equation) => caps(equation) || resets(equation)) &&
      equations.some(({ op }) => op !== "name" && op !== "primed")
    );
  }

  #variablesOf(expr: Expr): number[] {
    return referencesOf(expr).flatMap(({ name }) => this.#index.get(name) ?? []);
  }

  #excludeLagged(expr: Expr): void {
    for (const { op, name } of referencesOf(expr))
      if (op === "lag") this.#excluded.add(this.#index.get(name) as number);
  }

  #noteNonlinear(expr: Expr, inputs: ReadonlySet<string>): void {
    const varies = (part: Expr) => referencesOf(part).some(({ name }) => this.#index.has(name) || inputs.has(name));
    const isLinear = expr.op === "max" || (expr.op === "sum" && expr.args.filter(varies).length <= 1);
    if (isLinear) for (const operand of operandsOf(expr)) this.#noteNonlinear(operand, inputs);
    else if (operandsOf(expr).length > 0) this.groups.push(this.#variablesOf(expr));
  }
}

/**
 * As many as can be found among the variables that a condition compares or a nonlinear operation reads. They are
 * tried one by one and then as they occur together, since a guard may bound only a sum, or one counter another.
 */
export function findCounters(smpl: PlainSmpl, budget: Budget): Counters | undefined {
  const writer = new EquationWriter(smpl, budget);
  const candidates = new Candidates(smpl, writer, budget);
  const singles = [...new Set(candidates.groups.flat())].flatMap((variable) => {
    const closed = candidates.closure([variable]);
    return closed ? [closed] : [];
  });
  const groups = [...singles.sort((a, b) => a.length - b.length), ...candidates.groups];
  let found: Counters | undefined;
  const infinite = new Set<string>();
  for (let grew = true; grew; ) {
    grew = false;
    for (const group of groups) {
      budget.spend(20 * group.length);
      const known = found?.unfolding.counters ?? [];
      const closed = candidates.closure([...known, ...group]);
      if (!closed || closed.length === known.length || infinite.has(`${closed}`)) continue;
      if (closed.some((variable) => !known.includes(variable) && candidates.seemsToGrow(variable, known))) continue;
      if (infinite.size === MOST_FAILURES) return found;
      const unfolding = new CounterUnfolding(smpl, closed, writer, budget);
      const steps = unfolding.steps(Math.max(LIMITS.counterModes / 4 ** infinite.size, LEAST_MODES));
      if (steps) [found, grew] = [{ unfolding, steps }, true];
      else infinite.add(`${closed}`);
    }
  }
  return found;
}
