import { SaxesParser } from "saxes";

/** Names that would break out of a label, or be taken for markup, if they were not escaped. */
export const AWKWARD_NAMES = ["a\\", '"];', "<b>", "&amp;", "\\N", "x]]>y", "</TD>", "__proto__", "{a|b}", "$1", "Ü b"];

/** Parses `svg` strictly, and gives the content of its `text` elements and the names of all its elements. */
export function readSvg(svg) {
  const [texts, elements] = [[], new Set()];
  const parser = new SaxesParser();
  let inText = false;
  parser.on("opentag", ({ name }) => {
    elements.add(name);
    inText = name === "text" || name === "tspan";
  });
  parser.on("closetag", () => {
    inText = false;
  });
  parser.on("text", (text) => inText && texts.push(text));
  parser.write(svg).close();
  return { texts, elements };
}
