import { type Command, InvalidArgumentError, Option } from "commander";
import {
  type Detail,
  drawAnalysis,
  exactAnalyze,
  FIGURE_NAMES,
  type FigureName,
  FULL_DETAIL,
  MOST_EFFORT,
  type Report,
} from "../../api/analyze";
import { type CertificateFlag, certificateOption, withCertificate } from "../certificate";
import { EXIT } from "../io";
import {
  addCommonOptions,
  addExamples,
  assignments,
  type ModelOptions,
  type OutputOptions,
  repeated,
  wholeNumber,
} from "../options";
import type { Session } from "../session";

const FORMATS = ["table", "json", "csv", "dot", "svg"] as const;
const GATE_EXIT = { holds: EXIT.done, fails: EXIT.fails, unknown: EXIT.undecided };

/** A table is cut short past these sizes, and CSV has only figures. */
const DETAILS: Record<string, Detail> = {
  table: { arcs: 12, variables: 24, eigenvector: true, mergesPrefix: true },
  csv: { arcs: 0, variables: Infinity, eigenvector: false },
  json: FULL_DETAIL,
};

interface Flags extends ModelOptions, CertificateFlag, OutputOptions<(typeof FORMATS)[number]> {
  readonly probabilities?: readonly string[];
  readonly mix?: readonly string[];
  readonly input?: readonly string[];
  readonly over?: readonly string[];
}

function figureNames(text: string, earlier: readonly FigureName[] = []): FigureName[] {
  const names = text.split(",").map((typed) => FIGURE_NAMES.find((name) => name === typed.trim()));
  if (names.every((name) => name !== undefined)) return [...earlier, ...names];
  throw new InvalidArgumentError(`The figures are ${FIGURE_NAMES.join(", ")}.`);
}

const print = (session: Session, report: Report, flags: Flags): Promise<void> =>
  session.output(flags, async (write, style) => {
    if (flags.format === "table")
      (await import("../../render/analysis/table")).writeAnalysisTable(report, write, style);
    else if (flags.format === "csv") (await import("../../render/analysis/csv")).writeAnalysisCsv(report, write);
    else write((await import("../../render/json")).renderJson(report.analysis));
  });

function exitCodeOf({ analysis: { atMost, stopped } }: Report): number {
  return atMost ? GATE_EXIT[atMost.verdict] : stopped ? EXIT.undecided : EXIT.done;
}

async function run(session: Session, file: string | undefined, flags: Flags): Promise<void> {
  const source = () => session.source(file);
  const options = {
    ...session.libraryOptions(flags),
    probabilities: flags.probabilities?.join(","),
    mix: flags.mix?.join(","),
    input: flags.input && assignments("--input", flags.input),
    over: flags.over?.flatMap((names) => names.split(",").map((name) => name.trim())),
  };
  if (flags.format === "dot" || flags.format === "svg") {
    const drawing = await withCertificate(flags, session, (option, certifiers) =>
      drawAnalysis(source, { ...options, ...option }, certifiers),
    );
    session.exitCode = exitCodeOf(drawing);
    await (await import("../emit-picture")).emitPicture(session, drawing.picture, flags);
  } else {
    const detail = DETAILS[flags.format];
    const report = await withCertificate(flags, session, (option, certifiers) =>
      exactAnalyze(source, { ...options, ...option }, detail, certifiers),
    );
    session.exitCode = exitCodeOf(report);
    await print(session, report, flags);
  }
}

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "the model; - or none reads standard input")
    .option("--only <figure>", `compute just this: ${FIGURE_NAMES.join(", ")}; may be repeated`, figureNames)
    .option("--cycle <word>", "the cycle time when this word is repeated")
    .option("--probabilities <a=0.3,b=0.7>", "the mean cycle time when letters are drawn at random", repeated)
    .addOption(
      new Option("--length <n>", "instead, the worst and best schedule of this many letters")
        .argParser(wholeNumber())
        .conflicts(["cycle", "probabilities"]),
    )
    .option("--mix <a=2,b=3>", "instead, the worst and best order of these letters; all is each letter once", repeated)
    .option("--cyclic", "with --mix: repeat the order for ever, and give cycle times")
    .option("--at-most <time>", "exit 0 if the worst case is proved at most this, 1 if not, 3 if undecided")
    .addOption(certificateOption("of --at-most"))
    .option("--input <name=value>", "hold a free input at a value; may be repeated", repeated)
    .option("--over <name>", "cover an input's whole range in place of its default; may be repeated", repeated)
    .option("--effort <factor>", "work this many times longer on bounds that do not meet", wholeNumber(1, MOST_EFFORT))
    .option("--seed <n>", "the seed for an estimate of the mean (default: 1)", wholeNumber())
    .action((file: string | undefined, flags: Flags) => run(session, file, flags));
  addExamples(addCommonOptions(command, FORMATS), [
    "maha analyze models/railway.yaml",
    "maha analyze models/gaubert.yaml --cycle ab",
    "maha analyze models/production-line.yaml --probabilities l1=0.3,l2=0.7 --at-most 6",
    "maha analyze models/production-line.yaml --mix l1=2,l2=3 --cyclic",
    "maha compose models/job-shop.yaml models/job-order.yaml | maha analyze --length 10",
  ]);
}
