import type { Command } from "commander";
import { TEMPLATES } from "../../formats/native/templates";
import type { Kind } from "../../model/model";
import { Source } from "../../util/source";
import { kindArgument } from "../kind-argument";
import { addExamples, addOutputOptions, type OutputOptions } from "../options";
import type { Session } from "../session";

async function asJson(template: string): Promise<string> {
  const [{ readNative }, { writeNative }] = await Promise.all([
    import("../../formats/native/read"),
    import("../../formats/write/native"),
  ]);
  const pieces: string[] = [];
  writeNative(readNative(new Source("template", template), {}).model, "json", (piece) => pieces.push(piece));
  return pieces.join("");
}

export function define(command: Command, session: Session): void {
  command.description("Print a small, commented model to start from. With -o it never overwrites a file.");
  command.addArgument(kindArgument("<kind>"));
  addOutputOptions(command, ["yaml", "json"]);
  addExamples(command, ["maha init smpl -o line.yaml", "maha init mpa | maha simulate --word work,work,clean"]);
  command.action(async (kind: Kind, { format, output }: OutputOptions<"yaml" | "json">) => {
    const text = format === "json" ? await asJson(TEMPLATES[kind]) : TEMPLATES[kind];
    await session.output({ output, format, overwrite: false }, (write) => write(text));
  });
}
