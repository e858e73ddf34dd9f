import type { Command } from "commander";
import { exactValidate, type NamedModel } from "../../api/validate";
import { renderJson } from "../../render/json";
import { renderValidation } from "../../render/validation";
import { EXIT } from "../io";
import { addCommonOptions, addExamples, type ModelOptions, type OutputOptions } from "../options";
import { type Session, STANDARD_INPUT } from "../session";

type Flags = ModelOptions & OutputOptions<"table" | "json"> & { readonly strict?: boolean };

export function define(command: Command, session: Session): void {
  command
    .description("Check model files, and warn of what is legal but probably a slip. Exits 2 if any file is bad.")
    .argument("[files...]", "the models; - or none for standard input")
    .option("--strict", "exit 1 if there is a warning");
  addCommonOptions(command, ["table", "json"]);
  addExamples(command, ["maha validate models/*.yaml", "maha validate models/gaubert.yaml --strict --format json"]);
  command.action(async (paths: string[], flags: Flags) => {
    if (paths.length === 0) session.expectPipe();
    const models = (paths.length > 0 ? paths : ["-"]).map(
      (path): NamedModel => [path === "-" ? STANDARD_INPUT : path, () => session.source(path)],
    );
    const result = exactValidate(models, session.libraryOptions(flags));
    session.exitCode = !result.valid ? EXIT.badInput : result.passed === false ? EXIT.fails : EXIT.done;
    await session.output(flags, (write, style) => {
      if (flags.format === "json") write(renderJson(result));
      else for (const file of result.files) write(renderValidation(file, style));
    });
  });
}
