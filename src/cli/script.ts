import { existsSync } from "node:fs";
import { ExpressionError } from "../expression/tokens";
import type { Machine } from "../machine/machine";
import { isSystem } from "../model/model";
import type { Script, Signal } from "../simulate/script";
import { parseSignal, signalsFor } from "../simulate/signals";
import { located, SourceError } from "../util/diagnostic";
import { UserError } from "../util/errors";
import { counted, quoted } from "../util/text";
import { parseWord, UnknownName, type Word } from "../util/word";
import { assignments } from "./load";
import type { Session } from "./session";

/** The options that say what a run is given. */
export interface ScriptOptions {
  readonly word?: string;
  readonly wordFile?: string;
  readonly repeat?: number;
  readonly steps?: number;
  readonly seed?: number;
  readonly input?: readonly string[];
  readonly inputs?: string;
  readonly modes?: string;
  readonly choices?: string;
  readonly round?: number;
}

/** The result of `read`, with `flag` named in its error. `hint` is for an error that has none. */
function fromFlag<T>(flag: string, read: () => T, hint?: string): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof UnknownName || error instanceof ExpressionError)) throw error;
    throw new UserError(`${flag}: ${error.message}`, error.hint ?? hint);
  }
}

function wordInFile(session: Session, path: string, letters: readonly string[]): Word {
  const source = session.source(path);
  try {
    return parseWord(source.text, letters);
  } catch (error) {
    if (!(error instanceof UnknownName)) throw error;
    const { message, hint, offset } = error;
    throw new SourceError(source, [{ severity: "error", code: "UNKNOWN_LETTER", message, hint, place: { offset } }]);
  }
}

function wordOf(session: Session, { letters }: Machine, { word, wordFile }: ScriptOptions): Word | undefined {
  if (wordFile !== undefined) return wordInFile(session, wordFile, letters);
  return word === undefined ? undefined : fromFlag("--word", () => parseWord(word, letters));
}

function picksOf(machine: Machine, noun: "mode" | "choice", text: string | undefined): Word | undefined {
  if (text === undefined) return undefined;
  if (!isSystem(machine.model)) throw new UserError(`--${noun}s: an ${machine.model.kind} has no ${noun}s`);
  return fromFlag(`--${noun}s`, () => parseWord(text, noun === "mode" ? machine.modes : machine.choices, noun));
}

async function sheetOf(session: Session, machine: Machine, { inputs, round }: ScriptOptions) {
  if (inputs === undefined) return undefined;
  if (machine.inputs.some(({ name }) => inputs.startsWith(`${name}=`)) && !existsSync(inputs)) {
    throw new UserError(`--inputs needs a CSV file, not ${quoted(inputs)}`, "values go after --input");
  }
  const source = session.source(inputs);
  const sheet = (await import("../simulate/sheet")).readSheetScript(source, machine, round);
  for (const message of located(source, sheet.diagnostics)) session.report(message);
  return sheet;
}

/** What an option gives, or else what a column of the spreadsheet does. */
function either<T>(what: string, byOption: T | undefined, byColumn: T | undefined): T | undefined {
  if (byOption === undefined || byColumn === undefined) return byOption ?? byColumn;
  throw new UserError(`both an option and a column of --inputs give ${what}`, "drop one of them");
}

/** The steps of a run without a word: `--steps`, or else as many as the longest list has. */
function stepsWithoutWord({ letters }: Machine, options: ScriptOptions, lists: readonly number[]): number {
  const steps = options.steps ?? (lists.length > 0 ? Math.max(...lists) : undefined);
  if (options.repeat !== undefined) throw new UserError("--repeat needs a word", "give --word, or use --steps");
  if (steps === undefined) {
    const hint = letters.length === 1 ? "give --steps N" : "give --word W, or --steps N --seed S for random letters";
    throw new UserError("there is nothing to simulate", hint);
  }
  if (letters.length === 1 || steps === 0 || options.seed !== undefined) return steps;
  throw new UserError(
    `the model has ${counted(letters.length, "letter")}, and nothing says which to read`,
    `give --word W${options.inputs ? " or a column called letter" : ""}, or add --seed S for random letters`,
  );
}

function stepsOfWord(word: Word, { steps, repeat = 1 }: ScriptOptions): number {
  const length = word.length * repeat;
  if (!Number.isSafeInteger(length)) throw new UserError("--repeat makes more steps than can be counted");
  if (steps === undefined || steps <= length) return steps ?? length;
  throw new UserError(`--steps asks for ${counted(steps, "step")}, but the word has ${counted(length, "letter")}`);
}

/** What the options give a run of `machine`, checked before its first step. */
export async function scriptFrom(session: Session, machine: Machine, options: ScriptOptions): Promise<Script> {
  const sheet = await sheetOf(session, machine, options);
  const given = new Map<string, Signal>(sheet?.signals);
  for (const [name, text] of assignments("--input", options.input, "write u=0,2,4; a CSV file goes after --inputs")) {
    const hint = `write a list such as ${name}=0,2.5,4, or an expression such as ${name}=5*k`;
    const signal = fromFlag(`--input ${name}`, () => parseSignal(text, machine, options.round), hint);
    given.set(name, either(`the input ${quoted(name)}`, signal, given.get(name)) as Signal);
  }
  const word = either("the letters", wordOf(session, machine, options), sheet?.letters);
  const modes = either("the modes", picksOf(machine, "mode", options.modes), sheet?.modes);
  const choices = either("the choices", picksOf(machine, "choice", options.choices), sheet?.choices);
  const values = [...given.values()].map((signal) => (signal.kind === "list" ? signal.values : undefined));
  const lists = [...values, modes, choices].flatMap((list) => list?.length ?? []);
  const length = word ? stepsOfWord(word, options) : stepsWithoutWord(machine, options, lists);
  for (const [noun, picks] of [["mode", modes] as const, ["choice", choices] as const]) {
    if (!picks || picks.length === length || picks.length === word?.length) continue;
    if (picks.length > length && options.steps !== undefined) continue;
    const problem = `${counted(picks.length, `${noun} is`, `${noun}s are`)} given for ${counted(length, "step")}`;
    throw new UserError(problem, `give the ${noun} of each step from step 1`);
  }
  const signals = signalsFor(machine, given, length);
  for (const [name, signal] of given) {
    if (signal.kind !== "list" || signal.values.length === length || options.steps !== undefined) continue;
    session.say("note", `only ${length} of the ${signal.values.length} values of ${quoted(name)} are used`);
  }
  const letters = word ?? (machine.letters.length === 1 || length === 0 ? [0] : undefined);
  return { length, letters, signals, modes, choices };
}
