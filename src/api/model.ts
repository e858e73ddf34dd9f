/** How a model gets into the library: as a file's content, as a plain object, or loaded once for many calls. */

import { channelNamesOf } from "../dataflow/registry";
import { readModel } from "../formats/read";
import { FORMAT_NAMES, type FormatName } from "../formats/registry";
import { isSystem, type Kind, type Model, type System } from "../model/model";
import { overridableNames } from "../model/parameters";
import { timetabledOf } from "../model/timetable";
import { located } from "../util/diagnostic";
import { type Message, OptionError, option } from "../util/errors";
import { LIMITS } from "../util/limits";
import { withoutIndices } from "../util/names";
import { Source } from "../util/source";
import { quoted, suggestion } from "../util/text";
import {
  type Checked,
  type Content,
  file,
  flag,
  isContent,
  listOf,
  type Numeric,
  named,
  numericText,
  oneOf,
  refuse,
  whole,
} from "./checks";
import { documentText, type ModelDocument } from "./document";

export { FORMAT_NAMES, type FormatName };

/** How to read a model. Every function that takes a model takes these too. */
export interface ReadingOptions {
  /** Other values for parameters. */
  readonly set?: Readonly<Record<string, Numeric | readonly (Numeric | readonly Numeric[])[]>>;
  /** For channels of a dataflow graph: the most tokens that each may hold, its initial ones included. */
  readonly buffer?: Readonly<Record<string, number>>;
  /** The content of a CSV file with an event and its time in each row. It replaces the model's own times. */
  readonly timetable?: Content;
  /** The period of the timetable, in place of the model's own. */
  readonly period?: Numeric;
  /** Gives the files that lie beside a LinTim network, by their paths from the folder of its name; undefined if one is not there. */
  readonly openFile?: (path: string) => Content | undefined;
  /** The decimals to which each number is rounded as it is read. */
  readonly round?: number;
  /** Drops the controller. */
  readonly openLoop?: boolean;
  /** The file's format, if it cannot be told. */
  readonly from?: FormatName;
  /** An OpenFst symbol table for all models, or one for each. */
  readonly symbols?: Content | readonly Content[];
}

const MOST_DIGITS = 100;

/** A value, a list, or a list of lists, as a file would write it. */
const parameterText = (given: unknown, name: string, depth = 0): string =>
  Array.isArray(given) && depth < 2
    ? `[${Array.from(given, (item) => parameterText(item, name, depth + 1)).join(", ")}]`
    : numericText(given, name);

function opener(given: unknown, name: string): (path: string) => Source | undefined {
  if (typeof given !== "function") return refuse(name, "a function", given);
  return (path) => {
    const found: unknown = given(path) ?? undefined;
    if (found === undefined || found instanceof Source) return found;
    return isContent(found) ? new Source(path, found) : refuse(name, "a function that gives text or bytes", found);
  };
}

export const READING = {
  set: named((given, name) => parameterText(given, name)),
  buffer: named((given, name) =>
    whole(0, LIMITS.tokens)(typeof given === "string" && /^\d+(e\d+)?$/i.test(given) ? Number(given) : given, name),
  ),
  timetable: file,
  period: numericText,
  openFile: opener,
  round: whole(0, MOST_DIGITS),
  openLoop: flag,
  from: oneOf(FORMAT_NAMES),
  symbols: listOf(file),
};

export type Reading = Checked<typeof READING>;

/** A model as read, with all that it takes to read it again in another way. */
export interface Opened {
  readonly model: Model;
  /** The names of its channels, if it is a dataflow graph. */
  readonly channels?: readonly string[];
  readonly source: Source;
  readonly reading: Reading;
  readonly format: FormatName;
  /** Whether the file has one, even if `openLoop` has dropped it. */
  readonly hasController: boolean;
  readonly hasTimetable: boolean;
}

const OPENED = new WeakMap<LoadedModel, Opened>();

/** A checked model, as `load` gives it. It never changes, and may be used in any number of calls. */
export class LoadedModel {
  private constructor(readonly kind: Kind) {}

  /** @internal */
  static of(opened: Opened): LoadedModel {
    const loaded = new LoadedModel(opened.model.kind);
    OPENED.set(loaded, opened);
    return Object.freeze(loaded);
  }
}

/** Wherever a model is needed, any of these will do. */
export type ModelInput = LoadedModel | Content | ModelDocument;

/** The command gives the way to a `Source`, so that it waits for a pipe only once the options have been checked. */
export type ModelArgument = ModelInput | Source | (() => Source);

const UNNAMED = "model";

export const nameOf = (given: ModelInput): string => (given instanceof LoadedModel ? sourceOf(given).name : UNNAMED);

