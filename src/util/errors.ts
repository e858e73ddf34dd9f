/** A bad call, or a model outside what a command can handle. The command exits 2. */
export class UserError extends Error {
  constructor(
    message: string,
    /** The likely fix. */
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** Work that stopped at a limit before it had an answer. The command exits 3. */
export class LimitError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}
