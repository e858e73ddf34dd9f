import { type Command, InvalidArgumentError, Option } from "commander";
import { compile } from "../../machine/compile";
import { type Analysis, analyze, FIGURE_NAMES, type FigureName } from "../../performance/analyze";
import { UserError } from "../../util/errors";
import { type RequestOptions, requestFrom } from "../analysis-request";
import { EXIT } from "../io";
import { loadModel, refusePlanning } from "../load";
import {
  addCommonOptions,
  addExamples,
  type ModelOptions,
  type OutputOptions,
  repeated,
  wholeNumber,
} from "../options";
import type { Session } from "../session";

const FORMATS = ["table", "json", "csv", "dot", "svg"] as const;
const MOST_EFFORT = 1_000_000;
const GATE_EXIT = { holds: EXIT.done, fails: EXIT.fails, unknown: EXIT.undecided };

interface Options extends ModelOptions, RequestOptions, OutputOptions<(typeof FORMATS)[number]> {}

function figureNames(text: string, earlier: readonly FigureName[] = []): FigureName[] {
  const names = text.split(",").map((typed) => FIGURE_NAMES.find((name) => name === typed.trim()));
  if (names.every((name) => name !== undefined)) return [...earlier, ...names];
  throw new InvalidArgumentError(`The figures are ${FIGURE_NAMES.join(", ")}.`);
}

/** A picture shows one figure: that of `--cycle` if there is one, and else the worst case. */
function drawnFigure({ length, only, cycle }: Options): FigureName[] {
  const name = only?.[0] ?? (cycle === undefined ? "worst" : "periodic");
  if (length === undefined && (only?.length ?? 1) === 1 && (name === "worst" || name === "periodic")) return [name];
  throw new UserError("only the worst case or a repeated word has a critical circuit to draw", "use --format table");
}

async function draw(session: Session, analysis: Analysis, options: Options): Promise<void> {
  const explained = analysis.kind === "cycle times" ? (analysis.periodic ?? analysis.worst) : undefined;
  if (!explained) return;
  if (!explained.bottleneck) session.say("note", "no circuit of variables is known to set this cycle time");
  const { circuitPicture } = await import("../../diagram/circuit");
  const { emitPicture } = await import("../emit-picture");
  await emitPicture(session, circuitPicture(explained, analysis.machine), options);
}

const print = (session: Session, analysis: Analysis, options: Options): Promise<void> =>
  session.output(options, async (write, style) => {
    if (options.format === "table") {
      (await import("../../render/analysis/table")).writeAnalysisTable(analysis, write, style);
    } else if (options.format === "csv") {
      (await import("../../render/analysis/csv")).writeAnalysisCsv(analysis, write);
    } else {
      const { renderJson } = await import("../../render/json");
      write(renderJson((await import("../../render/analysis/json")).analysisJson(analysis)));
    }
  });

async function run(session: Session, file: string | undefined, options: Options): Promise<void> {
  const isPicture = options.format === "dot" || options.format === "svg";
  const only = isPicture ? drawnFigure(options) : options.only;
  const model = await loadModel(session, file, options);
  refusePlanning(model, "analyze");
  const machine = compile(model);
  const analysis = analyze(machine, requestFrom({ ...options, only }, machine), session.budget(options));
  const { gate, stopped } = analysis;
  session.exitCode = gate ? GATE_EXIT[gate.verdict] : stopped ? EXIT.undecided : EXIT.done;
  await (isPicture ? draw : print)(session, analysis, options);
  if (stopped) session.say("warning", stopped.message, stopped.hint);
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
    .option("--at-most <time>", "exit 0 if the worst case is proved at most this, 1 if not, 3 if undecided")
    .option("--input <name=value>", "hold a free input at a value; may be repeated", repeated)
    .option(
      "--effort <factor>",
      "work this many times longer on bounds that do not meet",
      wholeNumber(1, MOST_EFFORT),
      1,
    )
    .option("--seed <n>", "the seed for an estimate of the mean", wholeNumber(), 1)
    .action((file: string | undefined, options: Options) => run(session, file, options));
  addExamples(addCommonOptions(command, FORMATS), [
    "maha analyze models/railway.yaml",
    "maha analyze models/gaubert.yaml --cycle ab",
    "maha analyze models/production-line.yaml --probabilities l1=0.3,l2=0.7 --at-most 6",
    "maha compose models/job-shop.yaml models/job-order.yaml | maha analyze --length 10",
  ]);
}
