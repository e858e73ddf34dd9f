import { SaxesParser } from "saxes";
import type { Place } from "../../util/diagnostic";
import { LIMITS } from "../../util/limits";
import { quoted, suggestion } from "../../util/text";
import type { Problems } from "../common/problems";

const MOST_ATTRIBUTES = 5 * LIMITS.dataflowParts;

/** An XML element that knows its place, and whether the reader has asked for it. */
export class Element {
  readonly children: Element[] = [];
  used = false;

  constructor(
    readonly tag: string,
    readonly attributes: ReadonlyMap<string, string>,
    readonly place: Place,
    readonly problems: Problems,
  ) {}

  fail(code: string, message: string, hint?: string): never {
    return this.problems.fail(this.place, code, message, hint);
  }

  all(tag: string): Element[] {
    const found = this.children.filter((child) => child.tag === tag);
    for (const child of found) child.used = true;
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
    if (known.has(name)) return known.get(name) as T;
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

/** The root element. Only XML's five own entities and character references are expanded; nothing is fetched. */
export function parseXml(problems: Problems): Element {
  const { text } = problems.source;
  const start = Math.max(text.search(/\S/), 0);
  const parser = new SaxesParser({ position: false });
  const open = [new Element("", new Map(), { offset: 0 }, problems)];
  let [elementCount, attributeCount] = [0, 0];
  const here = () => Math.min(start + parser.position, text.length);
  parser.on("attribute", () => {
    if (++attributeCount > MOST_ATTRIBUTES) problems.failPast(MOST_ATTRIBUTES, "attributes", { offset: here() });
  });
  parser.on("opentag", ({ name, attributes }) => {
    const place = { offset: text.lastIndexOf("<", here() - 1) };
    const element = new Element(name.replace(/^[^:]*:/, ""), new Map(Object.entries(attributes)), place, problems);
    if (open.length > LIMITS.nesting) element.fail("LIMIT", `the nesting is past the limit of ${LIMITS.nesting}`);
    if (++elementCount > LIMITS.dataflowParts) problems.failPast(LIMITS.dataflowParts, "elements", place);
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("error", ({ message }) => {
    const hint = /entity/.test(message)
      ? "entities are not expanded"
      : /unclosed/.test(message)
        ? "it may be cut off"
        : undefined;
    problems.fail(
      { offset: Math.max(here() - 1, 0) },
      "XML",
      `the XML is damaged: ${message.replace(/\.$/, "")}`,
      hint,
    );
  });
  parser.write(text.slice(start)).close();
  return open[0].children[0];
}
