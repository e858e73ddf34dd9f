import type { Place } from "../../util/diagnostic";
import { LIMITS } from "../../util/limits";
import { quoted, suggestion } from "../../util/text";
import type { Problems } from "../common/problems";

export const MOST_ATTRIBUTES = 5 * LIMITS.dataflowParts;

/** An XML element that knows its place, and whether the reader has asked for it. */
export class Element {
  readonly children: Element[] = [];
  used = false;

  constructor(
    readonly tag: string,
    readonly attributes: ReadonlyMap<string, string>,
    readonly offset: number,
    readonly problems: Problems,
  ) {}

  get place(): Place {
    return { offset: this.offset };
  }

  fail(code: string, message: string, hint?: string): never {
    return this.problems.fail(this.place, code, message, hint);
  }

  all(tag: string): Element[] {
    const found: Element[] = [];
    for (let i = 0; i < this.children.length; i++) {
      const child = this.children[i];
      if (child.tag !== tag) continue;
      child.used = true;
      found.push(child);
    }
    return found;
  }

  optional(tag: string): Element | undefined {
    const [first, second] = this.all(tag);
    return second ? second.fail("DUPLICATE", `<${this.tag}> has a second <${tag}>`) : first;
  }

  one(tag: string): Element {
    return this.optional(tag) ?? this.fail("MISSING", `<${this.tag}> has no <${tag}>`);
  }

  /** The children with this tag, by their `name`. */
  named(tag: string): Map<string, Element> {
    const byName = new Map<string, Element>();
    for (const child of this.all(tag)) {
      const name = child.text("name");
      if (byName.has(name)) child.fail("DUPLICATE", `there is already a <${tag}> called ${quoted(name)}`);
      byName.set(name, child);
    }
    return byName;
  }

  text(attribute: string): string {
    return this.attributes.get(attribute) ?? this.fail("MISSING", `<${this.tag}> has no attribute ${attribute}`);
  }

  /** What the attribute names among `known`, which are each a `noun`. */
  lookUp<T>(attribute: string, known: ReadonlyMap<string, T>, noun: string): T {
    const name = this.text(attribute);
    const found = known.get(name);
    if (found !== undefined) return found;
    return this.fail(
      "UNKNOWN_NAME",
      `unknown ${noun} ${quoted(name)}`,
      suggestion(name, [...known.keys()], `${noun}s`),
    );
  }

  /** Warns of attributes other than `known`, where a misspelt one would change the model. */
  expectAttributes(known: readonly string[]): void {
    for (const name of this.attributes.keys()) {
      if (known.includes(name)) continue;
      const message = `the attribute ${quoted(name)} of <${this.tag}> is not used`;
      this.problems.warn(this.place, "UNKNOWN_ATTRIBUTE", message, suggestion(name, known, "attributes"));
    }
  }
}
