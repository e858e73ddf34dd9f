/** Names with indices: `m[2]` is `m_2`, `m[1..n]` is a name for each index, and `m[i in 1..n]` binds i as well. */

import type { Value } from "../numbers/value";
import { grouped, LIMITS } from "../util/limits";
import { counted, quoted } from "../util/text";
import type { Expr } from "./ast";
import { type Indexing, parseExpression } from "./parse";
import { closingBracket, ExpressionError, isIdentifier } from "./tokens";

/** The value of each index variable, the outermost first. */
export type Bindings = ReadonlyMap<string, number>;

export interface IndexedName {
  readonly name: string;
  readonly bindings: Bindings;
}

/** What indices may read. */
export interface IndexContext {
  /** The value of a formula in the parameters. Throws an `ExpressionError`. */
  evaluate(formula: Expr): Value;
  isParameter(name: string): boolean;
  /** By list parameter, and by each list inside one: its length. */
  readonly lengths?: ReadonlyMap<string, number>;
}

/** A part of a text, and its offset in that. */
interface Piece {
  readonly text: string;
  readonly at: number;
}

const UNBOUND: Bindings = new Map();
const PLAIN_ENTRY = /^[A-Za-z_]\w*(?:\[\w+\]){1,9}$/;
const BINDER = /^\s*([^\s()[\]]+)\s+in\b/;

/** The entry `index` of the list, or the family of names, `base`. */
export const entryName = (base: string, index: number): string => `${base}_${index}`;

/** Whether `text` is like `m[i]`: something that is followed at once by brackets. */
export const hasIndex = (text: string): boolean => text.endsWith("]") && /^[^[\]]*[^\s[\]]\[/.test(text);

/** `piece`, split wherever `separator` stands outside all brackets. */
function split({ text, at }: Piece, separator: string): Piece[] {
  const pieces: Piece[] = [];
  let [start, depth] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    if ("([".includes(text[i])) depth++;
    else if (")]".includes(text[i])) depth--;
    else if (depth === 0 && i >= start && text.startsWith(separator, i)) {
      pieces.push({ text: text.slice(start, i), at: at + start });
      start = i + separator.length;
    }
  }
  return [...pieces, { text: text.slice(start), at: at + start }];
}

/** The parts of `text` between those of `separator` that stand outside all brackets. */
export const splitOutside = (text: string, separator: string): string[] =>
  split({ text, at: 0 }, separator).map((piece) => piece.text);

/** The indices in `[a][b]` or `[a, b]`, which fill `text` from `start` on. */
function indicesOf({ text, at }: Piece, start: number): Piece[] {
  const indices: Piece[] = [];
  for (let open = start; open < text.length; ) {
    if (text[open] !== "[") throw new ExpressionError(`unexpected ${quoted(text[open])} after an index`, at + open);
    const close = closingBracket(text, open, at);
    indices.push(...split({ text: text.slice(open + 1, close), at: at + open + 1 }, ","));
    open = close + 1;
  }
  return indices;
}

/** Works out indices at some values of the index variables. Its methods throw an `ExpressionError`. */
export class Indices implements Indexing {
  constructor(
    readonly context: IndexContext,
    readonly bindings = UNBOUND,
    /** Under all bindings: how many copies the ranges have made, and whether there was any index. */
    readonly made = { count: 0, any: false },
  ) {}

  under(bindings: Bindings | undefined): Indices {
    return bindings ? new Indices(this.context, bindings, this.made) : this;
  }

  bound(name: string): number | undefined {
    return this.bindings.get(name);
  }

  /** The one name that `text` stands for, if its indices are just numbers and index variables, within any lists. */
  plainEntry(text: string): string | undefined {
    if (!PLAIN_ENTRY.test(text)) return undefined;
    const parts = text.split("[");
    let name = parts[0];
    for (let i = 1; i < parts.length; i++) {
      const index = this.#plainIndex(parts[i].slice(0, -1)) ?? 0;
      if (index < 1 || index > (this.context.lengths?.get(name) ?? index)) return undefined;
      name = entryName(name, index);
    }
    this.made.any = true;
    return name;
  }

