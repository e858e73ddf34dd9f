/** The options that say what a run is given, for every function that follows one. */

import type { Machine } from "../../machine/machine";
import { byNamesMeant } from "../../model/indexed-names";
import { isSystem } from "../../model/model";
import type { Script, Signal } from "../../simulate/script";
import { parseSignal, signalsFor } from "../../simulate/signals";
import { located, SourceError } from "../../util/diagnostic";
import { OptionError, option } from "../../util/errors";
import type { Source } from "../../util/source";
import { counted, quoted } from "../../util/text";
import { parseWord, UnknownName, type Word } from "../../util/word";
import type { Call } from "../call";
import { type Check, type Checked, type Content, file, type Numeric, named, refuse, whole } from "../checks";
import { reading, signalText } from "./reading";
import { SETS, type SetOptions, setScript } from "./sets";

/** A list of names, or a text such as "abba" or "l1,l2". */
export type Names = string | readonly (string | number)[];

export interface ScriptOptions extends SetOptions {
  /** The letters. */
  readonly word?: Names;
  /** The letters as the content of a file. */
  readonly wordFile?: Content;
  /** Reads the word this many times. */
  readonly repeat?: number;
  /** The number of steps: of a model with one letter, of random letters with `seed`, or of the word. */
  readonly steps?: number;
  /** Picks letters and steps at random, the same for the same seed. */
  readonly seed?: number;
  /** By free input: a value for each step, one for all, or an expression in the parameters and the step, as "3*k". */
  readonly input?: Readonly<Record<string, Numeric | ArrayLike<Numeric>>>;
  /** The content of a CSV file with a column per input, and optionally `letter`, `mode` and `choice`. */
  readonly inputs?: Content;
  /** The mode of each step, to pick one run among several. */
  readonly modes?: Names;
  /** The choice of each step, likewise. */
  readonly choices?: Names;
}

const isName = (item: unknown) => typeof item === "string" || typeof item === "number";

/** `Names` as a text that `parseWord` reads. */
export const wordText: Check<string> = (given, name) => {
  if (typeof given === "string") return given;
  return Array.isArray(given) && given.every(isName) ? JSON.stringify(given) : refuse(name, "a list of names", given);
};

export const SCRIPT = {
  word: wordText,
  wordFile: file,
  repeat: whole(),
  steps: whole(),
  seed: whole(),
  input: named(signalText),
  inputs: file,
  modes: wordText,
  choices: wordText,
  ...SETS,
};

type Options = Checked<typeof SCRIPT> & { readonly round?: number };
type ScriptCall = Pick<Call, "report" | "note" | "warn" | "budget"> & { readonly options: Options };

function wordInFile(source: Source, letters: readonly string[]): Word {
  try {
    return parseWord(source.text, letters);
  } catch (error) {
    if (!(error instanceof UnknownName)) throw error;
    const { message, hint, offset } = error;
    throw new SourceError(source, [{ severity: "error", code: "UNKNOWN_LETTER", message, hint, place: { offset } }]);
  }
}

function wordOf({ letters }: Machine, { word, wordFile }: Options): Word | undefined {
  if (word === undefined) return wordFile && wordInFile(wordFile, letters);
  if (wordFile) throw new OptionError(`both ${option("word")} and ${option("wordFile")} give the letters`);
  return reading(option("word"), () => parseWord(word, letters));
}

function picksOf(machine: Machine, noun: "mode" | "choice", text: string | undefined): Word | undefined {
  if (text === undefined) return undefined;
  const what = option(`${noun}s`);
  if (!isSystem(machine.model)) throw new OptionError(`${what}: an ${machine.model.kind} has no ${noun}s`);
  return reading(what, () => parseWord(text, machine[`${noun}s`], noun));
}

async function sheetOf(call: ScriptCall, machine: Machine) {
  const { inputs, round } = call.options;
  if (!inputs) return undefined;
  const sheet = (await import("./input-sheet")).readSheetScript(inputs, machine, round);
  for (const message of located(inputs, sheet.diagnostics)) call.report(message);
  return sheet;
}

