import { OptionError } from "./errors";
import { jsonString } from "./json";
import { withoutIndices } from "./names";
import { indexByName, printable, quoted, suggestion } from "./text";

const isOneCharacter = (name: string) => name.length === 1 || (name.length === 2 && [...name].length === 1);
const SEPARATOR = /[\s,]/;
const JSON_ITEM = /\s*(?:("(?:[^"\\]|\\.)*")|([^\s,"[\]]+))\s*(,|\]\s*$)/y;

/** The names in a JSON list, with numbers as they were typed; undefined if `text` is no such list. */
function jsonNames(text: string): string[] | undefined {
  if (/^\s*\[\s*\]\s*$/.test(text)) return [];
  const names: string[] = [];
  JSON_ITEM.lastIndex = /^\s*\[/.exec(text)?.[0].length ?? text.length;
  try {
    for (let item = JSON_ITEM.exec(text); item; item = JSON_ITEM.exec(text)) {
      names.push(item[1] ? JSON.parse(item[1]) : item[2]);
      if (item[3] !== ",") return names;
    }
  } catch {
    // A broken escape: it is not JSON.
  }
  return undefined;
}

/** Positions in a list of names, at a byte each where that is enough. */
export type Word = Int8Array | Int32Array;

/** A word of names that has one that is unknown. `offset` is where it stands in the text, if that is known. */
export class UnknownName extends OptionError {
  constructor(
    message: string,
    hint: string,
    readonly offset: number,
  ) {
    super(message, hint);
  }
}

/**
 * The positions in `names` of the word `text`: `abba` where every name is one character, `l1,l2` or `l1 l2`, or
 * a JSON list. `job[2]` does for `job_2`.
 * `noun` says what the names are. With `unknown: "keep"` a name that is not there gives −1.
 */
export function parseWord(
  text: string,
  names: readonly string[],
  noun = "letter",
  unknown: "refuse" | "keep" = "refuse",
): Word {
  const index = indexByName(names);
  const word = new (names.length < 128 ? Int8Array : Int32Array)(text.length);
  let length = 0;
  const add = (name: string, offset: number) => {
    const position = index.get(name) ?? index.get(withoutIndices(name)) ?? -1;
    if (position < 0 && unknown === "refuse") {
      const place = noun === "column" ? "" : ` at position ${length + 1} of the word`;
      const message = `unknown ${noun} ${quoted(name)}${place}`;
      throw new UnknownName(message, suggestion(name, names, `${noun}s`), offset);
    }
    word[length++] = position;
  };
  const list = jsonNames(text);
  if (list) {
    for (const name of list) add(name, 0);
  } else if (index.has(text) && text !== "") {
    add(text, 0);
  } else if (names.every(isOneCharacter)) {
    let offset = 0;
    for (const character of text) {
      if (index.has(character) || !SEPARATOR.test(character)) add(character, offset);
      offset += character.length;
    }
  } else {
    for (const part of text.matchAll(/[^\s,](?:[^,\n]*[^\s,])?/g)) {
      if (index.has(part[0])) add(part[0], part.index);
      else for (const name of part[0].matchAll(/\S+/g)) add(name[0], part.index + name.index);
    }
  }
  return word.subarray(0, length);
}

/** `word` as `parseWord` reads it back over `alphabet`, in the shortest form that is safe. Empty for the empty word. */
export function formatWord(word: readonly string[], alphabet: readonly string[]): string {
  const plain = word.every((name) => name !== "" && !/[\s,"[\]]/.test(name) && printable(name) === name);
  const joined = word.join(alphabet.every(isOneCharacter) && word.every(isOneCharacter) ? "" : ",");
  return plain && (word.length < 2 || !alphabet.includes(joined)) ? joined : `[${word.map(jsonString).join(",")}]`;
}

/** `formatWord` for people to read, where the empty word has to be visible. */
export const showWord = (word: readonly string[], alphabet: readonly string[]): string =>
  word.length === 0 ? '"" (the empty word)' : formatWord(word, alphabet);
