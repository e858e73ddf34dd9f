/** What the reading options `timetable` and `period` do to a model of any format. */

import { parseExpression } from "../../expression/parse";
import { evaluateConstant } from "../../expression/term";
import { referencesOf } from "../../expression/walk";
import type { Constant } from "../../model/constants";
import { isSystem, type Parameter, type Timetable } from "../../model/model";
import { timetabledOf } from "../../model/timetable";
import type { Value } from "../../numbers/value";
import { withTimetable } from "../../transform/flatten/timetable";
import type { Diagnostic } from "../../util/diagnostic";
import { OptionError, option, UserError } from "../../util/errors";
import { quoted } from "../../util/text";
import { readTimes } from "../csv/timetable";
import type { Loaded, ReadOptions } from "../reader";

export const TASKS_AND_TIMETABLE = [
  "a system with tasks cannot have a timetable",
  "give the tasks a ready time, or write them out with convert",
] as const;

/** The period that `text` gives. It may use the `parameters`. */
export function periodOf(text: string, parameters: readonly Parameter[] = []): Constant {
  let period: Constant;
  try {
    const expr = parseExpression(text);
    const value = evaluateConstant(expr, new Map(parameters.map(({ name, value }) => [name, value])));
    period = referencesOf(expr).length > 0 ? { value, formula: expr } : { value };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new OptionError(`${option("period")}: ${quoted(text)} is not a constant: ${error.message}`, error.hint);
  }
  if (period.value.isFinite && period.value.sign > 0) return period;
  throw new OptionError(`${option("period")} must be finite and above 0, not ${period.value}`);
}

/** The timetable of `events` that the options give, with the file's `own` for what they leave out. */
export function timetableFor(
  { timetable: sheet, period: text, round }: ReadOptions,
  events: readonly string[],
  parameters: readonly Parameter[] = [],
  own: Partial<Timetable> = {},
): { readonly timetable: Timetable; readonly notes: readonly Diagnostic[] } | undefined {
  const { times = own.times, notes = [] } = sheet ? readTimes(sheet, events, round) : {};
  if (!times) return undefined;
  const period = text === undefined ? own.period : periodOf(text, parameters);
  if (!period) throw new OptionError(`${option("timetable")} needs a period`, `add ${option("period", "T")}`);
  return { timetable: { period, times }, notes };
}

/** The fewest tokens with which an arc of this `time` fits between two scheduled times. */
export function tokensThatFit(time: Value, from: Value, to: Value, period: Value): number {
  if (!time.isFinite) return 1;
  const { num, den } = time.plus(from).minus(to).dividedBy(period);
  return num <= 0n ? 0 : Number((num + den - 1n) / den);
}

/** `loaded` under the timetable that the options give, unless its reader has seen to that. */
export function retimed(loaded: Loaded, options: ReadOptions): Loaded {
  if (loaded.followsTimetable || (!options.timetable && options.period === undefined)) return loaded;
  const { network = loaded.model, timetable: own } = timetabledOf(loaded.model) ?? {};
  if (!own && !options.timetable) return loaded;
  if (!isSystem(network)) {
    const hint = network.kind === "mpa" ? "translate mpa2smpl makes one" : undefined;
    throw new UserError(`${option("timetable")} needs a system, and this is an ${network.kind}`, hint);
  }
  if (network.plant) throw new UserError(...TASKS_AND_TIMETABLE);
  const found = timetableFor(options, network.states, network.parameters, own);
  if (!found) return loaded;
  return { model: withTimetable(network, found.timetable), diagnostics: [...loaded.diagnostics, ...found.notes] };
}
