import type { Command } from "commander";
import { OptionError } from "../../api/basics";
import { exactNormalForm, exactNormalize } from "../../api/normalize";
import { renderJson } from "../../render/json";
import { emitModelResult } from "../emit-model";
import {
  addCommonOptions,
  addExamples,
  MODEL_FORMATS,
  type ModelFormat,
  type ModelOptions,
  type OutputOptions,
} from "../options";
import type { Session } from "../session";

interface Options extends ModelOptions, OutputOptions<ModelFormat | "table"> {
  readonly expr?: string;
}

async function showExpression(session: Session, expr: string, flags: Options): Promise<void> {
  if (flags.format === "dot" || flags.format === "svg") throw new OptionError("an expression has no graph to draw");
  const form = exactNormalForm({ ...session.libraryOptions(flags), expr });
  await session.output(flags, (write) => write(flags.format === "json" ? renderJson(form) : `${form.expression}\n`));
}

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "the model; - or nothing reads standard input")
    .option("--expr <expression>", "normalise this expression instead of a model")
    .action((file: string | undefined, flags: Options) => {
      const { expr, format } = flags;
      if (expr !== undefined && file === undefined) return showExpression(session, expr, flags);
      if (format === "table") throw new OptionError("a model is not written as a table", "use --format yaml or json");
      const result = exactNormalize(() => session.source(file), session.libraryOptions(flags));
      return emitModelResult(session, result, { ...flags, format });
    });
  addExamples(addCommonOptions(command, [...MODEL_FORMATS, "table"]), [
    "maha normalize models/production-line.yaml",
    "maha normalize --expr 'max(x1 + 1, min(x1 + 4, x2 + 5))'",
  ]);
}
