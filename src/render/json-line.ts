/** JSON for results that are written as they come, an item to a line. */
import { IN_JSON, spell, spellDouble } from "../numbers/spelling";
import { Value } from "../numbers/value";
import { jsonString } from "../util/json";
import { cached } from "../util/lists";

const MOST_KEPT = 10_000;

/** Each line repeats the same few keys and names. */
const strings = new Map<string, string>();

function stringOf(text: string): string {
  if (strings.size > MOST_KEPT) strings.clear();
  return cached(strings, text, jsonString);
}

/** A part of an exact result on one line. An infinite double is ε or ⊤. */
export function jsonLine(data: unknown): string {
  if (typeof data === "number") return spellDouble(data, IN_JSON);
  if (typeof data === "string") return stringOf(data);
  if (typeof data !== "object" || data === null) return `${data ?? null}`;
  let text = "";
  if (Array.isArray(data)) {
    for (let i = 0; i < data.length; i++) text += i > 0 ? `, ${jsonLine(data[i])}` : jsonLine(data[i]);
    return `[${text}]`;
  }
  if (data instanceof Value) return spell(data, IN_JSON);
  if (data instanceof Map) {
    for (const [key, item] of data) text += `${text && ", "}${stringOf(key)}: ${jsonLine(item)}`;
  } else {
    for (const key in data) {
      const item = (data as Record<string, unknown>)[key];
      if (item !== undefined) text += `${text && ", "}${stringOf(key)}: ${jsonLine(item)}`;
    }
  }
  return `{${text}}`;
}

/** The keys that follow a long list in its object, each after a comma and `newline`. */
export const jsonKeys = (rest: object, newline = "\n  "): string =>
  Object.entries(rest)
    .map(([key, item]) => (item === undefined ? "" : `,${newline}${stringOf(key)}: ${jsonLine(item)}`))
    .join("");
