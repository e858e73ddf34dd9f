import { SourceError } from "../util/diagnostic";
import type { Source } from "../util/source";
import { retimed } from "./common/timetable";
import { detectFormat } from "./detect";
import { Head } from "./head";
import type { Loaded, ReadOptions } from "./reader";
import { FORMATS, type FormatName } from "./registry";
import { refuseForeign } from "./unsupported";

/** Reads a model in the format `from`, or else in the one that its name and content show. */
export function readModel(
  source: Source,
  options: ReadOptions,
  from?: FormatName,
): Loaded & { readonly format: FormatName } {
  const { format, doubt } = from ? { format: from, doubt: undefined } : detectFormat(source);
  try {
    const loaded = retimed(FORMATS[format].read(source, options), options);
    return { ...loaded, format, diagnostics: doubt ? [doubt, ...loaded.diagnostics] : loaded.diagnostics };
  } catch (error) {
    if (!(error instanceof SourceError) || error.source !== source) throw error;
    refuseForeign(new Head(source));
    throw doubt ? new SourceError(source, [doubt, ...error.findings]) : error;
  }
}
