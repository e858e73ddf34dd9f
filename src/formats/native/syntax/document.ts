/**
 * A YAML or JSON document as a flat list of nodes in file order, at nine bytes each. Scalars stay as they were
 * typed, and become strings only when they are asked for.
 */
import type { Bindings } from "../../../expression/indices";
import { grouped, LIMITS } from "../../../util/limits";
import { refuse } from "../../common/problems";

/** How a node was written. `EMPTY` is a value that was left out. */
export const [EMPTY, PLAIN, QUOTED, BLOCK, LIST, MAP] = [0, 1, 2, 3, 4, 5];
/** Added to the style of a scalar whose text differs from the characters in the file. */
const REWRITTEN = 8;
/** Added to the style of a collection that holds only scalars. */
const FLAT = 16;

function copied<T extends Uint8Array | Int32Array>(items: T, larger: T): T {
  larger.set(items);
  return larger;
}

export class Document {
  size = 0;
  styles = new Uint8Array(64);
  /** Where a collection, or the content of a scalar, starts in `text`. */
  starts = new Int32Array(64);
  /** Where a scalar ends in `text`; for a collection, the first node that is not inside it. */
  ends = new Int32Array(64);
  /** By node that a range has made: the values of its index variables. */
  readonly bindings = new Map<number, Bindings>();
  readonly #rewritten = new Map<number, string>();
  #lastCollection = -1;

  /** `inFile` turns an offset into `text` into one into the file, where `text` is only a part of that. */
  constructor(
    readonly text: string,
    readonly inFile = (offset: number) => offset,
  ) {}

  get root(): Node {
    return new Node(this, 0);
  }

  /** Adds a scalar, or opens a collection. */
  add(style: number, start: number, end = start): number {
    if (this.size === this.styles.length) this.#grow(start);
    if ((style & ~REWRITTEN) >= LIST) this.#lastCollection = this.size;
    this.styles[this.size] = style;
    this.starts[this.size] = start;
    this.ends[this.size] = end;
    return this.size++;
  }

  /** Ends the collection `id`, which holds all that was added after it. */
  close(id: number): void {
    this.ends[id] = this.size;
    if (this.#lastCollection === id) this.styles[id] |= FLAT;
  }

  /** Gives the scalar `id` a text other than the one in the file. */
  rewrite(id: number, text: string): void {
    this.styles[id] |= REWRITTEN;
    this.#rewritten.set(id, text);
  }

  /** Adds the node `id` once more, with all that is inside it. */
  repeat(id: number): void {
    const shift = this.size - id;
    for (let part = id, end = this.after(id); part < end; part++) {
      const copy = this.add(this.styles[part], this.starts[part], this.ends[part]);
      if (this.styleOf(part) >= LIST) this.ends[copy] += shift;
      else if (this.styles[part] & REWRITTEN) this.rewrite(copy, this.textOf(part));
    }
  }

  styleOf(id: number): number {
    return this.styles[id] & ~(REWRITTEN | FLAT);
  }

  /** Whether `id` is a list of scalars. They are then the nodes that follow it. */
  isFlatList(id: number): boolean {
    return this.styles[id] === (LIST | FLAT);
  }

  /** The first node after `id` that is not inside it. */
  after(id: number): number {
    return this.styleOf(id) >= LIST ? this.ends[id] : id + 1;
  }

  isRewritten(id: number): boolean {
    return (this.styles[id] & REWRITTEN) !== 0;
  }

  textOf(id: number): string {
    if (this.styles[id] & REWRITTEN) return this.#rewritten.get(id) as string;
    return this.text.slice(this.starts[id], this.ends[id]);
  }

  #grow(at: number): void {
    if (this.size >= LIMITS.entries) {
      refuse(this.inFile(at), "LIMIT", `the file is past the limit of ${grouped(LIMITS.entries)} entries`);
    }
    const length = Math.min(this.size * 2, LIMITS.entries);
    this.styles = copied(this.styles, new Uint8Array(length));
    this.starts = copied(this.starts, new Int32Array(length));
    this.ends = copied(this.ends, new Int32Array(length));
  }
}

