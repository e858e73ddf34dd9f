import { Value } from "../numbers/value";
import { whyNotConvex } from "../performance/sweep/convexity";
import { middleOf, type Piece, piecesOf, stretchesAtMost } from "../performance/sweep/pieces";
import { LimitError, OptionError, option } from "../util/errors";
import { grouped } from "../util/limits";
import { cached } from "../util/lists";
import { withoutIndices } from "../util/names";
import { counted, listed, quoted, suggestion } from "../util/text";
import type { AnalyzeOptions } from "./analyze";
import { ANALYZE_CHECKS } from "./analyze/request";
import { Call, type CommonOptions, refusePlanning } from "./call";
import { listOf, type Numeric, numericText } from "./checks";
import { constantOf } from "./constant";
import type { ModelArgument, ModelInput, Opened } from "./model";
import { plain, withFractions } from "./result";
import { evaluateRange, parseRanges, type Range, type SweepRanges, valuesOf } from "./sweep/ranges";
import type { Sweep, SweepPiece, SweepPoint, SweepValue } from "./sweep/result";
import { Variants } from "./sweep/variants";

export type { Sweep, SweepPiece, SweepPoint, SweepRanges, SweepValue };

export interface SweepOptions extends CommonOptions, Pick<AnalyzeOptions, "input" | "over" | "effort"> {
  /** Gives points this far apart: one distance for all ranges, or one for each. */
  readonly step?: Numeric | readonly Numeric[];
  /** Adds the values at which the worst cycle time is at most this. */
  readonly atMost?: Numeric;
}

export interface SweepReport {
  readonly sweep: Sweep<Value>;
  readonly name?: string;
  /** What sets a finite cycle time where nothing is `critical`. */
  readonly otherwise: string;
  /** What the cycle times are counted per. */
  readonly per: "step" | "reward";
}

const { input, over, effort, atMost } = ANALYZE_CHECKS;
const OPTIONS = { input, over, effort, atMost, step: listOf(numericText) };
type SweepCall = Call<typeof OPTIONS>;

function checkNames({ options }: SweepCall, { model, channels }: Opened, names: readonly string[]): void {
  const [key, others] = channels ? ["buffer", options.buffer] : ["set", options.set];
  const meant = (name: string) => (channels ? name : withoutIndices(name));
  const known = channels ?? model.parameters.map(({ name }) => name);
  for (const [i, name] of names.entries()) {
    if (!known.includes(meant(name))) {
      const [noun, isList] = [channels ? "channel" : "parameter", model.parameters.some(({ list }) => list === name)];
      if (isList) throw new OptionError(`${quoted(name)} is a list`, `sweep one entry, such as ${name}[1]`);
      throw new OptionError(`there is no ${noun} ${quoted(name)}`, suggestion(name, known, `${noun}s`));
    }
    if (names.slice(0, i).some((other) => meant(other) === meant(name)))
      throw new OptionError(`${quoted(name)} is swept twice`);
    if ([...(others?.keys() ?? [])].some((other) => meant(other) === meant(name))) {
      throw new OptionError(`${quoted(name)} is swept, so ${option(key)} cannot give it a value`);
    }
  }
}

function stepsOf({ options: { step = [] } }: SweepCall, { model }: Opened, ranges: number): Value[] {
  if (step.length > ranges)
    throw new OptionError(`${option("step")} gives ${step.length} steps for ${counted(ranges, "range")}`);
  return step.map((text) => {
    const value = constantOf(option("step"), text, model);
    if (value.isFinite && value.sign > 0) return value;
    throw new OptionError(`${option("step")} must be finite and above 0, not ${value}`);
  });
}

/** Its message is a clause that says why a sweep has no exact pieces. */
class NoPieces extends Error {}

function* exactPieces(variants: Variants, { name, low, high }: Range): Generator<SweepPiece<Value>> {
  const inside = variants.open([middleOf(low, high)]);
  const obstacle = inside ? whyNotConvex(inside.model, withoutIndices(name)) : "the model deadlocks within the range";
  if (obstacle) throw new NoPieces(obstacle);
  const known = new Map<string, Value>();
  const worstAt = (x: Value) =>
    cached(known, x.toFraction(), () => {
      const worst = variants.worst([x]);
      if (worst?.lower.equals(worst.upper)) return worst.upper;
      throw new NoPieces(`${worst ? "the bounds do not meet" : "the model deadlocks"} at ${variants.placeOf([x])}`);
    });
  const [first, last] = [worstAt(low), worstAt(high)];
  const isFlat = low.equals(high) || !first.isFinite || !last.isFinite;
  if (isFlat && !first.equals(last)) throw new NoPieces("the cycle time is infinite at one end");
  const pieces: Iterable<Piece> = isFlat
    ? [{ from: low, to: high, slope: Value.ZERO, offset: first }]
    : piecesOf(worstAt, low, high);
  for (const piece of pieces) {
    yield { ...piece, critical: variants.worst([middleOf(piece.from, piece.to)], true)?.critical ?? [] };
  }
}

