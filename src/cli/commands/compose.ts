import type { Command } from "commander";
import { exactCompose } from "../../api/compose";
import { emitModelResult } from "../emit-model";
import {
  addCommonOptions,
  addExamples,
  MODEL_FORMATS,
  type ModelFormat,
  type ModelOptions,
  type OutputOptions,
  repeated,
} from "../options";
import type { Session } from "../session";

type Options = ModelOptions & OutputOptions<ModelFormat>;

export function define(command: Command, session: Session): void {
  command
    .argument("<first>", "a model of any kind; - for standard input")
    .argument("[second]", "a timed model, or an nfa as a supervisor; - or none for standard input")
    .option("--connect <out=in>", "feed an output of the first to an input of the second; may be repeated", repeated)
    .option(
      "--feedback <out=in>",
      "feed an output of the second to the first, a step later; may be repeated",
      repeated,
    );
  addCommonOptions(command, MODEL_FORMATS);
  addExamples(command, [
    "maha compose models/job-shop.yaml models/job-order.yaml | maha analyze",
    "maha compose cutting.yaml painting.yaml --connect done=arrival",
  ]);
  command.action((one: string, other: string | undefined, flags: Options) => {
    const [first, second] = [one, other].map((path) => () => session.source(path));
    return emitModelResult(session, exactCompose(first, second, session.libraryOptions(flags)), flags);
  });
}
