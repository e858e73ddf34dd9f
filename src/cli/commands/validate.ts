import type { Command } from "commander";
import type { ReadOptions } from "../../formats/reader";
import type { Model } from "../../model/model";
import { located, renderValidation, type Validation, validationsAsJson } from "../../render/validation";
import { SourceError } from "../../util/diagnostic";
import { UserError } from "../../util/errors";
import { EXIT } from "../io";
import { checkOverrides, readOptions, readSource } from "../load";
import { addCommonOptions, addExamples, type ModelOptions, type OutputOptions } from "../options";
import { type Session, STANDARD_INPUT } from "../session";

type Options = ModelOptions & OutputOptions<"table" | "json"> & { readonly strict?: boolean };
type Checked = Validation & Pick<Model, "parameters">;

/** Checks one file, and prints its diagnostics. A bad file is a result, not a failure. */
async function check(
  path: string | undefined,
  reading: ReadOptions,
  options: Options,
  session: Session,
): Promise<Checked> {
  const file = path === undefined || path === "-" ? STANDARD_INPUT : path;
  try {
    const source = session.source(path);
    const { model, diagnostics } = await readSource(source, reading, options);
    session.report(source, diagnostics);
    return { file, kind: model.kind, parameters: model.parameters, diagnostics: located(source, diagnostics) };
  } catch (error) {
    if (error instanceof SourceError) {
      session.report(error.source, error.diagnostics);
      return { file, parameters: [], diagnostics: located(error.source, error.diagnostics) };
    }
    if (!(error instanceof UserError) || (path === undefined && session.io.isTerminal("input"))) throw error;
    const { message, hint } = error;
    session.say("error", message, hint);
    return { file, parameters: [], diagnostics: [{ severity: "error", code: "UNREADABLE", message, hint }] };
  }
}

export function define(command: Command, session: Session): void {
  command
    .description("Check model files, and warn of what is legal but probably a slip. Exits 2 if any file is bad.")
    .argument("[files...]", "the models; - or none for standard input")
    .option("--strict", "exit 1 if there is a warning");
  addCommonOptions(command, ["table", "json"]);
  addExamples(command, ["maha validate models/*.yaml", "maha validate models/gaubert.yaml --strict --format json"]);
  command.action(async (paths: string[], options: Options) => {
    const reading = { ...readOptions(session, options), lint: true };
    const results: Checked[] = [];
    for (const path of paths.length > 0 ? paths : [undefined])
      results.push(await check(path, reading, options, session));
    const allValid = results.every(({ kind }) => kind);
    // A bad file may be the one that has the parameter.
    if (allValid) checkOverrides(reading, results);
    const warns = results.some(({ diagnostics }) => diagnostics.some(({ severity }) => severity === "warning"));
    session.exitCode = !allValid ? EXIT.badInput : warns && options.strict ? EXIT.fails : EXIT.done;
    await session.output(options, (write, style) => {
      if (options.format === "json") write(validationsAsJson(results));
      else for (const result of results) write(renderValidation(result, style));
    });
  });
}
