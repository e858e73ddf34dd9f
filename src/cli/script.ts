import { SourceError } from "../base/diagnostic";
import { UserError } from "../base/errors";
import { counted, quoted } from "../base/text";
import { ExpressionError } from "../expression/tokens";
import { parseWord, UnknownName } from "../formats/word";
import type { Machine } from "../machine/machine";
import { isSystem } from "../model/model";
import { feedsFor, parseFeed } from "../simulate/feeds";
import type { Feed, Script } from "../simulate/script";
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

/** The result of `read`, with `flag` named in its error. */
function fromFlag<T>(flag: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof UnknownName || error instanceof ExpressionError)) throw error;
    throw new UserError(`${flag}: ${error.message}`, error.hint);
  }
}

function wordInFile(session: Session, path: string, letters: readonly string[]): Int32Array {
  const source = session.source(path);
  try {
    return parseWord(source.text, letters);
  } catch (error) {
    if (!(error instanceof UnknownName)) throw error;
    const { message, hint, offset } = error;
    throw new SourceError(source, [{ severity: "error", code: "UNKNOWN_LETTER", message, hint, place: { offset } }]);
  }
}

function wordOf(session: Session, { letters }: Machine, { word, wordFile }: ScriptOptions): Int32Array | undefined {
  if (wordFile !== undefined) return wordInFile(session, wordFile, letters);
  return word === undefined ? undefined : fromFlag("--word", () => parseWord(word, letters));
}

function picksOf(machine: Machine, noun: "mode" | "choice", text: string | undefined): Int32Array | undefined {
  if (text === undefined) return undefined;
  if (!isSystem(machine.model)) throw new UserError(`--${noun}s: an ${machine.model.kind} has no ${noun}s`);
  return fromFlag(`--${noun}s`, () => parseWord(text, noun === "mode" ? machine.modes : machine.choices, noun));
}

/** The steps of a run without a word: `--steps`, or else as many as the lists of inputs give. */
function stepsWithoutWord({ letters }: Machine, options: ScriptOptions, given: ReadonlyMap<string, Feed>): number {
  const lists = [...given.values()].flatMap((feed) => (feed.kind === "list" ? feed.values.length : []));
  const steps = options.steps ?? (lists.length > 0 ? Math.max(...lists) : undefined);
  if (options.repeat !== undefined) throw new UserError("--repeat needs a word", "give --word, or use --steps");
  if (steps === undefined) {
    const hint = letters.length === 1 ? "give --steps N" : "give --word W, or --steps N --seed S for random letters";
    throw new UserError("it is not said what to simulate", hint);
  }
  if (letters.length === 1 || steps === 0 || options.seed !== undefined) return steps;
  throw new UserError(
    `the model has ${counted(letters.length, "letter")}, so a number of steps does not say which to read`,
    "give --word W, or add --seed S for random letters",
  );
}

/** What the options give a run of `machine`, checked before its first step. */
export async function scriptFrom(session: Session, machine: Machine, options: ScriptOptions): Promise<Script> {
  const given = new Map<string, Feed>();
  for (const [name, text] of assignments("--input", options.input)) {
    given.set(
      name,
      fromFlag(`--input ${name}`, () => parseFeed(text, machine, options.round)),
    );
  }
  const word = wordOf(session, machine, options);
  const modes = picksOf(machine, "mode", options.modes);
  const choices = picksOf(machine, "choice", options.choices);
  const length = word ? word.length * (options.repeat ?? 1) : stepsWithoutWord(machine, options, given);
  for (const [noun, picks] of [["mode", modes] as const, ["choice", choices] as const]) {
    if (!picks || picks.length === length || picks.length === word?.length) continue;
    const problem = `--${noun}s gives ${counted(picks.length, noun)}, but the run has ${counted(length, "step")}`;
    throw new UserError(problem, `give the ${noun} of each step from step 1`);
  }
  const feeds = feedsFor(machine, given, length);
  for (const [name, feed] of given) {
    if (feed.kind !== "list" || feed.values.length === length) continue;
    session.say("note", `only ${length} of the ${feed.values.length} values of ${quoted(name)} are used`);
  }
  const letters = word ?? (machine.letters.length === 1 || length === 0 ? [0] : undefined);
  return { length, letters, feeds, modes, choices };
}
