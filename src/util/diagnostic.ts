import type { Source } from "./source";

/** A place in a source: an offset into its `text`, or a line and column counted from 1. */
export type Place = { readonly offset: number } | { readonly line: number; readonly column: number };

/** One finding about a file, kept as data until the command line prints it. */
export interface Diagnostic {
  readonly severity: "error" | "warning" | "note";
  /** Stable, in capitals, such as `ROW_LENGTH`. */
  readonly code: string;
  /** The cause. */
  readonly message: string;
  /** The likely fix. */
  readonly hint?: string;
  readonly place?: Place;
}

/** A file that cannot be used, with everything that is wrong with it. The command exits 2. */
export class SourceError extends Error {
  constructor(
    readonly source: Source,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join("\n"));
  }
}
