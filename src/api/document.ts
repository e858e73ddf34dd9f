import type { Kind } from "../model/model";
import { OptionError } from "../util/errors";
import { LIMITS } from "../util/limits";

/** A model file as a plain object: what `JSON.parse` gives for it. */
export interface ModelDocument {
  readonly kind: Kind | (string & {});
  readonly [key: string]: unknown;
}

/** What JSON would lose or refuse, as a model file spells it. NaN is passed on, so that the reader names its place. */
function spelt(_key: string, item: unknown): unknown {
  if (typeof item === "bigint" || (typeof item === "number" && !Number.isFinite(item))) return `${item}`;
  if (item instanceof Map) return Object.fromEntries(item);
  return ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item;
}

/** `document` as JSON text, for the one reader. Diagnostics count the lines of this text. */
export function documentText(document: unknown): string {
  if (typeof document !== "object" || document === null || document instanceof Promise) {
    const hint = document instanceof Promise ? "await it first" : undefined;
    throw new OptionError("a model must be a loaded one, a file's text or bytes, or a plain object", hint);
  }
  try {
    return JSON.stringify(document, spelt, 1);
  } catch {
    throw new OptionError(`the model contains itself, or is past the limit of ${LIMITS.fileBytes / 2 ** 20} MB`);
  }
}
