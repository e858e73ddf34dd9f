import { periodOf } from "../formats/common/timetable";
import type { Model, Timetable } from "../model/model";
import { timetabledOf } from "../model/timetable";
import { spell } from "../numbers/spelling";
import { Value } from "../numbers/value";
import { EventNetwork } from "../performance/slack/network";
import type { SharedMatrix } from "../performance/slack/recovery";
import type { EventArc } from "../performance/slack/repetition";
import { slackFiguresOf, slowestLeftOut } from "../performance/slack/slack";
import { repetitionOf } from "../performance/slack/steps";
import { OptionError, option, UserError } from "../util/errors";
import { grouped, LIMITS } from "../util/limits";
import { range } from "../util/lists";
import { counted, quoted } from "../util/text";
import { parseWord } from "../util/word";
import { ANALYZE_CHECKS } from "./analyze/request";
import { Call, type CommonOptions } from "./call";
import { flag } from "./checks";
import { checkOverrides, type ModelArgument, type ModelInput, open, readingOf } from "./model";
import { exactText, losesDigits, plain, type Quantity, quantityOf, type WithFractions, withFractions } from "./result";

export type { SharedMatrix };

export interface SlackOptions extends CommonOptions {
  /** The word that is repeated, if the model has several letters: a list of them, or a text such as "ab". */
  readonly cycle?: string | readonly string[];
  /** Adds the recovery times of the timetable. */
  readonly recovery?: boolean;
  /** Counts a circuit even if nothing finite reaches it, or if it reaches no output. */
  readonly allCircuits?: boolean;
}

/** `to` comes at least `weight` after what `from` was `lag` steps before. */
export interface SlackArc<N = Quantity> extends WithFractions {
  readonly from: string;
  readonly to: string;
  readonly weight: N;
  readonly lag: number;
  readonly label?: string;
  /** What it belongs to, in a model that has several. */
  readonly mode?: string;
  readonly letter?: string;
  /** The most that this arc alone can grow, with the cycle time still at most the period. */
  readonly slack: N;
  /** For a critical arc: the cycle time once it is gone. */
  readonly without?: N;
  /** Between two events of the timetable: the scheduled time less the weight. */
  readonly buffer?: N;
}

export interface Slack<N = Quantity> extends WithFractions {
  /** That of the network, when no timetable holds it back. */
  readonly cycleTime: N;
  readonly period: N;
  readonly margin: N;
  /** The most that can be added to every arc at once. */
  readonly marginPerArc: N;
  /** The events, in the order of the rows and columns of `recovery`. */
  readonly states: readonly string[];
  /** In the model's order. */
  readonly arcs: readonly SlackArc<N>[];
  /** Row i, column j: the largest delay of event j that never delays event i; null if the timetable does not say. */
  readonly recovery?: readonly (readonly (N | null)[])[];
}

/** The result, with its millions of recovery times kept compact. */
export interface SlackReport {
  readonly slack: Omit<Slack<Value>, "recovery">;
  readonly recovery?: SharedMatrix;
  /** For each of the matrix's `values`, if one of them needs its exact text. */
  readonly recoveryTexts?: readonly (string | null)[];
  readonly name?: string;
}

const OPTIONS = { cycle: ANALYZE_CHECKS.cycle, recovery: flag, allCircuits: flag };

function wordOf({ alphabet }: Model, cycle: string | undefined): number[] {
  if (cycle === undefined && alphabet.length === 1) return [0];
  const word = cycle === undefined ? [] : [...parseWord(cycle, alphabet)];
  if (word.length > 0) return word;
  if (cycle !== undefined) throw new OptionError(`${option("cycle")} needs at least one letter`);
  throw new OptionError(
    `the model has ${counted(alphabet.length, "letter")}`,
    `give the word to repeat with ${option("cycle", "W")}`,
  );
}

function bufferOf({ from, to, lag, weight }: EventArc, { times, period }: Timetable): Value | undefined {
  const [start, end] = [times.get(from), times.get(to)];
  return (
    start &&
    end?.value
      .minus(start.value)
      .plus(period.value.times(Value.of(lag)))
      .minus(weight)
  );
}

