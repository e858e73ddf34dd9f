import type { Command } from "commander";
import maha from "../../../schemas/maha.schema.json";
import model from "../../../schemas/model.schema.json";
import mpa from "../../../schemas/mpa.schema.json";
import nfa from "../../../schemas/nfa.schema.json";
import smpl from "../../../schemas/smpl.schema.json";
import type { Kind } from "../../model/model";
import { kindArgument } from "../kind-argument";
import { addExamples, addOutputOptions, type OutputOptions } from "../options";
import type { Session } from "../session";

export function define(command: Command, session: Session): void {
  command.addArgument(kindArgument("[kind]"));
  addOutputOptions(command, ["json"]);
  addExamples(command, ["maha schema -o maha.schema.json", "maha schema smpl"]);
  command.action((kind: Kind | undefined, options: OutputOptions) => {
    const schema = kind ? { mpa, nfa, smpl, maha }[kind] : model;
    return session.output(options, (write) => write(`${JSON.stringify(schema, null, 2)}\n`));
  });
}