/** What an option gives, or else what a column of the spreadsheet does. */
function either<T>(what: string, byOption: T | undefined, byColumn: T | undefined): T | undefined {
  if (byOption === undefined || byColumn === undefined) return byOption ?? byColumn;
  throw new OptionError(`both an option and a column of ${option("inputs")} give ${what}`, "drop one of them");
}

/** The steps of a run without a word: `steps`, or else as many as the longest list has. */
function stepsWithoutWord({ letters }: Machine, options: Options, lists: readonly number[]): number {
  const steps = options.steps ?? (lists.length > 0 ? Math.max(...lists) : undefined);
  const [word, count, seed] = [option("word", "W"), option("steps", "N"), option("seed", "S")];
  if (options.repeat !== undefined) {
    throw new OptionError(`${option("repeat")} needs a word`, `give ${word}, or use ${count}`);
  }
  if (steps === undefined) {
    const hint = letters.length === 1 ? `give ${count}` : `give ${word}, or ${count} ${seed} for random letters`;
    throw new OptionError("there is nothing to simulate", hint);
  }
  if (letters.length === 1 || steps === 0 || options.seed !== undefined) return steps;
  throw new OptionError(
    `the model has ${counted(letters.length, "letter")}, and nothing says which to read`,
    `give ${word}${options.inputs ? " or a column called letter" : ""}, or add ${seed} for random letters`,
  );
}

function stepsOfWord(word: Word, call: ScriptCall): number {
  const { steps, repeat = 1 } = call.options;
  const length = word.length * repeat;
  if (!Number.isSafeInteger(length)) throw new OptionError(`${option("repeat")} makes more steps than can be counted`);
  if (steps !== undefined && steps > length) {
    const asked = `${option("steps")} asks for ${counted(steps, "step")}`;
    throw new OptionError(`${asked}, but the word has ${counted(length, "letter")}`);
  }
  if (repeat > 1 && (steps ?? length) <= word.length) {
    call.warn(`${option("repeat")} has no effect, since the run ends before the word would start again`);
  }
  return steps ?? length;
}

/** What the options of `call` give a run of `machine`, checked before its first step. */
export async function scriptOf(call: ScriptCall, machine: Machine): Promise<Script> {
  const { options } = call;
  const sheet = await sheetOf(call, machine);
  const given = new Map<string, Signal>(sheet?.signals);
  for (const [name, text] of byNamesMeant(option("input"), options.input ?? [], machine.model)) {
    const hint = `write a list such as ${name}=0,2.5,4, or an expression such as ${name}=5*k`;
    const signal = reading(option("input", name), () => parseSignal(text, machine, options.round), hint);
    given.set(name, either(`the input ${quoted(name)}`, signal, given.get(name)) as Signal);
  }
  const word = either("the letters", wordOf(machine, options), sheet?.letters);
  const modes = either("the modes", picksOf(machine, "mode", options.modes), sheet?.modes);
  const choices = either("the choices", picksOf(machine, "choice", options.choices), sheet?.choices);
  const values = [...given.values()].map((signal) => (signal.kind === "list" ? signal.values : undefined));
  const lists = [...values, modes, choices].flatMap((list) => list?.length ?? []);
  const length = word ? stepsOfWord(word, call) : stepsWithoutWord(machine, options, lists);
  for (const [noun, picks] of [["mode", modes] as const, ["choice", choices] as const]) {
    if (!picks || picks.length === length || picks.length === word?.length) continue;
    if (picks.length > length && options.steps !== undefined) continue;
    const problem = `${counted(picks.length, `${noun} is`, `${noun}s are`)} given for ${counted(length, "step")}`;
    throw new OptionError(problem, `give the ${noun} of each step from step 1`);
  }
  const signals = signalsFor(machine, given, length, (message, hint) => call.warn(message, hint));
  for (const [name, signal] of given) {
    if (length === 0) call.warn(`the values of ${quoted(name)} have no effect, since the run has no steps`);
    else if (signal.kind === "list" && signal.values.length > length && options.steps === undefined) {
      call.note(`only ${length} of the ${signal.values.length} values of ${quoted(name)} are used`);
    }
  }
  const letters = word ?? (machine.letters.length === 1 || length === 0 ? [0] : undefined);
  return { length, letters, signals, modes, choices, ...setScript(call, machine, length, () => call.budget()) };
}
