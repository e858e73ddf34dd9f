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
} from "../options";
import type { Session } from "../session";

type Options = ModelOptions & OutputOptions<ModelFormat>;

export function define(command: Command, session: Session): void {
  command
    .argument("<model>", "a model of any kind; - for standard input")
    .argument("[supervisor]", "an nfa; - or none for standard input");
  addCommonOptions(command, MODEL_FORMATS);
  addExamples(command, ["maha compose models/job-shop.yaml models/job-order.yaml | maha analyze"]);
  command.action((model: string, supervisor: string | undefined, flags: Options) => {
    const [first, second] = [model, supervisor].map((path) => () => session.source(path));
    return emitModelResult(session, exactCompose(first, second, session.libraryOptions(flags)), flags);
  });
}
