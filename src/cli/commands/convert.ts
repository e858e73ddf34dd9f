import { resolve } from "node:path";
import type { Command } from "commander";
import { OptionError } from "../../api/basics";
import { exactConvert, WRITE_FORMATS, type WriteFormat } from "../../api/convert";
import { emitModelResult } from "../emit-model";
import {
  addCommonOptions,
  addExamples,
  fileToWrite,
  MODEL_FORMATS,
  type ModelFormat,
  type ModelOptions,
  type OutputOptions,
} from "../options";
import type { Destination, Session } from "../session";

interface Flags extends ModelOptions, OutputOptions<ModelFormat | WriteFormat> {
  readonly writeSymbols?: string;
}

async function convert(session: Session, file: string | undefined, flags: Flags): Promise<void> {
  const { format, output, writeSymbols: path } = flags;
  if (path === "-" || (path !== undefined && output !== undefined && resolve(output) === resolve(path))) {
    throw new OptionError("--write-symbols needs a file of its own");
  }
  let beside: Destination["beside"];
  const result = exactConvert(() => session.source(file), {
    ...session.libraryOptions(flags),
    format: format === "dot" || format === "svg" ? undefined : format,
    writeSymbols: path === undefined ? undefined : (text) => (beside = { path, text }),
  });
  if (typeof result === "function") await session.output({ output, format, beside }, result);
  else await emitModelResult(session, result, { ...flags, format: format as ModelFormat });
}

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "the model, in any format that maha reads; - or none for standard input")
    .option("--expand", "write tasks, lists and ranges as the equations that they stand for")
    .option("--write-symbols <file>", "with --format att: also save the table of the letters' numbers", fileToWrite);
  addCommonOptions(command, [...new Set([...MODEL_FORMATS, ...WRITE_FORMATS])]);
  addExamples(command, [
    "maha convert models/railway.yaml --format latex",
    "maha convert models/gaubert.yaml -o gaubert.att --write-symbols gaubert.sym",
    "maha convert modem.xml -o modem.yaml",
  ]).action((file, options) => convert(session, file, options));
}
