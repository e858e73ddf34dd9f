import type { Command } from "commander";
import type { Model, Nfa } from "../../model/model";
import { compose } from "../../transform/compose/compose";
import { UserError } from "../../util/errors";
import { listed } from "../../util/text";
import { emitModel } from "../emit-model";
import { loadModels } from "../load";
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

function asSupervisor(supervisor: Model, model: Model): Nfa {
  if (supervisor.kind === "nfa") return supervisor;
  throw new UserError(
    `the supervisor must be an nfa, and its kind is ${supervisor.kind}`,
    model.kind === "nfa" ? "give the model first and the supervisor second" : "maha language --dfa turns it into one",
  );
}

export function define(command: Command, session: Session): void {
  command
    .argument("<model>", "a model of any kind; - for standard input")
    .argument("[supervisor]", "an nfa; - or none for standard input");
  addCommonOptions(command, MODEL_FORMATS);
  addExamples(command, ["maha compose models/job-shop.yaml models/job-order.yaml | maha analyze"]);
  command.action(async (modelFile: string, supervisorFile: string | undefined, options: Options) => {
    const [model, second] = await loadModels(session, [modelFile, supervisorFile], options);
    const supervisor = asSupervisor(second, model);
    const letters = new Set(model.alphabet);
    const strange = supervisor.alphabet.filter((letter) => !letters.has(letter));
    if (strange.length > 0) {
      const message = `the supervisor has letters that the model lacks, so they never occur: ${listed(strange)}`;
      session.say("warning", message, `the model's letters are ${listed(model.alphabet)}`);
    }
    await emitModel(session, compose(model, supervisor, session.budget(options)), options);
  });
}
