import { Value } from "../../numbers/value";
import type { Affine } from "../../solver/lp/affine";
import type { Case, ProgrammeData } from "./programme";

type Span = readonly [low: number, high: number];

const extremum = (op: Case["op"], values: readonly number[]) => values.reduce((a, b) => Math[op](a, b));

/** A value for each variable, with the inputs at their least, and the others by their first case. */
export function centreOf({ variables }: ProgrammeData): Value[] {
  const centre: Value[] = [];
  for (const variable of variables) {
    if ("cases" in variable) {
      const [{ op, parts }] = variable.cases;
      centre.push(parts.map((part) => part.at(centre)).reduce((a, b) => a[op](b)));
    } else {
      const [least, most] = variable.allowed;
      const fallback = (variable.previous.isFinite ? variable.previous : Value.ZERO).min(most);
      centre.push(least.isFinite ? least : fallback);
    }
  }
  return centre;
}

/**
 * The part of a programme's space that one mixed-integer solve looks at. Every variable is measured from `centre`,
 * so the doubles stay small however late the times are, and has bounds from which tight big constants follow.
 */
export class Window {
  /** By variable, as distances from the centre. */
  readonly spans: Span[] = [];
  /** Of the widest span. */
  readonly width: number;
  /** Whether an input may go further than the window does. */
  readonly isCut: boolean = false;

  constructor(
    { variables }: ProgrammeData,
    readonly centre: readonly Value[],
    /** How far an input goes from the centre at most. */
    reach: number,
  ) {
    for (const [index, variable] of variables.entries()) {
      if ("cases" in variable) {
        this.spans.push(this.#spanOfCases(variable.cases, centre[index]));
        continue;
      }
      const [low, high] = variable.allowed.map((end) => end.minus(centre[index]).toNumber());
      this.spans.push([Math.max(low, -reach), Math.min(high, reach)]);
      this.isCut ||= low < -reach || high > reach;
    }
    this.width = this.spans.reduce((widest, [low, high]) => Math.max(widest, high - low), 0);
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
