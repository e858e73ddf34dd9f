import { SourceError } from "../util/diagnostic";
import type { Source } from "../util/source";
import { type Grid, gridOf } from "./common/table";
import { tableInSheet } from "./csv/matrix";
import { Sheet } from "./csv/sheet";
import { bestFits, detectFormat, formatByName } from "./detect";
import { Head } from "./head";
import { tableInText } from "./matrix/read";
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
    const loaded = FORMATS[format].read(source, options);
    return { ...loaded, format, diagnostics: doubt ? [doubt, ...loaded.diagnostics] : loaded.diagnostics };
  } catch (error) {
    if (!(error instanceof SourceError) || error.source !== source) throw error;
    refuseForeign(new Head(source));
    throw doubt ? new SourceError(source, [doubt, ...error.findings]) : error;
  }
}

/** Reads a matrix of any shape, or a single value, from a spreadsheet or from text in any notation. */
export function readGrid(source: Source, options: ReadOptions = {}, from?: "matrix" | "csv"): Grid {
  const head = new Head(source);
  refuseForeign(head);
  const isSheet = (from ?? formatByName(source) ?? bestFits(head, ["matrix", "csv"])[0]) === "csv";
  return gridOf(isSheet ? tableInSheet(new Sheet(source), options.round, false) : tableInText(source, options));
}
