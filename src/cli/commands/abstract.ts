import { type Command, Option } from "commander";
import { type AbstractOptions, exactAbstract, FORMS } from "../../api/abstract";
import { emitModelResult } from "../emit-model";
import {
  addCommonOptions,
  addExamples,
  isGiven,
  MODEL_FORMATS,
  type ModelFormat,
  type ModelOptions,
  type OutputOptions,
} from "../options";
import type { Session } from "../session";

type Flags = ModelOptions & OutputOptions<ModelFormat> & Pick<AbstractOptions, "form" | "stepLabel" | "graph">;

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "the model; - or none reads standard input")
    .addOption(new Option("--form <form>", "which automaton to build of a system (default: fused)").choices(FORMS))
    .option("--step-label <letter>", "the letter for a step inside a mode, in the stepwise form (default: 1)")
    .option("--graph", "give the one-step graphs of each mode instead");
  addCommonOptions(command, MODEL_FORMATS).action(async (file: string | undefined, flags: Flags) => {
    const { model, picture, budget } = exactAbstract(() => session.source(file), session.libraryOptions(flags));
    const destination = { ...flags, budget: isGiven(command, "timeout") ? budget : undefined };
    if (picture && (flags.format === "dot" || flags.format === "svg")) {
      await (await import("../emit-picture")).emitPicture(session, await picture(), destination);
    } else {
      await emitModelResult(session, model(), destination);
    }
  });
  addExamples(command, [
    "maha abstract models/production-line.yaml",
    "maha abstract models/rendezvous.yaml --form support",
    "maha abstract models/production-line.yaml --graph -o graphs.svg",
  ]);
}
