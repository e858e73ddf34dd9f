import { Value } from "../../numbers/value";
import { Affine } from "../../solver/lp/affine";
import { cached, range } from "../../util/lists";
import type { Interval } from "../bounds";
import { gridOf } from "./scale";

/** The position of a 0-1 variable. */
export type Switch = number;

/** The switch that is always on. */
export const ON: Switch = 0;

/** While `within` is on, exactly one of these switches is; otherwise none is. */
export interface Alternatives {
  readonly switches: readonly Switch[];
  readonly within: Switch;
  /** For the moves of a step, as opposed to the branches of a minimum or of an `or`. */
  readonly areMoves: boolean;
}

/** `sum` ≤ 0 while `when` is on. */
export interface Row {
  readonly sum: Affine;
  readonly when: Switch;
  /** The variable that this row ties to its case, if that is its purpose. */
  readonly defines?: number;
}

/** Σ `left` ≤ Σ `right`, or =, over switches. */
export interface Implication {
  readonly left: readonly Switch[];
  readonly right: readonly Switch[];
  readonly equal?: boolean;
}

/** While `when` is on, a variable is the maximum or minimum of `parts`. */
export interface Case {
  readonly when: Switch;
  readonly op: "max" | "min";
  readonly parts: readonly Affine[];
}

/** An input that the plan sets, or a quantity that earlier variables define. */
export type Variable = { readonly allowed: Interval; readonly previous: Value } | { readonly cases: readonly Case[] };

/**
 * A plan as an optimisation problem with exact numbers: linear rows that switches turn on and off. There is no big
 * constant in it; `mixed.ts` derives those. A defined variable is bounded only from the side that its uses need,
 * so maxima that should be small cost no switches, and a max-plus linear plant gives a plain linear programme.
 */
export class Programme {
  readonly variables: Variable[] = [];
  /** By switch. One that has no alternatives is an indicator, which need not be declared whole. */
  readonly alternatives: (Alternatives | undefined)[] = [{ switches: [ON], within: ON, areMoves: true }];
  readonly implications: Implication[] = [];
  /** The rows that the model asks for. */
  readonly conditions: Row[] = [];
  /** Those, and the rows that tie defined variables to their cases. Complete after `close`. */
  readonly rows: Row[] = [];
  readonly switchCosts = new Map<Switch, Value>();
  objective = Affine.ZERO;
  /** A margin that keeps each plan which the strict comparisons allow, unless variables are scaled. ⊤ if there are none. */
  safeMargin = Value.TOP;
  readonly #strict: Row[] = [];
  /** Variable × 2, plus 1 for the side from above. */
  readonly #bounded = new Set<number>();
  #closedRows = 0;

  /** Strict comparisons are met by at least `margin`. */
  constructor(readonly margin: Value) {}

  add(variable: Variable): Affine {
    return Affine.variable(this.variables.push(variable) - 1);
  }

  /** `count` switches of which exactly one is on while `within` is. */
  choose(count: number, within: Switch, areMoves = false): readonly Switch[] {
    if (count === 1) return [within];
    const group = { switches: range(count).map((i) => this.alternatives.length + i), within, areMoves };
    for (const _ of group.switches) this.alternatives.push(group);
    this.implications.push({ left: group.switches, right: [within], equal: true });
    return group.switches;
  }

  indicator(): Switch {
    return this.alternatives.push(undefined) - 1;
  }

  /** Asks for `sum` ≤ 0, or < 0, while `when` is on. */
  require(sum: Affine, when: Switch, strict = false): void {
    (strict ? this.#strict : this.conditions).push({ sum, when });
    if (!strict) this.rows.push({ sum, when });
  }

  addCost(when: Switch, cost: Value): void {
    this.switchCosts.set(when, cost.plus(this.switchCosts.get(when) ?? Value.ZERO));
  }

  /** Turns strict comparisons into rows, and adds the rows that the objective and the other rows rely on. */
  close(): void {
    if (this.#strict.length > 0) this.safeMargin = this.#safeMargin();
    for (const { sum, when } of this.#strict.splice(0)) this.require(sum.shifted(this.margin), when);
    this.#bound({ sum: this.objective, when: ON });
    while (this.#closedRows < this.rows.length) this.#bound(this.rows[this.#closedRows++]);
  }

  /** A circuit of rows that has any room has a whole step of the grid, which its strict rows must share. */
  #safeMargin(): Value {
    const parts = this.variables.flatMap((v) => ("cases" in v ? v.cases.flatMap(({ parts }) => parts) : []));
    const sums = [...parts, ...[...this.conditions, ...this.#strict].map(({ sum }) => sum)];
    const grid = gridOf(sums.map(({ constant }) => constant));
    return grid.sign === 0 ? this.margin : grid.dividedBy(Value.of(this.#strict.length + 1));
  }

  /** Keeps each defined variable of `sum` from making it smaller than it truly is. */
  #bound({ sum, defines }: Row): void {
    for (const [index, factor] of sum.terms) {
      const [variable, fromBelow] = [this.variables[index], factor.sign > 0];
      const side = 2 * index + Number(!fromBelow);
      if (!("cases" in variable) || this.#bounded.has(side) || index === defines) continue;
      this.#bounded.add(side);
      const own = Affine.variable(index);
      for (const { when, op, parts } of variable.cases) {
        const whens = (op === "max") === fromBelow ? parts.map(() => when) : this.choose(parts.length, when);
        for (const [i, part] of parts.entries()) {
          this.rows.push({ sum: fromBelow ? part.minus(own) : own.minus(part), when: whens[i], defines: index });
        }
      }
    }
  }
}

/** What a solver needs of a closed programme. */
export type ProgrammeData = Pick<
  Programme,
  "variables" | "rows" | "alternatives" | "implications" | "objective" | "switchCosts"
>;

/** The rows that differ only in their constant and in which of some alternatives turns them on. */
export function siblingRows(programme: ProgrammeData): Row[][] {
  const groups = new Map<Alternatives | undefined, Map<string, Row[]>>();
  for (const row of programme.rows) {
    const byKey = cached(groups, programme.alternatives[row.when], () => new Map<string, Row[]>());
    cached(byKey, row.sum.key, (): Row[] => []).push(row);
  }
  return [...groups.values()].flatMap((byKey) => [...byKey.values()]);
}
