import { resolve } from "node:path";
import type { Command } from "commander";
import type { Exporter } from "../../formats/exporter";
import { UserError } from "../../util/errors";
import { emitModel } from "../emit-model";
import { loadModel } from "../load";
import {
  addCommonOptions,
  addExamples,
  fileToWrite,
  MODEL_FORMATS,
  type ModelFormat,
  type ModelOptions,
  type OutputOptions,
} from "../options";
import type { Session } from "../session";

const EXPORTERS = {
  att: async () => (await import("../../formats/openfst/write")).exportAtt,
  mata: async () => (await import("../../formats/mata/write")).exportMata,
  matlab: async () => (await import("../../formats/matlab/write")).exportMatlab,
  latex: async () => (await import("../../formats/latex/write")).exportLatex,
} satisfies Record<string, () => Promise<Exporter>>;

type ExportFormat = keyof typeof EXPORTERS;

interface Options extends ModelOptions, OutputOptions<ModelFormat | ExportFormat> {
  readonly writeSymbols?: string;
}

const isExport = (format: string): format is ExportFormat => Object.hasOwn(EXPORTERS, format);

function checkSymbolsOption({ writeSymbols, format, output }: Options): void {
  if (writeSymbols === undefined) return;
  if (format !== "att") throw new UserError("--write-symbols belongs to --format att");
  if (writeSymbols === "-" || (output !== undefined && resolve(output) === resolve(writeSymbols))) {
    throw new UserError("--write-symbols needs a file of its own");
  }
}

async function convert(session: Session, file: string | undefined, options: Options): Promise<void> {
  checkSymbolsOption(options);
  const { format, output, round, writeSymbols } = options;
  const model = await loadModel(session, file, options);
  if (!isExport(format)) return emitModel(session, model, { ...options, format });
  const exported = (await EXPORTERS[format]())(model, { round, savesSymbols: writeSymbols !== undefined });
  const beside =
    writeSymbols !== undefined && exported.symbols ? { path: writeSymbols, text: exported.symbols() } : undefined;
  for (const note of exported.notes) session.say("note", note);
  await session.output({ output, format, beside }, exported.write);
}

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "the model, in any format that maha reads; - or none for standard input")
    .option("--write-symbols <file>", "with --format att: also save the table of the letters' numbers", fileToWrite);
  addCommonOptions(command, [...MODEL_FORMATS, ...Object.keys(EXPORTERS)]);
  addExamples(command, [
    "maha convert models/railway.yaml --format latex",
    "maha convert models/gaubert.yaml -o gaubert.att --write-symbols gaubert.sym",
    "maha convert modem.xml -o modem.yaml",
  ]).action((file, options) => convert(session, file, options));
}
