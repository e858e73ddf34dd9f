import type { Command } from "commander";
import { KINDS, type Kind, schema } from "../../api/schema";
import { kindArgument } from "../kind-argument";
import { addExamples, addOutputOptions, type OutputOptions } from "../options";
import type { Session } from "../session";

export function define(command: Command, session: Session): void {
  command.addArgument(kindArgument("[kind]", KINDS));
  addOutputOptions(command, ["json"]);
  addExamples(command, ["maha schema -o maha.schema.json", "maha schema smpl"]);
  command.action((kind: Kind | undefined, flags: OutputOptions) =>
    session.output(flags, async (write) => write(`${JSON.stringify(await schema(kind), null, 2)}\n`)),
  );
}
