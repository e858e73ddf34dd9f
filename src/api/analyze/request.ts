/** The options of `analyze`, and the checked request that they make. */

import { byNamesMeant, namesMeant } from "../../model/indexed-names";
import type { Model } from "../../model/model";
import { totalOf, Value } from "../../numbers/value";
import { FIGURE_NAMES, type FigureName, type Request } from "../../performance/analyze";
import { lengthOf, type Mix } from "../../performance/mix/mix";
import { OptionError, option } from "../../util/errors";
import { grouped, LIMITS } from "../../util/limits";
import { quoted } from "../../util/text";
import { parseWord } from "../../util/word";
import type { Call } from "../call";
import type { CertificateFile } from "../certificate";
import { type Check, callback, flag, listOf, named, numericText, oneOf, text, whole } from "../checks";
import { constantOf } from "../constant";

export const MOST_EFFORT = 1_000_000;

const wordText: Check<string> = (given, name) =>
  Array.isArray(given) ? JSON.stringify(listOf(text)(given, name)) : text(given, name);

type ByLetter = string | ReadonlyMap<string, string>;

const byLetter: Check<ByLetter> = (given, name) =>
  typeof given === "string" ? given : named(numericText)(given, name);

export const ANALYZE_CHECKS = {
  only: listOf(oneOf(FIGURE_NAMES)),
  cycle: wordText,
  probabilities: byLetter,
  mix: byLetter,
  cyclic: flag,
  length: whole(),
  atMost: numericText,
  certificate: callback<CertificateFile>(),
  input: named(numericText),
  over: listOf(text),
  effort: whole(1, MOST_EFFORT),
  seed: whole(),
};

export type AnalyzeCall = Call<typeof ANALYZE_CHECKS>;

const PAIR = /\s*("(?:[^"\\]|\\.)*"|.+?)\s*=([^,=]*)(?:,|$)/gsy;

/** Each letter of `given` as a JSON text, with its number. `form` says in an error what the option `name` takes. */
function pairsOf(name: string, given: ByLetter, form: string): (readonly [string, string])[] {
  if (typeof given !== "string") return Array.from(given, ([letter, number]) => [JSON.stringify(letter), number]);
  const pairs = [...given.matchAll(PAIR)];
  if (pairs.reduce((length, [pair]) => length + pair.length, 0) < given.length) {
    throw new OptionError(`${option(name)} needs ${form}, not ${quoted(given)}`);
  }
  return pairs.map(([, letter, number]) => [letter[0] === '"' ? letter : JSON.stringify(letter), number]);
}

function valuesByLetter(name: string, given: ByLetter, form: string, model: Model): Map<number, Value> {
  const place = option(name);
  const values = new Map<number, Value>();
  for (const [written, number] of pairsOf(name, given, form)) {
    const [letter, ...more] = parseWord(`[${written}]`, model.alphabet);
    if (letter === undefined || more.length > 0) throw new OptionError(`${place}: ${written} is not one letter`);
    if (values.has(letter)) throw new OptionError(`${place} gives ${quoted(model.alphabet[letter])} twice`);
    values.set(letter, constantOf(place, number, model));
  }
  return values;
}

function mixOf(given: ByLetter, isCyclic: boolean, model: Model): Mix {
  const place = option("mix");
  const values =
    given === "all"
      ? new Map(model.alphabet.map((_, letter) => [letter, Value.ONE]))
      : valuesByLetter("mix", given, "LETTER=N,LETTER=N,… or all", model);
  for (const [letter, value] of values) {
    if (value.isInteger && value.sign >= 0) continue;
    throw new OptionError(
      `${place}: the count of ${quoted(model.alphabet[letter])} is ${value}, and must be a whole number from 0 up`,
    );
  }
  const mix = { counts: model.alphabet.map((_, letter) => values.get(letter)?.toNumber() ?? 0), isCyclic };
  if (values.size === 0 || (isCyclic && lengthOf(mix) === 0))
    throw new OptionError(`${place} needs at least one letter`);
  if (lengthOf(mix) <= LIMITS.mixLetters) return mix;
  throw new OptionError(`${place} has more than the limit of ${grouped(LIMITS.mixLetters)} letters`);
}

