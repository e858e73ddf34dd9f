import type { Command } from "commander";
import { Call } from "../../api/call";
import { SCRIPT, scriptOf } from "../../api/run/script";
import { type Highlight, modelPicture } from "../../diagram/model";
import type { Model } from "../../model/model";
import { UserError } from "../../util/errors";
import { emitPicture } from "../emit-picture";
import { loadModel } from "../load";
import { addCommonOptions, addExamples, type ModelOptions, type OutputOptions, repeated } from "../options";
import { type ScriptFlags, withScript } from "../script";
import type { Session } from "../session";

interface Options extends ModelOptions, ScriptFlags, OutputOptions {}

async function highlightFor(session: Session, model: Model, options: Options): Promise<Highlight | undefined> {
  if (options.word === undefined && options.inputs === undefined) {
    const flag = (["input", "modes", "choices"] as const).find((key) => options[key] !== undefined);
    if (flag) throw new UserError(`--${flag} belongs to a run, and there is none to highlight`, "give --word W");
    return undefined;
  }
  const machine = (await import("../../machine/compile")).compile(model);
  if (machine.initial.length === 0) {
    session.say("note", "there is no initial mode, and so no run to highlight");
    return undefined;
  }
  const script = await scriptOf(new Call(withScript(session, { ...options, symbols: undefined }), SCRIPT), machine);
  const planner =
    machine.planning && (await (await import("../../control/create")).createPlanner(machine, session.budget(options)));
  const highlight = (await import("../../diagram/highlight")).highlightOf(machine, script, planner);
  const { branchedAt, blockedAt, reason } = highlight;
  if (branchedAt !== undefined) {
    const message = `several steps are possible at step ${branchedAt}; the drawing shows the first`;
    session.say("note", message, "pick a run with --modes or --choices");
  }
  if (blockedAt !== undefined) session.say("note", `blocked at step ${blockedAt}: ${reason}`);
  return highlight;
}

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "the model; - or nothing reads standard input")
    .option("--word <word>", "highlight the run on these letters; for an mpa, a heaviest path")
    .option("--input <name=values>", "a free input of that run, as for simulate; may be repeated", repeated)
    .option("--inputs <file>", "the run as a CSV file, as for simulate")
    .option("--modes <word>", "the mode of each step, to pick one run among several")
    .option("--choices <word>", "the choice of each step, likewise")
    .action(async (file: string | undefined, options: Options) => {
      const model = await loadModel(session, file, options);
      await emitPicture(session, modelPicture(model, await highlightFor(session, model, options)), options);
    });
  addExamples(addCommonOptions(command, ["dot", "svg", "json"]), [
    "maha draw models/gaubert.yaml --word aabb -o gaubert.svg",
    "maha draw models/maintenance.yaml | dot -Tpdf -o maintenance.pdf",
  ]);
}
