/** What kind of thing went wrong. */
export type ErrorCode =
  /** A model, or another file, cannot be read. `diagnostics` says where. */
  | "INVALID_MODEL"
  /** An argument or option is unknown, malformed, or does not fit the model. */
  | "INVALID_OPTION"
  /** The call is well formed, but cannot be carried out for this model. */
  | "UNSUPPORTED"
  | "TIMEOUT"
  /** A limit other than time was reached. */
  | "LIMIT_EXCEEDED";

/** An error, a warning or a note. One about a file has its place, counted from 1. */
export interface Message {
  readonly severity: "error" | "warning" | "note";
  /** For a file: stable, in capitals, such as `ROW_LENGTH`. */
  readonly code?: string;
  /** The cause. */
  readonly message: string;
  /** The likely fix. */
  readonly hint?: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The whole of that line. */
  readonly lineText?: string;
}

/** Every error that is not a bug. */
export class MahaError extends Error {
  override readonly name = "MahaError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    /** The likely fix. */
    readonly hint?: string,
    /** All that was found in a bad file, in its order; empty for other errors. */
    readonly diagnostics: readonly Message[] = [],
  ) {
    super(message);
  }
}

/** A model, or a request about it, that cannot be handled. */
export class UserError extends MahaError {
  constructor(message: string, hint?: string, code: ErrorCode = "UNSUPPORTED") {
    super(code, message, hint);
  }
}

/** A bad argument or option. */
export class OptionError extends UserError {
  constructor(message: string, hint?: string) {
    super(message, hint, "INVALID_OPTION");
  }
}

/** Work that stopped at a limit before it had an answer. */
export class LimitError extends MahaError {
  constructor(message: string, hint?: string, code: "TIMEOUT" | "LIMIT_EXCEEDED" = "LIMIT_EXCEEDED") {
    super(code, message, hint);
  }
}

/** An option as a message names it, such as ‹maxStates› or ‹relation: language›. The command spells it as a flag. */
export const option = (name: string, value?: string | number): string =>
  value === undefined ? `‹${name}›` : `‹${name}: ${value}›`;

/** `text` with each `option` in it put as `spell` says. Users' text, which stands in quotes, stays as it is. */
export const respellOptions = (text: string, spell: (name: string, value?: string) => string): string =>
  text.replace(/"[^"]*"|`[^`]*`|‹([a-z][A-Za-z]*)(?:: ([^›]*))?›/g, (whole, name, value) =>
    name ? spell(name, value) : whole,
  );
