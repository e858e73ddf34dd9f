import type { Command } from "commander";
import { MOST_EFFORT } from "../../api/analyze";
import { exactSweep } from "../../api/sweep";
import { renderJson } from "../../render/json";
import { writeSweepCsv, writeSweepTable } from "../../render/sweep/table";
import { EXIT } from "../io";
import {
  addCommonOptions,
  addExamples,
  assignments,
  fileToWrite,
  type ModelOptions,
  type OutputOptions,
  repeated,
  wholeNumber,
} from "../options";
import { withPlot } from "../plot";
import type { Session } from "../session";

const FORMATS = ["table", "json", "csv"] as const;

interface Flags extends ModelOptions, OutputOptions<(typeof FORMATS)[number]> {
  readonly step?: readonly string[];
  readonly atMost?: string;
  readonly input?: readonly string[];
  readonly over?: readonly string[];
  readonly effort?: number;
  readonly plot?: string;
}

const isRange = (argument: string) => /^[^/\\]*=.*\.\./s.test(argument);

async function run(
  session: Session,
  first: string | undefined,
  rest: string[],
  { plot, input, ...flags }: Flags,
): Promise<void> {
  const [file, ranges] = first !== undefined && isRange(first) ? [undefined, [first, ...rest]] : [first, rest];
  const emit = withPlot(session, plot, flags);
  const options = { ...session.libraryOptions(flags), input: input && assignments("--input", input) };
  const report = exactSweep(() => session.source(file), ranges, options);
  const { allowed, undecided, complete } = report.sweep;
  const isEmpty = allowed?.length === 0;
  session.exitCode = !complete || (isEmpty && undecided) ? EXIT.undecided : isEmpty ? EXIT.fails : EXIT.done;
  await emit(
    (write, style) => {
      if (flags.format === "json") write(renderJson(report.sweep));
      else if (flags.format === "csv") writeSweepCsv(report, write);
      else writeSweepTable(report, write, style);
    },
    async () => (await import("../../render/sweep/chart")).renderSweep(report),
  );
}

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "the model; - or nothing reads standard input")
    .argument("[ranges...]", "one or two, such as tau=0..10")
    .option("--step <distance>", "give points this far apart; twice for a step in each range", repeated)
    .option("--at-most <time>", "add the values with at most this cycle time; exit 1 if there are none")
    .option("--plot <file>", "write a chart as SVG", fileToWrite)
    .option("--input <name=value>", "hold a free input at a value, as analyze does; may be repeated", repeated)
    .option("--over <name>", "cover the whole range of an input; may be repeated", repeated)
    .option("--effort <n>", "give each analysis this many times its share of work", wholeNumber(1, MOST_EFFORT))
    .action((file: string | undefined, ranges: string[], flags: Flags) => run(session, file, ranges, flags));
  addExamples(addCommonOptions(command, FORMATS), [
    "maha sweep models/two-lines.yaml west=40..70",
    "maha sweep models/two-lines.yaml change=0..15 --at-most 30",
    "maha sweep models/two-lines.yaml east=24..30 change=4..8 --format csv",
  ]);
}