function checkRecovery({ states }: Model, timetable: Timetable | undefined): void {
  if (!timetable) {
    throw new OptionError(
      `${option("recovery")} needs a timetable`,
      `give ${option("timetable", "FILE")} and ${option("period", "T")}`,
    );
  }
  if (states.length <= LIMITS.recoveryEvents) return;
  throw new UserError(`${option("recovery")} is limited to ${grouped(LIMITS.recoveryEvents)} events`);
}

export function exactSlack(given: ModelArgument, options?: SlackOptions): SlackReport {
  const call = new Call(options, OPTIONS);
  const opened = open(given, readingOf(call.options, 0, 1), call.options);
  // Here a period has a use even without a timetable.
  checkOverrides({ ...call.options, period: undefined }, [opened]);
  const { network: model = opened.model, timetable } = timetabledOf(opened.model) ?? {};
  const stated = opened.reading.period;
  const period = (timetable?.period ?? (stated === undefined ? undefined : periodOf(stated, model.parameters)))?.value;
  if (call.options.recovery) checkRecovery(model, timetable);
  const [word, budget] = [wordOf(model, call.options.cycle), call.budget()];
  const repetition = repetitionOf(model, word, budget);
  const { events: states } = repetition;
  const counts = call.options.allCircuits
    ? { started: states.map(() => true), counted: range(states.length) }
    : { counted: [...repetition.counted, ...(timetable?.times.keys() ?? [])] };
  const network = new EventNetwork({ ...repetition, ...counts }, word.length, budget);
  const found = slackFiguresOf(network, { period, recovery: call.options.recovery ? timetable : undefined }, budget);
  const arcs = network.arcs.map(
    (arc, i): SlackArc<Value> => ({
      ...arc,
      from: states[arc.from],
      to: states[arc.to],
      slack: found.slack[i],
      without: found.without.get(i),
      buffer: timetable && bufferOf(arc, timetable),
    }),
  );
  const { cycleTime, marginPerArc, recovery } = found;
  const tooShort = arcs.filter(({ buffer }) => buffer && buffer.sign < 0);
  if (model.rewards) call.note("these figures count per step, and not per reward");
  const leftOut = slowestLeftOut(network, budget);
  if (leftOut) {
    call[leftOut.cycleTime.compare(found.period) > 0 ? "warn" : "note"](
      `circuits that nothing finite reaches, or that reach no output, do not count; the slowest passes ${quoted(leftOut.event)} and takes ${spell(leftOut.cycleTime)} per step`,
      `${option("allCircuits")} counts them`,
    );
  }
  if (tooShort.length > 0) {
    const [{ from, to }] = tooShort;
    call.warn(`the timetable allows too little time for ${counted(tooShort.length, "arc")}, such as ${from} → ${to}`);
  }
  if (call.options.recovery && !recovery) {
    call.warn(`there are no recovery times, since the network cannot keep the period of ${spell(found.period)}`);
  }
  const margin = found.period.equals(cycleTime) ? Value.ZERO : found.period.minus(cycleTime);
  const slack = withFractions({ cycleTime, period: found.period, margin, marginPerArc, states, arcs });
  const isLossy = recovery?.values.some((value) => value && losesDigits(value));
  const recoveryTexts = isLossy ? recovery?.values.map((value) => value && exactText(value)) : undefined;
  return { slack, recovery, recoveryTexts, name: model.name };
}

const rowsOf = <T>({ size, cells }: SharedMatrix, entries: readonly T[]): T[][] =>
  range(size).map((row) => Array.from(cells.subarray(row * size, (row + 1) * size), (cell) => entries[cell]));

/** Finds how much each arc of a linear model may grow, and what delays a timetable absorbs. */
export async function slack(model: ModelInput, options?: SlackOptions): Promise<Slack> {
  const { slack: exact, recovery, recoveryTexts } = exactSlack(model, options);
  const result = plain(exact) as Slack;
  if (!recovery) return result;
  const texts = recoveryTexts && { fractions: { ...result.fractions, recovery: rowsOf(recovery, recoveryTexts) } };
  return {
    ...result,
    recovery: rowsOf(
      recovery,
      recovery.values.map((value) => value && quantityOf(value)),
    ),
    ...texts,
  };
}
