import { type ErrorCode, MahaError, type Message } from "./errors";
import type { Source } from "./source";

/** A place in a source: an offset into its `text`, or a line and column counted from 1. */
export type Place = { readonly offset: number } | { readonly line: number; readonly column: number };

/** One finding about a file, as a reader records it. */
export interface Diagnostic extends Pick<Message, "severity" | "message" | "hint"> {
  /** Stable, in capitals, such as `ROW_LENGTH`. */
  readonly code: string;
  readonly place?: Place;
}

export type Position = Required<Pick<Message, "line" | "column" | "lineText">>;

/** Finds the line and column of places in one source. */
function locator({ text }: Source): (place: Place) => Position {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  const lineAt = (offset: number) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
  return (place) => {
    const line = "offset" in place ? lineAt(place.offset) : place.line;
    const start = starts[line - 1] ?? text.length;
    const column = "offset" in place ? place.offset - start + 1 : place.column;
    return { line, column, lineText: text.slice(start, (starts[line] ?? text.length + 1) - 1) };
  };
}

/** `diagnostics` with their file, lines and columns, in file order, so that the source need not be kept. */
export function located(source: Source, diagnostics: readonly Diagnostic[]): Message[] {
  const locate = diagnostics.some(({ place }) => place) ? locator(source) : undefined;
  return diagnostics
    .map(({ place, ...rest }): Message => ({ ...rest, file: source.name, ...(place && locate?.(place)) }))
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}

/** A file that cannot be used, with everything that is wrong with it. */
export class SourceError extends MahaError {
  readonly #source: Source;
  readonly #findings: readonly Diagnostic[];

  constructor(source: Source, findings: readonly Diagnostic[], code: ErrorCode = "INVALID_MODEL") {
    const errors = findings.filter(({ severity }) => severity === "error");
    super(code, errors.map(({ message }) => message).join("\n"), errors[0]?.hint, located(source, findings));
    this.#source = source;
    this.#findings = findings;
  }

  get source(): Source {
    return this.#source;
  }

  /** The diagnostics as the reader recorded them. */
  get findings(): readonly Diagnostic[] {
    return this.#findings;
  }
}