  /** The names that `text` stands for in a formula. An index into a list must lie within it. */
  names(text: string, at: number): { readonly names: string[]; readonly isRange: boolean } {
    const plain = this.plainEntry(text);
    if (plain) return { names: [plain], isRange: false };
    const start = text.indexOf("[");
    const indices = indicesOf({ text, at }, start);
    const names = this.#family(text.slice(0, start), indices, this.context.lengths).map(({ name }) => name);
    return { names, isRange: indices.some((index) => split(index, "..").length > 1) };
  }

  /** The names that `text`, which `hasIndex`, declares or defines. */
  declared(text: string): IndexedName[] {
    const name = this.plainEntry(text);
    if (name) return [{ name, bindings: this.bindings }];
    const start = text.indexOf("[");
    return this.#family(text.slice(0, start), indicesOf({ text, at: 0 }, start));
  }

  /** The rounds of `i in 1..n`, or of several such with commas between them. Each `name` is like `_1`. */
  rounds(text: string): IndexedName[] {
    const loops = split({ text, at: 0 }, ",");
    const odd = loops.find((loop) => !BINDER.test(loop.text));
    if (odd) throw new ExpressionError("for needs a variable and a range", odd.at, "write it like for: i in 1..n");
    return this.#family("", loops);
  }

  #family(base: string, indices: readonly Piece[], lengths?: ReadonlyMap<string, number>): IndexedName[] {
    this.made.any = true;
    let family: IndexedName[] = [{ name: base, bindings: this.bindings }];
    for (const index of indices) {
      family = family.flatMap(({ name, bindings }) => this.under(bindings).#entries(name, index, lengths?.get(name)));
    }
    return family;
  }

  #entries(base: string, { text, at }: Piece, length: number | undefined): IndexedName[] {
    const [binder = "", variable] = BINDER.exec(text) ?? [];
    const ends = split({ text: text.slice(binder.length), at: at + binder.length }, "..");
    if (variable !== undefined) this.#checkVariable(variable, at + text.indexOf(variable));
    if (ends.length > 2 || (variable !== undefined && ends.length < 2)) {
      throw new ExpressionError("a range has a first and a last index", ends[0].at, "write it like 1..n");
    }
    const [first, last = first] = ends.map((end) => this.#whole(end));
    if (last < first) return [];
    if (length !== undefined && (first < 1 || last > length)) {
      const fault = first < 1 ? `${first} is before the start` : `${last} is past the end`;
      const message = `the index ${fault} of ${quoted(base)}, which has ${counted(length, "entry", "entries")}`;
      throw new ExpressionError(message, at, first < 1 ? "a list starts at 1" : undefined);
    }
    if (first < 0) throw new ExpressionError(`an index must be at least 0, not ${first}`, at);
    if (ends.length > 1) this.made.count += last - first + 1;
    if (ends.length > 1 && this.made.count > LIMITS.copies) {
      throw new ExpressionError(`the ranges make more copies than the limit of ${grouped(LIMITS.copies)}`, at);
    }
    return Array.from({ length: last - first + 1 }, (_, i) => ({
      name: entryName(base, first + i),
      bindings: variable === undefined ? this.bindings : new Map(this.bindings).set(variable, first + i),
    }));
  }

  #checkVariable(name: string, at: number): void {
    const fault = this.bindings.has(name)
      ? "it is one already"
      : this.context.isParameter(name)
        ? "it is a parameter"
        : !isIdentifier(name) && name !== "k" && "it is not an identifier";
    if (fault) throw new ExpressionError(`${quoted(name)} cannot be an index variable: ${fault}`, at, "rename it");
  }

  #plainIndex(text: string): number | undefined {
    return this.bindings.get(text) ?? (/^\d{1,9}$/.test(text) ? Number(text) : undefined);
  }

  #whole({ text, at }: Piece): number {
    const plain = this.#plainIndex(text);
    if (plain !== undefined) return plain;
    try {
      const value = this.context.evaluate(parseExpression(text, undefined, undefined, this));
      if (!value.isInteger) throw new ExpressionError(`an index must be a whole number, not ${value}`, 0);
      if (Number.isSafeInteger(value.toNumber())) return value.toNumber();
      throw new ExpressionError("the index is too large", 0);
    } catch (error) {
      throw error instanceof ExpressionError ? new ExpressionError(error.message, at + error.at, error.hint) : error;
    }
  }
}
