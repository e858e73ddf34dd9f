import { isSystem, type Model, type Mpa, type Nfa, type System } from "../model/model";
import { compose as supervise } from "../transform/compose/compose";
import { productOf, type Wire } from "../transform/compose/parts/product";
import { OptionError, option, UserError } from "../util/errors";
import { withoutIndices } from "../util/names";
import { listed, quoted } from "../util/text";
import { Call, type CommonOptions, refusePlanning } from "./call";
import { type Check, listOf, named, text } from "./checks";
import type { ModelDocument } from "./document";
import type { ModelArgument, ModelInput } from "./model";
import { ModelResult } from "./model-result";

/** Texts such as "done=arrival", or a record from outputs to inputs. */
export type Connections = string | readonly string[] | Readonly<Record<string, string>>;

export interface ComposeOptions extends CommonOptions {
  /** Feeds outputs of the first model to inputs of the second, in the same step. */
  readonly connect?: Connections;
  /** Feeds the second model's outputs of the step before to inputs of the first. */
  readonly feedback?: Connections;
}

const wires: Check<Wire[]> = (given, name) => {
  if (typeof given !== "string" && !Array.isArray(given)) return [...named(text)(given, name)];
  return listOf(text)(given, name).map((pair) => {
    const sign = Math.max(0, pair.lastIndexOf("="));
    const [output, input] = [pair.slice(0, sign).trim(), pair.slice(sign + 1).trim()];
    if (!output || !input) throw new OptionError(`${option(name)} needs OUTPUT=INPUT, not ${quoted(pair)}`);
    return [output, input];
  });
};

const CHECKS = { connect: wires, feedback: wires };

/** `given` with `y_2` for `y[2]`, unless `source` has an output that is called just that. */
const meant = (given: readonly Wire[], source: Model): Wire[] =>
  given.map(([output, input]) => [
    isSystem(source) && source.outputs.includes(output) ? output : withoutIndices(output),
    withoutIndices(input),
  ]);

function joined(call: Call<typeof CHECKS>, first: Model, second: Mpa | System): Model {
  if (first.kind === "nfa") {
    throw new UserError(
      `the supervisor must be an nfa, and its kind is ${second.kind}`,
      "give the model first and the supervisor second",
    );
  }
  for (const part of [first, second]) refusePlanning(part, "compose");
  const { connect = [], feedback = [] } = call.options;
  const product = productOf(
    first,
    second,
    { connect: meant(connect, first), feedback: meant(feedback, second) },
    call.budget(),
  );
  if (
    connect.length + feedback.length > 0 &&
    product.alphabet.length === first.alphabet.length + second.alphabet.length
  ) {
    call.warn(
      "the parts share no letter, so they never move in the same step",
      `the first has ${listed(first.alphabet)}, and the second ${listed(second.alphabet)}; a part with one mode takes any alphabet, with switching: [{to: step}]`,
    );
  }
  return product;
}

function supervised(call: Call<typeof CHECKS>, model: Model, supervisor: Nfa): Model {
  const connection = (["connect", "feedback"] as const).find((name) => call.options[name]?.length);
  if (connection)
    throw new OptionError(`${option(connection)} needs two timed models, and an nfa has no inputs or times`);
  const letters = new Set(model.alphabet);
  const strange = supervisor.alphabet.filter((letter) => !letters.has(letter));
  if (strange.length > 0) {
    const message = `the supervisor has letters that the model lacks, so they never occur: ${listed(strange)}`;
    call.warn(message, `the model's letters are ${listed(model.alphabet)}`);
  }
  return supervise(model, supervisor, call.budget());
}

export function exactCompose(first: ModelArgument, second: ModelArgument, options?: ComposeOptions): ModelResult {
  const call = new Call(options, CHECKS);
  const [model, other] = call.models(first, second);
  return new ModelResult(other.kind === "nfa" ? supervised(call, model, other) : joined(call, model, other), call);
}

/** Joins two timed models into one; or, if `second` is an nfa, restricts `first` to the words that it allows. */
export const compose = async (
  first: ModelInput,
  second: ModelInput,
  options?: ComposeOptions,
): Promise<ModelDocument> => exactCompose(first, second, options).document();
