/**
 * XML as programs write it, read by regular expressions. Those run as machine code from the start, which makes this
 * several times quicker than a full parser on a file that is read once.
 */
import { LIMITS } from "../../util/limits";
import type { Problems } from "../common/problems";
import { Element, MOST_ATTRIBUTES } from "./element";

const DECLARATION = /^\s*(?:<\?xml version=(["'])1\.0\1(?: encoding=(["'])[A-Za-z][\w.-]*\2)? ?\?>)?/;
/** Entities, and characters that XML forbids or that it changes in a value. */
const UNUSUAL = /[^\t\n -%'-\ud7ff]/;
/** Text and a comment, or the start of a tag. */
const NEXT = /[^<>]*<(?:!--[^-]*(?:-[^-]+){0,999}-->|\/([A-Za-z_][\w.-]*)[ \t\n]*>|([A-Za-z_][\w.-]*))/y;
/** An attribute, or the end of the tag. */
const IN_TAG = /[ \t\n]+([A-Za-z_][\w.:-]*)=(?:"([^"<\t\n]*)"|'([^'<\t\n]*)')|[ \t\n]*(\/?)>/y;
const BLANK = /^[ \t\n]*(?:<|$)/;

/** The root element; undefined if the file is damaged, past a limit, or needs more of XML. */
export function parsePlainXml(problems: Problems): Element | undefined {
  const { text } = problems.source;
  if (UNUSUAL.test(text)) return undefined;
  const top = new Element("", new Map(), 0, problems);
  const open = [top];
  let at = (DECLARATION.exec(text) as RegExpExecArray)[0].length;
  for (let elements = 0, attributeCount = 0; elements < LIMITS.dataflowParts && open.length < LIMITS.nesting; ) {
    const parent = open[open.length - 1];
    NEXT.lastIndex = at;
    const next = NEXT.exec(text);
    if (parent === top && !BLANK.test(next ? next[0] : text.slice(at))) return undefined;
    if (!next)
      return parent === top && top.children.length === 1 && !text.includes("<", at) ? top.children[0] : undefined;
    at = NEXT.lastIndex;
    if (next[1] !== undefined && next[1] !== open.pop()?.tag) return undefined;
    const tag = next[2];
    if (tag === undefined) continue;
    const attributes = new Map<string, string>();
    const element = new Element(tag, attributes, at - tag.length - 1, problems);
    IN_TAG.lastIndex = at;
    let part = IN_TAG.exec(text);
    for (; part && part[1] !== undefined; part = IN_TAG.exec(text)) {
      if (attributes.size === attributes.set(part[1], part[2] ?? part[3]).size) return undefined;
      if (++attributeCount > MOST_ATTRIBUTES) return undefined;
    }
    if (!part) return undefined;
    at = IN_TAG.lastIndex;
    parent.children.push(element);
    elements++;
    if (part[4] === "") open.push(element);
  }
  return undefined;
}
