/** The ranges of a sweep, such as `tau=0..10`, and the values in them. */
import type { Model } from "../../model/model";
import { Value } from "../../numbers/value";
import { OptionError, option } from "../../util/errors";
import { grouped, LIMITS } from "../../util/limits";
import { range } from "../../util/lists";
import { quoted } from "../../util/text";
import { type Numeric, numericText } from "../checks";
import { constantOf } from "../constant";

/** A text such as "tau=0..10", a list of two such, or an object such as `{ tau: [0, 10] }`. */
export type SweepRanges =
  string | readonly string[] | Readonly<Record<string, string | readonly [low: Numeric, high: Numeric]>>;

export interface Range<End = Value> {
  readonly name: string;
  readonly low: End;
  readonly high: End;
}

const FORM = "write NAME=LOW..HIGH, as in tau=0..10";

function parseRange(given: unknown): Range<string> {
  const [, name, low, high] =
    /^\s*([^=]+?)\s*=\s*(.+?)\.\.([^.].*)$/s.exec(typeof given === "string" ? given : "") ?? [];
  if (!name) throw new OptionError(`${quoted(String(given))} is not a range`, FORM);
  return { name, low, high };
}

export function parseRanges(given: unknown): Range<string>[] {
  const fromEntry = ([name, ends]: [string, unknown]): Range<string> => {
    if (!Array.isArray(ends) || ends.length !== 2) return parseRange(`${name}=${ends}`);
    return { name, low: numericText(ends[0], name), high: numericText(ends[1], name) };
  };
  const isRecord = typeof given === "object" && given !== null && !Array.isArray(given);
  const ranges = isRecord ? Object.entries(given).map(fromEntry) : [given ?? []].flat().map(parseRange);
  if (ranges.length === 1 || ranges.length === 2) return ranges;
  throw new OptionError(`a sweep takes one range or two, and got ${ranges.length}`, FORM);
}

/** The ends may use the parameters of `model`. */
export function evaluateRange({ name, low, high }: Range<string>, model: Model): Range {
  const place = `the range of ${quoted(name)}`;
  const [from, to] = [low, high].map((end) => constantOf(place, end, model));
  if (!from.isFinite || !to.isFinite) throw new OptionError(`${place} must have finite ends`);
  if (from.compare(to) > 0)
    throw new OptionError(`${place} goes down, from ${from} to ${to}`, "put the lower end first");
  return { name, low: from, high: to };
}

function ceiling({ num, den }: Value): Value {
  return Value.of((num > 0n ? num + den - 1n : num) / den);
}

/** For each range: its whole values, or those from its lower end on by its `step`. */
export function valuesOf(ranges: readonly Range[], steps: readonly Value[]): Value[][] {
  const axes = ranges.map(({ name, low, high }, i) => {
    const step: Value | undefined = steps[i] ?? steps[0];
    const first = step || low.equals(high) ? low : ceiling(low);
    const { num, den } = high.minus(first).dividedBy(step ?? Value.ONE);
    if (num < 0n) throw new OptionError(`the range of ${quoted(name)} holds no whole value`, `give ${option("step")}`);
    return { first, step: step ?? Value.ONE, count: Number(num / den) + 1 };
  });
  if (axes.reduce((product, { count }) => product * count, 1) > LIMITS.sweepPoints) {
    throw new OptionError(
      `a sweep is limited to ${grouped(LIMITS.sweepPoints)} points`,
      `give a larger ${option("step")}`,
    );
  }
  return axes.map(({ first, step, count }) => range(count).map((i) => first.plus(step.times(Value.of(i)))));
}
