import type { Command } from "commander";
import { exactTranslate } from "../../api/translate";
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

const ROUTES_HELP = `
Routes:
  mpa2smpl            a mode per letter
  smpl2maha           identity resets; a feedback controller is folded in
  mpa2maha            the two in turn
  maha2smpl           resets are folded into extra modes
  smpl2mpa, maha2mpa  for one output, no free inputs and one run per word`;

export function define(command: Command, session: Session): void {
  command
    .argument("<route>", "one of the routes below")
    .argument("[file]", "the model; - or none for standard input")
    .addHelpText("after", ROUTES_HELP);
  addCommonOptions(command, MODEL_FORMATS);
  addExamples(command, [
    "maha translate mpa2smpl models/gaubert.yaml",
    "maha translate smpl2maha models/two-machines.yaml | maha simulate --steps 3 --input release=2*k",
  ]);
  command.action((route: string, file: string | undefined, flags: Options) => {
    const result = exactTranslate(route, () => session.source(file), session.libraryOptions(flags));
    return emitModelResult(session, result, flags);
  });
}
