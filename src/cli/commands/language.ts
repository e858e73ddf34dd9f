import { type Command, Option } from "commander";
import { minimize } from "../../automata/minimize";
import { languageOf } from "../../language/automaton";
import { acceptedWords, countAccepted, membership } from "../../language/queries";
import { hasFixedInputs } from "../../language/runs";
import { compile } from "../../machine/compile";
import type { Machine } from "../../machine/machine";
import { nfaOf } from "../../model/automaton";
import { type RowFormat, renderMembership, renderRegex, writeCounts, writeWords } from "../../render/language";
import { UserError } from "../../util/errors";
import { counted } from "../../util/text";
import { parseWord } from "../../util/word";
import { EXIT } from "../io";
import { loadModel, refusePlanning } from "../load";
import {
  addCommonOptions,
  addExamples,
  MODEL_FORMATS,
  type ModelFormat,
  type ModelOptions,
  type OutputOptions,
  wholeNumber,
} from "../options";
import type { Session } from "../session";

interface Options<Format extends string = string> extends ModelOptions, OutputOptions<Format> {
  readonly maxLength: number;
  readonly limit?: number;
  readonly count?: boolean;
  readonly accepts?: string;
  readonly regex?: boolean;
  readonly dfa?: boolean;
}

const DEFAULT_LENGTH = 5;
const SUPERSET = "conditions compare numbers, so it may have words that the system does not accept";

const noteSuperset = (session: Session) =>
  session.say("note", `this is a superset of the language: ${SUPERSET}`, "--accepts looks into one word");

async function list(session: Session, machine: Machine, options: Options<RowFormat>): Promise<void> {
  const { maxLength, limit = Infinity, format } = options;
  let [listed, exact] = [0, true];
  function* words() {
    if (limit === 0) return;
    for (const word of acceptedWords(machine, maxLength, session.budget(options))) {
      exact &&= word.sure;
      yield word;
      if (++listed === limit) return;
    }
  }
  const outputs = machine.model.kind !== "nfa" && hasFixedInputs(machine) ? machine.outputs : [];
  await session.output(options, (write, style) => writeWords(words(), machine, outputs, format, write, style));
  if (!exact) noteSuperset(session);
  if (listed === 0 && limit > 0 && format === "table") {
    session.say(
      "note",
      `no word of at most ${counted(maxLength, "letter")} is accepted`,
      "--max-length lists longer words",
    );
  }
}

async function count(session: Session, machine: Machine, options: Options<RowFormat>): Promise<void> {
  const { counts, exact } = countAccepted(machine, options.maxLength, session.budget(options));
  await session.output(options, (write, style) => writeCounts(counts, exact, options.format, write, style));
  if (!exact) noteSuperset(session);
}

async function accepts(session: Session, machine: Machine, options: Options): Promise<void> {
  const result = membership(
    machine,
    Int32Array.from(parseWord(options.accepts ?? "", machine.letters)),
    session.budget(options),
  );
  session.exitCode = result.accepted === undefined ? EXIT.undecided : result.accepted ? EXIT.done : EXIT.fails;
  await session.output(options, (write, style) => write(renderMembership(result, machine, options.format, style)));
}

async function regex(session: Session, machine: Machine, options: Options): Promise<void> {
  const { regexOf } = await import("../../automata/regex/eliminate");
  const budget = session.budget(options);
  const { automaton, exact } = languageOf(machine, budget);
  budget.task = "building the regular expression";
  const text = regexOf(automaton, machine.letters, budget);
  await session.output(options, (write) => write(renderRegex(text, exact, options.format)));
  if (!exact) noteSuperset(session);
}

async function dfa(session: Session, machine: Machine, options: Options<ModelFormat>): Promise<void> {
  const { emitModel } = await import("../emit-model");
  const budget = session.budget(options);
  const { automaton, exact } = languageOf(machine, budget);
  budget.task = "determinising";
  const minimal = minimize(automaton, budget);
  const model = nfaOf(minimal, {
    name: machine.model.name,
    description: `The minimal deterministic automaton of ${exact ? "the language" : `a superset of the language: ${SUPERSET}`}.`,
    states: Array.from({ length: minimal.stateCount }, (_, state) => `q${state}`),
    alphabet: machine.letters,
  });
  await emitModel(session, model, options);
  if (!exact) noteSuperset(session);
}

interface Task {
  readonly name: string;
  /** The first is the default. */
  readonly formats: readonly string[];
  run(session: Session, machine: Machine, options: Options): Promise<void>;
}

function taskOf(options: Options): Task {
  if (options.dfa) return { name: "--dfa", formats: MODEL_FORMATS, run: dfa };
  if (options.regex) return { name: "--regex", formats: ["table", "json"], run: regex };
  if (options.accepts !== undefined) return { name: "--accepts", formats: ["table", "json"], run: accepts };
  const formats = ["table", "json", "csv"];
  return options.count ? { name: "--count", formats, run: count } : { name: "a list of words", formats, run: list };
}

export function define(command: Command, session: Session): void {
  const alone = (flags: string, text: string, others: string[]) =>
    new Option(flags, text).conflicts(["limit", ...others]);
  command
    .argument("[file]", "the model; - or none reads standard input")
    .option("--max-length <n>", "list or count words of at most this many letters", wholeNumber(), DEFAULT_LENGTH)
    .option("--limit <n>", "list at most this many words", wholeNumber())
    .addOption(alone("--count", "count the words of each length", []))
    .addOption(alone("--accepts <word>", "exit 0 if this word is accepted, and 1 if not", ["maxLength", "count"]))
    .addOption(alone("--regex", "give a regular expression", ["maxLength", "count", "accepts"]))
    .addOption(alone("--dfa", "give the minimal deterministic automaton", ["maxLength", "count", "accepts", "regex"]));
  addCommonOptions(command, ["table", "json", "csv", "yaml", "dot", "svg"]).action(
    async (file: string | undefined, options: Options) => {
      const { name, formats, run } = taskOf(options);
      const format = command.getOptionValueSource("format") === "default" ? formats[0] : options.format;
      if (!formats.includes(format))
        throw new UserError(`${name} cannot be written as ${format}`, `its formats are ${formats.join(", ")}`);
      const model = await loadModel(session, file, options);
      refusePlanning(model, "language");
      await run(session, compile(model), { ...options, format });
    },
  );
  addExamples(command, [
    "maha language models/gaubert.yaml --max-length 4",
    "maha language models/longer-count.yaml --count --max-length 200",
    "maha language models/rendezvous.yaml --regex",
  ]);
}
