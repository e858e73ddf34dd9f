import type { Command } from "commander";
import { emitModel } from "../emit-model";
import { loadModel } from "../load";
import { addCommonOptions, MODEL_FORMATS } from "../options";
import type { Session } from "../session";

export function define(command: Command, session: Session): void {
  addCommonOptions(command.argument("[file]", "the model; - or none for standard input"), MODEL_FORMATS);
  command.action(async (file, options) => emitModel(session, await loadModel(session, file, options), options));
}
