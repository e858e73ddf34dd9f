import type { Model, Nfa } from "../model/model";
import { compose as supervise } from "../transform/compose/compose";
import { option, UserError } from "../util/errors";
import { listed } from "../util/text";
import { Call, type CommonOptions } from "./call";
import type { ModelDocument } from "./document";
import type { ModelArgument, ModelInput } from "./model";
import { ModelResult } from "./model-result";

function asSupervisor(supervisor: Model, model: Model): Nfa {
  if (supervisor.kind === "nfa") return supervisor;
  throw new UserError(
    `the supervisor must be an nfa, and its kind is ${supervisor.kind}`,
    model.kind === "nfa"
      ? "give the model first and the supervisor second"
      : `language with ${option("dfa")} turns it into one`,
  );
}

export function exactCompose(first: ModelArgument, second: ModelArgument, options?: CommonOptions): ModelResult {
  const call = new Call(options);
  const [model, other] = call.models(first, second);
  const supervisor = asSupervisor(other, model);
  const letters = new Set(model.alphabet);
  const strange = supervisor.alphabet.filter((letter) => !letters.has(letter));
  if (strange.length > 0) {
    const message = `the supervisor has letters that the model lacks, so they never occur: ${listed(strange)}`;
    call.warn(message, `the model's letters are ${listed(model.alphabet)}`);
  }
  return new ModelResult(supervise(model, supervisor, call.budget()), call);
}

/** Restricts a model to the words that a supervisor allows. */
export const compose = async (
  model: ModelInput,
  supervisor: ModelInput,
  options?: CommonOptions,
): Promise<ModelDocument> => exactCompose(model, supervisor, options).document();
