import { EXPORT_NAMES, FORMATS } from "../formats/registry";
import type { Model } from "../model/model";
import { OptionError, option } from "../util/errors";
import { type Write, written } from "../util/write";
import { Call, type CommonOptions } from "./call";
import { callback, flag, oneOf } from "./checks";
import type { ModelDocument } from "./document";
import type { ModelArgument, ModelInput } from "./model";
import { ModelResult } from "./model-result";

export type WriteFormat = "yaml" | "json" | "att" | "mata" | "matlab" | "latex";
export const WRITE_FORMATS = ["yaml", "json", ...EXPORT_NAMES] as WriteFormat[];

export interface WriteOptions extends CommonOptions {
  /** Writes tasks, timetables, lists and ranges as the equations that they stand for. Other tools' formats always get those. */
  readonly expand?: boolean;
  /** For the format `att`: is given the text of the table of the letters' numbers. */
  readonly writeSymbols?: (text: string) => void;
}

const OPTIONS = { format: oneOf(WRITE_FORMATS), writeSymbols: callback<string>(), expand: flag };

const isAbridged = (model: Model): boolean =>
  Boolean(model.repeats || ("plant" in model && model.plant) || ("timetabling" in model && model.timetabling));

const expanded = (model: Model): Model =>
  ({ ...model, plant: undefined, timetabling: undefined, repeats: undefined }) as Model;

/** A model in maha's own format, or the way to write it in another tool's. */
export function exactConvert(
  given: ModelArgument,
  options?: WriteOptions & { readonly format?: WriteFormat },
): ModelResult | ((write: Write) => void) {
  const call = new Call(options, OPTIONS);
  const { format = "json", writeSymbols } = call.options;
  if (writeSymbols && format !== "att") {
    throw new OptionError(`${option("writeSymbols")} belongs to ${option("format", "att")}`);
  }
  const [{ model, reading }] = call.open(given);
  if (format === "yaml" || format === "json") {
    if (!isAbridged(model)) call.warnUnused(["expand"], "on a model without tasks, a timetable, lists or ranges");
    return new ModelResult(call.options.expand && isAbridged(model) ? expanded(model) : model, call);
  }
  call.warnUnused(["expand"], "on this format, which always gets the equations");
  const exported = FORMATS[format].write(model, { round: reading.round, savesSymbols: writeSymbols !== undefined });
  if (exported.symbols) writeSymbols?.(exported.symbols());
  for (const note of exported.notes) call.note(note);
  return exported.write;
}

/** A model as the text of a file. */
export function write(model: ModelInput, format: WriteFormat = "yaml", options?: WriteOptions): string {
  const result = exactConvert(model, { ...options, format });
  return written(result instanceof ModelResult ? (to) => result.write(format as "yaml" | "json", to) : result);
}

/** A model of any format as a plain object; or as text, if `format` is another than `json`. */
export function convert(
  model: ModelInput,
  options?: WriteOptions & { readonly format?: "json" },
): Promise<ModelDocument>;
export function convert(
  model: ModelInput,
  options: WriteOptions & { readonly format: Exclude<WriteFormat, "json"> },
): Promise<string>;
export async function convert(
  model: ModelInput,
  options?: WriteOptions & { readonly format?: WriteFormat },
): Promise<ModelDocument | string> {
  const format = options?.format ?? "json";
  return format === "json" ? (exactConvert(model, options) as ModelResult).document() : write(model, format, options);
}
