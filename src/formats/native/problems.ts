import { type Diagnostic, SourceError } from "../../util/diagnostic";
import type { Source } from "../../util/source";
import type { Node } from "./syntax/document";

/** A node, or an offset into the file. */
export type Where = Node | number;

/** Reading stops at this many errors. */
const MOST_ERRORS = 200;

const offsetOf = (where: Where) => (typeof where === "number" ? where : where.offset);

/** Thrown to give up on one part of a file; `Problems.attempt` goes on with the next. */
export class Refusal {
  /** Without a diagnostic, the cause has been reported already. */
  constructor(readonly diagnostic?: Diagnostic) {}
}

export function refuse(where: Where, code: string, message: string, hint?: string): never {
  throw new Refusal({ severity: "error", code, message, hint, place: { offset: offsetOf(where) } });
}

/** Gives up on a part that depends on one that was refused. */
export function abandon(): never {
  throw new Refusal();
}

/** All that is wrong with one file. A place gets at most one diagnostic of each code. */
export class Problems {
  readonly diagnostics: Diagnostic[] = [];
  #errors = 0;
  readonly #seen = new Set<string>();

  constructor(readonly source: Source) {}

  get errors(): number {
    return this.#errors;
  }

  error(where: Where, code: string, message: string, hint?: string): void {
    this.#add({ severity: "error", code, message, hint, place: { offset: offsetOf(where) } });
  }

  warn(where: Where, code: string, message: string, hint?: string): void {
    this.#add({ severity: "warning", code, message, hint, place: { offset: offsetOf(where) } });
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

  failure(): SourceError {
    return new SourceError(this.source, this.diagnostics);
  }

  #add(diagnostic: Diagnostic): void {
    const { offset } = diagnostic.place as { offset: number };
    const key = `${offset} ${diagnostic.code}`;
    if (this.#seen.has(key)) return;
    this.#seen.add(key);
    this.diagnostics.push(diagnostic);
    if (diagnostic.severity !== "error" || ++this.#errors < MOST_ERRORS) return;
    const message = `reading stopped after ${MOST_ERRORS} errors`;
    this.diagnostics.push({ severity: "note", code: "TOO_MANY_ERRORS", message });
    throw this.failure();
  }
}