function probabilitiesOf(given: ByLetter, model: Model): Value[] {
  const chances = valuesByLetter("probabilities", given, "LETTER=P,LETTER=P,…", model);
  for (const [letter, value] of chances) {
    const shown = quoted(model.alphabet[letter]);
    if (value.sign < 0 || value.compare(Value.ONE) > 0) {
      throw new OptionError(`the probability of ${shown} is ${value}, and must be from 0 to 1`);
    }
  }
  const sum = totalOf([...chances.values()]);
  if (!sum.equals(Value.ONE)) {
    throw new OptionError(`the probabilities add up to ${sum}, not to 1`, "fractions such as 1/3 are exact");
  }
  return model.alphabet.map((_, letter) => chances.get(letter) ?? Value.ZERO);
}

function figuresOf(options: AnalyzeCall["options"], model: Model): FigureName[] {
  const { only, cycle, probabilities, length, mix, cyclic } = options;
  const notWithLength =
    (length ?? mix) !== undefined && `does not go with ${option(mix === undefined ? "length" : "mix")}`;
  if (length !== undefined && mix !== undefined) throw new OptionError(`${option("length")} ${notWithLength}`);
  if (cyclic && mix === undefined) {
    throw new OptionError(`${option("cyclic")} needs ${option("mix")}`, `${option("cycle")} repeats one word`);
  }
  const needsCycle = cycle === undefined && model.alphabet.length !== 1;
  const obstacles: Partial<Record<FigureName, string | false>> = {
    mean: notWithLength || (probabilities === undefined && `needs ${option("probabilities")}`),
    periodic: notWithLength || (needsCycle && `needs ${option("cycle")}, unless the model has one letter`),
  };
  if (only?.length === 0) throw new OptionError(`${option("only")} needs at least one figure`);
  for (const name of only ?? [])
    if (obstacles[name]) throw new OptionError(`${option("only", name)} ${obstacles[name]}`);
  if (notWithLength && (cycle ?? probabilities) !== undefined) {
    throw new OptionError(`${option(cycle === undefined ? "probabilities" : "cycle")} ${notWithLength}`);
  }
  return only ?? FIGURE_NAMES.filter((name) => !obstacles[name]);
}

function warnOfUnused(call: AnalyzeCall, model: Model, figures: readonly FigureName[]): void {
  const { atMost, length, mix, cyclic, over } = call.options;
  if (!figures.includes("periodic")) call.warnUnused(["cycle"], "without the figure periodic");
  if (!figures.includes("mean")) call.warnUnused(["probabilities", "seed"], "without the figure mean");
  const mayCover = over !== undefined || ("inputs" in model && model.inputs.some(({ range }) => range));
  if ((length ?? mix) !== undefined && !cyclic && !mayCover) {
    call.warnUnused(
      ["effort"],
      `with ${option(mix === undefined ? "length" : "mix")}, whose search only a limit stops`,
    );
  }
  if (atMost !== undefined && !figures.includes("worst")) {
    call.warn(`${option("atMost")} judges worst alone, and not ${[...new Set(figures)].join(" or ")}`);
  }
}

/** `only` stands in for the option of that name. */
export function requestOf(call: AnalyzeCall, model: Model, only = call.options.only): Request {
  const {
    input = [],
    over = [],
    probabilities,
    atMost,
    length,
    mix,
    cyclic = false,
    seed = 1,
    effort = 1,
    round,
  } = call.options;
  if (call.options.certificate && atMost === undefined) {
    throw new OptionError(`${option("certificate")} needs a limit to prove`, `give it with ${option("atMost")}`);
  }
  const cycle = call.options.cycle === undefined ? undefined : [...parseWord(call.options.cycle, model.alphabet)];
  if (cycle?.length === 0) throw new OptionError(`${option("cycle")} needs at least one letter`);
  const figures = figuresOf({ ...call.options, only }, model);
  const hint = `an input is held at one value, or else ${option("over")} covers its range`;
  const heldAt = (name: string, given: string) =>
    constantOf(`${option("input")} ${quoted(name)}`, given, model, round, hint);
  const request = {
    figures: atMost === undefined ? figures : ["worst" as const, ...figures],
    inputs: byNamesMeant(
      option("input"),
      Array.from(input, ([name, given]) => [name, heldAt(name, given)] as const),
      model,
    ),
    probabilities: probabilities === undefined ? undefined : probabilitiesOf(probabilities, model),
    atMost: atMost === undefined ? undefined : constantOf(option("atMost"), atMost, model),
    mix: mix === undefined ? undefined : mixOf(mix, cyclic, model),
    over: over.flatMap((name) => namesMeant(option("over"), name, model)),
    cycle,
    length,
    seed,
    effort,
  };
  warnOfUnused(call, model, figures);
  return request;
}
