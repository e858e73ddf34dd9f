import type { Command } from "commander";
import { maxOf, minOf, sumOf } from "../../expression/ast";
import { parseExpression } from "../../expression/parse";
import { printExpression } from "../../expression/print";
import { evaluateConstant } from "../../expression/term";
import { referencesOf, substitute } from "../../expression/walk";
import { exprOf } from "../../model/constants";
import { isSystem } from "../../model/model";
import type { Value } from "../../numbers/value";
import { renderJson } from "../../render/json";
import { normalize, normalizeExpression } from "../../transform/normalize/normalize";
import { UserError } from "../../util/errors";
import { quoted } from "../../util/text";
import { emitModel } from "../emit-model";
import { assignments, loadModel } from "../load";
import {
  addCommonOptions,
  addExamples,
  MODEL_FORMATS,
  type ModelFormat,
  type ModelOptions,
  type OutputOptions,
} from "../options";
import type { Session } from "../session";

interface Options extends ModelOptions, OutputOptions<ModelFormat | "table"> {
  readonly expr?: string;
}

async function showExpression(session: Session, text: string, options: Options): Promise<void> {
  if (options.format === "dot" || options.format === "svg") throw new UserError("an expression has no graph to draw");
  const written = parseExpression(text, options.round);
  const values = new Map<string, Value>();
  for (const [name, value] of assignments("--set", options.set)) {
    if (!referencesOf(written).some((reference) => reference.name === name)) {
      throw new UserError(`--set: the expression has no name ${quoted(name)}`);
    }
    values.set(name, evaluateConstant(parseExpression(value, options.round), values));
  }
  const expr = substitute(written, ({ name }) => {
    const value = values.get(name);
    return value && { op: "value", value };
  });
  const terms = normalizeExpression(expr, session.budget(options));
  const maxima = terms.map((term) => maxOf(term.map(({ reference, weight }) => sumOf([reference, exprOf(weight)]))));
  const expression = printExpression(minOf(maxima));
  const weights = terms.map(
    (term) => new Map(term.map(({ reference, weight }) => [printExpression(reference), weight.value])),
  );
  await session.output(options, (write) =>
    write(options.format === "json" ? renderJson({ terms: weights, expression }) : `${expression}\n`),
  );
}

export function define(command: Command, session: Session): void {
  command
    .argument("[file]", "the model; - or nothing reads standard input")
    .option("--expr <expression>", "normalise this expression instead of a model")
    .action(async (file: string | undefined, options: Options) => {
      if (options.expr !== undefined) {
        if (file !== undefined) throw new UserError("give a file or --expr, not both");
        return showExpression(session, options.expr, options);
      }
      const { format } = options;
      if (format === "table") throw new UserError("a model is not written as a table", "use --format yaml or json");
      const model = await loadModel(session, file, options);
      if (!isSystem(model)) session.say("note", `an ${model.kind} is max-plus linear, so it is in normal form already`);
      const result = isSystem(model) ? normalize(model, session.budget(options)) : model;
      await emitModel(session, result, { ...options, format });
    });
  addExamples(addCommonOptions(command, [...MODEL_FORMATS, "table"]), [
    "maha normalize models/production-line.yaml",
    "maha normalize --expr 'max(x1 + 1, min(x1 + 4, x2 + 5))'",
  ]);
}
