import { Value } from "../../algebra/value";
import type { Affine } from "./affine";
import type { Case, Programme } from "./programme";

type Span = readonly [low: number, high: number];

const extremum = (op: Case["op"], values: readonly number[]) => values.reduce((a, b) => Math[op](a, b));

/** A value for each variable, with the inputs as in `guess` or else at their least, and the others by their first case. */
export function centreOf({ variables }: Programme, guess?: readonly Value[]): Value[] {
  const centre: Value[] = [];
  for (const [index, variable] of variables.entries()) {
    if ("cases" in variable) {
      const [{ op, parts }] = variable.cases;
      centre.push(parts.map((part) => part.at(centre)).reduce((a, b) => a[op](b)));
    } else {
      const [least, most] = variable.allowed;
      const fallback = (variable.previous.isFinite ? variable.previous : Value.ZERO).min(most);
      centre.push(guess?.[index] ?? (least.isFinite ? least : fallback));
    }
  }
  return centre;
}

/** How far the rows are from being tight at `centre`, and what the moves cost: ascending, without zeros. */
export function distancesAt({ rows, switchCosts }: Programme, centre: readonly Value[]): number[] {
  const values = [...rows.map(({ sum }) => sum.at(centre)), ...switchCosts.values()];
  const distances = values.filter(({ sign }) => sign !== 0).map((value) => Math.abs(value.toNumber()));
  return distances.length > 0 ? distances.sort((a, b) => a - b) : [1];
}

/**
 * The part of a programme's space that one mixed-integer solve looks at. Every variable is measured from `centre`,
 * so the doubles stay small however late the times are, and has bounds from which tight big constants follow.
 */
export class Window {
  /** By variable, as distances from the centre. */
  readonly spans: Span[] = [];
  /** Of the widest input. */
  readonly width: number = 0;

  /** Inputs go at most `reach` from the centre; with `openOnly`, that limits only the sides that have no bound. */
  constructor(
    { variables }: Programme,
    readonly centre: readonly Value[],
    reach: number,
    openOnly: boolean,
  ) {
    for (const [index, variable] of variables.entries()) {
      if ("cases" in variable) {
        this.spans.push(this.#spanOfCases(variable.cases, centre[index]));
        continue;
      }
      const [low, high] = variable.allowed.map((end) => {
        const distance = end.minus(centre[index]).toNumber();
        return openOnly && end.isFinite ? distance : Math.min(Math.max(distance, -reach), reach);
      });
      this.spans.push([low, high]);
      this.width = Math.max(this.width, high - low);
    }
  }

  /** How far `sum` can be from its value at the centre. */
  spanOf(sum: Affine): Span {
    let [low, high] = [0, 0];
    for (const [variable, factor] of sum.terms) {
      const ends = this.spans[variable].map((end) => end * factor.toNumber());
      low += Math.min(ends[0], ends[1]);
      high += Math.max(ends[0], ends[1]);
    }
    return [low, high];
  }

  #spanOfCases(cases: readonly Case[], centre: Value): Span {
    const end = (side: 0 | 1) =>
      cases.map(({ op, parts }) => {
        const ends = parts.map((part) => part.at(this.centre).minus(centre).toNumber() + this.spanOf(part)[side]);
        return extremum(op, ends);
      });
    return [extremum("min", end(0)), extremum("max", end(1))];
  }
}
