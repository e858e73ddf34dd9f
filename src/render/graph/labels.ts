/** Text as Graphviz labels. Graphviz expands backslashes and entities in every label, so both are escaped. */

import type { Label } from "../../api/draw";
import { grouped } from "../../util/limits";
import { xmlSafe } from "../xml";

const LINE_WIDTH = 64;
/** With `LINE_WIDTH`, this keeps a label below the 16 kB that Graphviz can read, however it is escaped. */
const MOST_LINES = 40;
const NEEDS_NOTHING = /^[\w .,|+-]{0,64}$/;
const CONTINUATION = "\u00a0".repeat(4);

const IN_QUOTES: Readonly<Record<string, string>> = { "\\": "\\\\", "&": "&amp;", '"': '\\"' };
const IN_HTML: Readonly<Record<string, string>> = {
  "\\": "\\\\",
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  "]": "&#93;",
};

export const linesOf = (label: Label | undefined): readonly string[] =>
  typeof label === "string" ? [label] : (label ?? []);

/** `line` broken after commas, else at spaces, else anywhere. */
function* wrapped(line: string): Iterable<string> {
  let rest = line;
  while (rest.length > LINE_WIDTH) {
    const head = rest.slice(0, LINE_WIDTH).replace(/\p{Surrogate}$/u, "");
    const breaks = [head.lastIndexOf(", ") + 2, head.lastIndexOf(" ") + 1, head.length];
    const end = breaks.find((at) => at > LINE_WIDTH / 2) as number;
    yield head.slice(0, end).trimEnd();
    rest = CONTINUATION + rest.slice(end);
  }
  yield rest;
}

/** The escaped lines that fit in one label, and a last one that says what is left out. */
function fitting(lines: readonly string[], escapes: Readonly<Record<string, string>>): string[] {
  const shown: string[] = [];
  for (const [i, line] of lines.entries()) {
    for (const part of wrapped(xmlSafe(line.slice(0, 2 * LINE_WIDTH * MOST_LINES)))) {
      if (shown.length === MOST_LINES) return [...shown, `… (${grouped(lines.length - i)} more)`];
      shown.push(part.replace(/[\\&"<>\]]/g, (c) => escapes[c] ?? c));
    }
  }
  return shown;
}

/** `label` as a string of the DOT language, with its quotes. */
export function quotedLabel(label: Label | undefined): string {
  const lines = linesOf(label);
  return `"${lines.length === 1 && NEEDS_NOTHING.test(lines[0]) ? lines[0] : fitting(lines, IN_QUOTES).join("\\n")}"`;
}

/** `lines` as text for one of Graphviz's HTML-like labels. */
export const htmlLines = (lines: readonly string[]): string[] => fitting(lines, IN_HTML);
