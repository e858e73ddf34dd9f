/** What the options of a run have in common. */
import { ExpressionError } from "../../expression/tokens";
import { OptionError } from "../../util/errors";
import { UnknownName } from "../../util/word";
import { type Check, numericText } from "../checks";

export const signalText: Check<string | string[]> = (given, name) =>
  Array.isArray(given) || ArrayBuffer.isView(given)
    ? Array.from(given as ArrayLike<unknown>, (item) => numericText(item, name))
    : numericText(given, name);

/** The result of `read`, with `what` named in its error. `hint` comes before its own. */
export function reading<T>(what: string, read: () => T, hint?: string): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof UnknownName || error instanceof ExpressionError)) throw error;
    throw new OptionError(`${what}: ${error.message}`, [hint, error.hint].filter(Boolean).join("; ") || undefined);
  }
}
