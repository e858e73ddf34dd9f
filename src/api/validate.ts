import type { Kind } from "../model/model";
import { LimitError, MahaError, type Message } from "../util/errors";
import { Call, type CommonOptions } from "./call";
import { flag } from "./checks";
import {
  checkOverrides,
  type ModelArgument,
  type ModelInput,
  nameOf,
  type Overridable,
  open,
  readingOf,
} from "./model";
import { plain } from "./result";

export interface ValidateOptions extends CommonOptions {
  /** Whether a warning keeps the result from being `passed`. */
  readonly strict?: boolean;
}

/** What was found in one file. */
export interface FileValidation {
  readonly file: string;
  readonly valid: boolean;
  /** Absent if the file is bad. */
  readonly kind?: Kind;
  readonly diagnostics: readonly Omit<Message, "file" | "lineText">[];
}

export interface Validation {
  readonly valid: boolean;
  /** With `strict`: whether all files are valid and draw no warning. */
  readonly passed?: boolean;
  readonly files: readonly FileValidation[];
}

/** A model, and its name in case it cannot even be opened. */
export type NamedModel = readonly [name: string, model: ModelArgument];

export function exactValidate(given: readonly NamedModel[], options?: ValidateOptions): Validation {
  const call = new Call(options, { strict: flag });
  const models: Overridable[] = [];
  const files = given.map(([name, argument], position): FileValidation => {
    const diagnostics: FileValidation["diagnostics"][number][] = [];
    const onWarning = (said: Message) => {
      const { severity, code, line, column, message, hint } = said;
      diagnostics.push({ severity, code, line, column, message, hint });
      call.report(said);
    };
    const reading = readingOf(call.options, position, given.length);
    try {
      const { model, channels, format, hasController, hasTimetable } = open(argument, reading, { onWarning }, true);
      models.push({ model: { parameters: model.parameters }, channels, format, hasController, hasTimetable });
      return { file: name, valid: true, kind: model.kind, diagnostics };
    } catch (error) {
      if (!(error instanceof MahaError) || error instanceof LimitError) throw error;
      const { message, hint } = error;
      if (error.diagnostics.length === 0) onWarning({ severity: "error", code: "UNREADABLE", message, hint });
      error.diagnostics.forEach(onWarning);
      return { file: name, valid: false, diagnostics };
    }
  });
  const valid = files.every((file) => file.valid);
  // A bad file may be the one that has the parameter.
  if (valid) checkOverrides(call.options, models);
  const warns = files.some(({ diagnostics }) => diagnostics.some(({ severity }) => severity === "warning"));
  return { valid, passed: call.options.strict ? valid && !warns : undefined, files };
}

/** Checks one model or several, and looks for what is probably a slip. A bad model is a result, not an error. */
export async function validate(
  models: ModelInput | readonly ModelInput[],
  options?: ValidateOptions,
): Promise<Validation> {
  const list: readonly ModelInput[] = Array.isArray(models) ? models : [models];
  return plain(
    exactValidate(
      list.map((model) => [nameOf(model), model]),
      options,
    ),
  );
}
