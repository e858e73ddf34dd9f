/** Names with indices in the options of a command, where they mean what they do in a file. */

import { hasIndex, Indices } from "../expression/indices";
import { evaluateConstant } from "../expression/term";
import { ExpressionError } from "../expression/tokens";
import { OptionError } from "../util/errors";
import { quoted } from "../util/text";
import type { Model } from "./model";

/** Indices that may read the parameters of `model`. */
export function indicesFor({ parameters }: Model): Indices {
  const values = new Map(parameters.map(({ name, value }) => [name, value]));
  return new Indices({ evaluate: (index) => evaluateConstant(index, values), isParameter: (name) => values.has(name) });
}

/** The identifiers that `given` stands for: `d_2` for `d[2]`, several for `d[1..n]`. `place` is for an error. */
export function namesMeant(place: string, given: string, model: Model): string[] {
  if (!hasIndex(given)) return [given];
  try {
    return indicesFor(model).names(given, 0).names;
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    throw new OptionError(`${place}: in ${quoted(given)}, ${error.message}`, error.hint);
  }
}

/** `given` with an entry for each identifier that one of its keys stands for. */
export function byNamesMeant<T>(place: string, given: Iterable<readonly [string, T]>, model: Model): Map<string, T> {
  const entries = new Map<string, T>();
  for (const [key, value] of given) {
    for (const name of namesMeant(place, key, model)) {
      if (entries.has(name)) throw new OptionError(`${place} gives ${quoted(name)} twice`);
      entries.set(name, value);
    }
  }
  return entries;
}
