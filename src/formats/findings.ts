import { type Diagnostic, type Place, SourceError } from "../util/diagnostic";
import { UserError } from "../util/errors";
import { grouped } from "../util/limits";
import type { Source } from "../util/source";

/** A file with this many errors is probably in another format, so reading stops. */
const MOST_ERRORS = 20;

/** What a reader has to say about one file. */
export class Findings {
  readonly diagnostics: Diagnostic[] = [];
  #errors = 0;

  constructor(readonly source: Source) {}

  note(code: string, message: string, place?: Place, hint?: string): void {
    this.diagnostics.push({ severity: "note", code, message, place, hint });
  }

  warn(code: string, message: string, place?: Place, hint?: string): void {
    this.diagnostics.push({ severity: "warning", code, message, place, hint });
  }

  /** Records an error, after which reading can go on. */
  error(code: string, message: string, place?: Place, hint?: string): void {
    this.diagnostics.push({ severity: "error", code, message, place, hint });
    if (++this.#errors < MOST_ERRORS) return;
    this.note("TOO_MANY_ERRORS", `reading stopped after ${MOST_ERRORS} errors`);
    this.stopIfFailed();
  }

  /** Records an error, and throws a `SourceError` with all so far. */
  fail(code: string, message: string, place?: Place, hint?: string): never {
    this.error(code, message, place, hint);
    throw new SourceError(this.source, this.diagnostics);
  }

  /** Fails because the file has more than `limit` of `things`. */
  failPast(limit: number, things: string, place?: Place): never {
    return this.fail("LIMIT", `the file is past the limit of ${grouped(limit)} ${things}`, place);
  }

  stopIfFailed(): void {
    if (this.#errors > 0) throw new SourceError(this.source, this.diagnostics);
  }

  /** The result of `read`. A number in it that is past a limit fails at `place`. */
  within<T>(place: () => Place, read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (error instanceof UserError) this.fail("LIMIT", error.message, place(), error.hint);
      throw error;
    }
  }
}
