import type { Command } from "commander";
import { drawingOf, exactDraw } from "../../api/draw";
import { writeDrawingJson } from "../../render/graph/json";
import { emitPicture } from "../emit-picture";
import { addCommonOptions, addExamples, type ModelOptions, type OutputOptions, repeated } from "../options";
import { type ScriptFlags, withScript } from "../script";
import type { Session } from "../session";

interface Options extends ModelOptions, ScriptFlags, OutputOptions {}

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "the model; - or nothing reads standard input")
    .option("--word <word>", "highlight the run on these letters; for an mpa, a heaviest path")
    .option("--input <name=values>", "a free input of that run, as for simulate; may be repeated", repeated)
    .option("--inputs <file>", "the run as a CSV file, as for simulate")
    .option("--initial <values>", "the start of that run, as for simulate")
    .option("--modes <word>", "the mode of each step, to pick one run among several")
    .option("--choices <word>", "the choice of each step, likewise")
    .action(async (file: string | undefined, flags: Options) => {
      const picture = await exactDraw(() => session.source(file), withScript(session, flags));
      if (flags.format !== "json") return emitPicture(session, picture, flags);
      await session.output(flags, (write) => writeDrawingJson(drawingOf(picture), write));
    });
  addExamples(addCommonOptions(command, ["dot", "svg", "json"]), [
    "maha draw models/gaubert.yaml --word aabb -o gaubert.svg",
    "maha draw models/maintenance.yaml | dot -Tpdf -o maintenance.pdf",
  ]);
}
