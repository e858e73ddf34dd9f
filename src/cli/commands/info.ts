import type { Command } from "commander";
import { exactInfo } from "../../api/info";
import { infoAsTable } from "../../render/info";
import { renderJson } from "../../render/json";
import { EXIT } from "../io";
import { addCommonOptions, addExamples, type ModelOptions, type OutputOptions } from "../options";
import type { Session } from "../session";

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "the model; - or nothing reads standard input")
    .action(async (file: string | undefined, flags: ModelOptions & OutputOptions) => {
      const info = exactInfo(() => session.source(file), session.libraryOptions(flags));
      if (info.stopped) session.exitCode = EXIT.undecided;
      await session.output(flags, (write, style) =>
        write(flags.format === "json" ? renderJson(info) : infoAsTable(info, style)),
      );
    });
  addExamples(addCommonOptions(command, ["table", "json"]), ["maha info models/maintenance.yaml"]);
}
