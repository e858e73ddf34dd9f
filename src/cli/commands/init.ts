import type { Command } from "commander";
import { exactInit, TEMPLATE_NAMES, type TemplateName, templateText } from "../../api/init";
import { kindArgument } from "../kind-argument";
import { addExamples, addOutputOptions, type OutputOptions } from "../options";
import type { Session } from "../session";

export function define(command: Command, session: Session): void {
  command.description("Print a small, commented model to start from. With -o it never overwrites a file.");
  command.addArgument(kindArgument("<kind>", TEMPLATE_NAMES));
  addOutputOptions(command, ["yaml", "json"]);
  addExamples(command, ["maha init smpl -o line.yaml", "maha init mpa | maha simulate --word work,work,clean"]);
  command.action((kind: TemplateName, { format, output }: OutputOptions<"yaml" | "json">) =>
    session.output({ output, format, overwrite: false }, (write) =>
      format === "json" ? exactInit(kind).write(format, write) : write(templateText(kind)),
    ),
  );
}
