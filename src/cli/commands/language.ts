import type { Command } from "commander";
import { OptionError } from "../../api/basics";
import {
  DEFAULT_LENGTH,
  type LanguageAnswer,
  type LanguageOptions,
  LanguageQuery,
  type Question,
  questionOf,
} from "../../api/language";
import { renderJson } from "../../render/json";
import { type ListTarget, renderAcceptance, writeCounts, writeWords } from "../../render/language";
import { EXIT } from "../io";
import {
  addCommonOptions,
  addExamples,
  isGiven,
  MODEL_FORMATS,
  type ModelFormat,
  type ModelOptions,
  type OutputOptions,
  wholeNumber,
} from "../options";
import type { Session } from "../session";

type Flags = ModelOptions & OutputOptions & Pick<LanguageOptions, Exclude<Question, "words"> | "maxLength" | "limit">;

/** The first of each is the default. */
const FORMATS: Record<Question, readonly string[]> = {
  words: ["table", "json", "csv"],
  count: ["table", "json", "csv"],
  accepts: ["table", "json"],
  regex: ["table", "json"],
  dfa: MODEL_FORMATS,
};

const MOST_WORDS_ON_A_TERMINAL = 200;

/** The first `most` items. It calls `onMore` if there are others. */
function* firstOf<T>(items: Iterable<T>, most: number, onMore: () => void): Generator<T> {
  let count = 0;
  for (const item of items) {
    if (++count > most) return onMore();
    yield item;
  }
}

function writeList(session: Session, answer: LanguageAnswer & { question: "words" }, flags: Flags, target: ListTarget) {
  const isRead = flags.format === "table" && (flags.output ?? "-") === "-" && session.io.isTerminal("output");
  if (!isRead || flags.limit !== undefined) return writeWords(answer, target);
  let hasMore = false;
  writeWords({ ...answer, words: firstOf(answer.words, MOST_WORDS_ON_A_TERMINAL, () => (hasMore = true)) }, target);
  if (!hasMore) return;
  const hint = "--limit N shows N words, --count counts them, and a pipe or -o FILE gets them all";
  session.say("note", `there are more words; a terminal shows only the first ${MOST_WORDS_ON_A_TERMINAL}`, hint);
}

function writeAnswer(session: Session, answer: LanguageAnswer, flags: Flags, target: ListTarget): void {
  const { format, write, style } = target;
  if (answer.question === "words") writeList(session, answer, flags, target);
  if (answer.question === "count") writeCounts(answer.counts, target);
  if (answer.question === "regex") write(format === "json" ? renderJson(answer.result) : `${answer.result.regex}\n`);
  if (answer.question !== "accepts") return;
  const { accepted, inputs = [] } = answer.result;
  const replay = Array.from(inputs, ([name, values]) => `--input ${name}=${values.join(",")}`).join(" ");
  session.exitCode = accepted === null ? EXIT.undecided : accepted ? EXIT.done : EXIT.fails;
  write(format === "json" ? renderJson(answer.result) : renderAcceptance(answer.result, replay, style));
}

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "the model; - or none reads standard input")
    .option(
      "--max-length <n>",
      `list or count words of at most this many letters (default: ${DEFAULT_LENGTH})`,
      wholeNumber(),
    )
    .option("--limit <n>", "list at most this many words", wholeNumber())
    .option("--count", "count the words of each length")
    .option("--accepts <word>", "exit 0 if this word is accepted, and 1 if not")
    .option("--regex", "give a regular expression")
    .option("--dfa", "give the minimal deterministic automaton");
  addCommonOptions(command, ["table", "json", "csv", "yaml", "dot", "svg"]).action(
    async (file: string | undefined, given: Flags) => {
      const question = questionOf(given);
      const format = isGiven(command, "format") ? given.format : FORMATS[question][0];
      if (!FORMATS[question].includes(format)) {
        const what = question === "words" ? "a list of words" : `--${question}`;
        throw new OptionError(
          `${what} cannot be written as ${format}`,
          `its formats are ${FORMATS[question].join(", ")}`,
        );
      }
      const flags = { ...given, format: format as ModelFormat };
      const query = new LanguageQuery(() => session.source(file), session.libraryOptions(flags));
      const answer = await query.answer();
      if (answer.question === "dfa") {
        const destination = { ...flags, budget: isGiven(command, "timeout") ? query.budget : undefined };
        await (await import("../emit-model")).emitModelResult(session, answer.model, destination);
        return query.remark();
      }
      await session.output(flags, (write, style) => {
        writeAnswer(session, answer, flags, { format, write, style, caveats: () => query.caveats });
        query.remark();
        // What is known has been printed, but a part of a list must not replace a file.
        if (query.stopped) throw query.stopped;
      });
    },
  );
  addExamples(command, [
    "maha language models/gaubert.yaml --max-length 4",
    "maha language models/longer-count.yaml --count --max-length 200",
    "maha language models/rendezvous.yaml --regex",
  ]);
}
