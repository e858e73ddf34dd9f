import type { Command } from "commander";
import { describe } from "../../info/describe";
import { infoAsJson, infoAsTable } from "../../render/info";
import { loadModel } from "../load";
import { addCommonOptions, addExamples, type ModelOptions, type OutputOptions } from "../options";
import type { Session } from "../session";

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "the model; - or nothing reads standard input")
    .action(async (file: string | undefined, options: ModelOptions & OutputOptions) => {
      const description = describe(await loadModel(session, file, options), session.budget(options));
      await session.output(options, (write, style) =>
        write(options.format === "json" ? infoAsJson(description) : infoAsTable(description, style)),
      );
    });
  addExamples(addCommonOptions(command, ["table", "json"]), ["maha info models/maintenance.yaml"]);
}
