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

/** Words that some YAML reader takes for a boolean or for null. */
const TYPED_WORD = /^(?:true|false|yes|no|on|off|null)$/i;
const SIMPLE = /^(?:[A-Za-z_][\w.]*|0|[1-9]\d{0,14})$/;
/** A word first; or a number or sign first, with an operator later that keeps it from being a number or a date. */
const TEXT_START = /^(?:[\p{L}_(]|-[\p{L}_(]|-?\d[^*/ ]*[*/ ])/u;
const UNSAFE_IN_BLOCK = /[^\p{L}\p{N} _.+*/()<>=!';,[\]-]| $/u;
/** YAML allows no longer key without `?` before it. */
const LONGEST_KEY = 1000;

const doubleQuoted = (text: string) =>
  jsonString(text).replace(/[\ufeff\ufffe\uffff]/g, (c) => `\\u${c.charCodeAt(0).toString(16)}`);

function spellText(text: string, bracketed: boolean): string {
  const plain =
    SIMPLE.test(text) || (TEXT_START.test(text) && !UNSAFE_IN_BLOCK.test(text) && !(bracketed && /[,[\]]/.test(text)));
  return plain && !TYPED_WORD.test(text) ? text : doubleQuoted(text);
}

const spell = (scalar: Scalar, bracketed: boolean) =>
  typeof scalar === "string" ? spellText(scalar, bracketed) : scalar instanceof Numeral ? scalar.digits : `${scalar}`;

const inBrackets = (scalar: Scalar) => spell(scalar, true);

/** `first` stands before the first key, and `indent` before the others. */
function writeEntries(entries: ReadonlyMap<string, Node>, first: string, indent: string, write: Write): void {
  let lead = first;
  for (const [name, value] of entries) {
    const key = inBrackets(name);
    const head = key.length > LONGEST_KEY ? `${lead}? ${key}\n${indent}:` : `${lead}${key}:`;
    writeNode(value, head, `${indent}  `, write);
    lead = indent;
  }
}

/** Writes `node` after `head`, which ends in a key's colon or a list's dash. Its own lines begin with `indent`. */
function writeNode(node: Node, head: string, indent: string, write: Write): void {
  const line = isScalar(node) ? spell(node, false) : fitted(node, inBrackets, LINE_WIDTH - head.length - 1);
  if (line !== undefined) {
    write(`${head} ${line}\n`);
  } else if (node instanceof Map) {
    writeEntries(node, head.endsWith("-") ? `${head} ` : `${head}\n${indent}`, indent, write);
  } else if (node instanceof Grid) {
    write(`${head}\n`);
    for (const row of alignedRows(node, inBrackets)) write(`${indent}- ${row}\n`);
  } else if (node instanceof Lines) {
    write(`${head}\n`);
    const [dash, inner] = [`${indent}-`, `${indent}  `];
    for (let i = 0; i < node.length; i++) writeNode(node.at(i), dash, inner, write);
  } else {
    let lead = head.endsWith("-") ? `${head} [` : `${head} [\n${indent}`;
    for (const part of filledLines(node as readonly Node[], inBrackets, LINE_WIDTH - indent.length)) {
      write(lead + part);
      lead = `\n${indent}`;
    }
    write("]\n");
  }
}

/** Text is quoted wherever a YAML reader could take it for something else, short whole numbers aside. */
export const writeYaml = (document: Section, write: Write): void => writeEntries(document, "", "", write);
