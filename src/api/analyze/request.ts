/** The options of `analyze`, and the checked request that they make. */
import { parseExpression } from "../../expression/parse";
import { evaluateConstant } from "../../expression/term";
import type { Model } from "../../model/model";
import { Value } from "../../numbers/value";
import { FIGURE_NAMES, type FigureName, type Request } from "../../performance/analyze";
import { OptionError, option, UserError } from "../../util/errors";
import { quoted } from "../../util/text";
import { parseWord } from "../../util/word";
import type { Call } from "../call";
import { type Check, listOf, named, numericText, oneOf, text, whole } from "../checks";

export const MOST_EFFORT = 1_000_000;

const wordText: Check<string> = (given, name) =>
  Array.isArray(given) ? JSON.stringify(listOf(text)(given, name)) : text(given, name);

export const ANALYZE_CHECKS = {
  only: listOf(oneOf(FIGURE_NAMES)),
  cycle: wordText,
  probabilities: (given: unknown, name: string) =>
    typeof given === "string" ? given : named(numericText)(given, name),
  length: whole(),
  atMost: numericText,
  input: named(numericText),
  over: listOf(text),
  effort: whole(1, MOST_EFFORT),
  seed: whole(),
};

export type AnalyzeCall = Call<typeof ANALYZE_CHECKS>;

const PROBABILITY = /\s*("(?:[^"\\]|\\.)*"|.+?)\s*=([^,=]*)(?:,|$)/gsy;

/** The value of `given`, which may use the parameters of `model`. `place` says in an error where it stood. */
export function constantOf(place: string, given: string, model: Model, round?: number, hint?: string): Value {
  const parameters = new Map(model.parameters.map(({ name, value }) => [name, value]));
  try {
    return evaluateConstant(parseExpression(given, round), parameters);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new OptionError(`${place}: ${quoted(given)} is not a constant: ${error.message}`, hint ?? error.hint);
  }
}

/** Each letter of `given` as a JSON text, with its probability. */
function pairsOf(given: string | ReadonlyMap<string, string>): (readonly [string, string])[] {
  if (typeof given !== "string") return Array.from(given, ([name, chance]) => [JSON.stringify(name), chance]);
  const pairs = [...given.matchAll(PROBABILITY)];
  if (pairs.reduce((length, [pair]) => length + pair.length, 0) < given.length) {
    throw new OptionError(`${option("probabilities")} needs LETTER=P,LETTER=P,…, not ${quoted(given)}`);
  }
  return pairs.map(([, name, chance]) => [name[0] === '"' ? name : JSON.stringify(name), chance]);
}

function probabilitiesOf(given: string | ReadonlyMap<string, string>, model: Model): Value[] {
  const place = option("probabilities");
  const chances = new Map<number, Value>();
  for (const [name, chance] of pairsOf(given)) {
    const [letter, ...more] = parseWord(`[${name}]`, model.alphabet);
    if (letter === undefined || more.length > 0) throw new OptionError(`${place}: ${name} is not one letter`);
    const shown = quoted(model.alphabet[letter]);
    if (chances.has(letter)) throw new OptionError(`${place} gives ${shown} twice`);
    const value = constantOf(place, chance, model);
    if (value.sign < 0 || value.compare(Value.ONE) > 0) {
      throw new OptionError(`the probability of ${shown} is ${value}, and must be from 0 to 1`);
    }
    chances.set(letter, value);
  }
  const sum = [...chances.values()].reduce((a, b) => a.plus(b), Value.ZERO);
  if (!sum.equals(Value.ONE)) {
    throw new OptionError(`the probabilities add up to ${sum}, not to 1`, "fractions such as 1/3 are exact");
  }
  return model.alphabet.map((_, letter) => chances.get(letter) ?? Value.ZERO);
}

function figuresOf({ only, cycle, probabilities, length }: AnalyzeCall["options"], model: Model): FigureName[] {
  const notWithLength = length !== undefined && `does not go with ${option("length")}`;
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
  const { atMost, length, over } = call.options;
  if (!figures.includes("periodic")) call.warnUnused(["cycle"], "without the figure periodic");
  if (!figures.includes("mean")) call.warnUnused(["probabilities", "seed"], "without the figure mean");
  const mayCover = over !== undefined || ("inputs" in model && model.inputs.some(({ range }) => range));
  if (length !== undefined && !mayCover)
    call.warnUnused(["effort"], `with ${option("length")}, whose search only a limit stops`);
  if (atMost !== undefined && !figures.includes("worst")) {
    call.warn(`${option("atMost")} judges worst alone, and not ${[...new Set(figures)].join(" or ")}`);
  }
}

/** `only` stands in for the option of that name. */
export function requestOf(call: AnalyzeCall, model: Model, only = call.options.only): Request {
  const { input = [], over = [], probabilities, atMost, length, seed = 1, effort = 1, round } = call.options;
  const cycle = call.options.cycle === undefined ? undefined : [...parseWord(call.options.cycle, model.alphabet)];
  if (cycle?.length === 0) throw new OptionError(`${option("cycle")} needs at least one letter`);
  const figures = figuresOf({ ...call.options, only }, model);
  const hint = `an input is held at one value, or else ${option("over")} covers its range`;
  const heldAt = (name: string, given: string) =>
    constantOf(`${option("input")} ${quoted(name)}`, given, model, round, hint);
  const request = {
    figures: atMost === undefined ? figures : ["worst" as const, ...figures],
    inputs: new Map(Array.from(input, ([name, given]) => [name, heldAt(name, given)])),
    probabilities: probabilities === undefined ? undefined : probabilitiesOf(probabilities, model),
    atMost: atMost === undefined ? undefined : constantOf(option("atMost"), atMost, model),
    over,
    cycle,
    length,
    seed,
    effort,
  };
  warnOfUnused(call, model, figures);
  return request;
}
