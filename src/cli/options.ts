import { type Command, InvalidArgumentError, Option } from "commander";
import { OptionError, quoted } from "../api/basics";
import { DEFAULT_SECONDS } from "../api/call";
import { FORMAT_NAMES, type FormatName } from "../api/model";
import { formatByEnding } from "./endings";

export interface OutputOptions<Format extends string = string> {
  readonly format: Format;
  readonly output?: string;
}

export interface ModelOptions {
  readonly set?: readonly string[];
  readonly buffer?: readonly string[];
  readonly timetable?: string;
  readonly period?: string;
  readonly round?: number;
  readonly openLoop?: boolean;
  readonly from?: FormatName;
  readonly symbols?: readonly string[];
  readonly timeout: number;
  readonly maxStates?: number;
}

/** The formats of a command whose result is a model. */
export const MODEL_FORMATS = ["yaml", "json", "dot", "svg"] as const;
export type ModelFormat = (typeof MODEL_FORMATS)[number];

const MOST_DIGITS = 100;
const COMMON = "Common options:";

/** A parser for an option whose value is a whole number. */
export const wholeNumber =
  (least = 0, most = Number.MAX_SAFE_INTEGER) =>
  (text: string): number => {
    const number = /^\d+(e\d+)?$/i.test(text) ? Number(text) : Number.NaN;
    if (number >= least && number <= most) return number;
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };

/** A parser for an option that may be given many times. */
export const repeated = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

/** The `NAME=VALUE` pairs of a repeated option, such as `--set`. */
export function assignments(flag: string, texts: readonly string[] = [], hint?: string): Record<string, string> {
  const pairs: Record<string, string> = Object.create(null);
  for (const text of texts) {
    const sign = text.indexOf("=");
    const name = text.slice(0, Math.max(sign, 0)).trim();
    if (!name) throw new OptionError(`${flag} needs NAME=VALUE, not ${quoted(text)}`, hint);
    if (name in pairs) throw new OptionError(`${flag} gives ${quoted(name)} twice`);
    pairs[name] = text.slice(sign + 1).trim();
  }
  return pairs;
}

/** The flag for an option of the library, with its value if there is one. */
export const flagOf = (name: string, value?: string): string =>
  `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}${value === undefined ? "" : ` ${value}`}`;

/** Whether the option `name`, which has a default, was given or follows from another one. */
export const isGiven = (command: Command, name: string): boolean => command.getOptionValueSource(name) !== "default";

/** A parser for an option that names a file to write. Left without one, it would take the next option for the name. */
export function fileToWrite(text: string): string {
  if (text !== "" && !text.startsWith("--")) return text;
  throw new InvalidArgumentError("The name of a file is missing.");
}

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a number of seconds above 0.");
}

/** Adds `--format` and `-o`. The first format is the default, unless the name after `-o` ends in another of them. */
export function addOutputOptions(command: Command, formats: readonly string[]): Command {
  return command
    .optionsGroup(COMMON)
    .addOption(new Option("--format <format>", "how to write the result").choices(formats).default(formats[0]))
    .option("-o, --output <file>", "write to a file, whole or not at all; its ending may give the format", fileToWrite)
    .hook("preAction", () => {
      const { output } = command.opts();
      if (output === undefined || isGiven(command, "format")) return;
      const format = formatByEnding(output);
      if (format && formats.includes(format)) command.setOptionValueWithSource("format", format, "implied");
    });
}

/** Adds the options of every command that reads a model: `OutputOptions` and `ModelOptions`. Call it last. */
export function addCommonOptions(command: Command, formats: readonly string[]): Command {
  return addOutputOptions(command, formats)
    .option("--set <name=value>", "override a parameter; may be repeated", repeated)
    .option("--buffer <channel=n>", "bound a dataflow channel to n tokens; may be repeated", repeated)
    .option("--timetable <file>", "hold events to the times in this CSV file: event, time")
    .option("--period <time>", "the period of the timetable")
    .option("--round <digits>", "round numbers to this many decimals on reading", wholeNumber(0, MOST_DIGITS))
    .option("--open-loop", "drop the controller")
    .addOption(new Option("--from <format>", "the file's format, if it cannot be told").choices(FORMAT_NAMES))
    .option("--symbols <file>", "an OpenFst symbol table: one for all files, or one for each", repeated)
    .option("--timeout <seconds>", "stop a search after this long", seconds, DEFAULT_SECONDS)
    .option("--max-states <n>", "stop a search at this many states", wholeNumber(1));
}

/** Shows real calls at the end of a command's help. */
export const addExamples = (command: Command, examples: readonly string[]): Command =>
  command.addHelpText("after", `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`);
