import { IN_JSON, spell } from "../numbers/spelling";
import { Value } from "../numbers/value";
import { jsonString } from "../util/json";

/** An exact result, or a part of one. A `Map` is printed as an object, and undefined entries are left out. */
export type Json = null | undefined | boolean | number | string | object;

const LINE = 100;

function render(data: Json, indent: string): string {
  if (data instanceof Value) return spell(data, IN_JSON);
  if (typeof data === "string") return jsonString(data);
  if (data === null || typeof data !== "object") return JSON.stringify(data ?? null);
  const inner = `${indent}  `;
  const list = Array.isArray(data) ? (data as readonly Json[]) : undefined;
  let last = "";
  // A long list may repeat one object many times.
  const items =
    list?.map((item, i) => (last = i > 0 && item === list[i - 1] ? last : render(item, inner))) ??
    (data instanceof Map ? [...data] : Object.entries(data))
      .filter(([, item]) => item !== undefined)
      .map(([key, item]) => `${jsonString(key)}: ${render(item, inner)}`);
  const [open, close] = list ? "[]" : "{}";
  const flat = list?.every((item) => typeof item !== "object" || item instanceof Value);
  const short = items.reduce((length, item) => length + item.length + 2, indent.length) <= LINE;
  if (flat || short) return `${open}${items.join(", ")}${close}`;
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** A result as JSON text, with exact decimals and a final newline. */
export const renderJson = (data: Json): string => `${render(data, "")}\n`;