export function sourceOf(given: ModelArgument, name = UNNAMED): Source {
  if (given instanceof Source) return given;
  if (typeof given === "function") return sourceOf(given());
  if (given instanceof LoadedModel) return (OPENED.get(given) as Opened).source;
  return new Source(name, isContent(given) ? given : documentText(given));
}

export interface Listener {
  readonly onWarning?: (message: Message) => void;
}

/**
 * Reads `given`, and passes on what its reader remarks. A loaded model is read again only if `asked` says anything,
 * which then comes on top of how it was loaded. `lint` also looks for what is legal but probably a slip.
 */
export function open(given: ModelArgument, asked: Reading, { onWarning }: Listener, lint = false): Opened {
  const earlier = given instanceof LoadedModel ? OPENED.get(given) : undefined;
  if (earlier && !lint && Object.keys(asked).length === 0) return earlier;
  const set = new Map([...(earlier?.reading.set ?? []), ...(asked.set ?? [])]);
  const buffer = new Map([...(earlier?.reading.buffer ?? []), ...(asked.buffer ?? [])]);
  const reading = { ...earlier?.reading, ...asked, set, buffer };
  const source = sourceOf(given);
  const { openLoop, from, symbols, ...rest } = reading;
  const { model, format, diagnostics } = readModel(source, { ...rest, symbols: symbols?.[0], lint }, from);
  if (onWarning) for (const message of located(source, diagnostics)) onWarning(message);
  const hasController = isSystem(model) && model.controller !== undefined;
  const hasTimetable = timetabledOf(model) !== undefined;
  const opened = { model, channels: channelNamesOf(model), source, reading, format, hasController, hasTimetable };
  return openLoop && hasController ? { ...opened, model: { ...model, controller: undefined } } : opened;
}

/** The options among `options` that say how to read model number `position` of `count`. */
export function readingOf(options: Reading, position: number, count: number): Reading {
  const reading: Reading = Object.fromEntries(Object.entries(options).filter(([name]) => Object.hasOwn(READING, name)));
  const { symbols = [] } = reading;
  if (symbols.length <= 1) return reading;
  if (symbols.length === count) return { ...reading, symbols: [symbols[position]] };
  throw new OptionError(
    `${option("symbols")} gives ${symbols.length} tables for ${count === 1 ? "one model" : `${count} models`}`,
    "give one table for all, or one for each in their order",
  );
}

/** What the reading options may name in a model. */
export type Overridable = Pick<Opened, "channels" | "format" | "hasController" | "hasTimetable"> & {
  readonly model: Pick<Model, "parameters"> & Partial<Pick<System, "inputs">>;
};

/** Warns of an option for which none of the models has a use. */
function warnOfUnused(
  { openLoop, symbols, period, onWarning }: Reading & Listener,
  opened: readonly Overridable[],
): void {
  const unused = (name: string, cause: string) =>
    onWarning?.({ severity: "warning", message: `${option(name)} has no effect, since ${cause}` });
  if (openLoop && !opened.some(({ hasController }) => hasController)) unused("openLoop", "there is no controller");
  if (period !== undefined && !opened.some(({ hasTimetable }) => hasTimetable))
    unused("period", "there is no timetable");
  if (symbols && !opened.some(({ format }) => format.startsWith("att"))) unused("symbols", "no file is OpenFst's text");
}

/** Refuses a `set` of a parameter, or a `buffer` of a channel, that none of the models has. */
export function checkOverrides(options: Reading & Listener, opened: readonly Overridable[]): void {
  const { set, buffer } = options;
  warnOfUnused(options, opened);
  const channels = new Set(buffer && opened.flatMap((each) => each.channels ?? []));
  for (const name of buffer?.keys() ?? []) {
    if (channels.has(name)) continue;
    const hint = channels.size > 0 ? suggestion(name, [...channels], "channels") : "only a dataflow graph has channels";
    throw new OptionError(`${option("buffer")}: there is no channel ${quoted(name)}`, hint);
  }
  const parameters = opened.flatMap(({ model }) => model.parameters);
  const overridable = new Set(set?.size ? overridableNames(parameters) : []);
  for (const name of set?.keys() ?? []) {
    if (overridable.has(withoutIndices(name))) continue;
    const known = [...new Set(parameters.map(({ name, list }) => list ?? name))];
    const message = `${option("set")}: there is no parameter ${quoted(name)}`;
    const isInput = opened.some(({ model }) => model.inputs?.some((each) => each.name === name));
    const hint = isInput ? `it is an input, which takes ${option("input")}` : suggestion(name, known, "parameters");
    throw new OptionError(message, hint);
  }
}
