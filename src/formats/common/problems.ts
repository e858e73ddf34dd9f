import { type Diagnostic, type Place, SourceError } from "../../util/diagnostic";
import { UserError } from "../../util/errors";
import { grouped } from "../../util/limits";
import type { Source } from "../../util/source";

/** What a diagnostic is about: a place, anything else that has an offset into the file, or that offset itself. */
export type Where = Place | Copy | number | typeof WHOLE_FILE;

/** One of the copies that a range makes of what stands at `offset`, with the values of its index variables. */
interface Copy {
  readonly offset: number;
  readonly bindings?: ReadonlyMap<string, number>;
}

export const WHOLE_FILE = undefined;

/** A file with this many errors is probably in another format, so reading stops. */
const MOST_ERRORS = 20;

function diagnosticAt(
  where: Where,
  severity: Diagnostic["severity"],
  code: string,
  message: string,
  hint?: string,
): Diagnostic {
  if (where === WHOLE_FILE) return { severity, code, message, hint };
  const place = typeof where === "number" ? { offset: where } : "offset" in where ? { offset: where.offset } : where;
  const bindings = typeof where === "object" && "bindings" in where ? [...(where.bindings ?? [])] : [];
  const values = bindings.map(([name, value]) => `${name} = ${value}`).join(", ");
  return { severity, code, message: values ? `${message} (with ${values})` : message, hint, place };
}

/** Thrown to give up on one part of a file; `Problems.attempt` goes on with the next. */
export class Refusal {
  /** Without a diagnostic, the cause has been reported already. */
  constructor(readonly diagnostic?: Diagnostic) {}
}

export function refuse(where: Where, code: string, message: string, hint?: string): never {
  throw new Refusal(diagnosticAt(where, "error", code, message, hint));
}

/** Gives up on a part that depends on one that was refused. */
export function abandon(): never {
  throw new Refusal();
}

/** All that a reader has to say about one file. An offset gets at most one diagnostic of each code. */
export class Problems {
  readonly diagnostics: Diagnostic[] = [];
  #errors = 0;
  readonly #seen = new Set<string>();

  constructor(
    readonly source: Source,
    readonly mostErrors = MOST_ERRORS,
  ) {}

  get errors(): number {
    return this.#errors;
  }

  note(where: Where, code: string, message: string, hint?: string): void {
    this.#add(diagnosticAt(where, "note", code, message, hint));
  }

  warn(where: Where, code: string, message: string, hint?: string): void {
    this.#add(diagnosticAt(where, "warning", code, message, hint));
  }

  /** Records an error, after which reading can go on. */
  error(where: Where, code: string, message: string, hint?: string): void {
    this.#add(diagnosticAt(where, "error", code, message, hint));
  }

  /** Records an error, and throws a `SourceError` with all so far. */
  fail(where: Where, code: string, message: string, hint?: string): never {
    this.error(where, code, message, hint);
    throw this.failure();
  }

  /** Fails because the file has more than `limit` of `things`. */
  failPast(limit: number, things: string, where?: Where): never {
    return this.fail(where, "LIMIT", `the file is past the limit of ${grouped(limit)} ${things}`);
  }

  failure(): SourceError {
    return new SourceError(this.source, this.diagnostics);
  }

  stopIfFailed(): void {
    if (this.#errors > 0) throw this.failure();
  }

  /** The result of `read`, or undefined if it was refused. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.diagnostic) this.#add(error.diagnostic);
      return undefined;
    }
  }

  /** The results of `read` for those of `items` that were not refused. */
  attemptEach<Item, T>(items: readonly Item[], read: (item: Item) => T): T[] {
    return items.map((item) => this.attempt(() => read(item))).filter((result) => result !== undefined);
  }

  /** The result of `read`, which is the last step: if it or an earlier one found an error, this throws them all. */
  complete<T>(read: () => T): T {
    const result = this.attempt(read);
    if (result === undefined || this.#errors > 0) throw this.failure();
    return result;
  }

  /** The result of `read`. A number in it that is past a limit fails at `place`. */
  within<T>(place: () => Place, read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (error instanceof UserError) this.fail(place(), "LIMIT", error.message, error.hint);
      throw error;
    }
  }

  #add(diagnostic: Diagnostic): void {
    const { place, code, severity } = diagnostic;
    if (place && "offset" in place) {
      const key = `${place.offset} ${code}`;
      if (this.#seen.has(key)) return;
      this.#seen.add(key);
    }
    this.diagnostics.push(diagnostic);
    if (severity !== "error" || ++this.#errors < this.mostErrors) return;
    this.note(WHOLE_FILE, "TOO_MANY_ERRORS", `reading stopped after ${this.mostErrors} errors`);
    throw this.failure();
  }
}
