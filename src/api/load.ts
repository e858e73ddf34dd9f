import type { Message } from "../util/errors";
import { callback, checkOptions, text } from "./checks";
import {
  checkOverrides,
  LoadedModel,
  type ModelInput,
  open,
  READING,
  type ReadingOptions,
  readingOf,
  sourceOf,
} from "./model";

export interface LoadOptions extends ReadingOptions {
  /** The file's name, for messages. Its ending may give the format. */
  readonly name?: string;
  /** Hears each warning and note. */
  readonly onWarning?: (message: Message) => void;
}

/** Reads and checks a model: a file in any format, as text or bytes, or a plain object. */
export function load(model: ModelInput, options?: LoadOptions): LoadedModel {
  const checked = checkOptions(options, { ...READING, name: text, onWarning: callback<Message>() });
  const given = model instanceof LoadedModel ? model : sourceOf(model, checked.name);
  const opened = open(given, readingOf(checked, 0, 1), checked);
  checkOverrides(checked, [opened]);
  return LoadedModel.of(opened);
}
