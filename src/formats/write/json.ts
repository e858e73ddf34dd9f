import { SAFE_DIGITS } from "../../numbers/column";
import { jsonString } from "../../util/json";
import type { Write } from "../../util/write";
import {
  alignedRows,
  filledLines,
  fitted,
  Grid,
  isScalar,
  LINE_WIDTH,
  Lines,
  type Node,
  Numeral,
  type Scalar,
  type Section,
} from "./document";

/** A number that a double cannot hold goes in quotes, so that other tools pass it on unrounded. */
function spell(scalar: Scalar): string {
  if (typeof scalar === "string") return jsonString(scalar);
  if (!(scalar instanceof Numeral)) return `${scalar}`;
  return scalar.digits.replace(/[-.]/g, "").length > SAFE_DIGITS ? `"${scalar.digits}"` : scalar.digits;
}

/** Writes `node` after `head`, which begins with a line break unless it is empty. */
function writeNode(node: Node, head: string, indent: string, write: Write): void {
  const line = isScalar(node) ? spell(node) : fitted(node, spell, LINE_WIDTH - head.length);
  if (line !== undefined) {
    write(head + line);
    return;
  }
  const inner = `${indent}  `;
  const [first, later] = [`\n${inner}`, `,\n${inner}`];
  write(head + (node instanceof Map ? "{" : "["));
  if (node instanceof Map) {
    let count = 0;
    for (const [key, value] of node) writeNode(value, `${count++ ? later : first}${spell(key)}: `, inner, write);
  } else if (node instanceof Lines) {
    for (let i = 0; i < node.length; i++) writeNode(node.at(i), i ? later : first, inner, write);
  } else if (node instanceof Grid) {
    write(first + alignedRows(node, spell).join(later));
  } else {
    for (const part of filledLines(node as readonly Node[], spell, LINE_WIDTH - inner.length)) write(first + part);
  }
  write(`\n${indent}${node instanceof Map ? "}" : "]"}`);
}

export function writeJson(document: Section, write: Write): void {
  writeNode(document, "", "", write);
  write("\n");
}