function* pointsOf(
  call: SweepCall,
  variants: Variants,
  [first, second]: readonly Value[][],
): Generator<SweepPoint<Value>> {
  const places = second ? first.flatMap((a) => second.map((b) => [a, b])) : first.map((a) => [a]);
  const odd =
    variants.base.channels && places.find((values) => values.some((value) => !value.isInteger || value.sign < 0));
  if (odd) throw new OptionError(`at ${variants.placeOf(odd)}: a capacity must be a whole number of at least 0`);
  const deadlocks: string[] = [];
  for (const [i, values] of places.entries()) {
    variants.budget.task = `sweeping point ${grouped(i + 1)} of ${grouped(places.length)}`;
    const worst = variants.worst(values);
    if (!worst) deadlocks.push(variants.placeOf(values));
    yield { value: second ? values : values[0], lower: worst?.lower ?? Value.TOP, upper: worst?.upper ?? Value.TOP };
  }
  if (deadlocks.length > 0) call.note(`the model deadlocks at ${listed(deadlocks, 3)}, which counts as ⊤`);
}

/** All of `items`, or those that came before a limit. */
function untilLimit<T>(call: SweepCall, items: Iterable<T>): [found: T[], complete: boolean] {
  const found: T[] = [];
  try {
    for (const item of items) found.push(item);
    return [found, true];
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    call.warn(error.message, error.hint);
    return [found, false];
  }
}

/** A stretch does not go on from one row of a grid into the next. */
function pointsAtMost(points: readonly SweepPoint<Value>[], limit: Value, rowLength: number): Partial<Sweep<Value>> {
  const meets = points.map(({ upper }) => upper.compare(limit) <= 0);
  const allowed: [SweepValue<Value>, SweepValue<Value>][] = [];
  for (const [i, { value }] of points.entries()) {
    if (meets[i] && meets[i - 1] && i % rowLength > 0) allowed[allowed.length - 1][1] = value;
    else if (meets[i]) allowed.push([value, value]);
  }
  const undecided = points.filter(({ lower }, i) => !meets[i] && lower.compare(limit) <= 0).length;
  return { limit, allowed, undecided: undecided || undefined };
}

function sweepOf(call: SweepCall, variants: Variants, ranges: readonly Range[], steps: readonly Value[]): Sweep<Value> {
  const { names: parameters, base } = variants;
  const limit =
    call.options.atMost === undefined ? undefined : constantOf(option("atMost"), call.options.atMost, base.model);
  const [{ name, low }] = ranges;
  const countsSteps = base.model.parameters.some((each) => each.name === withoutIndices(name) && each.countsSteps);
  if (ranges.length === 1 && steps.length === 0 && !base.channels && !countsSteps) {
    try {
      variants.budget.task = `sweeping ${quoted(name)} from ${low}`;
      const [pieces, complete] = untilLimit(call, exactPieces(variants, ranges[0]));
      return { parameters, pieces, limit, allowed: limit && stretchesAtMost(pieces, limit), complete };
    } catch (error) {
      if (!(error instanceof NoPieces)) throw error;
      call.note(`only whole values are analysed, since ${error.message}`, `${option("step")} gives others`);
    }
  }
  const axes = valuesOf(ranges, steps);
  const [points, complete] = untilLimit(call, pointsOf(call, variants, axes));
  return { parameters, points, ...(limit && pointsAtMost(points, limit, axes[axes.length - 1].length)), complete };
}

export function exactSweep(given: ModelArgument, ranges: SweepRanges, options?: SweepOptions): SweepReport {
  const call = new Call(options, OPTIONS);
  const written = parseRanges(ranges);
  const [opened] = call.open(given);
  const { model } = opened;
  refusePlanning(model, "sweep");
  const names = written.map(({ name }) => name);
  checkNames(call, opened, names);
  const { input, over, effort, maxStates } = call.options;
  const variants = new Variants(
    opened,
    names,
    { input: input && Object.fromEntries(input), over, effort, maxStates },
    call.budget(),
  );
  const found = sweepOf(
    call,
    variants,
    written.map((range) => evaluateRange(range, model)),
    stepsOf(call, opened, names.length),
  );
  return {
    sweep: withFractions(found),
    name: model.name,
    otherwise: opened.hasTimetable ? "the timetable" : "",
    per: model.rewards ? "reward" : "step",
  };
}

/** Gives the worst cycle time as a function of one parameter, or of two. */
export const sweep = async (model: ModelInput, ranges: SweepRanges, options?: SweepOptions): Promise<Sweep> =>
  plain(exactSweep(model, ranges, options).sweep) as Sweep;
