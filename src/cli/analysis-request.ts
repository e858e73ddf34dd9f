/** Turns the flags of `analyze` into a checked request. */

import { parseExpression } from "../expression/parse";
import { evaluateConstant } from "../expression/term";
import type { Machine } from "../machine/machine";
import { Value } from "../numbers/value";
import { FIGURE_NAMES, type FigureName, type Request } from "../performance/analyze";
import { UserError } from "../util/errors";
import { quoted } from "../util/text";
import { parseWord } from "../util/word";
import { assignments } from "./load";

export interface RequestOptions {
  readonly only?: readonly FigureName[];
  readonly cycle?: string;
  readonly probabilities?: readonly string[];
  readonly length?: number;
  readonly atMost?: string;
  readonly input?: readonly string[];
  readonly seed: number;
  readonly effort: number;
  readonly round?: number;
}

const PROBABILITY = /\s*("(?:[^"\\]|\\.)*"|.+?)\s*=([^,=]*)(?:,|$)/sy;

function constant(flag: string, text: string, { model }: Machine, round?: number, hint?: string): Value {
  const parameters = new Map(model.parameters.map(({ name, value }) => [name, value]));
  try {
    return evaluateConstant(parseExpression(text, round), parameters);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(`${flag}: ${quoted(text)} is not a constant: ${error.message}`, hint ?? error.hint);
  }
}

function probabilitiesOf(text: string, machine: Machine): Value[] {
  const { letters } = machine;
  const given = new Map<number, Value>();
  for (PROBABILITY.lastIndex = 0; PROBABILITY.lastIndex < text.length; ) {
    const [, name, chance] = PROBABILITY.exec(text) ?? [];
    const named = name === undefined ? [] : parseWord(`[${name[0] === '"' ? name : JSON.stringify(name)}]`, letters);
    if (named.length !== 1) throw new UserError(`--probabilities needs LETTER=P,LETTER=P,…, not ${quoted(text)}`);
    if (given.has(named[0])) throw new UserError(`--probabilities gives ${quoted(letters[named[0]])} twice`);
    const value = constant("--probabilities", chance, machine);
    if (value.sign < 0 || value.compare(Value.ONE) > 0) {
      throw new UserError(`the probability of ${quoted(letters[named[0]])} is ${value}, and must be from 0 to 1`);
    }
    given.set(named[0], value);
  }
  const sum = [...given.values()].reduce((a, b) => a.plus(b), Value.ZERO);
  if (!sum.equals(Value.ONE)) {
    throw new UserError(`the probabilities add up to ${sum}, not to 1`, "fractions such as 1/3 are exact");
  }
  return letters.map((_, letter) => given.get(letter) ?? Value.ZERO);
}

function figuresOf({ only, cycle, probabilities, length, atMost }: RequestOptions, machine: Machine): FigureName[] {
  const missing: Partial<Record<FigureName, string | false>> =
    length === undefined
      ? {
          mean: !probabilities && "needs --probabilities",
          periodic:
            cycle === undefined && machine.letters.length !== 1 && "needs --cycle, unless the model has one letter",
        }
      : { mean: "does not go with --length", periodic: "does not go with --length" };
  for (const name of only ?? []) if (missing[name]) throw new UserError(`--only ${name} ${missing[name]}`);
  const figures = only ?? FIGURE_NAMES.filter((name) => !missing[name]);
  return atMost === undefined ? [...figures] : ["worst", ...figures];
}

export function requestFrom(options: RequestOptions, machine: Machine): Request {
  const { length, seed, effort, round } = options;
  const cycle = options.cycle === undefined ? undefined : Array.from(parseWord(options.cycle, machine.letters));
  if (cycle?.length === 0) throw new UserError("--cycle needs at least one letter");
  const hint = "analyze holds each input at one value";
  const given = [...assignments("--input", options.input)];
  return {
    figures: figuresOf(options, machine),
    inputs: new Map(
      given.map(([name, text]) => [name, constant(`--input ${quoted(name)}`, text, machine, round, hint)]),
    ),
    probabilities: options.probabilities && probabilitiesOf(options.probabilities.join(","), machine),
    atMost: options.atMost === undefined ? undefined : constant("--at-most", options.atMost, machine),
    cycle,
    length,
    seed,
    effort,
  };
}
