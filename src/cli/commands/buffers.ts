import type { Command } from "commander";
import { exactBuffers } from "../../api/buffers";
import { writeBuffersCsv, writeBuffersTable } from "../../render/buffers";
import { renderJson } from "../../render/json";
import { EXIT } from "../io";
import { addCommonOptions, addExamples, fileToWrite, type ModelOptions, type OutputOptions } from "../options";
import { withPlot } from "../plot";
import type { Session } from "../session";

const FORMATS = ["table", "json", "csv"] as const;

interface Flags extends ModelOptions, OutputOptions<(typeof FORMATS)[number]> {
  readonly atMost?: string;
  readonly plot?: string;
}

async function run(session: Session, file: string | undefined, { plot, ...flags }: Flags): Promise<void> {
  const emit = withPlot(session, plot, flags);
  const report = exactBuffers(() => session.source(file), session.libraryOptions(flags));
  const { points, complete } = report.buffers;
  session.exitCode = !complete ? EXIT.undecided : points.length > 0 ? EXIT.done : EXIT.fails;
  await emit(
    (write, style) => {
      if (flags.format === "json") write(renderJson(report.buffers));
      else if (flags.format === "csv") writeBuffersCsv(report, write);
      else writeBuffersTable(report, write, style);
    },
    async () => (await import("../../render/chart/staircase")).renderStaircase(report),
  );
}

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "a dataflow graph in SDF3's XML; - or nothing reads standard input")
    .option("--at-most <period>", "only the smallest point with at most this period; exit 1 if there is none")
    .option("--plot <file>", "write the staircase of size against period as SVG", fileToWrite)
    .action((file: string | undefined, flags: Flags) => run(session, file, flags));
  addExamples(addCommonOptions(command, FORMATS), [
    "maha buffers models/downsampler.xml",
    "maha buffers models/downsampler.xml --at-most 20 --format json",
  ]);
}
