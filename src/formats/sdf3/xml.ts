import { SaxesParser } from "saxes";
import { LIMITS } from "../../util/limits";
import type { Problems } from "../common/problems";
import { Element, MOST_ATTRIBUTES } from "./element";
import { parsePlainXml } from "./plain-xml";

/** The root element. Only XML's five own entities and character references are expanded; nothing is fetched. */
export function parseAnyXml(problems: Problems): Element {
  const { text } = problems.source;
  const start = Math.max(text.search(/\S/), 0);
  const parser = new SaxesParser({ position: false });
  const open = [new Element("", new Map(), 0, problems)];
  let [elementCount, attributeCount] = [0, 0];
  const here = () => Math.min(start + parser.position, text.length);
  parser.on("attribute", () => {
    if (++attributeCount > MOST_ATTRIBUTES) problems.failPast(MOST_ATTRIBUTES, "attributes", { offset: here() });
  });
  parser.on("opentag", ({ name, attributes }) => {
    const place = text.lastIndexOf("<", here() - 1);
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

export const parseXml = (problems: Problems): Element => parsePlainXml(problems) ?? parseAnyXml(problems);
