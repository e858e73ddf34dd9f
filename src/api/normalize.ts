import { maxOf, minOf, sumOf } from "../expression/ast";
import { parseExpression } from "../expression/parse";
import { printExpression } from "../expression/print";
import { evaluateConstant } from "../expression/term";
import { referencesOf, substitute } from "../expression/walk";
import { exprOf } from "../model/constants";
import { isSystem } from "../model/model";
import type { Value } from "../numbers/value";
import { underTimetable } from "../transform/flatten/timetable";
import { normalizeExpression, normalize as normalizeSystem } from "../transform/normalize/normalize";
import { OptionError, option } from "../util/errors";
import { quoted } from "../util/text";
import { Call, type CommonOptions } from "./call";
import { text } from "./checks";
import type { ModelDocument } from "./document";
import type { ModelArgument, ModelInput } from "./model";
import { ModelResult } from "./model-result";
import { type Named, plain, type Quantity, type WithFractions, withFractions } from "./result";

export interface NormalizeExpressionOptions extends CommonOptions {
  readonly expr: string;
}

/** An expression as a minimum of maxima. */
export interface NormalForm<N = Quantity> extends WithFractions {
  /** For each maximum: variable → the constant that is added to it. */
  readonly terms: readonly Named<N>[];
  readonly expression: string;
}

export function exactNormalForm(options: NormalizeExpressionOptions): NormalForm<Value> {
  const call = new Call(options, { expr: text });
  const { expr: given = "", round, set = [] } = call.options;
  call.warnUnused(["openLoop", "from", "symbols", "buffer", "timetable", "period"], "for an expression");
  const written = parseExpression(given, round);
  const values = new Map<string, Value>();
  for (const [name, value] of set) {
    if (!referencesOf(written).some((reference) => reference.name === name)) {
      throw new OptionError(`${option("set")}: the expression has no name ${quoted(name)}`);
    }
    values.set(name, evaluateConstant(parseExpression(value, round), values));
  }
  const expr = substitute(written, ({ name }) => {
    const value = values.get(name);
    return value && { op: "value", value };
  });
  const terms = normalizeExpression(expr, call.budget());
  const maxima = terms.map((term) => maxOf(term.map(({ reference, weight }) => sumOf([reference, exprOf(weight)]))));
  return withFractions({
    terms: terms.map(
      (term) => new Map(term.map(({ reference, weight }) => [printExpression(reference), weight.value])),
    ),
    expression: printExpression(minOf(maxima)),
  });
}

export function exactNormalize(given: ModelArgument, options?: CommonOptions): ModelResult {
  if (hasExpression(options)) throw new OptionError(`give a model or ${option("expr")}, not both`);
  const call = new Call(options);
  const model = call.model(given);
  if (isSystem(model))
    return new ModelResult(
      underTimetable(model, (network) => normalizeSystem(network, call.budget())),
      call,
    );
  call.note(`an ${model.kind} is max-plus linear, so it is in normal form already`);
  return new ModelResult(model, call);
}

const hasExpression = (options: unknown): options is NormalizeExpressionOptions =>
  (options as Partial<NormalizeExpressionOptions> | undefined)?.expr !== undefined;

/** Rewrites a model's dynamics, or the one expression `expr`, in the reduced conjunctive form. */
export function normalize(options: NormalizeExpressionOptions): Promise<NormalForm>;
export function normalize(model: undefined, options: NormalizeExpressionOptions): Promise<NormalForm>;
export function normalize(model: ModelInput, options?: CommonOptions): Promise<ModelDocument>;
export async function normalize(model: unknown, options?: CommonOptions): Promise<NormalForm | ModelDocument> {
  const alone = model === undefined ? options : options === undefined ? model : undefined;
  return hasExpression(alone) ? plain(exactNormalForm(alone)) : exactNormalize(model as ModelInput, options).document();
}
