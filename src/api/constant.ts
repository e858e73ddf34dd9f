import { parseExpression } from "../expression/parse";
import { evaluateConstant } from "../expression/term";
import { indicesFor } from "../model/indexed-names";
import type { Model } from "../model/model";
import type { Value } from "../numbers/value";
import { OptionError, UserError } from "../util/errors";
import { quoted } from "../util/text";

/** The value of `given`, which may use the parameters of `model`. `place` says in an error where it stood. */
export function constantOf(place: string, given: string, model: Model, round?: number, hint?: string): Value {
  const parameters = new Map(model.parameters.map(({ name, value }) => [name, value]));
  try {
    return evaluateConstant(parseExpression(given, round, undefined, indicesFor(model)), parameters);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new OptionError(`${place}: ${quoted(given)} is not a constant: ${error.message}`, hint ?? error.hint);
  }
}