export interface Entry {
  readonly key: Node;
  readonly value: Node;
}

/** A handle on one node. It checks nothing: a scalar has no children, and a collection no text. */
export class Node {
  constructor(
    readonly document: Document,
    readonly id: number,
  ) {}

  get style(): number {
    return this.document.styleOf(this.id);
  }

  get bindings(): Bindings | undefined {
    return this.document.bindings.get(this.id);
  }

  get isList(): boolean {
    return this.style === LIST;
  }

  get isMap(): boolean {
    return this.style === MAP;
  }

  get isScalar(): boolean {
    return this.style < LIST;
  }

  get isEmpty(): boolean {
    return this.style === EMPTY;
  }

  /** Whether it is left out, or is YAML's or JSON's word for that. */
  get isNull(): boolean {
    return this.isEmpty || (this.style === PLAIN && /^(?:~|null|Null|NULL)$/.test(this.text));
  }

  /** Whether it is a collection in brackets. */
  get isBracketed(): boolean {
    return !this.isScalar && "[{".includes(this.document.text[this.start]);
  }

  get text(): string {
    return this.isScalar ? this.document.textOf(this.id) : "";
  }

  /** The characters of a scalar in the file, before lines are folded and escapes replaced. */
  get typed(): string {
    return this.document.text.slice(this.start, this.end);
  }

  get start(): number {
    return this.document.starts[this.id];
  }

  /** Where a scalar ends in the document's text. */
  get end(): number {
    return this.document.ends[this.id];
  }

  /** Where it stands in the file. */
  get offset(): number {
    return this.document.inFile(this.style === QUOTED ? this.start - 1 : this.start);
  }

  /** Where the character `at` of a scalar's text stands in the file. */
  offsetOf(at: number): number {
    const { text, typed } = this;
    let found = text === typed ? at : 0;
    for (let i = 0; text !== typed && i <= at && i < text.length; i++) {
      const next = text.charCodeAt(i) <= 32 ? -1 : typed.indexOf(text[i], found);
      if (next >= 0) found = i < at ? next + 1 : next;
    }
    return this.document.inFile(this.start + found);
  }

  /** The number of items of a list, or of keys and values of a map. */
  get length(): number {
    const { document, id } = this;
    if (document.isFlatList(id)) return document.after(id) - id - 1;
    let count = 0;
    for (let child = id + 1, end = document.after(id); child < end; child = document.after(child)) count++;
    return count;
  }

  /** The first item of a list. */
  get first(): Node | undefined {
    return this.document.after(this.id) > this.id + 1 ? new Node(this.document, this.id + 1) : undefined;
  }

  /** Visits the items of a list, however many, without holding them. */
  each(visit: (item: Node, position: number) => void): void {
    const { document, id } = this;
    let position = 0;
    for (let child = id + 1, end = document.after(id); child < end; child = document.after(child)) {
      visit(new Node(document, child), position++);
    }
  }

  get items(): Node[] {
    const items: Node[] = [];
    this.each((item) => items.push(item));
    return items;
  }

  /** Visits the entries of a map, however many, without holding them. */
  eachEntry(visit: (key: Node, value: Node) => void): void {
    if (!this.isMap) return;
    const { document, id } = this;
    for (let key = id + 1, end = document.after(id); key < end; key = document.after(document.after(key))) {
      visit(new Node(document, key), new Node(document, document.after(key)));
    }
  }

  get entries(): Entry[] {
    const entries: Entry[] = [];
    this.eachEntry((key, value) => entries.push({ key, value }));
    return entries;
  }

  /** The first entry of a map under `name`. */
  entry(name: string): Entry | undefined {
    if (!this.isMap) return undefined;
    const { document, id } = this;
    for (let key = id + 1, end = document.after(id); key < end; key = document.after(document.after(key))) {
      if (document.textOf(key) !== name) continue;
      return { key: new Node(document, key), value: new Node(document, document.after(key)) };
    }
    return undefined;
  }

  get(name: string): Node | undefined {
    return this.entry(name)?.value;
  }
}
