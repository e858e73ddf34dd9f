import type { Command } from "commander";
import { LIMITS, OptionError } from "../../api/basics";
import { exactSlack } from "../../api/slack";
import { writeSlackCsv, writeSlackJson } from "../../render/slack/data";
import { slackPicture } from "../../render/slack/picture";
import { writeSlackTable } from "../../render/slack/table";
import { emitPicture } from "../emit-picture";
import { EXIT } from "../io";
import { addCommonOptions, addExamples, type ModelOptions, type OutputOptions } from "../options";
import type { Session } from "../session";

const FORMATS = ["table", "json", "csv", "dot", "svg"] as const;

interface Flags extends ModelOptions, OutputOptions<(typeof FORMATS)[number]> {
  readonly cycle?: string;
  readonly recovery?: boolean;
  readonly allCircuits?: boolean;
}

async function run(session: Session, file: string | undefined, flags: Flags): Promise<void> {
  const { format } = flags;
  if (flags.recovery && format === "dot") throw new OptionError("DOT has no place for --recovery", "use --format svg");
  const report = exactSlack(() => session.source(file), session.libraryOptions(flags));
  const { recovery } = report;
  session.exitCode = report.slack.margin.sign < 0 ? EXIT.fails : EXIT.done;
  if (format === "dot" || (format === "svg" && !recovery)) {
    return emitPicture(session, slackPicture(report, format === "svg" ? LIMITS.slackArcs : Infinity), flags);
  }
  await session.output(flags, async (write, style) => {
    if (format === "json") writeSlackJson(report, write);
    else if (format === "csv") writeSlackCsv(report, write);
    else if (format === "table") writeSlackTable(report, write, style);
    else if (recovery) write(await (await import("../../render/slack/recovery")).renderRecovery(report, recovery));
  });
}

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "a linear model; - or nothing reads standard input")
    .option("--cycle <word>", "the word that is repeated, if the model has several letters")
    .option("--recovery", "add the delays that the timetable absorbs; CSV and SVG then show these")
    .option("--all-circuits", "count also the circuits that never start, or that reach no output")
    .action((file: string | undefined, flags: Flags) => run(session, file, flags));
  addExamples(addCommonOptions(command, FORMATS), [
    "maha slack models/two-lines.yaml",
    "maha slack models/two-lines.yaml --recovery --format svg",
    "maha slack models/gaubert.yaml --cycle ab --period 5",
  ]);
}
