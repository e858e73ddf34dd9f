import type { Column, Constraint, Problem } from "../../solver/lp/highs";
import { factorsOf } from "../../solver/lp/vertex";
import {
  type Alternatives,
  type Implication,
  ON,
  type ProgrammeData,
  type Row,
  type Switch,
  siblingRows,
} from "./programme";
import type { Window } from "./window";

/** Allows for rounding in the bounds of a window, relative to their size. */
const SLACK = 1e-9;

/** A programme within a window as a mixed-integer problem: the variables in `unit`s, and then the switches. */
export class MixedProblem implements Problem {
  readonly columns: Column[];
  readonly constraints: Constraint[] = [];

  constructor(
    readonly programme: ProgrammeData,
    readonly window: Window,
    readonly unit: number,
  ) {
    const costs = factorsOf(programme.objective);
    const variables = window.spans.map(([low, high], i) => ({
      cost: costs.get(i) ?? 0,
      low: low / unit,
      high: high / unit,
    }));
    const switches = programme.alternatives.map((group, s) => {
      const cost = (programme.switchCosts.get(s)?.toNumber() ?? 0) / unit;
      return { cost, low: Number(s === ON), high: 1, whole: group !== undefined };
    });
    this.columns = [...variables, ...switches];
    for (const rows of siblingRows(programme)) this.#addSiblings(rows);
    for (const implication of programme.implications) this.#addImplication(implication);
  }

  /** The alternatives that a solution chose, rounded. */
  chosen(values: Float64Array): Set<Switch> {
    const { alternatives } = this.programme;
    return new Set([...alternatives.keys()].filter((s) => alternatives[s] && values[this.#column(s)] > 0.5));
  }

  /** Rules out that all of `switches` are on together. */
  exclude(switches: ReadonlySet<Switch>): void {
    const factors = new Map([...switches].map((s) => [this.#column(s), 1]));
    this.constraints.push({ factors, low: -Infinity, high: switches.size - 1 });
  }

  #column(s: Switch): number {
    return this.programme.variables.length + s;
  }

  /**
   * One constraint for all of `rows`: their common sum is at most a ceiling, which the switch that is on lowers.
   * Only where some alternative has no such row is the ceiling the most that the window allows.
   */
  #addSiblings(rows: readonly Row[]): void {
    const { window, unit } = this;
    const [low, high] = window.spanOf(rows[0].sum);
    const limits = new Map<Switch, number>();
    for (const { sum, when } of rows) {
      limits.set(when, Math.min(limits.get(when) ?? high, -sum.at(window.centre).toNumber()));
    }
    const { switches, within } = this.programme.alternatives[rows[0].when] as Alternatives;
    const complete = within === ON && limits.size === switches.length;
    const ceiling = complete ? [...limits.values()].reduce((a, b) => Math.max(a, b), low) : high;
    const factors = factorsOf(rows[0].sum);
    for (const [when, limit] of limits) {
      if (limit < low - SLACK * (unit + Math.abs(low))) this.columns[this.#column(when)].high = 0;
      else factors.set(this.#column(when), (ceiling - limit) / unit);
    }
    if ([...limits.values()].some((limit) => limit < high))
      this.constraints.push({ factors, low: -Infinity, high: ceiling / unit });
  }

  #addImplication({ left, right, equal }: Implication): void {
    const factors = new Map(left.map((s) => [this.#column(s), 1]));
    for (const s of right) factors.set(this.#column(s), (factors.get(this.#column(s)) ?? 0) - 1);
    this.constraints.push({ factors, low: equal ? 0 : -Infinity, high: 0 });
  }
}
